package compare

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/lists"
	"reproduce/internal/study/spec"
)

// side is a query's values on the scale of the test, followed by its covariates' columns.
type side []cohort.Values

// gather answers the queries over the same conditions.
func gather(c *cohort.Cohort, queries []spec.Query, d Design) ([]side, error) {
	var asked []cohort.Asked
	resolved := make([]spec.Query, len(d.Covariates))
	for i, q := range queries {
		asked = append(asked, cohort.Asked{Query: q, Log: d.Log})
		for j, name := range d.Covariates {
			if i == 0 || q.Method != queries[i-1].Method {
				resolved[j] = c.Study.Ask(name, q.Selection)
			}
			columns, err := covariate(c, resolved[j], q, d.Log)
			if err != nil {
				return nil, err
			}
			asked = append(asked, columns...)
		}
	}
	samples, err := c.Together(asked...)
	if err != nil {
		return nil, err
	}
	var sides []side
	for columns := range slices.Chunk(samples, len(samples)/len(queries)) {
		sides = append(sides, columns)
	}
	return sides, nil
}

// covariate says what other stands for beside q: a measure, a column of the
// subjects table, or else q's own measure in an earlier condition.
func covariate(c *cohort.Cohort, other, q spec.Query, log bool) ([]cohort.Asked, error) {
	name := other.Measure
	other.Group, other.Condition = q.Group, q.Condition
	if other.Method != "" {
		other.Since = q.Since
		return []cohort.Asked{{Query: other}}, nil
	}
	if condition, ok := baselineOf(c, name, q); ok {
		if q.Since == "" && (q.Condition == "" || q.Condition == condition) || q.Since != "" && q.Condition == condition {
			return nil, fmt.Errorf("the value in %s cannot adjust itself; add change, or name a later condition", c.Study.ConditionTitle(condition))
		}
		q.Condition, q.Since = condition, ""
		return []cohort.Asked{{Query: q, Log: log}}, nil
	}
	if other.Condition = cmp.Or(q.Since, q.Condition); !c.VariesWithin(name) {
		other.Condition = "" // it may be written on just one of a subject's rows
	}
	levels := c.Levels(name)
	if levels == nil {
		return []cohort.Asked{{Query: other}}, nil
	}
	columns := lists.Map(levels[min(1, len(levels)-1):], func(level string) cohort.Asked { return cohort.Asked{Query: other, Level: level} })
	return columns, nil
}

func baselineOf(c *cohort.Cohort, name string, q spec.Query) (condition string, ok bool) {
	condition, ok = spec.Find(name, c.Study.ConditionNames())
	switch {
	case c.HasColumn(name):
		return "", false
	case ok || !strings.EqualFold(name, spec.Baseline) || len(c.ConditionLabels) == 0:
		return condition, ok
	}
	return cmp.Or(q.Since, c.ConditionLabels[0].Name), true
}

// matched keeps the subjects who have every column of every side, and gives each side's columns.
func matched(sides ...side) [][][]float64 {
	_, columns := cohort.Matched(slices.Concat(sides...)...)
	return slices.Collect(slices.Chunk(columns, len(sides[0])))
}

// eligible counts the subjects that the side's selection holds, with a value or without.
func (s side) eligible() int { return len(s[0].X) + len(s[0].Lacking) }

// two gives the columns of two sides, in one order of subjects if they are paired.
func two(c *cohort.Cohort, a, b spec.Query, d Design) (x, y [][]float64, eligible int, err error) {
	if a.Group != b.Group && (a.Group == "" || b.Group == "") {
		return nil, nil, 0, errors.New("one side holds the other's subjects; name a group on both")
	}
	sides, err := gather(c, []spec.Query{a, b}, d)
	if err != nil {
		return nil, nil, 0, err
	}
	if !pairedIn(c, a, b) {
		return matched(sides[0])[0], matched(sides[1])[0], sides[0].eligible() + sides[1].eligible(), nil
	}
	if a.Group != b.Group {
		for _, s := range slices.Concat(sides...) {
			for i, subject := range s.Subjects {
				s.Subjects[i] = c.Recordings[c.RecordingsOf(subject)[0]].NoiseName
			}
		}
	}
	both := matched(sides...)
	return both[0], both[1], sides[0].eligible(), nil
}

// Notes words the warnings and losses behind a test of the queries.
func Notes(c *cohort.Cohort, queries []spec.Query, d Design) []string {
	d.Log = false
	sides, _ := gather(c, queries, d) // the test says why there are none
	var notes []string
	for i, s := range sides {
		notes = append(notes, c.Substitution(queries[i].Method)...)
		notes = append(notes, s[0].Notes()...)
		for _, column := range s[1:] {
			lacking := slices.DeleteFunc(column.Lacking, func(r cohort.Remark) bool { return !slices.Contains(s[0].Subjects, r.Subject) })
			notes = append(notes, cohort.Values{Lacking: lacking}.Notes()...)
		}
	}
	var distinct []string
	for _, note := range notes {
		distinct = lists.Add(distinct, note)
	}
	return distinct
}

// Differences are each subject's own a − b on the scale of the test, or nil if the sides are of different people.
func (p Pool) Differences(a, b spec.Query, d Design) (differences []float64) {
	for _, c := range p {
		x, y, _, err := two(c, a, b, d)
		if err != nil || !pairedIn(c, a, b) {
			return nil
		}
		for i := range x[0] {
			differences = append(differences, x[0][i]-y[0][i])
		}
	}
	return differences
}

// Lacking lists, once each, the subjects who lack a value or covariate that a test of the queries needs.
func Lacking(c *cohort.Cohort, queries []spec.Query, d Design) (lacking []cohort.Remark) {
	d.Log = false
	sides, _ := gather(c, queries, d) // the test says why there are none
	for i, s := range sides {
		for _, column := range s {
			for _, r := range column.Lacking {
				if r.Text == cohort.Unrecorded && queries[i].Condition != "" {
					r.Text = "nothing in " + c.Study.ConditionTitle(queries[i].Condition) + " (" + r.Text + ")"
				}
				if !slices.ContainsFunc(lacking, func(known cohort.Remark) bool { return known.Subject == r.Subject }) {
					lacking = append(lacking, r)
				}
			}
		}
	}
	return lacking
}
