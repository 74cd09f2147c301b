package beats

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/lists"
	"reproduce/internal/median"
	"reproduce/internal/signal/series"
)

const (
	warnEctopicShare = 0.05
	warnJumpShare    = 0.05
	warnLostShare    = 0.2
)

func warnings(t series.Track, durationS float64) []series.Warning {
	var list []series.Warning
	paused := pauses(t.Intervals)
	ectopic := float64(len(t.EctopicS)) / float64(len(t.BeatsS))
	jumps, unexplained := jumpShares(t, paused)
	switch {
	case isIrregular(t.Intervals, paused):
		return append([]series.Warning{series.OfRhythm.Warn("the rhythm is irregular, as in atrial fibrillation or very frequent ectopy, " +
			"so its variability does not reflect the sinus node")}, lostTime(t, durationS)...)
	case ectopic > warnEctopicShare || jumps > warnJumpShare && unexplained < jumps/2:
		list = append(list, series.OfRhythm.Warn("the rhythm is irregular: %.0f%% of the beats are not normal and were left out", 100*ectopic))
	case jumps > warnJumpShare:
		list = append(list, series.OfRhythm.Warn("the rhythm is irregular or beats were missed: %.0f%% of the intervals differ by half or more from the one before, "+
			"and it is unknown whether the heart paused or a beat left no trace", 100*jumps))
	}
	return slices.Concat(list, pauseWarnings(t, paused), lostTime(t, durationS))
}

// pauses marks the kept intervals that are far longer than those around them.
func pauses(v series.Intervals) []bool {
	const reach, ratio = 7, 1.75
	paused := make([]bool, len(v.LengthMS))
	for i, usualMS := range median.RunningWhole(v.LengthMS, reach) {
		paused[i] = v.LengthMS[i] > ratio*usualMS
	}
	return paused
}

func pauseWarnings(t series.Track, paused []bool) (list []series.Warning) {
	count, longestMS := 0, 0.0
	for i, is := range paused {
		if is {
			count, longestMS = count+1, max(longestMS, t.Intervals.LengthMS[i])
		}
	}
	if count > 0 {
		list = append(list, series.OfRhythm.Warn("the beats pause for up to %.1f s; pauses (%d) are kept as intervals, and can dominate the variability", longestMS/1000, count))
	}
	if i := slices.IndexFunc(t.Excluded, func(s series.Span) bool { return s.Reason == silent }); i >= 0 {
		list = append(list, series.OfLostTime.Warn("the ECG holds no beat for over %d s, first at %.0f s; that time was left out, "+
			"and it is unknown whether the heart paused or a lead lost contact", maxIntervalS, t.Excluded[i].FromS))
	}
	if runs := lists.Where(t.Excluded, func(s series.Span) bool { return s.Reason == miscounted }); len(runs) > 0 {
		list = append(list, series.OfRate.Warn("the intervals jump to half or twice their length, as when a device counts beats twice or misses every other one; "+
			"%.0f s were left out, starting at %.0f s", series.CoveredS(runs), runs[0].FromS))
	}
	return list
}

// Irregular reports whether the intervals are as disorderly as in atrial fibrillation.
func Irregular(v series.Intervals) bool { return isIrregular(v, pauses(v)) }

func lostTime(t series.Track, durationS float64) (list []series.Warning) {
	excluded, corrected := series.CoveredS(t.Excluded)/durationS, series.CoveredS(t.Corrected)/durationS
	if excluded+corrected > warnLostShare {
		list = append(list, series.OfLostTime.Warn("%.0f%% of the time has no usable beat intervals (%.0f%% excluded, %.0f%% bridged)",
			100*(excluded+corrected), 100*excluded, 100*corrected))
	}
	return list
}

