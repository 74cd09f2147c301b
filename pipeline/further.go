package pipeline

import (
	"slices"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/conclude/tables"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

// probesFurther reports whether sweeps and controls must compute the further measures.
func probesFurther(study *spec.Study) bool {
	queries := study.Claimed()
	for _, quote := range study.Source.Quotes {
		queries = append(queries, quote.Query)
	}
	return slices.ContainsFunc(queries, func(q spec.Query) bool {
		measure, _ := q.Describe(study)
		return measure.Further
	})
}

// furtherTables describe the further measures, without tests, for a study that lists no tables.
func furtherTables(study *spec.Study, cohorts []*cohort.Cohort) (built []results.Table) {
	for _, method := range study.Methods {
		if !slices.ContainsFunc(cohorts, func(c *cohort.Cohort) bool { return c.Ran(method.Name) }) {
			continue
		}
		table := spec.Table{
			ID: "further-" + method.Name, Title: "Further measures by " + method.Value.Title, Marks: spec.Named[string]{},
			Caption: "To test one, name it in a claim or a table.",
		}
		for _, m := range study.Measures(method.Name) {
			if m.Further && !m.Detail {
				table.Rows = append(table.Rows, spec.Row{Measure: method.Name + "." + m.Name, Scale: 1})
			}
		}
		described := tables.Build(study, table, cohorts)
		described.Further = true
		built = append(built, described)
	}
	return built
}
