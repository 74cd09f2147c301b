package beats

import (
	"math"
	"slices"
	"sync"

	"reproduce/internal/median"
)

// ectopic marks the complexes whose shape is not a sinus one. Noise distorts
// beats that keep time, so an early one needs to differ less. Those of them
// that keep time and belong to no family are also marked as distorted.
func (o origins) ectopic(sinus []bool) (odd, distorted []bool) {
	const reach, interpolatedRatio = 15, 1.4
	distances, plain := make([]float64, len(o.of)), make([]float64, len(o.of))
	odd, distorted = make([]bool, len(o.of)), make([]bool, len(o.of))
	for k, f := range o.of {
		_, distances[k] = o.nearest(k, sinus)
		if plain[k], odd[k] = distances[k], f >= 0 && !sinus[f]; odd[k] {
			plain[k] = math.NaN()
		}
	}
	// A run of ectopic beats in many shapes must not pass for noise.
	mostScatter := max(sameShape, median.Of(plain))
	scatters := median.RunningWhole(plain, reach)
	usualS := o.sinusIntervalsS(len(odd), func(k int) bool { return !odd[k] && distances[k] < kinShape+2*mostScatter })
	ofFamily := slices.Clone(odd)
	abruptS := sync.OnceValue(func() []float64 { return newRhythm(o.timesS, ofFamily).abruptS }) // infinite in fibrillation, where no beat is early
	share := func(from, to int) float64 {
		if from < 0 || to >= len(odd) {
			return 1
		}
		return (o.timesS[to] - o.timesS[from]) / usualS[min(from+1, to)]
	}
	lastNormal := -1
	for k, distance := range distances {
		scatter := min(scatters[k], mostScatter)
		// An interpolated beat, or a spike of noise, leaves the sinus beats their time.
		since := share(lastNormal, k)
		if since > interpolatedRatio {
			since = share(k-1, k)
		}
		switch {
		case odd[k] || distance <= sameShape/2:
		case since < earlyRatio && !math.IsInf(abruptS()[k-1], 1):
			odd[k] = distance > min(sameShape/2+3*scatter, kinShape+scatter) || odd[k-1]
		case since < 1/earlyRatio && math.Abs(share(k, k+1)-1) < 1-earlyRatio:
			odd[k] = distance > 2*kinShape+2*scatter
			distorted[k] = odd[k] && o.of[k] < 0
		default:
			odd[k] = distance > kinShape+2*scatter
		}
		if !odd[k] {
			lastNormal = k
		}
	}
	return odd, distorted
}
