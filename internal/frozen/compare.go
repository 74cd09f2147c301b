package frozen

import (
	"fmt"
	"maps"
	"slices"

	"reproduce/internal/lists"
	"reproduce/internal/observation"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/verify/difference"
	"reproduce/internal/words"
)

// Disagreement says how an observed batch differs from the file, whose records Thaw gave,
// beyond another processor's rounding. It is empty if they agree.
func (f *File) Disagreement(b *observation.Batch, stored []observation.Record) string {
	var lines []string
	if gone := f.Gone(b.Cohort); gone != nil {
		lines = append(lines, "some recordings are absent ("+words.Some(gone)+"), and stored observations are used only when all are")
	}
	if more := len(f.Recordings) - len(b.Recordings); more > 0 {
		lines = append(lines, "it holds "+words.Count(more, "recording")+" that the cohort no longer does")
	}
	if !f.Table.sameCells(tableOf(b.Cohort)) {
		lines = append(lines, "the subjects table has changed")
	}
	var found words.Digest
	for i, now := range b.Records {
		if text := disagreement(stored[i], now); text != "" && !b.Recordings[i].Absent {
			found.Add(now.Recording.Name, text)
		}
	}
	return few(append(lines, found.Lines()...))
}

// Gone names the absent recordings of a cohort of which the file holds any window.
func (f *File) Gone(c *plan.Cohort) (names []string) {
	for _, row := range c.Recordings {
		if row.Absent && slices.ContainsFunc(f.Recordings, func(r recording) bool { return r.File == row.Name && len(r.Windows) > 0 }) {
			names = lists.Add(names, plan.Shown(row.Name))
		}
	}
	return names
}

func disagreement(was, now observation.Record) string {
	a, b := was.Recording, now.Recording
	sameWindow := func(x, y results.Segment) bool {
		return x.Condition == y.Condition && difference.Near(x.FromS, y.FromS) && difference.Near(x.ToS, y.ToS)
	}
	switch {
	case a.Excluded == "" && b.Excluded != "":
		return "it is now excluded (" + b.Excluded + ")"
	case a.Excluded != "" && b.Excluded == "":
		return "it was excluded"
	case a.Excluded != "":
		return ""
	case !slices.Equal(a.Inputs, b.Inputs):
		return "the file has changed"
	case a.Grade != nil && b.Grade != nil && a.Grade.Word != b.Grade.Word:
		return "it was graded " + a.Grade.Word + " and is now " + b.Grade.Word
	case !slices.EqualFunc(a.Segments, b.Segments, sameWindow):
		return "other stretches are analysed"
	}
	for task, outcomes := range now.Outcomes {
		for i, o := range outcomes[:min(len(outcomes), len(was.Outcomes[task]))] {
			if text := changedValue(was.Outcomes[task][i].Analysis, o.Analysis); text != "" {
				return text
			}
		}
	}
	return ""
}

// changedValue passes over a measure that only one of the two knows.
func changedValue(was, now results.Analysis) string {
	if (was.Excluded == "") != (now.Excluded == "") {
		return "other stretches are excluded from " + now.Method
	}
	show := func(a results.Analysis, name string) string {
		if v, ok := a.Values[name]; ok {
			return fmt.Sprint(v)
		}
		return "absent"
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(was.Values)), maps.Keys(now.Values))
	slices.Sort(names)
	for _, name := range names {
		x, had := was.Values[name]
		y, has := now.Values[name]
		if had && has && !difference.Near(x, y) || had && now.Absent[name] != "" || has && was.Absent[name] != "" && was.Absent[name] != newer {
			return fmt.Sprintf("%s.%s was %s and is now %s", now.Method, name, show(was, name), show(now, name))
		}
	}
	return ""
}
