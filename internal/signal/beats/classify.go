package beats

import (
	"math"
	"slices"
	"sort"

	"reproduce/internal/median"
)

const (
	leadShare         = 0.7 // a beat's lead need only be this share of an abrupt step, as the rebound is larger
	maxEctopicRun     = 8
	minRunShare       = 0.2  // how early some beat of a run must be; standing up can give 0.1
	plainlyEarlyShare = 0.25 // the sinus node does not gain this much in one beat
	tachycardiaS      = 0.6
	missedBeatRatio   = 1.6
	pauseRatio        = 1.35
)

// Classify marks the ectopic and extra beats of an unlabelled series as not
// normal, and those that follow a missed beat as doubtful. It judges by timing
// alone. In a wholly irregular rhythm no beat stands out, so nearly all are
// kept and the mean rate stays right; Track warns of such a rhythm.
func Classify(timesS []float64) Beats { return classify(timesS, evidence{}) }

// evidence is what a waveform adds to the beats' times. Any part may be nil.
type evidence struct {
	ectopic []bool           // by its shape
	unsure  []bool           // a beat may be noise, so that its intervals are doubtful
	empty   func(i int) bool // no beat can have been missed in interval i
}

func classify(timesS []float64, known evidence) Beats {
	b := Beats{
		TimeS:    slices.Clone(timesS),
		Normal:   slices.Repeat([]bool{true}, len(timesS)),
		Doubtful: make([]bool, len(timesS)),
	}
	aside := make([]bool, len(timesS))
	for k := range aside {
		if aside[k] = known.unsure != nil && known.unsure[k]; aside[k] {
			b.Doubtful[k], b.Doubtful[min(k+1, len(aside)-1)] = true, true
		} else if known.ectopic != nil && known.ectopic[k] {
			aside[k], b.Normal[k] = true, false
		}
	}
	if len(timesS) < 4 {
		return b
	}
	r := newRhythm(timesS, aside)
	sinusS := r.usualS[0] // the last interval that was accepted
	// Interval i runs from beat i to beat i + 1.
	for i := 0; i < len(r.lengthS); i++ {
		switch {
		case math.IsNaN(r.lengthS[i]):
		case r.closesLate(i):
			b.Normal[i+1] = false
			i++
		case r.missesBeat(i), r.halvesRate(i, b.Doubtful[i]):
			b.Doubtful[i+1] = known.empty == nil || !b.Normal[max(0, i-1)] || !known.empty(i)
		default:
			if early := r.earlyRun(i, sinusS); early > 0 {
				clear(b.Normal[i+1 : i+1+early])
				if i += early; early == 1 && r.at(i) < (1-minRunShare)*sinusS && r.at(i+1) < (1-minRunShare)*sinusS {
					sinusS = r.at(i) // the faster rate has come to stay
				}
			} else if r.lengthS[i] < minIntervalS {
				b.Normal[i+1] = false
			} else {
				sinusS = r.lengthS[i]
			}
		}
	}
	return b
}

// WithHoles marks as doubtful the intervals of labelled beats that are about
// two sinus intervals long, or longer still: a beat there has no label. Other
// pauses stand, as do those in which blockedS notes a P wave that was not conducted.
func WithHoles(b Beats, blockedS []float64) Beats {
	const leastRatio = 1.8
	b.Doubtful = make([]bool, len(b.TimeS))
	if len(b.TimeS) < 4 {
		return b
	}
	ectopic := make([]bool, len(b.Normal))
	for k, normal := range b.Normal {
		ectopic[k] = !normal
	}
	r := newRhythm(b.TimeS, ectopic)
	for i, lengthS := range r.lengthS {
		b.Doubtful[i+1] = (r.missesBeat(i) && lengthS > leastRatio*r.usualS[i] || r.halvesRate(i, b.Doubtful[i]) && lengthS > leastRatio*r.lastingS[i]) &&
			sort.SearchFloat64s(blockedS, b.TimeS[i]) == sort.SearchFloat64s(blockedS, b.TimeS[i+1])
	}
	return b
}

// missesBeat finds a doubled interval, or a lone pause such as an ectopic beat
// leaves when it is too weak to raise a pulse.
func (r rhythm) missesBeat(i int) bool {
	lengthS, usualS := r.lengthS[i], r.usualS[i]
	jumpS := lengthS - max(usualS, min(r.at(i-1), r.at(i+1)))
	return lengthS > maxIntervalS || jumpS > r.abruptS[i] && !r.surges(i) &&
		(lengthS > missedBeatRatio*usualS || lengthS > pauseRatio*usualS && lengthS-r.at(i+1) > r.abruptS[i])
}

