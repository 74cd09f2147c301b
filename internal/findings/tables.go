package findings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/results"
	"reproduce/internal/words"
)

// entry is a mean, or a comparison, in one of a study's tables.
type entry struct {
	table      results.Table
	cohort     results.Cohort
	says, unit string
	cell       results.Cell
	test       results.Test
}

// ofTables stands in for verdicts in a study that states no claims.
func (w writer) ofTables(rows int) results.Findings {
	means, comparisons := w.entries()
	_, areReal := w.analysed()
	study := "This study"
	if !areReal {
		study = "This study has only simulated data. It"
	}
	f := results.Findings{Lead: study + " states no claims."}
	shown, caption := means, "The first means in its tables, ± SD."
	if len(comparisons) == 0 {
		f.Lead = study + " states no claims, and its tables test no difference between two columns."
	} else {
		differ := len(slices.DeleteFunc(slices.Clone(comparisons), func(e entry) bool { return !differs(e.test) }))
		f.Lead += fmt.Sprintf(" Of %s in its tables, %s %s a difference after correction for multiple tests within each table.",
			words.Count(len(comparisons), "comparison"), orNone(differ), by(max(differ, 1), "shows", "show"))
		slices.SortStableFunc(comparisons, func(a, b entry) int { return cmp.Compare(*a.test.P, *b.test.P) })
		shown, caption = comparisons, "The comparisons with the smallest p, and their uncorrected confidence intervals."
	}
	for _, e := range shown {
		says := stopped(e.says)
		if len(f.Highlights) == min(rows, mostRows-1) {
			break
		}
		if !slices.ContainsFunc(f.Highlights, func(h results.Highlight) bool { return h.Says == says }) { // by another method
			f.Highlights, f.Caption = append(f.Highlights, w.entryHighlight(e)), caption
		}
	}
	return f
}

func differs(t results.Test) bool { return *cmp.Or(t.HolmP, t.P) < t.Alphas()[0] }

// entries reads each table on its best evidence, leaving out simulations if there are real recordings.
func (w writer) entries() (means, comparisons []entry) {
	_, areReal := w.analysed()
	for _, table := range w.Tables {
		if table.Folded || table.ID == results.Participants || len(table.Views) == 0 || table.Views[0].Cohort == "" {
			continue
		}
		view := table.Views[0]
		cohort := w.cohort(view.Cohort)
		if areReal && cohort.Evidence == simulated {
			continue
		}
		for _, row := range view.Rows {
			for _, term := range row.Terms {
				if term.Test.P != nil {
					comparisons = append(comparisons, entry{table: table, cohort: cohort, says: clipped(row.Label) + ": effect of " + term.Name, test: term.Test})
				}
			}
			for i, cell := range row.Cells[:min(len(row.Cells), len(view.Columns))] {
				e := entry{table: table, cohort: cohort, says: words.Joined(clipped(row.Label), clipped(view.Columns[i])), unit: row.Unit, cell: cell}
				if cell.Mean != nil && row.Subject == "" {
					means = append(means, e)
				}
				for _, c := range cell.Comparisons {
					if c.Test.Estimate != nil && c.Test.P != nil && c.Test.Level > 0 {
						e.says, e.test = fmt.Sprintf("%s: %s against %s", clipped(row.Label), clipped(view.Columns[i]), clipped(c.Against)), c.Test
						comparisons = append(comparisons, e)
					}
				}
			}
		}
	}
	return means, comparisons
}

func (w writer) entryHighlight(e entry) results.Highlight {
	label, kind := "Ours", ""
	if e.cohort.Evidence == simulated {
		label, kind = "Simulated", results.SimulatedEstimate
	}
	h := results.Highlight{Table: e.table.ID, Says: stopped(e.says), Basis: stopped(clipped(e.table.Title))}
	if cohorts, _ := w.analysed(); len(cohorts) > 1 {
		h.Basis = paragraph(h.Basis, stopped(title(e.cohort)))
	}
	if e.test.Estimate == nil {
		h.Effects = []results.Estimate{spread(label, kind, e.cell, e.unit)}
		return h
	}
	if e.test.F != nil { // its estimate is a share of the variance
		label = words.Capital(strings.TrimSpace(kind + " " + e.test.EffectName))
	}
	h.Effects = []results.Estimate{estimate(label, kind, e.test, e.unit)}
	h.Basis = paragraph(h.Basis, fmt.Sprintf("Corrected %s, n = %d.", words.PIs(*cmp.Or(e.test.HolmP, e.test.P), e.test.Alphas()...), e.test.Subjects()))
	if !differs(e.test) {
		h.Doubts = "It could be chance."
	}
	return h
}

// spread is a mean with its SD.
func spread(label, kind string, cell results.Cell, unit string) results.Estimate {
	e := results.Estimate{Label: label, Kind: kind, Text: words.Number(*cell.Mean), Test: results.Test{Estimate: cell.Mean}}
	if cell.SD != nil && *cell.SD > 0 {
		decimals := words.Decimals(*cell.SD, 2)
		e.Text = words.Fixed(*cell.Mean, decimals) + " ± " + words.Fixed(*cell.SD, decimals)
		e.Test.Low, e.Test.High = new(results.Round(*cell.Mean-*cell.SD, results.Digits)), new(results.Round(*cell.Mean+*cell.SD, results.Digits))
	}
	e.Text = words.WithUnit(e.Text, clipped(unit))
	return e
}
