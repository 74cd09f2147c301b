package rateguide

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

const baselineHz = 0.45

// prepare returns the pulse at the working rate, and the spans where it is unusable.
func prepare(pulse series.Signal, bad []series.Span) (wave series.Signal, lost []series.Span, err error) {
	if !slices.ContainsFunc(pulse.Values, varies(pulse.Values)) {
		return wave, nil, errors.New("the signal is flat or empty: it holds no pulse")
	}
	lost = slices.DeleteFunc(dsp.Lost(pulse, bad), dsp.Slight)
	if usableS := pulse.DurationS() - series.CoveredS(lost); usableS < shortestS {
		return wave, nil, fmt.Errorf("only %.1f s of the signal is free of gaps, flat stretches and other artefacts, "+
			"and finding a pulse takes at least %g s", max(0, usableS), shortestS)
	}
	return dsp.Resample(dsp.Bridge(pulse, bad), workingRateHz), lost, nil
}

// evenOut removes the baseline, blanks what is lost, and divides by the local
// strength, which keeps a jolt from swamping the beats around it.
func evenOut(wave series.Signal, lost []series.Span) series.Signal {
	const strengthS = 1.0
	wave = dsp.HighPass(wave, baselineHz)
	strength := series.Signal{RateHz: wave.RateHz, Values: make([]float64, len(wave.Values))}
	for i, v := range wave.Values {
		strength.Values[i] = math.Abs(v)
	}
	floor := 0.05 * stat.Mean(strength.Values, nil)
	for i, level := range dsp.Blur(strength, strengthS).Values {
		wave.Values[i] /= max(level, floor)
	}
	wave.Blank(lost)
	return wave
}

// inPulseBand tells whether nearly all the variance lies at pulse frequencies.
func inPulseBand(wave series.Signal) bool {
	const topHz, share = 5, 0.75
	return stat.Variance(dsp.BandPass(wave, baselineHz, topHz).Values, nil) > share*stat.Variance(wave.Values, nil)
}

// varies returns a test for a finite value other than the first one in x.
func varies(x []float64) func(float64) bool {
	finite := func(v float64) bool { return !series.Missing(v) }
	first := slices.IndexFunc(x, finite)
	return func(v float64) bool { return finite(v) && v != x[first] }
}
