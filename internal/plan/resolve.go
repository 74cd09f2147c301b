package plan

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"reproduce/internal/diag"
	"reproduce/internal/lists"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// Resolve returns a copy of the study that knows its subjects tables' columns, and finds
// the names that only those tables show to be wrong. While a cohort is missing, its table may yet have them.
func Resolve(study *spec.Study, cohorts []*Cohort) (*spec.Study, diag.List) {
	r := resolver{Study: *study}
	columns, subjects := map[string]bool{}, map[string]bool{}
	for _, c := range cohorts {
		for _, row := range c.Recordings {
			subjects[row.Subject] = true
			for column := range row.Variables {
				columns[column] = true
			}
		}
	}
	r.Source.Columns = slices.Sorted(maps.Keys(columns))
	if slices.ContainsFunc(cohorts, func(c *Cohort) bool { return len(c.Recordings) == 0 }) {
		return &r.Study, nil
	}
	for _, method := range r.Methods.Names() {
		for _, name := range append(r.MeasureNames(method), spec.HeartRate) {
			r.measures = append(r.measures, name, method+"."+name)
		}
	}
	for i, table := range r.Tables {
		r.covariates(table.Covariate, "tables", strconv.Itoa(i))
		for j, row := range table.Rows {
			r.shown(row.Measure, table.Columns, "tables", strconv.Itoa(i), "rows", strconv.Itoa(j), "measure")
		}
	}
	for i, figure := range r.Figures {
		if name := figure.Subject; name != "" && name != spec.MeanSubject && !subjects[name] {
			r.report(fmt.Sprintf("there is no subject %q", name), diag.Suggest(name, slices.Sorted(maps.Keys(subjects))), "figures", strconv.Itoa(i), "subject")
		}
		for j, measure := range figure.Measures {
			r.shown(measure, figure.Columns, "figures", strconv.Itoa(i), "measures", strconv.Itoa(j))
		}
	}
	for i, claim := range r.Claims {
		r.known(claim.Measure, "claims", strconv.Itoa(i), "measure")
		r.known(claim.Expect.With, "claims", strconv.Itoa(i), "expect")
		r.covariates(claim.Covariate, "claims", strconv.Itoa(i))
		r.haveMethods(r.Queries(claim), "claims", strconv.Itoa(i))
	}
	return &r.Study, r.problems
}

type resolver struct {
	spec.Study
	measures []string // with their methods and without
	problems diag.List
}

func (r *resolver) report(message, hint string, path ...string) {
	r.problems = append(r.problems, r.Problem(message, hint, path...))
}

// known checks that a name is a measure or a column.
func (r *resolver) known(name string, path ...string) {
	columns := r.Source.Columns
	if _, isColumn := spec.Find(name, columns); name == "" || isColumn || slices.Contains(r.measures, name) || r.Ask(name, spec.Selection{}).Method != "" {
		return
	}
	hint := "the columns are " + words.List(columns)
	if nearest, ok := diag.Nearest(name, slices.Concat(columns, r.measures)); ok {
		hint = fmt.Sprintf("did you mean %q?", nearest)
	}
	r.report(fmt.Sprintf("%q is neither a measure nor a column of a subjects table", name), hint, path...)
}

func (r *resolver) covariates(names spec.Covariates, path ...string) {
	for i, name := range names {
		if _, isOwn := spec.Find(name, append(r.ConditionNames(), spec.Baseline)); !isOwn || len(r.ConditionNames()) == 0 {
			r.known(name, append(path, "covariate", strconv.Itoa(i))...)
		}
	}
}

// shown checks a measure of a table or figure.
func (r *resolver) shown(measure string, columns []spec.Selection, path ...string) {
	r.known(measure, path...)
	queries := lists.Map(columns, func(column spec.Selection) spec.Query { return r.Ask(measure, column) })
	if queries == nil {
		queries = append(queries, r.Ask(measure, spec.Selection{}))
	}
	r.haveMethods(queries, path...)
}

// haveMethods finds a measure that is asked of no method. The loader lets it pass if its name yields to a column's.
func (r *resolver) haveMethods(queries []spec.Query, path ...string) {
	first := r.Methods[0].Name
	for _, q := range queries {
		if q.Method == "" && r.Ask(q.Measure, spec.Selection{Method: first}).Method != "" {
			r.report(q.Measure+" does not say which method it comes from", "write it as "+first+"."+q.Measure, path...)
			return
		}
	}
}
