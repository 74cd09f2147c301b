package robust

import (
	"fmt"
	"math"
	"slices"

	"reproduce/internal/describe"
	"reproduce/internal/median"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/grade"
	"reproduce/internal/signal/motion"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

// TimedTwice tracks the intervals between pulses that are each timed in two ways: at
// the upstroke, and at the crest of the first two harmonics. Both hold the heart's
// timing, so their mean is better than either and their difference shows the noise.
func TimedTwice(p rateguide.Pulse, sensor motion.Sensor) (series.Track, error) {
	f, err := follow(p, sensor, Options{FollowSlowing: true})
	if err != nil {
		return series.Track{}, err
	}
	offS := disagreementsS(f.found, crestsS(f.wave, f.guide, f.found))
	f.rejectDisagreeing(f.found, offS)
	f.rejectStrays()
	b := f.classified
	b.TimeS, b.Doubtful = slices.Clone(b.TimeS), make([]bool, len(b.TimeS))
	for k := range b.TimeS {
		b.Doubtful[k] = k > 0 && f.verdicts[k-1] != ""
		if k > 0 && !b.Doubtful[k] || k < len(f.verdicts) && f.verdicts[k] == "" {
			b.TimeS[k] += offS[k] / 2
		}
	}
	noise := f.calm(b.TimeS, offS)
	for k := 1; k < len(b.TimeS); k++ {
		b.TimeS[k] = max(b.TimeS[k], b.TimeS[k-1])
	}

	t, err := beats.Track(b, f.spoilt(p.Wave, b.TimeS), p.Wave.StartS, p.Wave.EndS())
	if err != nil {
		return t, f.raw.Blame(errTooFewBeats)
	}
	t.Quality[series.NoiseShare] = noise
	t.Warnings = append(t.Warnings, leapWarnings(f.found, f.verdicts)...)
	switch {
	case !f.raw.MerelyUnsteady():
		t.Warnings = f.raw.Warn(t.Warnings, leftOut)
	case noise <= grade.MostNoise:
		t.Warnings = append(t.Warnings, series.OfNoise.Warn("the wave is noisy for most of the time, which blurs the timing of its beats"))
	}
	if noise > grade.MostNoise {
		t.Warnings = append(t.Warnings, series.OfNoise.Warn("most of the change from beat to beat is timing noise, so RMSSD and HF power say little about the heart"))
	}
	return t, nil
}

// disagreementsS is how much later than usual each crest follows its upstroke.
func disagreementsS(found []beat, crestsS []float64) []float64 {
	const reach = 10       // beats
	const rounding = 0.025 // the narrow band blends this much of each neighbour's time into a crest's
	delaysS := make([]float64, len(found))
	for k, bendS := range bendsS(found) {
		delaysS[k] = crestsS[k] - found[k].timeS - rounding*bendS
	}
	for k, usualS := range median.RunningWhole(delaysS, reach) {
		delaysS[k] -= usualS
	}
	return delaysS
}

// rejectDisagreeing sets aside the intervals on both sides of a pulse whose two times are
// unusually far apart. Some distance is expected where the rhythm turns, for the narrow band rounds that off.
func (v verdicts) rejectDisagreeing(found []beat, offS []float64) {
	const (
		reach      = 90     // beats
		medianSize = 0.6745 // of a unit normal variable
		outlier    = 5      // standard deviations
		harmless   = 0.012  // beats
		ofTurn     = 0.2
	)
	sizesS := make([]float64, len(offS))
	for k, s := range offS {
		sizesS[k] = math.Abs(s)
	}
	bends := bendsS(found)
	for k, usualS := range median.RunningWhole(sizesS, reach) {
		turnS := 0.0
		for _, bendS := range bends[max(0, k-1):min(len(bends), k+2)] {
			turnS = max(turnS, math.Abs(bendS))
		}
		if !(sizesS[k] <= max(outlier*usualS/medianSize, harmless*found[k].periodS, ofTurn*turnS)) {
			v.reject(k-1, k, beats.NoisyPulse)
		}
	}
}

// calm takes from the times as much of their alternation from beat to beat as noise
// accounts for, and returns that share. It leaves slower changes alone: the gain is
// 1 − share·sin⁴(πf) at f cycles a beat. Were the two times' errors unrelated, the mean's would have a
// quarter of the variance of their difference. That is doubled, since much of what moves one moves both.
func (v verdicts) calm(timesS, offS []float64) (share float64) {
	bends, noise, all := make([]float64, len(timesS)), 0.0, 0.0
	for _, run := range v.runs() {
		for k := run.First + 1; k < run.End; k++ {
			bends[k] = timesS[k+1] - 2*timesS[k] + timesS[k-1]
			off := offS[k+1] - 2*offS[k] + offS[k-1]
			noise, all = noise+off*off/2, all+bends[k]*bends[k]
		}
	}
	if all > 0 {
		share = min(1, noise/all)
	}
	for _, run := range v.runs() {
		for k := run.First + 1; k < run.End; k++ {
			timesS[k] -= share * (bends[k+1] - 2*bends[k] + bends[k-1]) / 16
		}
	}
	return share
}

// spoilt is the time that must not be bridged: all that was set aside, but for ectopic beats.
func (f followed) spoilt(pulse series.Signal, timesS []float64) []series.Span {
	return slices.DeleteFunc(f.excluded(pulse, f.lost, timesS), func(s series.Span) bool { return s.Reason == series.Ectopic || s.Reason == series.Edge })
}

// DescribeTimedTwice gives the step's methods text.
func DescribeTimedTwice() describe.Step {
	return describe.Step{
		Name: "Pulse timing",
		Text: fmt.Sprintf("Upstrokes were chosen by dynamic programming, and each pulse was timed in two ways: by least squares against the mean of the %d beats around it, "+
			"drawn towards their rhythm in proportion to any misfit; and at the peak of the wave after a band-pass from %g to %g times the running pulse rate. "+
			"The mean of the two times was used. Their difference gave the timing noise, and that share of the alternation from beat to beat was removed. "+
			"Misshapen, ectopic and missed beats were left out, as were those whose two times disagreed.", 2*neighbours, lowCycles, highCycles) + beats.Interpolated,
	}
}
