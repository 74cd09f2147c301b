package robust

import (
	"math"
	"slices"

	"reproduce/internal/median"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// upstrokes lists the rising peaks of the slope that lie outside the lost spans.
func upstrokes(slope series.Signal, g guide, lost []series.Span) []beat {
	const faintest = 0.05
	usual := usualSlope(slope, g)
	var found []beat
	x := slope.Values
	for _, i := range dsp.Peaks(x) {
		timeS := slope.TimeS(i) + dsp.Vertex(x, i)/slope.RateHz
		strength := x[i] / dsp.At(usual, timeS)
		if strength > faintest && series.Overlapping(lost, timeS, timeS) == "" {
			found = append(found, beat{timeS: timeS, periodS: g.periodS(timeS), strength: strength})
		}
	}
	return found
}

// usualSlope is the steepest slope of a beat, as a median over nine seconds.
func usualSlope(slope series.Signal, g guide) series.Signal {
	usual := series.Signal{RateHz: 2, StartS: slope.StartS}
	for i := 0; usual.TimeS(i) < slope.EndS(); i++ {
		timeS := usual.TimeS(i)
		reachS := 0.55 * g.periodS(timeS)
		usual.Values = append(usual.Values, max(0, slices.Max(slope.Between(timeS-reachS, timeS+reachS).Values)))
	}
	usual.Values = median.Running(usual.Values, 9)
	return usual
}

// choose picks the run of upstrokes that best combines strength with the
// guide's rhythm, by dynamic programming. A dicrotic wave is weak and off the
// rhythm, so it loses; a premature beat is off the rhythm but strong enough.
func choose(candidates []beat) []beat {
	const (
		rhythmCost   = 2    // times the squared log of an interval over the guide's period
		beatCost     = 0.25 // the strength at which an upstroke starts to count
		longestBeats = 3    // a longer pause costs no more
	)
	pauseCost := rhythmCost * math.Log(longestBeats) * math.Log(longestBeats)
	totals, from := make([]float64, len(candidates)), make([]int, len(candidates))
	old, bestOld, bestOldTotal := 0, -1, 0.0
	for i, c := range candidates {
		for ; candidates[old].timeS < c.timeS-longestBeats*c.periodS; old++ {
			if totals[old] > bestOldTotal {
				bestOld, bestOldTotal = old, totals[old]
			}
		}
		totals[i], from[i] = bestOldTotal-pauseCost, bestOld
		for j := old; j < i; j++ {
			offRhythm := math.Log((c.timeS - candidates[j].timeS) / c.periodS)
			if total := totals[j] - rhythmCost*offRhythm*offRhythm; total > totals[i] {
				totals[i], from[i] = total, j
			}
		}
		totals[i] += min(c.strength, 1) - beatCost
	}
	if len(totals) == 0 {
		return nil
	}
	var chosen []beat
	for i := slices.Index(totals, slices.Max(totals)); i >= 0; i = from[i] {
		chosen = append(chosen, candidates[i])
	}
	slices.Reverse(chosen)
	return chosen
}

// withoutRipples drops the faint upstrokes that only the rhythm spoke for. When the heart slows
// faster than the guide can follow, any ripple in a long interval would otherwise pass for a beat.
func withoutRipples(slope series.Signal, found []beat) (kept []beat) {
	const faint = 0.35 // of the steepness of the beats on both sides; breathing does not go so far
	steepness := func(k int) float64 { return cubicAt(slope, found[k].timeS) }
	for k, b := range found {
		if k == 0 || k+1 == len(found) || steepness(k) >= faint*min(steepness(k-1), steepness(k+1)) {
			kept = append(kept, b)
		}
	}
	return kept
}
