// Package robust estimates the instantaneous pulse period, with nothing to
// tune. Its filters and windows are measured in beats, not seconds, so it
// treats every pulse rate and sampling rate alike. docs/methods/robust.md has the steps.
package robust

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/describe"
	"reproduce/internal/signal/beats"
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

// Options are the steps that a study's version chooses.
type Options struct {
	// FollowSlowing keeps a slowing that outruns the rate guide: no ripple in a long
	// interval is taken for a beat, and no interval that grew by degrees for a missed one.
	FollowSlowing bool
}

// Estimate returns the pulse's beats and instantaneous period, leaving out the
// bad spans, missing samples, ectopic beats, movement and whatever it cannot follow.
func Estimate(p rateguide.Pulse, sensor motion.Sensor, o Options) (series.Track, error) {
	f, err := follow(p, sensor, o)
	if err != nil {
		return series.Track{}, err
	}
	t := assemble(p.Wave, f.lost, f.classified, f.verdicts)
	if len(t.Intervals.EndS) < fewestIntervals {
		return series.Track{}, f.raw.Blame(errTooFewBeats)
	}
	// A beat is one sample of the heart's timing, so half their rate is the limit.
	t.Quality = map[string]float64{series.ResolvableHz: 500 / stat.Mean(t.Intervals.LengthMS, nil)}
	t.Warnings = f.raw.Warn(warnings(t, f.classified, f.found, f.verdicts), leftOut)
	return t, nil
}

const leftOut = "what could not be told from a pulse was left out; in the rest, trust the rate more than its variability"

// followed is a pulse's beats, and which intervals between them can be used.
type followed struct {
	found []beat
	verdicts
	wave       series.Signal // as prepare gives it
	guide      guide
	classified beats.Beats
	lost       []series.Span
	raw        motion.Verdict // on the wave as it was recorded
}

func follow(p rateguide.Pulse, sensor motion.Sensor, o Options) (followed, error) {
	spoilt := dsp.Lost(p.Wave, p.Bad)
	bad := slices.DeleteFunc(slices.Clone(spoilt), brieflyHeld)
	lost := slices.DeleteFunc(slices.Clone(bad), dsp.Slight)
	f, err := find(p, bad, lost, o)
	raw := sensor.Judge(p.Wave, bad, timesS(f.found), false)
	verdict := raw
	if wave, changed := sensor.Cancel(p.Wave, bad, raw.Clean); changed {
		f, err = find(rateguide.NewPulse(wave, p.Bad), bad, lost, o)
		verdict = sensor.Judge(wave, bad, timesS(f.found), true)
	}
	if err != nil {
		return f, raw.Blame(err)
	}

	f.rejectLost(f.found, verdict.Doubted)
	f.lost, f.raw, f.classified = lost, raw, f.rejectAbnormal(f.found, o)
	f.rejectFrayed(f.found)
	f.rejectStrays()
	f.explain(f.found, verdict.Doubted)
	f.explain(f.found, spoilt)
	return f, nil
}

// find returns the upstrokes, timed, and the intervals that their shapes rule out.
func find(p rateguide.Pulse, bad, lost []series.Span, o Options) (followed, error) {
	rate, err := p.Ignoring(brieflyHeld).RateHz()
	if err != nil {
		return followed{}, err
	}
	wave := prepare(p.Wave, bad, guide(rate))
	slope := dsp.Slope(wave, wave.RateHz)
	found := slices.DeleteFunc(choose(upstrokes(slope, guide(rate), lost)), func(b beat) bool {
		return b.timeS-p.Wave.StartS < edgeS+b.periodS/4 || p.Wave.EndS()-b.timeS < edgeS+b.periodS/4
	})
	if o.FollowSlowing {
		found = withoutRipples(slope, found)
	}
	if len(found) <= fewestIntervals {
		return followed{}, errTooFewBeats
	}
	rise := riseBeats(slope, found)
	align(wave, found, rise)
	compare(slope, found)

	v := make(verdicts, len(found)-1)
	v.rejectLost(found, lost)
	v.rejectMisshapen(found)
	v.rejectStrays()
	v.rejectForced(weigh(found, rise, v))
	return followed{found: found, verdicts: v, wave: wave, guide: guide(rate)}, nil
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
