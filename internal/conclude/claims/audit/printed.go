// Package audit checks a paper's printed numbers against each other. It needs no data.
package audit

import (
	"math"

	"reproduce/internal/stats"
	"reproduce/internal/study/spec"
)

// Printed is a published cell, with what it is a value of.
type Printed struct {
	spec.Published
	Query spec.Query
	Row   spec.Row
	N     int // 0 when the study does not say
}

// Cells lists the published cells of a table that has a column for each selection.
func Cells(study *spec.Study, table spec.Table) []Printed {
	var cells []Printed
	columns := study.PrintedColumns(table)
	for _, row := range table.Rows {
		for i, published := range row.Published {
			if table.EachSubject || published.Text == "" || i >= len(columns) {
				continue
			}
			cell := Printed{Published: published, Query: study.Ask(row.Measure, columns[i]).Changed(table.Change), Row: row}
			if n := len(table.PublishedN); n > 0 {
				cell.N = table.PublishedN[min(i, n-1)]
			}
			cells = append(cells, cell)
		}
	}
	return cells
}

// FirstColumn is the first of a table's printed columns, or else all subjects.
func FirstColumn(study *spec.Study, table spec.Table) spec.Selection {
	if columns := study.PrintedColumns(table); len(columns) > 0 {
		return columns[0]
	}
	return spec.Selection{}
}

// Find returns the cell that answers a query.
func Find(cells []Printed, q spec.Query) (Printed, bool) {
	for _, cell := range cells {
		if cell.Query == q {
			return cell, true
		}
	}
	return Printed{}, false
}

// Summary is the cell in our unit.
func (p Printed) Summary() stats.Summary {
	return stats.Summary{Mean: p.Mean / p.Row.Scale, SD: p.SD / math.Abs(p.Row.Scale), N: p.N}
}

// Testable reports whether the cell gives all that a t-test needs.
func (p Printed) Testable() bool { return p.HasSD && p.N > 1 }

// roundings are the summaries at the corners of what rounds to the printed cell, in our unit.
func (p Printed) roundings() []stats.Summary {
	var corners []stats.Summary
	for _, mean := range []float64{-1, 1} {
		for _, sd := range []float64{-1, 1} {
			corner := p
			corner.Mean += mean * halfUnit(p.MeanDecimals)
			corner.SD = max(0, corner.SD+sd*halfUnit(p.SDDecimals))
			corners = append(corners, corner.Summary())
		}
	}
	return corners
}

// halfUnit is the most that rounding to so many decimals can move a number.
func halfUnit(decimals int) float64 { return 0.5 * math.Pow(10, -float64(decimals)) }
