package beats

import (
	"math"
	"slices"

	"reproduce/internal/median"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

// HalvedRate warns where a pulse may show only every second heartbeat, by any
// method. In bigeminy the premature beat raises a small pulse or none.
func HalvedRate(p rateguide.Pulse) []series.Warning {
	const (
		fastestBPM = 70 // bigeminy is rare above twice this
		slowBPM    = 40
		leastShare = 0.05 // of the pulses
		muchShare  = 0.2
	)
	rate, err := p.RateHz()
	if err != nil || 60*slices.Min(rate.Values) > fastestBPM {
		return nil
	}
	u, err := findUpstrokes(p, p.Bad)
	if err != nil {
		return nil
	}
	if share := u.pairedShare(); share > leastShare {
		kind := map[bool]series.Concern{false: series.OfRate, true: series.OfHalvedRate}[share > muchShare]
		return []series.Warning{kind.Warn("%.0f%% of the pulses are followed by a small one that comes too late for a dicrotic wave, as in bigeminy; "+
			"those were not counted, so the heart may beat twice as fast there", 100*share)}
	}
	if bpm := 60 * median.Of(rate.Values); bpm < slowBPM {
		return []series.Warning{series.OfRate.Warn("the pulse is only %.0f bpm; without an ECG it is unknown whether the heart is that slow "+
			"or alternate beats raise no pulse, as in bigeminy", bpm)}
	}
	return nil
}

// pairedShare is the share of pulses in runs that each have a second upstroke,
// of their own shape, at much the same delay. Ejection is over, and the dicrotic wave has risen, within latestDicroticS.
func (u upstrokes) pairedShare() float64 {
	const (
		latestDicroticS = 0.42
		leastHeight     = 0.12 // of the pulse before
		sameDelayS      = 0.08
		shortestRun     = 5
	)
	delaysS := slices.Repeat([]float64{math.NaN()}, len(u.chosen)-1)
	next, likeness := 0, u.likeness()
	for k := range delaysS {
		opens, closes := u.chosen[k], u.chosen[k+1]
		highest := leastHeight * opens.height
		for ; u.all[next].index < closes.index; next++ {
			c := u.all[next]
			if delayS := c.timeS - opens.timeS; delayS > latestDicroticS && closes.timeS-c.timeS > latestDicroticS && c.height > highest && likeness(c) > clearLikeness {
				highest, delaysS[k] = c.height, delayS
			}
		}
	}
	paired := 0
	for _, run := range series.Ranges(differences(delaysS), func(stepS float64) bool { return math.Abs(stepS) < sameDelayS }) {
		if length := run.End - run.First + 1; length >= shortestRun {
			paired += length
		}
	}
	return float64(paired) / float64(len(delaysS))
}
