package tables

import (
	"slices"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/lists"
	"reproduce/internal/measure"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

// All builds a study's tables.
func All(study *spec.Study, cohorts []*cohort.Cohort) (built []results.Table) {
	listed, last := study.Tables, []results.Table(nil)
	if listed == nil {
		listed, last = defaults(study, cohorts), folded(study, cohorts)
	}
	for _, table := range listed {
		built = append(built, Build(study, table, cohorts))
	}
	return slices.Concat(built, participants(study, cohorts), last)
}

// defaults are the tables of a study that lists none: each method's main
// measures, in one table if there are no groups or conditions to compare.
func defaults(study *spec.Study, cohorts []*cohort.Cohort) []spec.Table {
	var methods []string
	for _, name := range study.Methods.Names() {
		if slices.ContainsFunc(cohorts, func(c *cohort.Cohort) bool { return c.Ran(name) }) {
			methods = append(methods, name)
		}
	}
	if !slices.ContainsFunc(cohorts, func(c *cohort.Cohort) bool { return len(c.Cells()) > 1 }) {
		table := spec.Table{ID: "measures", Title: "Measures by each method", Marks: spec.Named[string]{}}
		for _, name := range methods {
			table.Columns = append(table.Columns, spec.Selection{Method: name})
		}
		if table.Rows = mainRows(study, methods[0], ""); study.SoleMethod() != "" {
			table.Title = "Main measures"
		}
		return []spec.Table{table}
	}
	var tables []spec.Table
	for _, name := range methods {
		method := study.Method(name)
		tables = append(tables, spec.Table{ID: "measures-" + name, Title: "Measures by " + method.Title, Rows: mainRows(study, name, name+".")})
	}
	return tables
}

func mainRows(study *spec.Study, method, prefix string) []spec.Row {
	return lists.Map(measure.Main(study.Scope(method), measure.Table), func(name string) spec.Row { return spec.Row{Measure: prefix + name, Scale: 1} })
}

// folded describes the measures that reports fold away, without tests.
func folded(study *spec.Study, cohorts []*cohort.Cohort) (built []results.Table) {
	for _, method := range study.Methods {
		if !slices.ContainsFunc(cohorts, func(c *cohort.Cohort) bool { return c.Ran(method.Name) }) {
			continue
		}
		table := spec.Table{
			ID: "further-" + method.Name, Title: "Further measures by " + method.Value.Title, Marks: spec.Named[string]{},
			Caption: "To test one, name it in a claim or a table.",
		}
		for _, m := range study.Measures(method.Name) {
			if m.Folded && !m.Detail {
				table.Rows = append(table.Rows, spec.Row{Measure: method.Name + "." + m.Name, Scale: 1})
			}
		}
		described := Build(study, table, cohorts)
		described.Folded = true
		built = append(built, described)
	}
	return built
}
