package audit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"reproduce/internal/conclude/cohort/compare"
	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/stats"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// Statuses of a finding.
const (
	Agrees      = "agrees"
	Disagrees   = "disagrees"
	Undecidable = "undecidable"
)

// Study audits every table that has published values.
func Study(study *spec.Study) []results.Finding {
	var findings []results.Finding
	for _, table := range study.Tables {
		a := auditor{study, table, Cells(study, table), compare.ForTable(study, table)}
		for _, mark := range study.Marks(table, study.PrintedColumns(table)) {
			findings = append(findings, a.mark(mark)...)
		}
		findings = append(findings, a.shares()...)
		findings = append(findings, a.means()...)
	}
	return findings
}

type auditor struct {
	study  *spec.Study
	table  spec.Table
	cells  []Printed
	design compare.Design
}

// mark checks each cell for one mark. If the mark does not fit its stated
// meaning, the marked cells are also tried against the first column.
func (a auditor) mark(mark spec.Mark) []results.Finding {
	var findings []results.Finding
	for _, cell := range a.cells {
		if finding, ok := a.test(cell, mark); ok {
			findings = append(findings, finding)
		}
	}
	other := spec.Mark{Symbol: mark.Symbol, Against: FirstColumn(a.study, a.table)}
	if other == mark || !slices.ContainsFunc(findings, func(f results.Finding) bool { return f.Status == Disagrees }) {
		return findings
	}
	for _, cell := range a.cells {
		if finding, ok := a.test(cell, other); ok && strings.Contains(cell.Marks, mark.Symbol) && finding.Status != Disagrees {
			finding.Text = fmt.Sprintf("The %s may instead mean a difference from %s. %s", mark.Symbol, a.study.TitleOf(other.Against), finding.Text)
			findings = append(findings, finding)
		}
	}
	return findings
}

// test recomputes the comparison behind a mark. Rank tests, covariates and logarithms need the data.
func (a auditor) test(cell Printed, mark spec.Mark) (results.Finding, bool) {
	other, found := Find(a.cells, spec.Query{Selection: cell.Query.With(mark.Against), Measure: cell.Query.Measure, Since: cell.Query.Since})
	if !found || other.Query == cell.Query || !cell.Testable() || !other.Testable() || a.design.ByRank() || len(a.design.Covariates) > 0 || a.study.RowOnLogs(a.table, cell.Row, cell.Query) {
		return results.Finding{}, false
	}
	paired := compare.Paired(cell.Query.Selection, other.Query.Selection)
	low, high, name, err := a.pRange(cell.Summary(), other.Summary(), paired)
	if err != nil {
		return results.Finding{}, false
	}
	finding := results.Finding{
		Table: a.table.ID, Kind: "test", PLow: compare.Number(low), PHigh: compare.Number(high), Alpha: a.design.Alpha,
		Subject: fmt.Sprintf("%s against %s", words.Joined(a.label(cell), a.column(cell)), a.study.TitleOf(mark.Against)),
		Text:    fmt.Sprintf("%s gives %s.", name, words.PIs(low, a.design.Alpha)),
	}
	if paired {
		finding.Kind, finding.Text = "bound", "Whatever the correlation, the paired t gives "+words.PRange(low, high, a.design.Alpha)+"."
	}
	// A mark is doubted only if no numbers that round to the printed ones could earn it.
	lowest, highest := low, high
	for _, x := range cell.roundings() {
		for _, y := range other.roundings() {
			if low, high, _, err := a.pRange(x, y, paired); err == nil {
				lowest, highest = min(lowest, low), max(highest, high)
			}
		}
	}
	alpha, marked := a.design.Alpha, strings.Contains(cell.Marks, mark.Symbol)
	switch {
	case marked && high < alpha, !marked && low >= alpha:
		finding.Status = Agrees
	case marked && lowest >= alpha, !marked && highest < alpha:
		finding.Status = Disagrees
	default:
		finding.Status = Undecidable
	}
	if marked {
		finding.Text += " The cell is marked " + mark.Symbol + "."
	} else {
		finding.Text += " The cell has no " + mark.Symbol + "."
	}
	return finding, true
}

