package figures

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"reproduce/internal/observation/closeup"
	"reproduce/internal/results"
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

var timeFrequency = Kind{
	FigureKind: spec.FigureKind{Name: "time-frequency", Doc: "the spectrum over time, with the conditions marked", Keys: []string{"methods", "subject", "max_frequency"}},
	title:      "The spectrum over time",
	caption: fmt.Sprintf("Colour is the period's power density in moving Hann windows of %d s, on one logarithmic scale for each method. "+
		"Dashed lines are the edges of bands and conditions, and grey is time that was excluded or not analysed.", spectrum.MovingWindowS),
	wants: func(_ *drawing, m shown) []closeup.Want { return []closeup.Want{m.spanning()} },
	draw:  (*drawing).timeFrequency,
}

func (m shown) spanning() closeup.Want {
	return closeup.Want{Part: closeup.SpanningTrack, Method: m.name}
}

// timeFrequency draws each example's recording once, however many conditions it holds.
func (d *drawing) timeFrequency() (panels []results.Panel) {
	maps := make([][]*results.Map, len(d.methods))
	for i, e := range d.examples {
		if slices.ContainsFunc(d.examples[:i], func(earlier example) bool { return earlier.recording == e.recording }) {
			continue
		}
		conditions := d.conditionSpans(d.cohort.Analysed[e.recording].Segments)
		if len(conditions) > 1 {
			e.column.Condition = ""
		}
		for k, m := range d.methods {
			if chart, ok := d.movingSpectrum(e, m); ok {
				if len(conditions) > 1 {
					chart.Bands = conditions
				}
				title := words.Joined(d.study.TitleOf(e.column), m.Title, e.panel.Subject)
				panels = append(panels, results.Panel{Title: title, Subject: e.panel.Subject, Charts: []results.Chart{chart}})
				maps[k] = append(maps[k], chart.Map)
			}
		}
	}
	for _, ofMethod := range maps {
		shareColours(ofMethod)
	}
	return panels
}

// conditionSpans joins the windows of each condition.
func (d *drawing) conditionSpans(segments []results.Segment) (spans []results.Span) {
	const roundingS = 1e-3
	for _, s := range segments {
		label := d.study.TitleOf(spec.Selection{Condition: s.Condition})
		if n := len(spans); n > 0 && spans[n-1].Label == label && math.Abs(s.FromS-spans[n-1].To) < roundingS {
			spans[n-1].To = s.ToS
		} else {
			spans = append(spans, results.Span{From: s.FromS, To: s.ToS, Label: label})
		}
	}
	slices.SortStableFunc(spans, func(a, b results.Span) int { return cmp.Compare(a.From, b.From) })
	return spans
}

func (d *drawing) movingSpectrum(e example, m shown) (results.Chart, bool) {
	const mostTimes, mostRows, finestHz, beatsResolveHz = 200, 60, 0.01, 0.5
	track, ok := d.track(e, m.spanning())
	if !ok {
		return results.Chart{}, false
	}
	moving, err := spectrum.OverTime(track.PeriodMS, mostTimes)
	topHz := reachHz(m)
	if m.Kind().Beatwise {
		topHz = min(topHz, beatsResolveHz)
	}
	topHz = max(2*finestHz, min(cmp.Or(d.figure.MaxHz, topHz), track.PeriodMS.RateHz/2))
	rows := min(mostRows, math.Round(topHz/finestHz))
	stepHz := results.Round(topHz/rows, results.Digits)
	grid := &results.Map{Z: results.Axis{Label: "Power density", Unit: "ms²/Hz", Log: true}, Start: stepHz / 2, Step: stepHz}
	for i := range int(rows) {
		row := results.Curve{Start: results.Round(moving.StartS, results.Digits), Step: moving.StepS}
		for _, density := range moving.Densities {
			value := math.NaN()
			if len(density.MS2PerHz) > 0 {
				value = density.Power(float64(i)*stepHz, float64(i+1)*stepHz) / stepHz
				grid.High = max(grid.High, value)
			}
			row.Values = append(row.Values, value)
		}
		grid.Rows = append(grid.Rows, row)
	}
	if err == nil && grid.High < 1e-6 {
		err = errors.New("the period does not vary")
	}
	chart := results.Chart{X: timeAxis, Y: frequencyAxis, Series: []results.Series{}, Map: grid}
	for _, name := range m.Total {
		band, _ := m.Bands.Get(name)
		if band.LowHz < topHz {
			chart.Guides = append(chart.Guides, results.Guide{Kind: "y", At: band.LowHz, Label: spec.BandLabel(name)})
		}
		if band.HighHz < topHz && !slices.ContainsFunc(m.Total, func(other string) bool { b, _ := m.Bands.Get(other); return b.LowHz == band.HighHz }) {
			chart.Guides = append(chart.Guides, results.Guide{Kind: "y", At: band.HighHz})
		}
	}
	return chart, d.got(e, "the moving spectrum by "+m.Title, err)
}

// shareColours gives the maps one scale of whole decades, whose top a few slow swings do not set.
func shareColours(maps []*results.Map) {
	const decades, topQuantile = 3, 0.97
	var values []float64
	for _, grid := range maps {
		for _, row := range grid.Rows {
			values = append(values, slices.DeleteFunc(slices.Clone(row.Values), func(v float64) bool { return !(v > 0) })...)
		}
	}
	slices.Sort(values)
	for _, grid := range maps {
		top := int(math.Ceil(math.Log10(values[int(topQuantile*float64(len(values)))])))
		grid.Low, grid.High = math.Pow10(top-decades), math.Pow10(top)
	}
}
