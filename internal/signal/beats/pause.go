package beats

import (
	"slices"

	"reproduce/internal/median"
	"reproduce/internal/signal/series"
)

// isPause tells a true pause from beats that were missed: interval i is one
// if the ECG there is as calm as in the intervals around it, and yet alive.
// A small ventricular beat shows in the envelope, and a lost lead in the baseline.
func isPause(ecg, envelope series.Signal, found []candidate, i int) bool {
	const (
		reach    = 5    // intervals
		times    = 1.7  // the neighbours' swing or energy
		harmless = 0.08 // of a complex's envelope
		deadS    = 0.3  // of one value
	)
	inside := func(s series.Signal, k int) []float64 {
		return s.Between(envelope.TimeS(found[k].index+shapeAfter), envelope.TimeS(found[k+1].index-shapeBefore)).Values
	}
	var swings, energies []float64
	for k := max(0, i-reach); k < min(len(found)-1, i+reach+1); k++ {
		if x, e := inside(ecg, k), inside(envelope, k); k != i && len(x) > 0 && len(e) > 0 {
			swings, energies = append(swings, slices.Max(x)-slices.Min(x)), append(energies, slices.Max(e))
		}
	}
	x, e := inside(ecg, i), inside(envelope, i)
	if len(x) == 0 || len(e) == 0 || float64(longestRepeat(x)) > deadS*ecg.RateHz {
		return false
	}
	qrs := min(envelope.Values[found[i].index], envelope.Values[found[i+1].index])
	return slices.Max(x)-slices.Min(x) <= times*median.Of(swings) && slices.Max(e) <= min(qrs/2, max(times*median.Of(energies), harmless*qrs))
}

func longestRepeat(x []float64) (longest int) {
	first := 0
	for i, v := range x {
		if v != x[first] {
			first = i
		}
		longest = max(longest, i+1-first)
	}
	return longest
}
