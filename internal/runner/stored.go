package runner

import (
	"fmt"
	"slices"

	"reproduce/internal/diag"
	"reproduce/internal/frozen"
	"reproduce/internal/observation"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/sheet"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// thawer lets stored observations stand in for absent recordings.
type thawer struct {
	study   *spec.Study
	options Options
	files   map[*plan.Cohort]*frozen.Found // of the cohorts that use them
}

func (t *thawer) offer(missing *plan.Cohort) *plan.Unseen {
	found := frozen.Own(t.study, missing)
	if found == nil {
		found = frozen.Borrowed(t.study, missing)
	}
	refuse := func(why error) {
		missing.Stored = stored(found, results.StoredUnusable, why.Error())
		missing.Missing.What += fmt.Sprintf(" The observations stored in %s cannot be used: %v.", found.Name, why)
	}
	if found == nil {
		return nil
	} else if found.Err != nil {
		refuse(found.Err)
		return nil
	}
	unseen := &plan.Unseen{Accept: func(c *plan.Cohort) bool {
		alone := observation.Set{Study: t.study}
		if _, _, err := found.Thaw(t.study, alone.Add(c)); err != nil {
			refuse(err)
			return false
		}
		c.Stored, t.files[c] = stored(found, results.StoredUsed, ""), found
		return !slices.Contains(t.options.Unstored, c.Name)
	}}
	if found.Table != nil {
		unseen.Table, unseen.SHA256 = &sheet.Table{Columns: found.Table.Columns}, found.Table.SHA256
		for i, cells := range found.Table.Rows {
			unseen.Table.Rows = append(unseen.Table.Rows, sheet.Row{Line: i + 2, Cells: cells})
		}
	}
	return unseen
}

func stored(found *frozen.Found, state, why string) *results.Stored {
	s := &results.Stored{State: state, File: found.Name, Why: why}
	if found.File != nil {
		s.Program = found.Program
	}
	return s
}

// fill answers the batches of the cohorts that were accepted.
func (t *thawer) fill(set *observation.Set) (problems diag.List) {
	for _, b := range set.Batches {
		found := t.files[b.Cohort]
		if found == nil {
			continue
		}
		records, lacking, err := found.Thaw(set.Study, b)
		if err != nil {
			problems = append(problems, diag.Problem{File: found.Name, Message: err.Error(), Hint: "ask for the file again"})
			continue
		}
		var untried []string
		for _, i := range lacking {
			b.Variants[i], untried = nil, append(untried, set.Variants[i].Setting+" at "+set.Variants[i].Value)
		}
		if b.Records = records; untried != nil {
			b.Warnings = append(b.Warnings, "The stored observations lack some of the sweep, which needs the recordings: "+words.Some(untried)+".")
		}
	}
	return problems
}

// compareStored sets each cohort that was observed in this run beside what is stored of it.
func (r *run) compareStored() {
	for _, b := range r.Batches {
		if b.Stored != nil || b.Simulate != nil || b.Control {
			continue
		}
		found := frozen.Own(r.Study, b.Cohort)
		if found == nil {
			continue
		}
		var records []observation.Record
		err := found.Err
		if err == nil {
			records, _, err = found.Thaw(r.Study, b)
		}
		if err != nil {
			b.Stored = stored(found, results.StoredUnusable, err.Error())
		} else if why := frozen.Disagreement(b, records); why != "" {
			b.Stored = stored(found, results.StoredDiffer, why)
		} else {
			b.Stored = stored(found, results.StoredAgree, "")
		}
	}
}

// storedBatch is checker.batch for a cohort whose recordings cannot be read.
func (c *checker) storedBatch(b *observation.Batch) {
	c.printf("%s (%s): the recordings are not at hand, so a run will use the observations of %s that reproduce %s stored in %s",
		b.Name, b.Evidence, words.Count(len(b.Recordings), "recording"), b.Stored.Program, b.Stored.File)
}
