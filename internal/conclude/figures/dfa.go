package figures

import (
	"fmt"
	"math"

	"reproduce/internal/measure"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

var dfa = Kind{
	FigureKind: spec.FigureKind{Name: "dfa", Doc: "detrended fluctuation against box size", Keys: []string{"methods", "subject"}},
	title:      "Detrended fluctuation analysis",
	caption:    "Both axes are logarithmic. The slopes of the lines are α1, over 4–16 beats, and α2, over 16–64.",
	wants:      ownTrack,
	draw:       (*drawing).dfa,
}

func (d *drawing) dfa() []results.Panel {
	return d.eachExample(func(e example) []results.Chart {
		chart := results.Chart{X: results.Axis{Label: "Box size", Unit: "beats", Log: true}, Y: results.Axis{Label: "Fluctuation", Unit: "ms", Log: true}}
		for _, m := range d.methods {
			track, ok := d.track(e, m.track())
			if !ok {
				continue
			}
			v, marks := measure.Intervals(track, m.Method), results.Series{Name: m.Title, Style: results.Dots, Colour: m.colour}
			var lines []results.Series
			separator := ": "
			for _, boxes := range []measure.BoxRange{measure.ShortBoxes, measure.LongBoxes} {
				s, err := boxes.Fit(v)
				if !d.got(e, boxes.Symbol+" by "+m.Title, err) {
					continue
				}
				for i, size := range s.Sizes {
					if n := len(marks.Points); n == 0 || size > marks.Points[n-1].X { // the ranges share a size
						marks.Points = append(marks.Points, point(size, s.Fluctuations[i], ""))
					}
				}
				fitted := func(size int) results.Point {
					return point(float64(size), s.Factor*math.Pow(float64(size), s.Alpha), "")
				}
				lines = append(lines, results.Series{Style: results.Line, Colour: m.colour, Points: []results.Point{fitted(boxes.From), fitted(boxes.To)}})
				marks.Name, separator = fmt.Sprintf("%s%s%s %.2f", marks.Name, separator, boxes.Symbol, s.Alpha), ", "
			}
			if len(lines) > 0 {
				chart.Series = append(append(chart.Series, marks), lines...)
			}
		}
		if len(chart.Series) == 0 {
			return nil
		}
		return []results.Chart{chart}
	})
}
