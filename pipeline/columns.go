package pipeline

import (
	"fmt"
	"slices"
	"strconv"

	"reproduce/internal/diag"
	"reproduce/internal/plan"
	"reproduce/internal/study/spec"
)

// withColumns returns a copy of the study that knows its subjects tables' columns, to which further measures give way.
func withColumns(study *spec.Study, cohorts []*plan.Cohort) *spec.Study {
	knowing := *study
	knowing.Source.Columns = nil
	for _, c := range cohorts {
		for _, r := range c.Recordings {
			for column := range r.Variables {
				if !slices.Contains(knowing.Source.Columns, column) {
					knowing.Source.Columns = append(knowing.Source.Columns, column)
				}
			}
		}
	}
	return &knowing
}

// methodless finds further measures that are asked of no method. The loader
// lets them pass, as only the subjects tables tell whether they are columns.
func (s *schedule) methodless() (problems diag.List) {
	study := s.study
	if slices.ContainsFunc(s.cohorts, func(c *plan.Cohort) bool { return len(c.Recordings) == 0 }) {
		return nil
	}
	check := func(q spec.Query, path ...string) bool {
		first := study.Methods[0].Name
		if q.Method != "" || study.Ask(q.Measure, spec.Selection{Method: first}).Method == "" {
			return true
		}
		problems = append(problems, study.Problem(fmt.Sprintf("%s does not say which method it comes from", q.Measure), "write it as "+first+"."+q.Measure, path...))
		return false
	}
	checkIn := func(measure string, columns []spec.Selection, path ...string) {
		if len(columns) == 0 {
			columns = []spec.Selection{{}}
		}
		for _, column := range columns {
			if !check(study.Ask(measure, column), path...) {
				return
			}
		}
	}
	for i, table := range study.Tables {
		for j, row := range table.Rows {
			checkIn(row.Measure, table.Columns, "tables", strconv.Itoa(i), "rows", strconv.Itoa(j), "measure")
		}
	}
	for i, figure := range study.Figures {
		for j, measure := range figure.Measures {
			checkIn(measure, figure.Columns, "figures", strconv.Itoa(i), "measures", strconv.Itoa(j))
		}
	}
	for i, claim := range study.Claims {
		for _, q := range study.Queries(claim) {
			if !check(q, "claims", strconv.Itoa(i)) {
				break
			}
		}
	}
	return problems
}
