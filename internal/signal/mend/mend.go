// Package mend applies a person's edits to a finished track. Coming after the
// method, an edit changes nothing far from it and repeats no detection or decomposition.
package mend

import (
	"cmp"
	"slices"

	"reproduce/internal/edits"
	"reproduce/internal/role"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/series"
)

// Reasons for the time that edits set aside. They appear in reports as written.
const (
	ByHand     = "excluded by hand"
	EditedBeat = "beat edited by hand"
)

// Input is a track of single beats, with what is needed to edit it.
type Input struct {
	Track  series.Track
	Signal role.Role

	// The rest may be left out.
	UpstrokesS []float64                                      // each pulse's steepest rise, where the track times another point
	Wave       series.Signal                                  // by which added beats are timed
	Labelled   bool                                           // people labelled the beats, so their timing relabels none
	Fill       func(periodMS series.Signal, beatsS []float64) // the period over a run of beats, where it is not interpolated intervals
}

// Outcome is what one change did to one track.
type Outcome int

// The outcomes, from the least to the most telling.
const (
	Outside Outcome = iota // the track does not cover its time
	NoBeat
	Already // the track agreed with it
	Changed
	Clashes // another change gives the same beat the other label
)

// Fit is how a change met a track.
type Fit struct {
	Outcome Outcome
	AtS     float64 // the beat that it found or added, or with NoBeat the nearest, as the track times it
	Beats   int     // how many it found
	With    int     // the change that it Clashes with
}

// Result is a mended track.
type Result struct {
	Track   series.Track
	Fits    []Fit   // one for each change
	OffsetS float64 // of the track's beats from the times of changes
}

// Beats applies the changes in an order that is not theirs: removals, additions,
// marks, exclusions. With an error too few intervals are left, and only the fits hold.
func Beats(in Input, changes []edits.Change) (Result, error) {
	m := newMender(in, changes)
	before := slices.Clone(m.beats)
	m.each(edits.RemoveBeat, m.remove)
	m.dropRemoved()
	m.each(edits.AddBeat, m.add)
	m.judgeAgain(before)
	m.mark()
	byHand := m.exclude()

	result := Result{Track: in.Track, Fits: m.fits, OffsetS: m.offsetS}
	if len(byHand) == 0 && slices.Equal(before, m.beats) {
		return result, nil
	}
	var err error
	result.Track, err = m.track(before, byHand)
	return result, err
}

// beat is one beat, and the interval that closes on it.
type beat struct {
	timeS   float64
	normal  bool
	usable  bool // the interval
	vouched bool // a person put the interval there or accepted it, so no artefact overrules it
	added   bool
	removed bool
}

type mender struct {
	Input
	changes []edits.Change
	fits    []Fit
	beats   []beat
	offsetS float64
}

func newMender(in Input, changes []edits.Change) *mender {
	m := &mender{Input: in, changes: changes, fits: make([]Fit, len(changes)), offsetS: offsetS(in.Track.BeatsS, in.UpstrokesS)}
	m.beats = make([]beat, len(in.Track.BeatsS))
	for k, timeS := range in.Track.BeatsS {
		_, ectopic := slices.BinarySearch(in.Track.EctopicS, timeS)
		_, usable := slices.BinarySearch(in.Track.Intervals.EndS, timeS)
		m.beats[k] = beat{timeS: timeS, normal: !ectopic, usable: usable}
	}
	return m
}

func covers(t series.Track, c edits.Change) bool {
	return c.ToS >= t.PeriodMS.StartS && c.FromS <= t.PeriodMS.EndS()
}

// each does the changes of one action, earliest first.
func (m *mender) each(action edits.Action, do func(edits.Change) Fit) {
	for _, i := range m.ordered(func(a, b edits.Change) int { return cmp.Compare(a.FromS, b.FromS) }, action) {
		m.fits[i] = do(m.changes[i])
	}
}

// ordered indexes the changes of some actions that the track covers.
func (m *mender) ordered(compare func(a, b edits.Change) int, actions ...edits.Action) (indices []int) {
	for i, c := range m.changes {
		if slices.Contains(actions, c.Action) && covers(m.Track, c) {
			indices = append(indices, i)
		}
	}
	slices.SortStableFunc(indices, func(a, b int) int { return compare(m.changes[a], m.changes[b]) })
	return indices
}

func (m *mender) remove(c edits.Change) Fit {
	found, fit := m.find(c)
	for k := found.First; k < found.End; k++ {
		m.beats[k].removed, fit.Outcome = true, Changed
	}
	return fit
}

func (m *mender) dropRemoved() {
	m.beats = slices.DeleteFunc(m.beats, func(b beat) bool { return b.removed })
}

func (m *mender) add(c edits.Change) Fit {
	if found, fit := m.find(c); found.End > found.First {
		return fit
	}
	timeS := m.aligned(c.FromS + m.offsetS)
	if found, fit := m.find(edits.Change{FromS: timeS - m.offsetS, ToS: timeS - m.offsetS}); found.End > found.First {
		return fit
	}
	m.beats = slices.Insert(m.beats, m.after(timeS), beat{timeS: timeS, normal: true, added: true})
	return Fit{Outcome: Changed, AtS: timeS, Beats: 1}
}

