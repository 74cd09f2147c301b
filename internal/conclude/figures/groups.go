package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/conclude/cohort/compare"
	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/stats"
	"reproduce/internal/study/spec"
)

var groups = Kind{
	FigureKind: spec.FigureKind{
		Name: "groups", Doc: "every subject's value", Keys: []string{"measures"},
		Conflicts: func(f spec.Figure) []spec.Conflict {
			if len(f.Measures) == 0 {
				return []spec.Conflict{spec.Blame("measures", "write measures: [iprv.nlf]", "a groups figure needs measures")}
			}
			return nil
		},
	},
	title:   "Every subject's values",
	caption: "Each dot is a subject, and the bar is the mean with its 95% interval.",
	draw:    (*drawing).groups,
}

func (d *drawing) groups() []results.Panel {
	var panels []results.Panel
	for _, measure := range d.figure.Measures {
		var chart results.Chart
		var samples []cohort.Values
		var all []float64
		var lack error
		columns := d.columns()
		for _, column := range columns {
			q := d.study.Ask(measure, column)
			values, err := d.cohort.Values(q)
			if !d.has(err) {
				lack = err
				continue
			}
			if chart.Y = d.axis(q); values.Conditions != nil {
				d.explainLoss(column, values)
			}
			if column.Method != "" {
				described, _ := q.Describe(d.study)
				chart.Y.Label = described.Label
			}
			title := cmp.Or(d.study.TitleOf(column), "All subjects")
			series := results.Series{Name: title, Style: results.Dots, Colour: d.colour(column, len(samples))}
			for i, subject := range values.Subjects {
				series.Points = append(series.Points, point(float64(len(samples)), values.X[i], subject))
			}
			chart.Paired = chart.Paired || slices.ContainsFunc(columns, func(other spec.Selection) bool { return other != column && compare.Paired(other, column) })
			chart.X.Categories, chart.Series = append(chart.X.Categories, title), append(chart.Series, series)
			samples, all = append(samples, values), append(all, values.X...)
		}
		if len(samples) > 0 {
			chart.Y.Log = chart.Y.Unit == "ms²" && spansWidely(all)
			if chart.Paired {
				d.explain("Lines join the same subject.")
			}
			if chart.Y.Log {
				d.explain("On a logarithmic axis the mean is geometric.")
			}
			chart.Series = append(chart.Series, centres(samples, chart.Y.Log))
			panels = append(panels, results.Panel{Charts: []results.Chart{chart}})
		} else if len(d.figure.Measures) > 1 && lack != nil {
			d.failures = append(d.failures, fmt.Sprintf("%s (%v)", measure, lack))
		}
	}
	return panels
}

// spansWidely reports whether values need a logarithmic axis.
func spansWidely(x []float64) bool {
	const ratio = 30
	return len(x) > 0 && slices.Min(x) > 0 && slices.Max(x) > ratio*slices.Min(x)
}

// centres are the samples' means with their 95% intervals.
func centres(samples []cohort.Values, geometric bool) results.Series {
	series := results.Series{Name: "Mean and 95% interval", Style: results.Interval, Colour: neutral}
	to, from := func(v float64) float64 { return v }, func(v float64) float64 { return v }
	if geometric {
		series.Name, to, from = "Geometric mean and 95% interval", math.Log, math.Exp
	}
	for i, values := range samples {
		x := lists.Map(values.X, to)
		centre := point(float64(i), from(stat.Mean(x, nil)), "")
		if r, err := stats.OneSample(x, 0, 0.05); err == nil {
			centre.Low, centre.High = compare.Number(from(r.Low)), compare.Number(from(r.High))
		}
		series.Points = append(series.Points, centre)
	}
	return series
}
