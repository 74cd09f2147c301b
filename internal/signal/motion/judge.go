package motion

import (
	"iter"
	"math"
	"slices"

	"reproduce/internal/signal/series"
)

// Judge says where the beats found in a wave may not be the heart's. cancelled
// tells whether the wave has been through Cancel.
func (s Sensor) Judge(wave series.Signal, bad []series.Span, beatsS []float64, cancelled bool) Verdict {
	v := Verdict{sensed: len(s.axes) > 0}
	if len(beatsS) >= 2 && len(wave.Values) > 0 {
		found := s.examine(wave, bad, beatsS, cancelled)
		trusted := trust(found)
		for _, r := range series.Ranges(trusted, func(ok bool) bool { return !ok }) {
			span := spanOf(wave, beatsS, r, Unlike)
			if series.CoveredS(series.Clip(s.moving, span.FromS, span.ToS)) > (span.ToS-span.FromS)/2 {
				span.Reason = series.Movement
			}
			v.Doubted = append(v.Doubted, span)
		}
		for _, r := range series.Ranges(found, evidence.unsteady) {
			span := spanOf(wave, beatsS, r, "")
			v.unsteadyShare += (span.ToS - span.FromS) / wave.DurationS()
		}
		for _, r := range series.Ranges(found, evidence.clean) {
			v.Clean = append(v.Clean, spanOf(wave, beatsS, r, ""))
		}
	}
	v.doubtedShare = series.CoveredS(v.Doubted) / wave.DurationS()
	v.movingShare = series.CoveredS(s.disturbed(wave, v.Clean)) / wave.DurationS()
	return v
}

// spanOf reaches halfway to the next beats, or to the wave's ends.
func spanOf(wave series.Signal, beatsS []float64, r series.Range, reason string) series.Span {
	span := series.Span{FromS: wave.StartS, ToS: wave.EndS(), Reason: reason}
	if r.First > 0 {
		span.FromS = (beatsS[r.First-1] + beatsS[r.First]) / 2
	}
	if r.End < len(beatsS) {
		span.ToS = (beatsS[r.End-1] + beatsS[r.End]) / 2
	}
	return span
}

// trust follows the pulse outwards from the proven beats for as long as it
// continues, and across a lapse after which the rate is much the same. One
// disturbance taints every mean that holds it, and a method's own rules find it more closely.
func trust(found []evidence) []bool {
	trusted := make([]bool, len(found))
	for _, order := range []func([]evidence) iter.Seq2[int, evidence]{slices.All[[]evidence], slices.Backward[[]evidence]} {
		var anchor evidence
		held := false
		for k, e := range order(found) {
			if e.proven() {
				anchor, held = e, true
			}
			held = held && e.continues(anchor)
			trusted[k] = trusted[k] || held
		}
	}
	const longestLapse, sameRate = 3 * reach, 0.2 // beats; a log ratio
	for _, r := range series.Ranges(trusted, func(ok bool) bool { return !ok }) {
		before, after := found[max(0, r.First-1)], found[min(r.End, len(found)-1)]
		if n := r.End - r.First; n <= longestLapse && n < len(found) && math.Abs(math.Log(before.periodS/after.periodS)) < sameRate &&
			!slices.ContainsFunc(found[r.First:r.End], evidence.stepping) {
			for k := r.First; k < r.End; k++ {
				trusted[k] = true
			}
		}
	}
	return trusted
}