// timing classifies the beats round each change, and takes the rest of a long recording for normal.
func (m *mender) timing(timesS []float64) beats.Beats {
	const contextS = 300 // more than the classifier looks at
	var near []series.Span
	for _, c := range m.changes {
		if c.OfBeats() {
			near = append(near, series.Span{FromS: c.FromS - contextS, ToS: c.ToS + contextS})
		}
	}
	all := beats.Beats{Normal: slices.Repeat([]bool{true}, len(timesS)), Doubtful: make([]bool, len(timesS))}
	for _, span := range series.Union(near) {
		first, _ := slices.BinarySearch(timesS, span.FromS)
		end, _ := slices.BinarySearch(timesS, span.ToS)
		part := beats.Classify(timesS[first:end])
		copy(all.Normal[first:], part.Normal)
		copy(all.Doubtful[first:], part.Doubtful)
	}
	return all
}

// judgeAgain judges, by their timing, the intervals that removals and additions
// made. Beats near them take a new label only where the edit changed the verdict,
// so that one known to be ectopic by its shape stays so.
func (m *mender) judgeAgain(before []beat) {
	const reach = 3 // beats
	wasS := timesOf(before)
	if slices.Equal(wasS, timesOf(m.beats)) {
		return
	}
	was, now := m.timing(wasS), m.timing(timesOf(m.beats))
	origin, near := make([]int, len(m.beats)), make([]bool, len(m.beats))
	made := func(k int) bool {
		return k > 0 && (m.beats[k].added || m.beats[k-1].added || origin[k] != origin[k-1]+1)
	}
	for k, b := range m.beats {
		if origin[k], _ = slices.BinarySearch(wasS, b.timeS); made(k) {
			for j := max(0, k-1-reach); j < min(len(near), k+1+reach); j++ {
				near[j] = true
			}
		}
	}
	relabelled := make([]bool, len(m.beats))
	for k := range m.beats {
		b, j := &m.beats[k], origin[k]
		switch {
		case !near[k]:
			continue
		case b.added:
			b.normal = now.Normal[k]
		case !m.Labelled && was.Normal[j] != now.Normal[k]:
			b.normal, relabelled[k] = now.Normal[k], b.normal != now.Normal[k]
		}
		switch {
		case k == 0:
		case made(k):
			b.usable, b.vouched = !now.Doubtful[k], !now.Doubtful[k] && (b.added || m.beats[k-1].added)
		case relabelled[k] || relabelled[k-1] || !m.Labelled && was.Doubtful[j] != now.Doubtful[k]:
			b.usable = !now.Doubtful[k]
		}
	}
}

// mark labels beats. A narrower mark overrules a wider one.
func (m *mender) mark() {
	widthS := func(c edits.Change) float64 { return c.ToS - c.FromS }
	marks := m.ordered(func(a, b edits.Change) int { return cmp.Compare(widthS(b), widthS(a)) }, edits.MarkNormal, edits.MarkEctopic)
	markedBy := map[int]int{}
	for _, i := range marks {
		c := m.changes[i]
		found, fit := m.find(c)
		if k := m.after(c.FromS + m.offsetS); fit.Outcome == NoBeat && c.Action == edits.MarkEctopic && k < len(m.beats) {
			m.beats[k].usable, m.beats[k].vouched = false, false // it hides a beat that this method missed
		}
		for k := found.First; k < found.End; k++ {
			if j, ok := markedBy[k]; ok && m.changes[j].Action != c.Action && widthS(m.changes[j]) == widthS(c) {
				fit.Outcome, fit.With = Clashes, j
			}
			markedBy[k] = i
		}
		m.fits[i] = fit
	}
	if len(markedBy) == 0 {
		return
	}
	timing, unmarked := m.timing(timesOf(m.beats)), slices.Clone(m.beats)
	for k, i := range markedBy {
		m.beats[k].normal = m.changes[i].Action == edits.MarkNormal
	}
	for k, i := range markedBy {
		if m.beats[k].normal {
			m.beats[k].usable, m.beats[k].vouched = true, true
			if k+1 < len(m.beats) && !timing.Doubtful[k+1] {
				m.beats[k+1].usable = true
			}
		}
		if differs(unmarked, m.beats, k) || k+1 < len(m.beats) && m.beats[k].normal && counts(unmarked, k+1) != counts(m.beats, k+1) {
			m.fits[i].Outcome = max(m.fits[i].Outcome, Changed)
		}
	}
}

func differs(was, now []beat, k int) bool {
	return was[k].normal != now[k].normal || counts(was, k) != counts(now, k)
}

// counts reports whether the interval that closes on beat k may be measured.
func counts(list []beat, k int) bool {
	return k > 0 && list[k].usable && list[k].normal && list[k-1].normal
}

func (m *mender) exclude() (spans []series.Span) {
	m.each(edits.Exclude, func(c edits.Change) Fit {
		spans = append(spans, series.Span{FromS: c.FromS, ToS: c.ToS, Reason: ByHand})
		return Fit{Outcome: Changed}
	})
	return series.Union(spans)
}

func timesOf(list []beat) []float64 {
	timesS := make([]float64, len(list))
	for k, b := range list {
		timesS[k] = b.timeS
	}
	return timesS
}
