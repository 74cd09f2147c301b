package plan

import (
	"slices"

	"reproduce/internal/results"
	"reproduce/internal/sheet"
)

// Store offers what has been stored of a Missing cohort, or nil.
type Store func(*Cohort) *Unseen

// Unseen lets a cohort be planned without its recordings.
type Unseen struct {
	Table  *sheet.Table // for a subjects table that is absent too; may be nil
	SHA256 string       // of that table
	// Accept hears of the cohort so planned, and says whether to take it. If only the table
	// was absent, some of its recordings may be at hand.
	Accept func(*Cohort) bool
}

// thaw plans a Missing cohort again, if stored observations can stand in for its recordings.
func (p *planner) thaw(dataDir string, stored Store) {
	if p.cohort.Missing == nil || stored == nil {
		return
	}
	written, _ := p.study.Cohorts.Get(p.cohort.Name)
	again := planner{study: p.study, cohort: &Cohort{Name: p.cohort.Name, Cohort: written}, unseen: stored(p.cohort)}
	if again.unseen == nil {
		return
	}
	again.plan(dataDir, nil)
	if p.problems = again.problems; len(p.problems) == 0 && again.cohort.Missing == nil && again.unseen.Accept(again.cohort) {
		p.cohort = again.cohort
	}
}

// storedTable stands in for a subjects table that is absent.
func (p *planner) storedTable(folders []string) *table {
	name := Shown(p.cohort.Subjects)
	p.cohort.Inputs = []results.Input{{File: name, SHA256: p.unseen.SHA256}}
	return &table{Table: p.unseen.Table, path: "the stored copy of " + name, folders: folders}
}

// AllAbsent reports whether none of the cohort's recordings was found.
func (c *Cohort) AllAbsent() bool {
	return !slices.ContainsFunc(c.Recordings, func(r Row) bool { return !r.Absent })
}
