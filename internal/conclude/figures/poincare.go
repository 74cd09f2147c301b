package figures

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/measure"
	"reproduce/internal/observation/closeup"
	"reproduce/internal/results"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

var poincare = Kind{
	FigureKind: spec.FigureKind{Name: "poincare", Doc: "each interval against the next", Keys: []string{"methods", "subject"}},
	title:      "Poincaré plot",
	caption:    "Each dot is an interval and the next; none spans a gap. The ellipse reaches SD1 across the diagonal and SD2 along it.",
	wants:      ownTrack,
	draw:       (*drawing).poincare,
}

func ownTrack(_ *drawing, m shown) []closeup.Want { return []closeup.Want{m.track()} }

func (d *drawing) poincare() []results.Panel {
	return d.eachExample(func(e example) []results.Chart {
		chart := results.Chart{
			X: results.Axis{Label: "Interval", Unit: "ms"}, Y: results.Axis{Label: "Next interval", Unit: "ms"},
			Guides: []results.Guide{{Kind: "identity"}}, Square: true,
		}
		var ellipses []results.Series
		for _, m := range d.methods {
			track, ok := d.track(e, m.track())
			if !ok {
				continue
			}
			v, values := measure.Intervals(track, m.Method), outcomeOf(e.segment, m.name).Values
			if _, ok := values["sd1"]; !ok {
				d.got(e, m.Title, errors.New("too few intervals follow one another"))
				continue
			}
			name := fmt.Sprintf("%s: SD1 %.1f, SD2 %.1f ms", m.Title, values["sd1"], values["sd2"])
			chart.Series = append(chart.Series, results.Series{Name: name, Style: results.Dots, Colour: m.colour, Points: d.successive(v)})
			ellipses = append(ellipses, results.Series{Style: results.Line, Colour: neutral, Points: ellipse(stat.Mean(v.LengthMS, nil), values["sd1"], values["sd2"])})
		}
		if chart.Series = append(chart.Series, ellipses...); len(chart.Series) == 0 {
			return nil
		}
		return []results.Chart{chart}
	})
}

// successive are the pairs of intervals that follow one another, or an even sample of them.
func (d *drawing) successive(v series.Intervals) []results.Point {
	const mostDots = 1000
	var seconds []int
	for i := 1; i < len(v.LengthMS); i++ {
		if v.Follows[i] {
			seconds = append(seconds, i)
		}
	}
	if len(seconds) > mostDots {
		d.explain(fmt.Sprintf("At most %d pairs are drawn, evenly spread in time; the ellipse rests on all.", mostDots))
	}
	points := make([]results.Point, min(len(seconds), mostDots))
	for k := range points {
		i := seconds[k*len(seconds)/len(points)]
		points[k] = inTenths(v.LengthMS[i-1], v.LengthMS[i])
	}
	return points
}

func ellipse(meanMS, sd1MS, sd2MS float64) (points []results.Point) {
	const sides = 48
	for i := range sides + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		along, across := sd2MS*cos/math.Sqrt2, sd1MS*sin/math.Sqrt2
		points = append(points, inTenths(meanMS+along-across, meanMS+along+across))
	}
	return points
}

func inTenths(x, y float64) results.Point {
	return results.Point{X: math.Round(10*x) / 10, Y: math.Round(10*y) / 10}
}