func (a auditor) pRange(x, y stats.Summary, paired bool) (low, high float64, name string, err error) {
	if paired {
		low, high, err = stats.PairedBounds(x, y)
		return low, high, stats.PairedName, err
	}
	r, err := Unpaired(x, y, a.design)
	return r.P, r.P, r.Test, err
}

// Unpaired is the design's t-test on two printed summaries.
func Unpaired(x, y stats.Summary, d compare.Design) (stats.Result, error) {
	if d.EqualVariance() {
		return stats.StudentFromSummary(x, y, d.Alpha)
	}
	return stats.WelchFromSummary(x, y, d.Alpha)
}

func (a auditor) label(cell Printed) string {
	measure, _ := cell.Query.Describe(a.study)
	return cmp.Or(cell.Row.Label, measure.Label)
}

// column is the heading of the cell's column.
func (a auditor) column(cell Printed) string {
	selection := cell.Query.Selection
	if cell.Query.Since != "" {
		selection.Condition = ""
	}
	if method, _ := a.study.Resolve(cell.Row.Measure); method != "" {
		selection.Method = ""
	}
	return a.study.TitleOf(selection)
}

// shares checks that each complete set of shares adds up to one.
func (a auditor) shares() []results.Finding {
	var findings []results.Finding
	for _, first := range a.cells {
		method := a.study.Method(first.Query.Method)
		ofTotal := lists.Map(method.Total, func(band string) string { return band + "_share" })
		if first.Query.Since != "" {
			continue
		}
		for _, set := range [][]string{{"nlf", "nhf"}, ofTotal} {
			if len(set) > 1 && set[0] == first.Query.Measure {
				if finding, ok := a.sum(first, set); ok {
					findings = append(findings, finding)
				}
			}
		}
	}
	return findings
}

func (a auditor) sum(first Printed, measures []string) (results.Finding, bool) {
	var labels []string
	var sum, slack float64
	for _, measure := range measures {
		cell, ok := Find(a.cells, spec.Query{Selection: first.Query.Selection, Measure: measure})
		if !ok || cell.IsMedian {
			return results.Finding{}, false
		}
		labels = append(labels, a.label(cell))
		sum += cell.Mean / cell.Row.Scale
		slack += halfUnit(cell.MeanDecimals) / cell.Row.Scale
	}
	finding := results.Finding{Table: a.table.ID, Kind: "shares", Subject: words.Joined(strings.Join(labels, " + "), a.column(first))}
	finding.Status, finding.Text = withinRounding(fmt.Sprintf("The shares add up to %g", results.Round(sum*first.Row.Scale, 6)), sum-1, slack, fmt.Sprint(first.Row.Scale))
	return finding, true
}

// means checks a printed mean against the printed subjects.
func (a auditor) means() []results.Finding {
	var findings []results.Finding
	for _, row := range a.table.Rows {
		printed := slices.DeleteFunc(slices.Clone(row.Published), func(p spec.Published) bool { return p.Text == "" })
		if !a.table.EachSubject || row.PublishedMean == nil || row.PublishedMean.IsMedian || len(printed) == 0 {
			continue
		}
		mean, slack := 0.0, halfUnit(row.PublishedMean.MeanDecimals)
		for _, p := range printed {
			mean += p.Mean / float64(len(printed))
			slack += halfUnit(p.MeanDecimals) / float64(len(printed))
		}
		finding := results.Finding{Table: a.table.ID, Kind: "mean", Subject: cmp.Or(row.Label, row.Measure) + ", mean"}
		finding.Status, finding.Text = withinRounding(
			fmt.Sprintf("The %d printed values average %.*f", len(printed), row.PublishedMean.MeanDecimals+1, mean),
			mean-row.PublishedMean.Mean, slack, "the printed "+row.PublishedMean.Text)
		findings = append(findings, finding)
	}
	return findings
}

func withinRounding(lead string, difference, slack float64, target string) (status, text string) {
	const floatSlack = 1e-9
	if math.Abs(difference) <= slack+floatSlack {
		return Agrees, lead + ", which is " + target + " to within rounding."
	}
	return Disagrees, lead + ", further from " + target + " than rounding explains."
}
