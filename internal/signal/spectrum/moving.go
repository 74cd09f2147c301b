package spectrum

import (
	"fmt"
	"math"

	"reproduce/internal/signal/series"
)

// MovingWindowS holds a few cycles of LF, and is short beside a change of posture or task.
const MovingWindowS = 60

// Moving is a spectrum at each of evenly spaced times. One is empty where too little of the series is valid.
type Moving struct {
	StartS, StepS float64
	Densities     []Density
}

// OverTime gives at most so many Hann periodograms, each centred on its time.
// Where they lie over half a window apart, each is Welch's mean over its share, so that none of the series is skipped.
func OverTime(x series.Signal, most int) (Moving, error) {
	const shortestStepS, validShare = 2, 2.0 / 3
	stepS := max(shortestStepS, math.Ceil(x.DurationS()/float64(most)))
	moving, spanS := Moving{StartS: x.StartS + stepS/2, StepS: stepS}, max(MovingWindowS, stepS+MovingWindowS/2)
	found := false
	for atS := moving.StartS; atS < x.EndS(); atS += stepS {
		var d Density
		if part := x.Between(atS-spanS/2, atS+spanS/2); part.PresentS() >= validShare*spanS {
			d, _ = OfSignal(part, Settings{Method: "welch", SegmentS: MovingWindowS}) // one that fails stays empty
		}
		moving.Densities, found = append(moving.Densities, d), found || len(d.MS2PerHz) > 0
	}
	if !found {
		return Moving{}, fmt.Errorf("a moving spectrum needs %d s that are mostly valid", MovingWindowS)
	}
	return moving, nil
}
