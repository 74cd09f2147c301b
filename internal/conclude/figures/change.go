package figures

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

var change = Kind{
	FigureKind: spec.FigureKind{
		Name: "change", Doc: "every subject's change between conditions, by group", Keys: []string{"measures", "change"},
		Conflicts: func(f spec.Figure) []spec.Conflict {
			if len(f.Measures) == 0 {
				return []spec.Conflict{spec.Blame("measures", "write measures: [hrv.rmssd]", "a change figure needs measures")}
			}
			if slices.ContainsFunc(f.Columns, func(column spec.Selection) bool { return column.Condition != "" }) {
				return []spec.Conflict{spec.Blame("columns", "name the conditions as in change: post - pre", "the columns of a change figure are groups")}
			}
			return nil
		},
	},
	title:   "Every subject's change",
	caption: "Each dot is a subject who has both conditions, and the bar is the mean with its 95% interval.",
	draw:    (*drawing).changes,
}

// crossed reports whether a cohort has groups whose changes can be compared.
func crossed(c *cohort.Cohort) bool { return len(c.GroupLabels) > 1 && len(c.ConditionLabels) > 1 }

// changes draws the figure's change, or else that from the first condition to each later one.
func (d *drawing) changes() []results.Panel {
	conditions, changes := d.cohort.ConditionLabels, []spec.Change{d.figure.Change}
	if d.figure.Change.To == "" {
		if len(conditions) < 2 {
			d.has(errors.New("a change needs two conditions"))
			return nil
		}
		changes = nil
		for _, later := range conditions[1:] {
			changes = append(changes, spec.Change{To: later.Name, From: conditions[0].Name})
		}
	}
	var panels []results.Panel
	for _, measure := range d.figure.Measures {
		for _, between := range changes {
			if chart := d.changeChart(measure, between); len(chart.Series) > 0 {
				panels = append(panels, results.Panel{Title: d.study.ChangeTitle(between, chart.Y.Log), Charts: []results.Chart{chart}})
			}
		}
	}
	return panels
}

func (d *drawing) changeChart(measure string, between spec.Change) results.Chart {
	columns := d.figure.Columns
	if len(columns) == 0 {
		columns = d.cohort.GroupCells()
	}
	var chart results.Chart
	var samples []cohort.Values
	ratio := d.study.RowOnLogs(spec.Table{}, spec.Row{}, d.study.Ask(measure, columns[0]))
	for _, column := range columns {
		q := d.study.Ask(measure, column).Changed(between)
		found, err := d.cohort.Together(cohort.Asked{Query: q, Log: ratio})
		if !d.has(err) {
			continue
		}
		values, title := found[0], cmp.Or(d.study.TitleOf(column), "All subjects")
		series := results.Series{Name: title, Style: results.Dots, Colour: d.colour(column, len(samples))}
		for i, subject := range values.Subjects {
			if ratio {
				values.X[i] = math.Exp(values.X[i])
			}
			series.Points = append(series.Points, point(float64(len(samples)), values.X[i], subject))
		}
		d.explainLoss(column, values)
		chart.Y, samples = d.axis(q), append(samples, values)
		chart.X.Categories, chart.Series = append(chart.X.Categories, title), append(chart.Series, series)
	}
	if len(samples) == 0 {
		return chart
	}
	none := results.Guide{Kind: "y"}
	if chart.Y.Label += ", change"; ratio {
		chart.Y.Unit, chart.Y.Log, none.At = "ratio", true, 1
		d.explain("A power's change is a ratio, and its mean is geometric.")
	}
	chart.Series, chart.Guides = append(chart.Series, centres(samples, ratio)), []results.Guide{none}
	return chart
}

// explainLoss names in the caption the subjects who have no value to draw.
func (d *drawing) explainLoss(column spec.Selection, values cohort.Values) {
	names := lists.Map(values.Lacking, func(remark cohort.Remark) string { return remark.Subject })
	if names != nil {
		d.explain("For lack of a condition or value, left out of " + words.Joined(d.cohort.Title, d.study.GroupTitle(column.Group)) + ": " + words.Some(names) + ".")
	}
	if values.Over != "" {
		d.explain(values.Over)
	}
}
