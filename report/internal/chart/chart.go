// Package chart turns the charts in results.json into ECharts options.
//
// Options are built with go-echarts and marshalled here. Its renderer is never
// used: that pastes text into a script unescaped, and strips the quotes from
// any string that holds its function marker. The page's script adds the few
// options that must be functions.
package chart

import (
	"encoding/json"
	"fmt"
	"slices"
	"sync"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"reproduce/internal/results"
)

// palette is Okabe and Ito's, without its yellow, and with Tol's wine and indigo.
var palette = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#882255", "#332288"}

const (
	neutral = "#474b52"
	faint   = "#9a9ea6"
)

func colour(index int) string {
	if index < 0 {
		return neutral
	}
	return palette[index%len(palette)]
}

// Set collects a page's charts. Those that differ only in their curves share one layout.
type Set struct {
	Layouts []json.RawMessage
	Curves  Curves
	known   map[string]int
}

// Ref is one chart: a layout, and a curve for each of its series of role "curve", in order, or for each row of its map.
type Ref struct {
	Layout int   `json:"layout"`
	Curves []int `json:"curves,omitempty"`
}

// layout is the Layout of templates/script/types.d.ts.
type layout struct {
	Option     map[string]any `json:"option"`
	Roles      []string       `json:"roles"` // of each series in Option
	Keys       []key          `json:"keys,omitempty"`
	X          string         `json:"x"`
	Y          string         `json:"y"`
	Categories []string       `json:"categories,omitempty"`
	Square     bool           `json:"square,omitempty"`
	Map        *mapLayout     `json:"map,omitempty"`
}

// key is an entry in the legend.
type key struct {
	Name   string `json:"name"`
	Colour string `json:"colour"`
	Style  string `json:"style"`
}

// Roles of a series.
const (
	curveRole      = "curve"
	pointsRole     = "points"
	decorationRole = "decoration"
)

// drawing is a chart being built.
type drawing struct {
	source results.Chart
	series charts.MultiSeries
	layout layout
}

func (d *drawing) add(role string, series charts.SingleSeries) {
	d.series = append(d.series, series)
	d.layout.Roles = append(d.layout.Roles, role)
}

// Add builds a chart. Its Y axis covers the charts in alike too, so that they can be compared by eye.
func (s *Set) Add(c results.Chart, alike ...results.Chart) (Ref, error) {
	var ref Ref
	if _, high := extentY(append([]results.Chart{c}, alike...)...); high < 100*logFloor {
		c.Y.Log = false
	}
	d := drawing{source: c, layout: layout{X: Title(c.X), Y: Title(c.Y), Categories: c.X.Categories, Square: c.Square}}
	if c.Paired {
		d.addPairs()
	}
	for i, series := range c.Series {
		if series.Curve != nil {
			d.addCurve(series)
			ref.Curves = append(ref.Curves, s.Curves.add(*series.Curve, c.Y.Log))
		} else {
			d.addPoints(i)
		}
		d.addKey(series)
	}
	if c.Map != nil {
		d.addMap(c.Map)
		for _, row := range c.Map.Rows {
			ref.Curves = append(ref.Curves, s.Curves.add(row, true))
		}
	}
	d.addSpans()
	d.addGuides()
	d.layout.Option = d.option(alike)

	text, err := json.Marshal(d.layout)
	if err != nil {
		return ref, fmt.Errorf("drawing %s against %s: %w", c.Y.Label, c.X.Label, err)
	}
	index, ok := s.known[string(text)]
	if !ok {
		if s.known == nil {
			s.known = map[string]int{}
		}
		index = len(s.Layouts)
		s.known[string(text)] = index
		s.Layouts = append(s.Layouts, text)
	}
	ref.Layout = index
	return ref, nil
}

func (d *drawing) addKey(series results.Series) {
	for _, k := range d.layout.Keys {
		if k.Name == series.Name {
			return
		}
	}
	if series.Name != "" {
		d.layout.Keys = append(d.layout.Keys, key{series.Name, colour(series.Colour), series.Style})
	}
}

// blankLine is copied for each chart, since go-echarts fills in a new one's defaults by slow reflection.
var blankLine = sync.OnceValue(charts.NewLine)

func (d *drawing) option(alike []results.Chart) map[string]any {
	c := d.source
	line := *blankLine()
	line.XAxisList = xAxes(c, alike)
	line.YAxisList = []opts.YAxis{yAxis(c, alike)}
	d.pinLogAxes(line.XAxisList[0], line.YAxisList[0])
	line.MultiSeries = d.series
	tooltip := opts.Tooltip{Show: opts.Bool(true), Trigger: "item"}
	zoom := opts.DataZoom{Type: "inside", XAxisIndex: 0, FilterMode: "none"}
	if hasCurves(c) {
		tooltip.Trigger = "axis"
		if len(c.Guides) == 0 && !c.Y.Log {
			zoom.FilterMode = "filter" // the Y axis then fits what is in view
		}
	}
	if len(c.X.Categories) > 0 {
		zoom.XAxisIndex, zoom.YAxisIndex = nil, 0
	}
	line.SetGlobalOptions(
		charts.WithAnimation(false),
		charts.WithTooltipOpts(tooltip),
		charts.WithDataZoomOpts(zoom),
		charts.WithLegendOpts(opts.Legend{Show: opts.Bool(false)}))
	option := line.JSON()
	for _, unused := range []string{"title", "toolbox", "color"} {
		delete(option, unused)
	}
	return option
}

func hasCurves(c results.Chart) bool {
	return slices.ContainsFunc(c.Series, func(s results.Series) bool { return s.Curve != nil })
}

// IsEmpty says whether a chart has nothing to draw.
func IsEmpty(c results.Chart) bool {
	low, high := extentY(c)
	return low > high
}
