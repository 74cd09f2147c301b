package figures

import (
	"cmp"
	"math"
	"slices"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/observation/closeup"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

const (
	neutral    = -1
	wavePoints = 2400
	waveHz     = 40.0
)

var (
	timeAxis      = results.Axis{Label: "Time", Unit: "s"}
	periodAxis    = results.Axis{Label: "Period", Unit: "ms"}
	frequencyAxis = results.Axis{Label: "Frequency", Unit: "Hz"}
)

func waveAxis(wave closeup.Waveform) results.Axis {
	return results.Axis{Label: wave.Channel, Unit: cmp.Or(wave.Unit, "a.u.")}
}

func line(name string, colour int, curve *results.Curve) results.Series {
	return results.Series{Name: name, Style: results.Line, Colour: colour, Curve: curve}
}

func dots(name string, colour int, x []float64, y func(int) float64) results.Series {
	s := results.Series{Name: name, Style: results.Dots, Colour: colour}
	for i := range x {
		if v := y(i); !math.IsNaN(v) && !math.IsInf(v, 0) {
			s.Points = append(s.Points, point(x[i], v, ""))
		}
	}
	return s
}

func point(x, y float64, subject string) results.Point {
	const digits = 7
	return results.Point{X: results.Round(x, digits), Y: results.Round(y, digits), Subject: subject}
}

// overTime appends a chart of those series that have something to draw.
func overTime(charts []results.Chart, y results.Axis, all ...results.Series) []results.Chart {
	drawn := slices.DeleteFunc(all, func(s results.Series) bool { return s.Curve == nil && len(s.Points) == 0 })
	if len(drawn) == 0 {
		return charts
	}
	return append(charts, results.Chart{X: timeAxis, Y: y, Series: drawn})
}

// axis names a measure by the method that answered for it.
func (d *drawing) axis(q spec.Query) results.Axis {
	q.Method = d.cohort.Answering(q.Method)
	return results.Axis{Label: q.Label(d.study), Unit: q.Unit(d.study)}
}

// pairs is a series of each subject's (x, y), after an optional change of coordinates.
func (d *drawing) pairs(x, y spec.Query, place func(x, y float64) (float64, float64)) []results.Point {
	samples, err := d.cohort.Together(cohort.Asked{Query: x}, cohort.Asked{Query: y})
	if !d.has(err) {
		return nil
	}
	subjects, columns := cohort.Matched(samples...)
	var points []results.Point
	for i, subject := range subjects {
		px, py := columns[0][i], columns[1][i]
		if place != nil {
			px, py = place(px, py)
		}
		points = append(points, point(px, py, subject))
	}
	return points
}
