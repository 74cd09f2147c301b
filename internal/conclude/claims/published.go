package claims

import (
	"slices"

	"reproduce/internal/conclude/claims/audit"
	"reproduce/internal/conclude/cohort/compare"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

// printed finds what the claim's paper prints: a cell for each query, and the first one's subjects. Either may be nil.
func (q question) printed() (cells []audit.Printed, subjects []float64) {
	var all []audit.Printed
	for _, table := range q.study.Tables {
		if table.Mirrors.Paper != q.claim.Paper {
			continue
		}
		all = append(all, audit.Cells(q.study, table)...)
		for _, row := range table.Rows {
			if table.EachSubject && subjects == nil && q.study.Ask(row.Measure, audit.FirstColumn(q.study, table)).Changed(table.Change) == q.queries[0] {
				subjects = printedSubjects(row)
			}
		}
	}
	for _, query := range q.queries {
		cell, found := audit.Find(all, query)
		if !found {
			return nil, subjects
		}
		cells = append(cells, cell)
	}
	return cells, subjects
}

func printedSubjects(row spec.Row) []float64 {
	var values []float64
	for _, printed := range row.Published {
		if printed.Text != "" {
			values = append(values, printed.Mean/row.Scale)
		}
	}
	return values
}

// published works the claim's effect out from its paper's printed cells.
func (q question) published() *results.Test {
	cells, subjects := q.printed()
	switch form := q.claim.Expect.Form; {
	case len(q.claim.Covariate) > 0, form == spec.Trend:
	case q.design.Log:
		if len(cells) == 2 && q.loggable(cells) {
			return &results.Test{Estimate: compare.Number(cells[0].Summary().Mean / cells[1].Summary().Mean), Ratio: true,
				Note: "The ratio of the printed values; ours is one of geometric means."}
		}
	case form == spec.Every && len(subjects) > 0:
		test, _ := q.every(subjects, 0)
		return &test
	case form == spec.Mean && len(subjects) > 0:
		return new(compare.Mean(subjects, q.threshold, q.design))
	case len(cells) == 2 && cells[0].IsMedian != cells[1].IsMedian:
	case form == spec.Mean && len(cells) > 0 && cells[0].IsMedian:
		return &results.Test{Estimate: compare.Number(cells[0].Summary().Mean), Note: "It is the printed median."}
	case form == spec.Mean && len(cells) > 0:
		return &results.Test{Estimate: compare.Number(cells[0].Summary().Mean)}
	case len(cells) == 2:
		return q.printedDifference(cells[0], cells[1])
	}
	return nil
}

// loggable reports whether printed cells say anything of the values' logarithms.
func (q question) loggable(cells []audit.Printed) bool {
	return q.queries[0].Since == "" && !slices.ContainsFunc(cells, func(cell audit.Printed) bool { return cell.Mean <= 0 })
}

func (q question) printedDifference(a, b audit.Printed) *results.Test {
	test := results.Test{Estimate: compare.Number(a.Summary().Mean - b.Summary().Mean)}
	switch {
	case a.IsMedian:
		test.Note = "It is the difference of the printed medians."
	case !a.Testable() || !b.Testable():
	case compare.Paired(a.Query.Selection, b.Query.Selection):
		test.N = []int{a.N}
		test.Note = "A paired interval needs the correlation, which is not printed."
	default:
		if tested := compare.From(audit.Unpaired(a.Summary(), b.Summary(), q.design)); tested.Estimate != nil {
			test = tested
		}
	}
	return &test
}
