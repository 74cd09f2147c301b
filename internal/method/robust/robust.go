// Package robust estimates the instantaneous pulse period, with nothing to
// tune. Its filters and windows are measured in beats, not seconds, so it
// treats every pulse rate and sampling rate alike. docs/robust.md has the steps.
package robust

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/describe"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/motion"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

const (
	edgeS           = 0.5 // the filters have not settled
	fewestIntervals = 4
)

var errTooFewBeats = errors.New("the pulse could not be followed: too few beats can be trusted")

// Estimate returns the pulse's beats and instantaneous period, leaving out the
// bad spans, missing samples, ectopic beats, movement and whatever it cannot follow.
func Estimate(p rateguide.Pulse, sensor motion.Sensor) (series.Track, error) {
	spoilt := dsp.Lost(p.Wave, p.Bad)
	bad := slices.DeleteFunc(slices.Clone(spoilt), brieflyHeld)
	lost := slices.DeleteFunc(slices.Clone(bad), dsp.Slight)
	found, v, err := find(p, bad, lost)
	raw := sensor.Judge(p.Wave, bad, timesS(found), false)
	verdict := raw
	if wave, changed := sensor.Cancel(p.Wave, bad, raw.Clean); changed {
		found, v, err = find(rateguide.NewPulse(wave, p.Bad), bad, lost)
		verdict = sensor.Judge(wave, bad, timesS(found), true)
	}
	if err != nil {
		return series.Track{}, raw.Blame(err)
	}

	v.rejectLost(found, verdict.Doubted)
	classified := v.rejectAbnormal(found)
	v.rejectFrayed(found)
	v.rejectStrays()
	v.explain(found, verdict.Doubted)
	v.explain(found, spoilt)

	t := assemble(p.Wave, lost, classified, v)
	if len(t.Intervals.EndS) < fewestIntervals {
		return series.Track{}, raw.Blame(errTooFewBeats)
	}
	// A beat is one sample of the heart's timing, so half their rate is the limit.
	t.Quality = map[string]float64{series.ResolvableHz: 500 / stat.Mean(t.Intervals.LengthMS, nil)}
	t.Warnings = raw.Warn(warnings(t, classified, found, v),
		"what could not be told from a pulse was left out; in the rest, trust the rate more than its variability")
	return t, nil
}

// find returns the upstrokes, timed, and the intervals that their shapes rule out.
func find(p rateguide.Pulse, bad, lost []series.Span) (found []beat, v verdicts, err error) {
	rate, err := p.Ignoring(brieflyHeld).RateHz()
	if err != nil {
		return nil, nil, err
	}
	wave := prepare(p.Wave, bad, guide(rate))
	slope := dsp.Slope(wave, wave.RateHz)
	found = slices.DeleteFunc(choose(upstrokes(slope, guide(rate), lost)), func(b beat) bool {
		return b.timeS-p.Wave.StartS < edgeS+b.periodS/4 || p.Wave.EndS()-b.timeS < edgeS+b.periodS/4
	})
	if len(found) <= fewestIntervals {
		return nil, nil, errTooFewBeats
	}
	rise := riseBeats(slope, found)
	align(wave, found, rise)
	compare(slope, found)

	v = make(verdicts, len(found)-1)
	v.rejectLost(found, lost)
	v.rejectMisshapen(found)
	v.rejectStrays()
	v.rejectForced(weigh(found, rise, v))
	return found, v, nil
}

// brieflyHeld spans are known by exactly repeated values, which resampling
// hides. Leaving them to the test of each beat's shape gives the same answer at any rate.
func brieflyHeld(span series.Span) bool {
	const slowestBeatS = 2
	return (span.Reason == series.Clipped || span.Reason == series.Flat) && span.ToS-span.FromS < slowestBeatS
}

// Describe gives the step's methods text.
func Describe() describe.Step {
	return describe.Step{
		Name: "Robust pulse period",
		Text: fmt.Sprintf("The pulse wave was resampled to %g Hz and band-passed from 0.5 to %d times the tracked pulse rate, up to %g Hz. "+
			"Upstrokes were chosen by dynamic programming and, with breathing's amplitude modulation divided out, "+
			"each was timed by least squares against the mean of the %d beats around it. "+
			"Beats that fitted poorly were drawn towards their neighbours' rhythm in proportion to the misfit; "+
			"misshapen, ectopic and missed beats were excluded. The instantaneous period was the derivative of beat time "+
			"with respect to phase, by band-limited interpolation, at %g Hz.",
			workingRateHz, harmonics, highestHz, 2*neighbours, series.GridHz),
	}
}
