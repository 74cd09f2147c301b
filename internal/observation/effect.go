package observation

import "reproduce/internal/diag"

// Standing says how well an edit fits. A file may be on several rows of the
// subjects table, and the highest standing among them counts.
type Standing int

// The standings.
const (
	Unused Standing = iota
	Unfit
	Used
	Senseless
)

// Effect is what an edit did to a recording, or with a Hint, why it is a mistake.
type Effect struct {
	Standing     Standing
	Text         string
	Column, Hint string
}

// Effects gives what each edit did to the batch, by its line in the table.
func (b *Batch) Effects() map[int]Effect {
	byLine := map[int]Effect{}
	for i, r := range b.Recordings {
		for j, e := range r.Edits {
			effect := Effect{Text: "not used, as the recording is left out"}
			if e.Whole() && e.Signal == "" {
				effect = Effect{Standing: Used, Text: "the recording is left out"}
			} else if b.Records[i].Effects != nil {
				effect = b.Records[i].Effects[j]
			}
			if earlier, seen := byLine[e.Line]; !seen || effect.Standing > earlier.Standing {
				byLine[e.Line] = effect
			}
		}
	}
	return byLine
}

// UnfitEdits lists the edits that fit in no cohort that shares their table.
func (s *Set) UnfitEdits() (problems diag.List) {
	batches := s.Batches
	type row struct {
		path string
		line int
	}
	used, effects := map[row]bool{}, make([]map[int]Effect, len(batches))
	for i, b := range batches {
		effects[i] = b.Effects()
		for line, effect := range effects[i] {
			used[row{b.Edited.Path, line}] = used[row{b.Edited.Path, line}] || effect.Standing == Used
		}
	}
	for i, b := range batches {
		if b.Edited == nil {
			continue
		}
		for _, e := range b.Edited.List {
			effect := effects[i][e.Line]
			if effect.Standing == Senseless || effect.Standing == Unfit && !used[row{b.Edited.Path, e.Line}] {
				problems = append(problems, b.Edited.Problem(e, effect.Column, effect.Hint, "in %s, %s", e.File, effect.Text))
			}
		}
	}
	return problems.Sorted()
}
