package mend

import (
	"maps"
	"math"
	"slices"
	"sort"

	"reproduce/internal/edits"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/series"
)

// track makes a track of the mended beats. What the method said of its own stays.
func (m *mender) track(before []beat, byHand []series.Span) (series.Track, error) {
	var vouched []series.Span
	for k, b := range m.beats {
		if b.vouched && counts(m.beats, k) && b.timeS-m.beats[k-1].timeS <= longestIntervalS {
			vouched = append(vouched, series.Span{FromS: m.beats[k-1].timeS, ToS: b.timeS})
		}
	}
	artefacts := slices.DeleteFunc(slices.Clone(m.Track.Excluded), func(s series.Span) bool {
		return s.Reason == series.Edge || s.Reason == series.Ectopic || s.Reason == series.Untracked
	})
	bad := without(artefacts, slices.Concat(vouched, spansOf(m.Track.Intervals, m.Track.BeatsS)))
	plain, err := m.follow(m.beats, append(without(bad, byHand), byHand...))
	if err != nil {
		return series.Track{}, err
	}
	t := m.Track
	t.BeatsS, t.EctopicS, t.Intervals = plain.BeatsS, plain.EctopicS, plain.Intervals
	if m.Fill == nil {
		t.PeriodMS, t.Excluded, t.Corrected = plain.PeriodMS, plain.Excluded, plain.Corrected
	} else {
		m.refill(&t, byHand)
	}
	t.Quality = map[string]float64{}
	maps.Copy(t.Quality, m.Track.Quality)
	t.Quality[series.ResolvableHz] = plain.Quality[series.ResolvableHz]

	var outdated []series.Warning
	if len(t.Warnings) > 0 {
		was, _ := m.follow(before, bad) // without a track, no warning is outdated
		outdated = was.Warnings
	}
	t.Warnings = slices.DeleteFunc(slices.Clone(t.Warnings), func(w series.Warning) bool {
		return w.Kind == series.OfLostTime || slices.Contains(outdated, w)
	})
	// The method saw the same rhythm, and knew it for noise.
	ofRhythm := func(w series.Warning) bool { return w.Kind == series.OfRhythm }
	explained := slices.ContainsFunc(outdated, ofRhythm) && !slices.ContainsFunc(m.Track.Warnings, ofRhythm)
	for _, w := range plain.Warnings {
		if !slices.Contains(t.Warnings, w) && (!explained || !ofRhythm(w)) {
			t.Warnings = append(t.Warnings, w)
		}
	}
	return t, nil
}

// longestIntervalS is the longest that package beats does not take for a gap.
const longestIntervalS = 3

func (m *mender) follow(list []beat, bad []series.Span) (series.Track, error) {
	b := beats.Beats{TimeS: timesOf(list), Normal: make([]bool, len(list)), Doubtful: make([]bool, len(list))}
	for k := range list {
		b.Normal[k], b.Doubtful[k] = list[k].normal, !list[k].usable
	}
	return beats.Track(b, bad, m.Track.PeriodMS.StartS, m.Track.PeriodMS.EndS())
}

// runsOf lists the beats of each unbroken run of intervals.
func runsOf(v series.Intervals, beatsS []float64) (runs [][]float64) {
	first := 0
	for i, endS := range v.EndS {
		if !v.Follows[i] {
			first = max(0, sort.SearchFloat64s(beatsS, endS)-1)
		}
		if i+1 == len(v.EndS) || !v.Follows[i+1] {
			runs = append(runs, beatsS[first:min(len(beatsS), sort.SearchFloat64s(beatsS, endS)+1)])
		}
	}
	return runs
}

func spansOf(v series.Intervals, beatsS []float64) (spans []series.Span) {
	for _, run := range runsOf(v, beatsS) {
		spans = append(spans, series.Span{FromS: run[0], ToS: run[len(run)-1]})
	}
	return spans
}

