// Package cohort holds a cohort's measures with one value for each subject,
// and picks out those that a table, figure or claim asks for.
package cohort

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/observation"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

// Cohort is an analysed cohort.
type Cohort struct {
	*plan.Cohort
	Study    *spec.Study
	Analysed []results.Recording // in the order of Recordings
	Subjects []results.Subject   // with the means of their windows

	rows map[string][]int // each subject's recordings
}

// Of gathers the observations that some of a batch's tasks made.
func Of(study *spec.Study, b *observation.Batch, tasks []int) *Cohort {
	recordings := make([]results.Recording, len(b.Records))
	for i, record := range b.Records {
		recordings[i] = record.Recording
		recordings[i].Segments = slices.Clone(record.Recording.Segments)
		for j := range recordings[i].Segments {
			segment := &recordings[i].Segments[j]
			for _, task := range tasks {
				if outcomes := record.Outcomes[task]; outcomes != nil {
					o := outcomes[j]
					if t := b.Tasks[task]; study.Version >= 3 && o.Excluded == "" {
						o.Grade = record.Grades[record.Offers.Role(t.Study.Method(t.Method))].Word
					}
					segment.Outcomes = append(segment.Outcomes, o)
				}
			}
			if b.Control {
				segment.Pulse, segment.ECG = nil, nil
			}
		}
	}
	return New(study, b.Cohort, recordings)
}

// Window is one method's observations of one window, before any averaging.
type Window struct {
	results.Outcome
	Recording  string
	FromS, ToS float64
}

// Windows yields a subject's, recording by recording.
func (c *Cohort) Windows(subject string) iter.Seq[Window] {
	return func(yield func(Window) bool) {
		for _, i := range c.rows[subject] {
			for _, segment := range c.Analysed[i].Segments {
				for _, outcome := range segment.Outcomes {
					if outcome.Condition = segment.Condition; !yield(Window{outcome, c.Analysed[i].Name, segment.FromS, segment.ToS}) {
						return
					}
				}
			}
		}
	}
}

// New averages each subject's segments, so that every subject counts once.
func New(study *spec.Study, planned *plan.Cohort, analysed []results.Recording) *Cohort {
	c := &Cohort{Cohort: planned, Study: study, Analysed: analysed, rows: map[string][]int{}}
	for i, r := range planned.Recordings {
		if c.rows[r.Subject] == nil {
			c.Subjects = append(c.Subjects, results.Subject{Name: r.Subject, Group: r.Group})
		}
		c.rows[r.Subject] = append(c.rows[r.Subject], i)
	}
	for i := range c.Subjects {
		subject := &c.Subjects[i]
		subject.Variables = c.variables(subject.Name)
		subject.Analyses = c.analyses(subject.Name)
	}
	return c
}

// Map returns the cohort with each outcome's values replaced.
func (c *Cohort) Map(replace func(r plan.Row, s results.Segment, a results.Analysis) map[string]float64) *Cohort {
	analysed := slices.Clone(c.Analysed)
	for i := range analysed {
		analysed[i].Segments = slices.Clone(analysed[i].Segments)
		for j, segment := range analysed[i].Segments {
			outcomes := make([]results.Outcome, len(segment.Outcomes))
			for k, outcome := range segment.Outcomes {
				outcomes[k].Analysis = outcome.Analysis
				outcomes[k].Values, outcomes[k].Absent = replace(c.Recordings[i], segment, outcome.Analysis), nil
			}
			analysed[i].Segments[j].Outcomes = outcomes
		}
	}
	return New(c.Study, c.Cohort, analysed)
}

// RecordingsOf indexes a subject's recordings.
func (c *Cohort) RecordingsOf(subject string) []int { return c.rows[subject] }

// Ran reports whether a method, or its substitute, gave anything in the cohort.
func (c *Cohort) Ran(method string) bool {
	method = c.Answering(method)
	return slices.ContainsFunc(c.Subjects, func(s results.Subject) bool {
		return slices.ContainsFunc(s.Analyses, func(a results.Analysis) bool { return a.Method == method && a.Excluded == "" })
	})
}

// Answering is the method that answers for another in this cohort.
func (c *Cohort) Answering(method string) string {
	substitute, _ := c.Substitute.Get(method)
	return cmp.Or(substitute, method)
}

// Substitution is a note that another method answers for this one, if one does.
func (c *Cohort) Substitution(method string) []string {
	if c.Answering(method) == method {
		return nil
	}
	title := func(name string) string { return c.Study.TitleOf(spec.Selection{Method: name}) }
	return []string{title(c.Answering(method)) + " stands in for " + title(method) + "."}
}

// Shown returns the cohorts named in only, or all of them if it names none.
func Shown(cohorts []*Cohort, only []string) []*Cohort {
	return slices.DeleteFunc(slices.Clone(cohorts), func(c *Cohort) bool {
		return len(only) > 0 && !slices.Contains(only, c.Name)
	})
}

// variables lists the subject's cells, joining those that differ between recordings.
func (c *Cohort) variables(subject string) map[string]string {
	cells := map[string][]string{}
	for _, i := range c.rows[subject] {
		for column, cell := range c.Recordings[i].Variables {
			identifies := strings.EqualFold(column, "file") || strings.EqualFold(column, "subject")
			if cell != "" && !identifies && !slices.Contains(cells[column], cell) {
				cells[column] = append(cells[column], cell)
			}
		}
	}
	variables := map[string]string{}
	for column, distinct := range cells {
		variables[column] = strings.Join(distinct, "; ")
	}
	return variables
}

// Cells lists every combination of the cohort's groups and conditions.
func (c *Cohort) Cells() []spec.Selection {
	name := func(label results.Label) string { return label.Name }
	return spec.Cells(lists.Map(c.GroupLabels, name), lists.Map(c.ConditionLabels, name))
}

// Reported are the recordings as results.json keeps them: of each condition's segments, only the first has curves.
func (c *Cohort) Reported() []results.Recording {
	stored := slices.Clone(c.Analysed)
	for i := range stored {
		segments := slices.Clone(stored[i].Segments)
		for j := 1; j < len(segments); j++ {
			if segments[j].Condition != segments[j-1].Condition {
				continue
			}
			segments[j].Outcomes = slices.Clone(segments[j].Outcomes)
			for k, outcome := range segments[j].Outcomes {
				segments[j].Outcomes[k] = results.Outcome{Analysis: outcome.Analysis}
			}
		}
		stored[i].Segments = segments
	}
	return stored
}
