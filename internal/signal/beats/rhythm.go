package beats

import (
	"math"
	"slices"

	"reproduce/internal/median"
)

const (
	// An abrupt step is this many times the local 40th percentile of steps. A
	// percentile below the median survives frequent ectopy, and it widens the
	// limit under strong sinus arrhythmia.
	abruptSteps     = 7
	stepPercentile  = 0.4
	minAbruptShare  = 0.1  // of the usual interval
	wideAbruptShare = 0.35 // beyond this the steps may be ectopy's own
	maxAbruptShare  = 0.85 // beyond this the rhythm is too irregular to tell even a missed beat
)

// rhythm holds, for each interval, the usual one among its neighbours, the
// usual one over a minute or so, and the size of an abrupt step.
type rhythm struct{ lengthS, usualS, lastingS, abruptS []float64 }

// newRhythm takes no account of the intervals that touch an ectopic beat; their length is NaN.
func newRhythm(timesS []float64, ectopic []bool) rhythm {
	lengthS := differences(timesS)
	for k, is := range ectopic {
		if is {
			lengthS[max(0, k-1)], lengthS[min(k, len(lengthS)-1)] = math.NaN(), math.NaN()
		}
	}
	sinusS := slices.DeleteFunc(slices.Clone(lengthS), math.IsNaN)
	if len(sinusS) == 0 {
		return rhythm{lengthS, lengthS, lengthS, lengthS}
	}
	nearest, passed := make([]int, len(lengthS)), 0
	for i := range nearest {
		if nearest[i] = min(passed, len(sinusS)-1); !math.IsNaN(lengthS[i]) {
			passed++
		}
	}
	r := unbrokenRhythm(sinusS)
	return rhythm{lengthS, pick(r.usualS, nearest), pick(r.lastingS, nearest), pick(r.abruptS, nearest)}
}

func unbrokenRhythm(lengthS []float64) rhythm {
	const calmerTimes, calmPercentile = 3, 0.15
	const usualReach, stepReach, refreshEvery = 5, 45, 8 // intervals
	r := rhythm{lengthS, median.RunningWhole(lengthS, usualReach), make([]float64, len(lengthS)), make([]float64, len(lengthS))}
	stepsS, secondS, thirdS := stepSizes(lengthS, 1), stepSizes(lengthS, 2), stepSizes(lengthS, 3)
	overallS := median.Quantile(stepsS, stepPercentile)
	var stepS, lastingS float64
	for i := range lengthS {
		if i%refreshEvery == 0 {
			local := func(x []float64, p float64) float64 {
				return median.Quantile(around(x, i+refreshEvery/2, stepReach), p)
			}
			stepS, lastingS = local(stepsS, stepPercentile), median.Of(around(lengthS, i+refreshEvery/2, stepReach))
			// Ectopy must not widen the limit until it hides itself. In bigeminy and trigeminy
			// the intervals repeat two or three on, and bursts of it leave calm steps between them,
			// as a spell of deep sinus arrhythmia does not.
			if wideS := wideAbruptShare * lastingS / abruptSteps; stepS > wideS {
				calmS := calmerTimes * min(local(secondS, stepPercentile), local(thirdS, stepPercentile),
					max(overallS, 2*local(stepsS, calmPercentile)))
				if calmS < stepS {
					stepS = max(wideS, calmS/2)
				}
			}
		}
		r.lastingS[i] = lastingS
		r.abruptS[i] = max(abruptSteps*stepS, minAbruptShare*r.usualS[i])
		if r.abruptS[i] > maxAbruptShare*lastingS {
			r.abruptS[i] = math.Inf(1)
		}
	}
	return r
}

// stepSizes are the sizes of the differences between intervals that lie lag apart.
func stepSizes(lengthS []float64, lag int) []float64 {
	stepsS := make([]float64, max(0, len(lengthS)-lag))
	for i := range stepsS {
		stepsS[i] = math.Abs(lengthS[i+lag] - lengthS[i])
	}
	return stepsS
}

// at is interval i, or the usual one beyond the ends.
func (r rhythm) at(i int) float64 {
	if i < 0 || i >= len(r.lengthS) || math.IsNaN(r.lengthS[i]) {
		return r.usualS[max(0, min(i, len(r.lengthS)-1))]
	}
	return r.lengthS[i]
}
