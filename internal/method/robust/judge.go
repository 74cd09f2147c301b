package robust

import (
	"cmp"
	"math"

	"reproduce/internal/median"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/series"
)

// verdicts holds, for the interval from each beat to the next, the reason that
// it cannot be used, or "".
type verdicts []string

// reject gives a reason to those of the intervals first to last that have none.
func (v verdicts) reject(first, last int, reason string) {
	for k := max(0, first); k <= min(last, len(v)-1); k++ {
		if v[k] == "" {
			v[k] = reason
		}
	}
}

// runs lists the runs of usable intervals. Each opens on beat First and closes on beat End.
func (v verdicts) runs() []series.Range {
	return series.Ranges(v, func(reason string) bool { return reason == "" })
}

// rejectLost sets aside the intervals whose upstrokes or course touch a lost span.
func (v verdicts) rejectLost(found []beat, lost []series.Span) {
	const margin = 0.2 // beats
	for k := range v {
		opens, closes := found[k], found[k+1]
		v.reject(k, k, series.Overlapping(lost, opens.timeS-margin*opens.periodS, closes.timeS+margin*closes.periodS))
	}
}

// explain names the artefact, if there is one, in each interval that was not followed.
func (v verdicts) explain(found []beat, spoilt []series.Span) {
	for k, reason := range v {
		if reason == series.Untracked {
			v[k] = cmp.Or(series.Overlapping(spoilt, found[k].timeS, found[k+1].timeS), reason)
		}
	}
}

// rejectMisshapen sets aside the intervals on both sides of a beat that cannot
// be timed, or that lies among beats with no shape in common.
func (v verdicts) rejectMisshapen(found []beat) {
	const (
		leastLikeness, leastUsualLikeness = 0.5, 0.75
		largestError                      = 0.15 // beats
		outlier                           = 6    // times the usual error
	)
	usualErrorS := median.Running(column(found, func(b beat) float64 { return b.errorS }), 45)
	usualLikeness := median.Running(column(found, func(b beat) float64 { return b.likeness }), 4)
	for k, b := range found {
		limitS := min(largestError*b.periodS, max(outlier*usualErrorS[k], noisyError*b.periodS))
		if !(b.errorS <= limitS && b.likeness >= leastLikeness && usualLikeness[k] >= leastUsualLikeness) {
			v.reject(k-1, k, series.Untracked)
		}
	}
}

// rejectStrays sets aside a lone interval or two, which are as likely chance as pulse.
func (v verdicts) rejectStrays() {
	const shortestRun = 3
	for _, run := range v.runs() {
		if run.End-run.First < shortestRun {
			v.reject(run.First, run.End-1, series.Untracked)
		}
	}
}

// rejectFrayed sets aside the intervals at the ends of a run that jump away
// from those further in. A disturbance reaches beyond the beats that it visibly spoils.
func (v verdicts) rejectFrayed(found []beat) {
	const abrupt, leastJump = 6, 0.04 // times the usual bend; beats
	bends := bendsS(found)
	for k, bendS := range bends {
		bends[k] = math.Abs(bendS)
	}
	usualS := median.Running(bends, 45)
	jumps := func(k int) bool { return bends[k] > max(abrupt*usualS[k], leastJump*found[k].periodS) }
	for _, run := range v.runs() {
		first, last := run.First, run.End
		for first > 0 && first+1 < last && (jumps(first+1) || first+2 < last && jumps(first+2)) {
			first++
		}
		for last < len(v) && first < last-1 && (jumps(last-1) || first < last-2 && jumps(last-2)) {
			last--
		}
		v.reject(run.First, first-1, series.Untracked)
		v.reject(last, run.End-1, series.Untracked)
	}
}

// rejectForced sets aside stretches whose beats had to be moved far to make a rhythm.
func (v verdicts) rejectForced(moves []float64) {
	const largestMove = 0.1 // beats
	for k, move := range median.Running(moves, 5) {
		if move > largestMove {
			v.reject(k-1, k, series.Untracked)
		}
	}
}

// rejectAbnormal sets aside the intervals around ectopic and missed beats. It
// returns the beats as classified; one that was set aside before is not called ectopic.
func (v verdicts) rejectAbnormal(found []beat, o Options) beats.Beats {
	b := beats.Classify(timesS(found))
	if o.FollowSlowing {
		acceptSlowings(b)
	}
	for k := range v {
		switch {
		case b.Normal[k+1]:
		case v[k] == "" || v[k] == series.Ectopic:
			v.reject(k, k+1, series.Ectopic)
		default:
			v.reject(k, k+1, series.Untracked)
			b.Normal[k+1] = true
		}
		if b.Doubtful[k+1] || !(b.TimeS[k+1] > b.TimeS[k]) {
			v.reject(k, k, series.Untracked)
		}
	}
	return b
}

// acceptSlowings clears the doubt on long intervals that came and went by degrees. A missed beat doubles one at a stroke.
func acceptSlowings(b beats.Beats) {
	const gradual = 1.35
	lengthS := func(k int) float64 { return b.TimeS[k] - b.TimeS[k-1] }
	for _, run := range series.Ranges(b.Doubtful, func(is bool) bool { return is }) {
		smooth := run.First > 1 && run.End < len(b.TimeS)
		for k := run.First; smooth && k <= run.End; k++ {
			smooth = b.Normal[k-1] && math.Abs(math.Log(lengthS(k)/lengthS(k-1))) < math.Log(gradual)
		}
		if smooth {
			clear(b.Doubtful[run.First:run.End])
		}
	}
}
