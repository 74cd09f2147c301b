package agreement

import (
	"errors"
	"fmt"
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/describe"
	"reproduce/internal/median"
	"reproduce/internal/signal/series"
)

const (
	// No pulse leaves the heart sooner, and no monitor delays it longer.
	earliestS, latestS = 0.04, 1.5
	// strayS from the median is more than posture or effort can do: the beats are not a pair.
	strayS        = 0.15
	fewestChanges = 10
)

// Arrival describes the time from each heartbeat to its pulse, in ms.
type Arrival struct {
	MeanMS, SDMS float64
	RMSSDMS      float64 // of the changes between successive beats; each is the error in one pulse interval
}

// PulseArrival pairs the beats that close a usable interval in both series. A
// monitor can delay the pulse by more than a beat, so every delay is tried, and
// the shortest is taken under which the arrival time is about as steady as under any.
func PulseArrival(pulse, heart series.Intervals) (Arrival, error) {
	const stepS, asSteady = 0.1, 1.1
	type trial struct {
		arrivalsS, changesS []float64
		jitterS             float64
	}
	var trials []trial
	leastS := math.Inf(1)
	for delayS := stepS; delayS <= latestS && len(heart.EndS) > 0; delayS += stepS {
		usualS := median.Of(nearestDelays(pulse.EndS, heart.EndS, delayS))
		arrivalsS, changesS := paired(pulse, heart, usualS)
		// Most beats must pair, or chance could choose a few that are steady.
		if usualS >= earliestS && len(changesS) >= fewestChanges && 2*len(arrivalsS) > min(len(pulse.EndS), len(heart.EndS)) {
			jitterS := floats.Norm(changesS, 1) / float64(len(changesS))
			trials, leastS = append(trials, trial{arrivalsS, changesS, jitterS}), min(leastS, jitterS)
		}
	}
	for _, t := range trials {
		if t.jitterS <= asSteady*leastS+1e-9 {
			meanS, sdS := stat.MeanStdDev(t.arrivalsS, nil)
			return Arrival{1000 * meanS, 1000 * sdS, 1000 * floats.Norm(t.changesS, 2) / math.Sqrt(float64(len(t.changesS)))}, nil
		}
	}
	return Arrival{}, errors.New("too few pulses follow the heartbeats at a steady delay")
}

// nearestDelays gives each pulse's time since the heartbeat nearest to delayS before it.
func nearestDelays(pulsesS, heartbeatsS []float64, delayS float64) []float64 {
	delaysS := make([]float64, len(pulsesS))
	for k, timeS := range pulsesS {
		i := sort.SearchFloat64s(heartbeatsS, timeS-delayS)
		if i == len(heartbeatsS) || i > 0 && timeS-delayS-heartbeatsS[i-1] < heartbeatsS[i]-timeS+delayS {
			i--
		}
		delaysS[k] = timeS - heartbeatsS[i]
	}
	return delaysS
}

// paired lists the arrival times near usualS, and their changes between successive beats.
func paired(pulse, heart series.Intervals, usualS float64) (arrivalsS, changesS []float64) {
	delaysS := nearestDelays(pulse.EndS, heart.EndS, usualS)
	near := func(k int) bool { return math.Abs(delaysS[k]-usualS) < strayS }
	for k, delayS := range delaysS {
		if !near(k) {
			continue
		}
		if arrivalsS = append(arrivalsS, delayS); k > 0 && pulse.Follows[k] && near(k-1) {
			changesS = append(changesS, delayS-delaysS[k-1])
		}
	}
	return arrivalsS, changesS
}

// DescribeArrival gives the methods text.
func DescribeArrival() describe.Step {
	return describe.Step{
		Name: "Pulse arrival time",
		Text: fmt.Sprintf("Each usable pulse was paired with a usable heartbeat, at the delay of up to %g s under which the time between them was steadiest; "+
			"pairs over %g ms from the median were dropped. That time includes any delay in the recording equipment.", latestS, 1000*strayS),
	}
}
