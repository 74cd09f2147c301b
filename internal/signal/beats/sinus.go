package beats

import (
	"cmp"
	"math"
	"slices"

	"reproduce/internal/median"
	"reproduce/internal/signal/series"
)

const (
	earlyRatio = 0.9  // of the sinus interval
	widerRatio = 1.25 // of the main family's width
)

// origins decides which families of complexes start in the sinus node. Neither
// number nor width can: ventricular beats may be most of a recording, and
// bundle-branch block makes sinus beats wide.
type origins struct {
	shapes
	ecg    series.Signal // unfiltered, for the P waves
	timesS []float64
	of     []int // each complex's family, or -1
}

func newOrigins(s shapes, ecg series.Signal, timesS []float64) origins {
	o := origins{s, ecg, timesS, slices.Repeat([]int{-1}, len(timesS))}
	for f, family := range s.families {
		for _, k := range family.members {
			o.of[k] = f
		}
	}
	return o
}

// sinusFamilies marks them, and names the main one.
func (o origins) sinusFamilies() (sinus []bool, main int) {
	order := make([]int, len(o.families))
	for f := range order {
		order[f] = f
	}
	slices.SortStableFunc(order, func(f, g int) int { return cmp.Compare(len(o.families[g].members), len(o.families[f].members)) })
	main = order[0]
	for _, f := range order[1:] {
		if o.displaces(f, main) {
			main = f
		}
	}
	sinus = make([]bool, len(o.families))
	sinus[main] = true
	const staleBeats = 20
	// A family may be kin to one that is judged after it, as when the shape drifts.
	for grown := true; grown; {
		grown = false
		usualS := o.sinusIntervalsS(staleBeats, func(k int) bool { return o.of[k] >= 0 && sinus[o.of[k]] })
		for _, f := range order {
			if !sinus[f] && o.alsoSinus(f, main, sinus, usualS) {
				sinus[f], grown = true, true
			}
		}
	}
	return sinus, main
}

// displaces tells whether the larger family is the ectopic one: where the two meet,
// its beats come sooner. An escape beat makes sinus beats look so too, but it is
// wide. A steady rhythm at a resting rate gives way only if it is wide and has no P wave.
func (o origins) displaces(f, larger int) bool {
	const leastShare, sooner = 0.1, 0.85
	own, other := o.families[f], o.families[larger]
	if float64(len(own.members)) < max(minBeats, leastShare*float64(len(other.members))) || own.width() > widerRatio*other.width() {
		return false
	}
	var intoOwnS, ownToLargerS, steadyS []float64
	for k := 1; k < len(o.of); k++ {
		switch lengthS := o.timesS[k] - o.timesS[k-1]; {
		case o.of[k] == f:
			intoOwnS = append(intoOwnS, lengthS)
		case o.of[k] == larger && o.of[k-1] == f:
			ownToLargerS = append(ownToLargerS, lengthS)
		case o.of[k] == larger && o.of[k-1] == larger:
			steadyS = append(steadyS, lengthS)
		}
	}
	if other.width() > widerRatio*own.width() && o.apart(f, larger) > kinShape && o.lacksPWave(larger, f) {
		return true
	}
	isResting := 4*len(steadyS) > 3*len(other.members) && median.Of(steadyS) > tachycardiaS
	return !isResting && median.Of(ownToLargerS) < sooner*median.Of(intoOwnS)
}

// sinusIntervalsS is, for each complex, the median of the last few intervals
// between two sinus beats. Where there has been none for staleBeats, as in bigeminy,
// it is the mean of the complex's own two, which a full pause makes equal to it.
func (o origins) sinusIntervalsS(staleBeats int, isSinus func(k int) bool) []float64 {
	const recent = 5
	usualS := make([]float64, len(o.timesS))
	var pastS []float64
	last := -staleBeats
	for k := range usualS {
		if k-last < staleBeats {
			usualS[k] = median.Of(pastS[max(0, len(pastS)-recent):])
		} else {
			first, end := max(0, k-1), min(len(usualS)-1, k+1)
			usualS[k], pastS = (o.timesS[end]-o.timesS[first])/float64(end-first), pastS[:0]
		}
		if k > 0 && isSinus(k-1) && isSinus(k) {
			pastS, last = append(pastS, o.timesS[k]-o.timesS[k-1]), k
		}
	}
	return usualS
}

// alsoSinus tells a second normal shape, from posture, breathing or a
// bundle-branch block that comes and goes, from an ectopic one.
func (o origins) alsoSinus(f, main int, sinus []bool, usualS []float64) bool {
	const shortRun, longRun, prematureRatio = 3, 8, 0.8
	if len(o.families[f].members) == 0 {
		return false
	}
	alike, isKin := make([]bool, len(sinus)), false
	for g := range alike {
		near := o.apart(f, g) < kinShape
		alike[g], isKin = near && !sinus[g], isKin || near && sinus[g]
	}
	runs := series.Ranges(o.of, func(g int) bool { return g >= 0 && alike[g] })
	var entries []float64 // the interval into each run of the shape, over the sinus interval
	for _, run := range runs {
		if k := run.First; k > 0 && slices.Contains(o.of[k:run.End], f) {
			entries = append(entries, (o.timesS[k]-o.timesS[k-1])/usualS[k])
		}
	}
	mostlyIn := func(test func(series.Range) bool) bool {
		count := 0
		for _, run := range runs {
			for k := run.First; k < run.End; k++ {
				if o.of[k] == f && test(run) {
					count++
				}
			}
		}
		return 2*count > len(o.families[f].members)
	}
	lasts := func(beats int) bool { return mostlyIn(func(r series.Range) bool { return r.End-r.First >= beats }) }
	entry, wide := median.Of(entries), o.families[f].width() > widerRatio*o.families[main].width()
	conducted := func() bool { return o.pDistance(f, main) < kinShape }
	switch {
	case entry < prematureRatio:
		return false
	case lasts(shortRun) && conducted(): // a block that depends on the rate starts a little early
		return true
	case entry < earlyRatio:
		return false
	case lasts(longRun):
		return isKin || (!wide || o.seamless(runs, f)) && !o.lacksPWave(f, main)
	case wide:
		return isKin && conducted() && !o.blends(f, main, sinus)
	}
	// In bigeminy a sinus beat of a second shape stands alone, at the end of each pause.
	return isKin || entry > 1/prematureRatio && mostlyIn(func(r series.Range) bool { return r.First > 0 && (o.of[r.First-1] < 0 || !sinus[o.of[r.First-1]]) })
}

// seamless tells whether the runs that hold family f start and end with no step in
// the rhythm, time after time. A focus of its own would not keep the sinus node's time.
func (o origins) seamless(runs []series.Range, f int) bool {
	const fewestRuns, largestStep = 3, 0.05
	step := func(k int) float64 { return math.Abs((o.timesS[k]-o.timesS[k-1])/(o.timesS[k-1]-o.timesS[k-2]) - 1) }
	var steps []float64
	for _, run := range runs {
		if run.First >= 2 && run.End < len(o.of) && slices.Contains(o.of[run.First:run.End], f) {
			steps = append(steps, max(step(run.First), step(run.End)))
		}
	}
	return len(steps) >= fewestRuns && median.Of(steps) < largestStep
}

// blends tells whether a family lies between the main one and a foreign one, as fusion beats do.
func (o origins) blends(f, main int, sinus []bool) bool {
	for g := range o.families {
		if far := o.apart(g, main); !sinus[g] && g != f && far > kinShape && o.apart(g, f) < far/2 {
			return true
		}
	}
	return false
}
