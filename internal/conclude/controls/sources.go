package controls

import (
	"fmt"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/conclude/cohort/compare"
	"reproduce/internal/measure"
	"reproduce/internal/median"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

const leastDrawn = 1 // per cent, so that one tiny share does not squeeze the rest

// sources shows, for each real cohort, how much of each band's power each other analysis leaves.
func (r *reporter) sources() {
	name := r.study.Controls.BandSources
	if name == "" {
		return
	}
	method := r.study.Method(name)
	figure := results.Figure{Exhibit: results.Exhibit{
		ID: "control-band-sources", Title: "What the bands of " + method.Title + " hold",
		Caption: "Each dot is a person, and the bar is their median and quartiles. 100% is the power that " + method.Title + " reads. " +
			"Twin: what is left when all beats are equally long. Ensemble: what is left with four times the members; the rest was added noise. " +
			"Linear: what is left when the frequency is not inverted; the rest came from inverting it. Beats: what the intervals between pulses hold. " +
			"These overlap, so they do not add up. Shares under 1% are drawn at 1%.",
	}}
	var sentences []string
	for _, c := range r.cohorts {
		if c.Evidence == spec.Simulated || c.Answering(name) != name {
			continue
		}
		view := results.FigureView{Cohort: c.Name}
		var last []string
		for _, band := range method.Total {
			if chart, shares := sourcesOf(c, name, band); shares != nil {
				view.Panels, last = append(view.Panels, results.Panel{Title: spec.BandLabel(band), Charts: []results.Chart{chart}}), shares
			}
		}
		if last != nil {
			figure.Views = append(figure.Views, view)
			sentences = append(sentences, fmt.Sprintf("In %s, the median share of %s power, with its range over people, is %s.", named(c), view.Panels[len(view.Panels)-1].Title, words.List(last)))
		}
	}
	if sentences != nil {
		r.Figures = append([]results.Figure{figure}, r.Figures...)
		r.find("What the bands hold", append(sentences, "These shares overlap, and must not be summed.")...)
	}
}

// sourcesOf draws one band, and words each source's share.
func sourcesOf(c *cohort.Cohort, method, band string) (chart results.Chart, shares []string) {
	chart = results.Chart{Y: results.Axis{Label: "Share of the " + spec.BandLabel(band) + " power", Unit: "%", Log: true}, Guides: []results.Guide{{Kind: "y", At: 100}}}
	centres := results.Series{Name: "Median and quartiles", Style: results.Interval, Colour: -1}
	for i, source := range append([]measure.Source{{Suffix: "_twin_kept", Short: "Twin", Label: "kept by the steady twin"}}, measure.Sources...) {
		values, err := c.Available(query(method, band+source.Suffix))
		if err != nil {
			return chart, nil
		}
		dots := results.Series{Name: source.Short, Style: results.Dots, Colour: i}
		for j, subject := range values.Subjects {
			dots.Points = append(dots.Points, results.Point{X: float64(i), Y: results.Round(max(values.X[j], leastDrawn), 6), Subject: subject})
		}
		quantile := func(p float64) *float64 { return compare.Number(max(median.Quantile(values.X, p), leastDrawn)) }
		centres.Points = append(centres.Points, results.Point{X: float64(i), Y: *quantile(0.5), Low: quantile(0.25), High: quantile(0.75)})
		chart.X.Categories, chart.Series = append(chart.X.Categories, source.Short), append(chart.Series, dots)
		shares = append(shares, fmt.Sprintf("%s (%s) %s", words.Percent(values.Median()/100), span(values), source.Label))
	}
	chart.Series = append(chart.Series, centres)
	return chart, shares
}