// refill draws the period afresh over each run of beats that the edits changed, and bridges nothing.
func (m *mender) refill(t *series.Track, byHand []series.Span) {
	const shortestRun = 3 // beats; fewer have no period between them but their interval
	was := map[float64][]float64{}
	for _, run := range runsOf(m.Track.Intervals, m.Track.BeatsS) {
		was[run[0]] = run
	}
	t.PeriodMS.Values = slices.Repeat([]float64{math.NaN()}, len(t.PeriodMS.Values))
	for _, run := range runsOf(t.Intervals, t.BeatsS) {
		fromS, toS := run[0], run[len(run)-1]
		switch inside := t.PeriodMS.Between(fromS, toS).Values; {
		case slices.Equal(was[fromS], run):
			copy(inside, m.Track.PeriodMS.Between(fromS, toS).Values)
		case len(run) >= shortestRun:
			m.Fill(t.PeriodMS, run)
		default:
			for i := range inside {
				inside[i] = 1000 * (toS - fromS)
			}
		}
	}
	kept := spansOf(t.Intervals, t.BeatsS)
	t.Excluded, t.Corrected = without(m.Track.Excluded, slices.Concat(kept, byHand)), without(m.Track.Corrected, byHand)
	all := []series.Span{{FromS: t.PeriodMS.StartS, ToS: t.PeriodMS.EndS(), Reason: EditedBeat}}
	for _, hole := range without(all, slices.Concat(kept, t.Excluded, t.Corrected)) {
		if series.Overlapping(byHand, hole.FromS, hole.ToS) != "" {
			hole.Reason = ByHand
		} else if len(series.Clip(spansOf(m.Track.Intervals, m.Track.BeatsS), hole.FromS, hole.ToS)) == 0 {
			continue // the grid's ragged end
		}
		t.Excluded = append(t.Excluded, hole)
	}
	t.Excluded = series.Union(t.Excluded)
}

// Continuous applies the changes to a track that has no single beats to mend.
// It leaves out each excluded stretch, and the cycles on either side of a beat
// that was added, removed or marked ectopic.
func Continuous(t series.Track, changes []edits.Change) Result {
	fits := make([]Fit, len(changes))
	var spans []series.Span
	for i, c := range changes {
		switch {
		case !covers(t, c):
		case c.Action == edits.MarkNormal:
			fits[i].Outcome = Already
		case c.Action == edits.Exclude:
			fits[i].Outcome, spans = Changed, append(spans, series.Span{FromS: c.FromS, ToS: c.ToS, Reason: ByHand})
		default:
			fits[i].Outcome, spans = Changed, append(spans, cyclesRound(t.BeatsS, c))
		}
	}
	if spans = series.Clip(series.Union(spans), t.PeriodMS.StartS, t.PeriodMS.EndS()); len(spans) == 0 {
		return Result{Track: t, Fits: fits}
	}
	t.PeriodMS.Values = slices.Clone(t.PeriodMS.Values)
	t.PeriodMS.Blank(spans)
	t.Excluded, t.Corrected = series.Union(append(without(t.Excluded, spans), spans...)), without(t.Corrected, spans)

	const touchS = 1e-6 // an interval that only meets a span stays
	was, follows := t.Intervals, false
	t.Intervals = series.Intervals{}
	for k, endS := range was.EndS {
		kept := series.Overlapping(spans, endS-was.LengthMS[k]/1000+touchS, endS-touchS) == ""
		if v := &t.Intervals; kept {
			v.EndS, v.LengthMS, v.Follows = append(v.EndS, endS), append(v.LengthMS, was.LengthMS[k]), append(v.Follows, follows && was.Follows[k])
		}
		follows = kept
	}
	return Result{Track: t, Fits: fits}
}

// cyclesRound runs from the cycle's start before a beat to the one after it.
func cyclesRound(cyclesS []float64, c edits.Change) series.Span {
	span := series.Span{FromS: c.FromS - longestIntervalS, ToS: c.ToS + longestIntervalS, Reason: EditedBeat}
	clearS := reachShare * usualS(cyclesS, c.FromS)
	if k := sort.SearchFloat64s(cyclesS, c.FromS-clearS); k > 0 {
		span.FromS = max(span.FromS, cyclesS[k-1])
	}
	if k := sort.SearchFloat64s(cyclesS, c.ToS+clearS); k < len(cyclesS) {
		span.ToS = min(span.ToS, cyclesS[k])
	}
	return span
}

// without gives the parts of the spans that no hole covers.
func without(spans, holes []series.Span) (rest []series.Span) {
	holes = series.Union(holes)
	for _, span := range spans {
		first := sort.Search(len(holes), func(i int) bool { return holes[i].ToS > span.FromS })
		for _, hole := range holes[first:] {
			if hole.FromS >= span.ToS {
				break
			}
			if hole.FromS > span.FromS {
				rest = append(rest, series.Span{FromS: span.FromS, ToS: hole.FromS, Reason: span.Reason})
			}
			span.FromS = hole.ToS
		}
		if span.ToS > span.FromS {
			rest = append(rest, span)
		}
	}
	return rest
}
