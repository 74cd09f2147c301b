package instfreq

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

const (
	// Pulse rates run from 30 to 240 bpm; an instantaneous rate may stray a little further.
	slowestHz = 0.4
	fastestHz = 5.0

	longestBridgeS = 2.0 // a longer run of invalid frequencies is excluded
	edgeBeats      = 2.0 // dropped at each end, where envelopes are guesses
	guardBeats     = 1.0 // dropped on each side of a bad span, for the same reason

	worryingInvalidShare = 0.05
	worryingRateErrorBPM = 1.0
)

// ShortestS is the least signal that holds two windows of PulseShares at an ordinary pulse rate.
const ShortestS = 10.0

// Track turns the oscillation of the pulse into a period and beat intervals.
// pulseHz is an independent, smooth estimate of the pulse frequency. It sizes
// the margins and raises a warning; it never enters the period.
//
// A frequency that is negative or implausible is never inverted. A run of them
// is bridged by a straight line, listed as corrected if it outlasts a step of
// the grid, and excluded if it outlasts longestBridgeS.
func Track(o Oscillation, pulseHz series.Signal, bad []series.Span) (series.Track, error) {
	excluded := unreliable(o.FrequencyHz, pulseHz, bad)
	invalid, invalidShare := invalidRuns(o.FrequencyHz, excluded)
	var corrected []series.Span
	for _, run := range invalid {
		switch lengthS := run.ToS - run.FromS; {
		case lengthS > longestBridgeS:
			excluded = append(excluded, run)
		case lengthS > 1/series.GridHz:
			corrected = append(corrected, run)
		}
	}
	track := series.Track{
		BeatsS:    upstrokes(o.PhaseRad),
		Excluded:  series.Union(excluded),
		Corrected: corrected,
		Quality:   map[string]float64{series.InvalidShare: invalidShare},
	}
	doubtful := series.Union(slices.Concat(excluded, corrected))
	track.Intervals = series.IntervalsOf(track.BeatsS, func(k int) bool {
		openS, closeS := track.BeatsS[k-1], track.BeatsS[k]
		return plausible(1/(closeS-openS)) && series.Overlapping(doubtful, openS, closeS) == ""
	})
	if len(track.Intervals.EndS) < 2 {
		return series.Track{}, errors.New("no stretch of the pulse is long and clean enough to give an instantaneous rate")
	}
	bad = series.Union(bad)
	track.BeatsS = slices.DeleteFunc(track.BeatsS, func(timeS float64) bool { return series.Overlapping(bad, timeS, timeS) != "" })
	track.PeriodMS = period(o.FrequencyHz, track.Excluded)
	track.Warnings = warnings(track, pulseHz)
	return track, nil
}

// unreliable is the two ends, and the bad spans with their guards.
func unreliable(s, pulseHz series.Signal, bad []series.Span) []series.Span {
	spans := []series.Span{
		{FromS: s.StartS, ToS: s.StartS + edgeBeats/dsp.At(pulseHz, s.StartS), Reason: series.Edge},
		{FromS: s.EndS() - edgeBeats/dsp.At(pulseHz, s.EndS()), ToS: s.EndS(), Reason: series.Edge},
	}
	for _, span := range bad {
		span.FromS -= guardBeats / dsp.At(pulseHz, span.FromS)
		span.ToS += guardBeats / dsp.At(pulseHz, span.ToS)
		spans = append(spans, span)
	}
	return series.Union(series.Clip(spans, s.StartS, s.EndS()))
}

func plausible(frequencyHz float64) bool { return frequencyHz >= slowestHz && frequencyHz <= fastestHz }

// invalidRuns finds the implausible frequencies outside the excluded spans, and their share of the samples there.
func invalidRuns(frequencyHz series.Signal, excluded []series.Span) (runs []series.Span, share float64) {
	kept := frequencyHz
	kept.Values = slices.Clone(kept.Values)
	kept.Blank(excluded)
	invalid, all := 0, 0
	for _, stretch := range kept.Runs() {
		all += len(stretch.Values)
		for _, r := range series.Ranges(stretch.Values, func(f float64) bool { return !plausible(f) }) {
			invalid += r.End - r.First
			runs = append(runs, stretch.Span(r.First, r.End, series.Untracked))
		}
	}
	return runs, float64(invalid) / float64(max(all, 1))
}

// period inverts the plausible frequencies and brings them onto the grid.
// Excluded spans are bridged first, so that the anti-alias filter cannot smear them outward.
func period(frequencyHz series.Signal, excluded []series.Span) series.Signal {
	periodMS := frequencyHz
	periodMS.Values = make([]float64, len(frequencyHz.Values))
	for i, f := range frequencyHz.Values {
		periodMS.Values[i] = math.NaN()
		if plausible(f) {
			periodMS.Values[i] = 1000 / f
		}
	}
	periodMS = dsp.OnGrid(dsp.Bridge(periodMS, excluded))
	for i, v := range periodMS.Values { // the filter rings beside a spike
		periodMS.Values[i] = max(1000/fastestHz, min(v, 1000/slowestHz))
	}
	periodMS.Blank(excluded)
	return periodMS
}

// LinearPeriod is the period to first order about the mean frequency f₀: (2 − f/f₀)/f₀. Its spectrum is the frequency's own, in ms².
func LinearPeriod(frequencyHz series.Signal, excluded []series.Span) series.Signal {
	f := frequencyHz
	f.Values = slices.Clone(f.Values)
	f.Blank(excluded)
	meanHz := stat.Mean(slices.DeleteFunc(slices.Clone(f.Values), func(hz float64) bool { return !plausible(hz) }), nil)
	for i, hz := range f.Values {
		if f.Values[i] = 1000 * (2 - hz/meanHz) / meanHz; !plausible(hz) {
			f.Values[i] = math.NaN()
		}
	}
	periodMS := dsp.OnGrid(dsp.Bridge(f, excluded))
	periodMS.Blank(excluded)
	return periodMS
}

// upstrokes are the times at which the phase first passes −π/2 in each turn:
// the rising zero crossings, where the direct quadrature is best conditioned.
func upstrokes(phaseRad series.Signal) []float64 {
	var timesS []float64
	phase := phaseRad.Values
	next := nearest(-math.Pi/2, phase[0]+math.Pi)
	for i := 1; i < len(phase); i++ {
		if phase[i] > next {
			timesS = append(timesS, phaseRad.TimeS(i)-(phase[i]-next)/(phase[i]-phase[i-1])/phaseRad.RateHz)
			next += 2 * math.Pi
		}
	}
	return timesS
}

func warnings(track series.Track, pulseHz series.Signal) []series.Warning {
	var list []series.Warning
	if share := track.Quality[series.InvalidShare]; share > worryingInvalidShare {
		list = append(list, series.OfDecomposition.Warn("%.0f%% of the instantaneous frequencies were negative or implausible, and were bridged or excluded", 100*share))
	}
	var coveredS, expectedBeats float64
	for k, endS := range track.Intervals.EndS {
		lengthS := track.Intervals.LengthMS[k] / 1000
		coveredS += lengthS
		expectedBeats += lengthS * MeanHz(pulseHz, endS-lengthS, endS)
	}
	foundBPM, expectedBPM := 60*float64(len(track.Intervals.EndS))/coveredS, 60*expectedBeats/coveredS
	if math.Abs(foundBPM-expectedBPM) > worryingRateErrorBPM {
		list = append(list, series.OfRate.Warn("the pulse component runs at %.1f bpm but the signal's spectrum shows %.1f bpm: "+
			"the component gains or loses cycles, or the rhythm is irregular", foundBPM, expectedBPM))
	}
	return list
}