// jumpShares catches what classification cannot: in bigeminy every second beat
// may raise no pulse, and the rest then look like a regular rhythm at half the rate.
// A jump at an artefact or a known pause does not count, and one at an ectopic beat is explained.
func jumpShares(t series.Track, paused []bool) (all, unexplained float64) {
	const jumpRatio = 1.5
	known := slices.DeleteFunc(slices.Clone(t.Excluded), func(s series.Span) bool {
		return s.Reason == series.Untracked || s.Reason == series.Ectopic || s.Reason == series.Edge
	})
	for i, is := range paused {
		if endS := t.Intervals.EndS[i]; is {
			known = append(known, series.Span{FromS: endS - t.Intervals.LengthMS[i]/1000, ToS: endS, Reason: "pause"})
		}
	}
	c := causes{bad: series.Union(known)}
	lengthS := differences(t.BeatsS)
	for i := 1; i < len(lengthS); i++ {
		fromS, toS := t.BeatsS[i-1], t.BeatsS[i+1]
		longS := max(lengthS[i-1], lengthS[i])
		if longS > maxIntervalS || longS < jumpRatio*min(lengthS[i-1], lengthS[i]) || c.badReason(fromS, toS) != "" {
			continue
		}
		all++
		if k := sort.SearchFloat64s(t.EctopicS, fromS); k == len(t.EctopicS) || t.EctopicS[k] > toS {
			unexplained++
		}
	}
	return all / float64(len(lengthS)), unexplained / float64(len(lengthS))
}

// isIrregular looks for steps that are both large and disorderly in a good part
// of the series. Sinus arrhythmia can be as large, but it moves in waves, so
// that successive intervals correlate, or with some four beats a breath, every second one is opposite.
func isIrregular(v series.Intervals, paused []bool) bool {
	const (
		blockPairs     = 60
		minStepShare   = 0.11 // the mean step, over the mean interval
		restingMS      = 800
		maxCorrelation = 0.2
		minOpposite    = -0.3
		minBlockShare  = 0.3
	)
	var before, after []float64
	for i, follows := range v.Follows {
		if follows && !paused[i-1] && !paused[i] {
			before, after = append(before, v.LengthMS[i-1]), append(after, v.LengthMS[i])
		}
	}
	if len(before) < blockPairs/4 {
		return false
	}
	blocks, irregular := max(1, len(before)/blockPairs), 0
	for block := range blocks {
		first, end := block*len(before)/blocks, (block+1)*len(before)/blocks
		stepsMS, totalMS := 0.0, 0.0
		for i := first; i < end; i++ {
			stepsMS, totalMS = stepsMS+math.Abs(after[i]-before[i]), totalMS+after[i]
		}
		// Sinus arrhythmia grows as the heart slows, and so does the disorder of fibrillation.
		if stepsMS > minStepShare*totalMS*max(1, totalMS/float64(end-first)/restingMS) && stat.Correlation(before[first:end], after[first:end], nil) < maxCorrelation &&
			stat.Correlation(before[first:end-1], after[first+1:end], nil) > minOpposite {
			irregular++
		}
	}
	return float64(irregular) > minBlockShare*float64(blocks)
}

// blamingNoise puts a warning of noise in place of those about the rhythm, where noise may be their cause.
func (b Beats) blamingNoise(list []series.Warning) []series.Warning {
	others := slices.DeleteFunc(slices.Clone(list), func(w series.Warning) bool { return w.Kind == series.OfRhythm })
	switch uneven := len(others) < len(list); {
	case b.Noise > 1-clearLikeness || uneven && b.Noise > (1-clearLikeness)/2:
		return slices.Insert(others, 0, series.OfNoise.Warn("the pulses are too noisy to time well: the variability is overstated, "+
			"the rate may be wrong, and it is unknown whether the rhythm is regular"))
	case uneven && b.Distorted:
		return slices.Insert(others, 0, series.OfNoise.Warn("some pulses are mistimed, mostly where noise distorts the wave; "+
			"they were left out, and it is unknown whether any were ectopic beats"))
	}
	return list
}