// halvesRate finds a run of doubled intervals, too long to stand out from its
// neighbours. It must start with a jump, which a slowing heart does not.
func (r rhythm) halvesRate(i int, afterMissedBeat bool) bool {
	lengthS := r.lengthS[i]
	return lengthS > missedBeatRatio*r.lastingS[i] && lengthS-r.lastingS[i] > r.abruptS[i] &&
		(afterMissedBeat || lengthS > missedBeatRatio*r.at(i-1) && !r.surges(i))
}

// closesLate finds a long interval that the next makes up for: a misplaced beat.
func (r rhythm) closesLate(i int) bool {
	usualS := r.usualS[i]
	lateS, earlyS := r.lengthS[i]-max(usualS, r.at(i-1)), min(usualS, r.at(i+2))-r.at(i+1)
	return min(lateS, earlyS) > leadShare*r.abruptS[i] && max(lateS, earlyS) < 2*min(lateS, earlyS)
}

// surges finds the vagus's grip on a young heart, which can nearly double one
// interval. It lets go over several beats, whereas the rhythm after a missed beat is as before.
func (r rhythm) surges(i int) bool {
	const stillSlower, underDouble = 1.05, 0.85
	beforeS, afterS := r.at(i-1), r.at(i+1)
	return r.abruptS[i] > minAbruptShare*r.usualS[i] && beforeS <= r.usualS[i] && afterS > stillSlower*beforeS && r.lengthS[i] < underDouble*(beforeS+afterS)
}

// earlyRun counts the early beats that start with interval i, given the last sinus interval.
// Sinus arrhythmia shortens intervals by degrees; an ectopic run starts with a jump, and most end with one.
func (r rhythm) earlyRun(i int, beforeS float64) int {
	abruptS, usualS := r.abruptS[i], max(r.usualS[i], r.lastingS[i])
	if beforeS-usualS > leadShare*abruptS && beforeS-r.usualS[i] > abruptS { // a pause is no yardstick
		beforeS = r.usualS[i]
	}
	leadS := leadShare * abruptS
	if !(beforeS-r.lengthS[i] >= leadS) {
		// A smaller lead will do if a pause makes up for it, and the rhythm then goes on as before.
		pauseS := r.at(i+1) - max(beforeS, r.at(i+2))
		if beforeS-r.lengthS[i] > max(leadS/2, minAbruptShare*beforeS) && pauseS > leadS && math.Abs(r.at(i+2)-beforeS) < leadS/2 {
			return 1
		}
		return 0
	}
	shortestS, jumpsIn := r.lengthS[i], beforeS-r.lengthS[i] > minRunShare*beforeS
	for last := i; last < min(i+maxEctopicRun, len(r.lengthS)) && beforeS-r.lengthS[last] >= leadS; last++ {
		shortestS, jumpsIn = min(shortestS, r.lengthS[last]), jumpsIn || shortestS-r.lengthS[last] > abruptS
		if next := r.at(last + 1); next-r.lengthS[last] <= abruptS || beforeS-next >= leadS {
			continue
		}
		switch {
		case last == i || last == i+1 && math.Abs(r.lengthS[i]+r.lengthS[last]-beforeS) < abruptS && r.at(last+1)-beforeS < leadS:
			return 1 // one early beat, or an extra one that cut an interval in two
		case jumpsIn && min(beforeS, usualS)-shortestS > max(leadS, minRunShare*beforeS):
			return last - i + 1
		}
	}
	if beforeS = min(beforeS, usualS); beforeS-r.lengthS[i] > max(abruptS, plainlyEarlyShare*beforeS) {
		return r.paroxysm(i, beforeS)
	}
	return 0
}

// paroxysm counts the beats of a run that starts too early for the sinus node,
// however it ends. A long one must be a tachycardia that stops at a stroke.
func (r rhythm) paroxysm(i int, beforeS float64) int {
	const stopRatio = 1.4
	end := i + 1
	for end < len(r.lengthS) && r.lengthS[end] < (1-minRunShare)*beforeS {
		end++
	}
	switch {
	case end-i <= maxEctopicRun:
		return end - i
	case median.Of(r.lengthS[i:end]) > tachycardiaS:
		return 0
	case r.at(end) > stopRatio*r.lengthS[end-1]:
		return end - i
	}
	return 1
}
