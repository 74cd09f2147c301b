package beats

import (
	"slices"
	"sort"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

// splitTips parts the peaks and troughs that too much gain has cut off from the
// other artefacts. Such clipping recurs; a clip now and then is a jolt, which moves the beats.
func splitTips(p rateguide.Pulse) (tips, others []series.Span) {
	const longestS, everyS = 0.8, 15
	for _, span := range p.Bad {
		if span.Reason == series.Clipped && span.ToS-span.FromS < longestS {
			tips = append(tips, span)
		} else {
			others = append(others, span)
		}
	}
	if float64(len(tips)) < p.Wave.DurationS()/everyS {
		return nil, slices.Clone(p.Bad)
	}
	return tips, others
}

// spoiling are the tips that hide a fiducial point, each stretched to its pulse: a peak hides
// the peak and a trough the foot. Either hides the steepest rise if it reaches that far, or distorts the pulse.
func (u upstrokes) spoiling(tips []series.Span, likeness []float64, fiducial string) (spans []series.Span) {
	const steepestS = 0.01
	for _, tip := range tips {
		k := sort.Search(len(u.chosen), func(k int) bool { return u.chosen[k].timeS >= (tip.FromS+tip.ToS)/2 })
		isPeak := dsp.At(u.wave, (tip.FromS+tip.ToS)/2) > 0
		if isPeak {
			k--
		}
		if k < 0 || k == len(u.chosen) {
			continue
		}
		riseS := u.chosen[k].timeS
		if fiducial == Peak && isPeak || fiducial == Foot && !isPeak || likeness[k] < clearLikeness ||
			riseS > tip.FromS-steepestS && riseS < tip.ToS+steepestS {
			spans = append(spans, series.Span{FromS: min(tip.FromS, riseS-steepestS), ToS: max(tip.ToS, riseS+steepestS), Reason: tip.Reason})
		}
	}
	return spans
}
