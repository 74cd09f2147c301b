package runner

import (
	"fmt"
	"slices"

	"reproduce/internal/diag"
	"reproduce/internal/frozen"
	"reproduce/internal/observation"
	"reproduce/internal/plan"
	"reproduce/internal/results"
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
	if found == nil {
		if near := frozen.Unclaimed(t.study, missing); near != nil {
			missing.Missing.What += fmt.Sprintf(" If %s holds this cohort's observations, copy it to %s.", words.Join(near, "or"), frozen.Name(t.study, missing.Name))
		}
		return nil
	} else if found.Err != nil {
		refuse(missing, found, found.Err, "Get that file again from whoever froze the study.")
		return nil
	}
	unseen := new(plan.Unseen)
	if found.Table != nil {
		unseen.Table, unseen.SHA256 = found.Table.Sheet(), found.Table.SHA256
	}
	unseen.Accept = func(c *plan.Cohort) bool {
		var err error
		if c.Table == unseen.Table {
			err = found.Table.Decides(c.Where)
		}
		if alone := (observation.Set{Study: t.study}); err == nil && c.AllAbsent() {
			_, _, err = found.Thaw(t.study, alone.Add(c))
		}
		switch {
		case err != nil:
			refuse(missing, found, err, "Make the study and its tables as they were, or have it frozen again by someone with the recordings.")
		case c.AllAbsent():
			c.Stored, t.files[c] = stored(found, results.StoredUsed, ""), found
		default:
			c.Warnings = append(c.Warnings, fmt.Sprintf("%s was not found, so its copy in %s lists the recordings.", plan.Shown(c.Subjects), found.Name))
		}
		return err == nil && !slices.Contains(t.options.Unstored, c.Name)
	}
	return unseen
}

func refuse(missing *plan.Cohort, found *frozen.Found, why error, fix string) {
	missing.Stored = stored(found, results.StoredUnusable, why.Error())
	missing.Missing.What, missing.Missing.How = fmt.Sprintf("The observations stored in %s cannot stand in for the recordings: %v.", found.Name, why), fix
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
		b.Stored.Partial = untried != nil || found.LacksMeasures(set.Study, b.Cohort)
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
		} else if why := found.Disagreement(b, records); why != "" {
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

// isFrozen reports whether a cohort has stored observations of its own.
func (c *checker) isFrozen(cohort *plan.Cohort) bool { return frozen.Own(c.Study, cohort) != nil }
