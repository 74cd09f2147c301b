package figures

import (
	"cmp"

	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

var scatter = Kind{
	FigureKind: spec.FigureKind{
		Name: "scatter", Doc: "one measure against another", Keys: []string{"measures"},
		Conflicts: func(f spec.Figure) []spec.Conflict {
			if len(f.Measures) != 2 {
				return []spec.Conflict{spec.Blame("measures", "write measures: [x, y]", "a scatter figure needs 2 measures, not %d", len(f.Measures))}
			}
			return nil
		},
	},
	title:   "One measure against another",
	caption: "Each dot is a subject.",
	draw:    (*drawing).scatter,
}

func (d *drawing) scatter() []results.Panel {
	var chart results.Chart
	for i, column := range d.columns() {
		x, y := d.study.Ask(d.figure.Measures[0], column), d.study.Ask(d.figure.Measures[1], column)
		if points := d.pairs(x, y, nil); len(points) > 0 {
			chart.X, chart.Y = d.axis(x), d.axis(y)
			chart.X.Unit, chart.Y.Unit = cmp.Or(chart.X.Unit, d.printedUnit(x)), cmp.Or(chart.Y.Unit, d.printedUnit(y))
			chart.Series = append(chart.Series, results.Series{
				Name: cmp.Or(d.study.TitleOf(column), "All subjects"), Style: results.Dots, Colour: d.colour(column, i), Points: points,
			})
		}
	}
	if len(chart.Series) == 0 {
		return nil
	}
	return []results.Panel{{Charts: []results.Chart{chart}}}
}

// printedUnit is the unit that a table gives a subject variable, which has none of its own.
func (d *drawing) printedUnit(q spec.Query) string {
	for _, table := range d.study.Tables {
		for _, row := range table.Rows {
			if q.Method == "" && row.Measure == q.Measure && row.Scale == 1 && row.Unit != "" {
				return row.Unit
			}
		}
	}
	return ""
}
