package robust

import (
	"cmp"
	"math"
	"slices"

	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/motion"
	"reproduce/internal/signal/series"
)

// emptyGrid is NaN at every multiple of 1/series.GridHz that the pulse spans.
func emptyGrid(pulse series.Signal) series.Signal {
	tick := func(timeS float64) int { return int(math.Ceil(timeS*series.GridHz - 1e-6)) }
	first := tick(pulse.StartS)
	return series.Signal{
		RateHz: series.GridHz,
		StartS: float64(first) / series.GridHz,
		Values: slices.Repeat([]float64{math.NaN()}, tick(pulse.EndS())-first),
	}
}

// assemble makes a track of the usable intervals, and excludes all other time.
func assemble(pulse series.Signal, lost []series.Span, b beats.Beats, v verdicts) series.Track {
	t := series.Track{PeriodMS: emptyGrid(pulse), BeatsS: b.TimeS, EctopicS: b.EctopicS(), Excluded: v.excluded(pulse, lost, b.TimeS)}
	t.Intervals = series.IntervalsOf(b.TimeS, func(k int) bool { return v[k-1] == "" })
	for _, run := range v.runs() {
		FillPeriod(t.PeriodMS, b.TimeS[run.First:run.End+1])
	}
	return t
}

// excluded is the time that no usable interval covers.
func (v verdicts) excluded(pulse series.Signal, lost []series.Span, timesS []float64) []series.Span {
	spans := []series.Span{end(pulse.StartS, timesS[0], lost), end(timesS[len(v)], pulse.EndS(), lost)}
	for k, reason := range v {
		if reason != "" {
			spans = append(spans, series.Span{FromS: timesS[k], ToS: timesS[k+1], Reason: reason})
		}
	}
	return series.Union(spans)
}

// end is the time before the first beat or after the last.
func end(fromS, toS float64, lost []series.Span) series.Span {
	const longestEdgeS = 3
	reason := series.Untracked
	if toS-fromS <= longestEdgeS {
		reason = series.Edge
	}
	return series.Span{FromS: fromS, ToS: toS, Reason: cmp.Or(series.Overlapping(lost, fromS, toS), reason)}
}

// warnings names what a reader of the track's figures should know.
func warnings(t series.Track, b beats.Beats, found []beat, v verdicts) []series.Warning {
	const warnShare = 0.1
	var list []series.Warning
	// The rhythm is judged as for every beat-based method, so that their warnings agree.
	if plain, err := beats.Track(b, t.Excluded, t.PeriodMS.StartS, t.PeriodMS.EndS()); err == nil {
		list = slices.DeleteFunc(plain.Warnings, func(w series.Warning) bool { return w.Kind != series.OfRhythm })
	}
	inside := slices.DeleteFunc(slices.Clone(t.Excluded), func(s series.Span) bool { return s.Reason == series.Edge })
	if share := series.CoveredS(inside) / t.PeriodMS.DurationS(); share > warnShare {
		list = append(list, series.OfLostTime.Warn("%.0f%% of the time was excluded for artefacts, ectopic beats or a pulse that could not be followed",
			100*share))
	}
	list = append(list, leapWarnings(found, v)...)
	noisy := 0
	for k, usual := range usualErrors(found)[1:] {
		if v[k] == "" && usual > noisyError {
			noisy++
		}
	}
	if share := float64(noisy) / float64(len(t.Intervals.EndS)); share > warnShare {
		list = append(list, series.OfNoise.Warn("%.0f%% of the beats are too noisy to time singly, so fast variability is smoothed there", 100*share))
	}
	return list
}

// leapWarnings names the first change in the guide's rate that is too sudden for the sinus node.
func leapWarnings(found []beat, v verdicts) []series.Warning {
	const withinBeats, ratio = 8, 1.7
	for k := withinBeats; k < len(found); k++ {
		before, after := found[k-withinBeats], found[k]
		unbroken := after.timeS-before.timeS < 2*withinBeats*max(before.periodS, after.periodS)
		if unbroken && !doubted(v[k-withinBeats]) && !doubted(v[k-1]) && max(before.periodS, after.periodS) > ratio*min(before.periodS, after.periodS) {
			return []series.Warning{series.OfRate.Warn("the pulse rate nearly halves or doubles at %.0f s; "+
				"in an irregular rhythm such as bigeminy, alternate heartbeats may give no pulse", (before.timeS+after.timeS)/2)}
		}
	}
	return nil
}

func doubted(reason string) bool { return reason == series.Movement || reason == motion.Unlike }
