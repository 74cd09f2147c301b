package controls

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/conclude/claims"
	"reproduce/internal/conclude/cohort"
	"reproduce/internal/conclude/cohort/compare"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// Errors below these go unmentioned in the text; the table has them all.
const (
	faithfulPercent = 10
	negligibleMS2   = 25
)

// recovery sets each method's band powers against a simulation's known ones.
func (r *reporter) recovery() {
	table := results.Table{Exhibit: results.Exhibit{
		ID: "control-recovery", Title: "Each method's estimate against the known truth",
		Caption: "Beat methods are held to the power in the beat intervals, and continuous ones to that in the instantaneous period, which is larger at high frequencies.",
	}}
	figure := results.Figure{Exhibit: results.Exhibit{
		ID: "control-recovery-plot", Title: "Estimated against true power",
		Caption: "Each dot is a simulated subject. A method that recovers the truth lies on the diagonal.",
	}}
	var sentences []string
	for _, e := range r.evidence {
		if e.Truth == nil {
			continue
		}
		view, plot, summaries := r.recovered(e)
		table.Views = append(table.Views, view)
		if len(plot.Panels) > 0 {
			figure.Views = append(figure.Views, plot)
		}
		if sentences == nil && len(summaries) > 0 {
			sentences = append([]string{fmt.Sprintf("Do the methods recover a known input? In %s the true powers are known, and these are the errors in the median subject.", named(e.Cohort))}, summaries...)
		}
	}
	if len(table.Views) == 0 {
		return
	}
	r.Tables = append(r.Tables, table)
	if len(figure.Views) > 0 {
		r.Figures = append(r.Figures, figure)
	}
	r.find(recoveryTitle, append(sentences, "Real pulses are less regular in shape than these, so expect larger errors on them.")...)
}

func (r *reporter) recovered(e claims.Evidence) (results.TableView, results.FigureView, []string) {
	view := results.TableView{Cohort: e.Name, Columns: []string{"Truth (ms²)", "Estimate (ms²)", "Estimate over truth (%)"}}
	var panels spec.Named[results.Chart]
	var summaries, faithful []string
	for colour, method := range r.study.Methods {
		var misreadings []string
		rows := len(view.Rows)
		for _, band := range method.Value.Total {
			truth, _ := e.Truth.Values(query(method.Name, band)) // a method that did not run matches no subject
			estimate, _ := e.Values(query(method.Name, band))
			subjects, columns := cohort.Matched(truth, estimate)
			if len(subjects) == 0 || e.Answering(method.Name) != method.Name {
				continue
			}
			label := spec.BandLabel(band)
			ratios, points := against(subjects, columns[0], columns[1])
			row := results.Row{Label: method.Value.Title + ": " + label, Cells: []results.Cell{summary(columns[0]), summary(columns[1]), {Absent: "the truth is zero"}}}
			if len(ratios.X) == 0 {
				if spurious := (cohort.Values{X: columns[1]}).Median(); spurious > negligibleMS2 {
					misreadings = append(misreadings, fmt.Sprintf("%s of %s power where there is none", words.Quantity(spurious, "ms²"), label))
				}
			} else {
				row.Cells[2] = summary(ratios.X)
				if math.Abs(ratios.Median()-100) > faithfulPercent {
					misreadings = append(misreadings, misreading(ratios.Median()/100, label))
				}
				chart, _ := panels.Get(label)
				chart.Series = append(chart.Series, results.Series{Name: method.Value.Title, Style: results.Dots, Colour: colour, Points: points})
				panels = panels.With(label, chart)
			}
			view.Rows = append(view.Rows, row)
		}
		if len(misreadings) > 0 {
			summaries = append(summaries, fmt.Sprintf("%s reads %s.", method.Value.Title, words.List(misreadings)))
			r.gists[recoveryTitle] = cmp.Or(r.gists[recoveryTitle], "On simulated pulses, "+summaries[len(summaries)-1])
		} else if len(view.Rows) > rows {
			faithful = append(faithful, method.Value.Title)
		}
	}
	if len(faithful) > 0 {
		summaries = slices.Insert(summaries, 0, fmt.Sprintf("The error is within %d%% in every band that has power for %s.", faithfulPercent, words.List(faithful)))
		r.gists[recoveryTitle] = cmp.Or(r.gists[recoveryTitle], fmt.Sprintf("On simulated pulses, band powers are recovered within %d%%.", faithfulPercent))
	}
	return view, recoveryPlot(e.Name, panels), summaries
}

// misreading words an estimate that is ratio times the truth.
func misreading(ratio float64, band string) string {
	switch {
	case ratio >= 2:
		return fmt.Sprintf("%s times the true %s power", words.Fixed(ratio, words.Decimals(ratio, 2)), band)
	case ratio > 1:
		return fmt.Sprintf("%s too much %s power", words.Percent(ratio-1), band)
	}
	return fmt.Sprintf("%s too little %s power", words.Percent(1-ratio), band)
}

func recoveryPlot(cohort string, panels spec.Named[results.Chart]) results.FigureView {
	plot := results.FigureView{Cohort: cohort}
	for _, panel := range panels {
		chart := panel.Value
		chart.X, chart.Y = results.Axis{Label: "True " + panel.Name, Unit: "ms²", Log: true}, results.Axis{Label: "Estimated " + panel.Name, Unit: "ms²", Log: true}
		chart.Guides = []results.Guide{{Kind: "identity"}}
		plot.Panels = append(plot.Panels, results.Panel{Title: panel.Name, Charts: []results.Chart{chart}})
	}
	return plot
}

// against gives each estimate as a percentage of its truth, where there is any.
func against(subjects []string, truth, estimate []float64) (ratios cohort.Values, points []results.Point) {
	for i, subject := range subjects {
		if truth[i] > 0 && estimate[i] > 0 {
			ratios.X = append(ratios.X, 100*estimate[i]/truth[i])
			points = append(points, results.Point{X: results.Round(truth[i], 6), Y: results.Round(estimate[i], 6), Subject: subject})
		}
	}
	return ratios, points
}

func summary(x []float64) results.Cell {
	mean, sd := stat.MeanStdDev(x, nil)
	return results.Cell{Mean: compare.Number(mean), SD: compare.Number(sd), N: len(x)}
}
