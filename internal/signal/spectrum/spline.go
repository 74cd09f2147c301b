package spectrum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"reproduce/internal/signal/series"
)

// splined is the customary tachogram: a cubic spline through the intervals, each at its closing beat.
// It loses some HF power, as the programs that use it do. Gaps stay gaps.
func splined(v series.Intervals) series.Signal {
	if len(v.EndS) == 0 {
		return series.Signal{RateHz: series.GridHz}
	}
	x := series.Signal{RateHz: series.GridHz, StartS: v.EndS[0]}
	x.Values = slices.Repeat([]float64{math.NaN()}, int((v.EndS[len(v.EndS)-1]-x.StartS)*x.RateHz)+1)
	for _, run := range v.Runs() {
		var spline interp.NaturalCubic
		if len(run.EndS) < 3 || spline.Fit(run.EndS, run.LengthMS) != nil {
			continue
		}
		grid := x.Between(run.EndS[0], run.EndS[len(run.EndS)-1])
		for i := range grid.Values {
			grid.Values[i] = spline.Predict(grid.TimeS(i))
		}
	}
	return x
}
