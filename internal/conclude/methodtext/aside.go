package methodtext

import (
	"slices"
	"strings"

	"reproduce/internal/describe"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

// namedMeasures are those that a study's claims, tables, figures or text name.
// A kind of figure stands for the measures that are named after it.
func namedMeasures(study *spec.Study) (names []string) {
	add := func(written string) {
		_, name := study.Resolve(written)
		names = append(names, name)
	}
	for _, query := range study.Claimed() {
		add(query.Measure)
	}
	for _, quote := range study.Source.Quotes {
		add(quote.Query.Measure)
	}
	for _, table := range study.Tables {
		for _, row := range table.Rows {
			add(row.Measure)
		}
	}
	all := study.MeasureNames(study.Methods[0].Name)
	for _, figure := range study.Figures {
		for _, measure := range figure.Measures {
			add(measure)
		}
		names = append(names, slices.DeleteFunc(slices.Clone(all), func(name string) bool { return !strings.HasPrefix(name, figure.Kind+"_") })...)
	}
	return names
}

// withReferences ends some steps with their own references, which then stay out of the report's.
func withReferences(steps []describe.Step) (sections []results.Section) {
	var references []string
	for _, step := range steps {
		sections, references = append(sections, results.Section{Title: step.Name, Text: step.Text}), append(references, step.References...)
	}
	if slices.Sort(references); len(references) > 0 {
		sections = append(sections, results.Section{Title: "Their references", Text: strings.Join(slices.Compact(references), " ")})
	}
	return sections
}
