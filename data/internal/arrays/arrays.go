// Package arrays reads recordings saved as the variables of MATLAB or NumPy.
// Vectors of one length are taken as the columns of a table.
package arrays

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/data/internal/tabular"
	"reproduce/data/internal/waveform"
)

// Shorter arrays are settings, not signals.
const fewestSamples = 10

// variable is a matrix of numbers, or lines of text.
type variable struct {
	scope, name   string // as "data(2).ppg." and "v"
	rows, columns int
	byRow         bool // stored a row at a time
	number        source.Number
	raw           []byte
	text          []string
}

func (v variable) size() int { return v.rows * v.columns }

// element counts in the order of storage.
func (v variable) element(i int) float64 { return v.number.Decode(v.raw[i*v.number.Bytes:]) }

// series takes time to run along the longer side.
func (v variable) series() []tabular.Series {
	length, count := max(v.rows, v.columns), min(v.rows, v.columns)
	apart, step := length, 1
	if v.byRow == (v.rows >= v.columns) {
		apart, step = 1, count
	}
	all := make([]tabular.Series, count)
	for k := range all {
		all[k] = tabular.Series{Name: v.name, Len: length, At: func(row int) float64 { return v.element(k*apart + row*step) }}
		if count > 1 && v.name != "" {
			all[k].Name = fmt.Sprintf("%s %d", v.name, k+1)
		}
	}
	return all
}

type variables []variable

func (all variables) get(scope string, names ...string) variable {
	at := slices.IndexFunc(all, func(v variable) bool { return v.scope == scope && slices.Contains(names, strings.ToLower(v.name)) })
	if at < 0 {
		return variable{}
	}
	return all[at]
}

// group is the columns of one table.
type group struct {
	scope   string
	rateHz  float64
	warning string        // on the choice of that rate
	hints   []rateSetting // for want of any other rate
	series  []tabular.Series
	aliases map[string]string // each label's name by its place, such as "data 1"
}

func (all variables) groups(declaredHz float64) ([]group, error) {
	if groups, err := all.labChart(); groups != nil || err != nil {
		return groups, err
	}
	settings := all.settings()
	var groups []group
	channels := 0
	for _, v := range all {
		count := min(v.rows, v.columns)
		if count == 0 || max(v.rows, v.columns) < fewestSamples || settings.isHeaderField(v) {
			continue
		}
		if channels += count; channels > source.MaxChannels {
			return nil, fmt.Errorf("the arrays hold more than the limit of %d channels; save the recording to a file of its own", source.MaxChannels)
		}
		own := group{scope: v.scope, series: v.series()}
		stated, hinted := settings.ratesOf(v)
		if own.rateHz, own.warning = settleRate(stated, declaredHz); own.rateHz == 0 {
			own.hints = hinted
		}
		settings.nameChannels(v, own.series)
		own.aliases = map[string]string{}
		for k, placed := range v.series() {
			own.aliases[own.series[k].Name] = placed.Name
		}
		at := slices.IndexFunc(groups, func(g group) bool {
			return g.scope == own.scope && g.series[0].Len == own.series[0].Len && (g.rateHz == own.rateHz || g.rateHz*own.rateHz == 0)
		})
		if at < 0 {
			groups = append(groups, own)
			continue
		}
		g := &groups[at]
		maps.Copy(g.aliases, own.aliases)
		g.rateHz, g.warning = max(g.rateHz, own.rateHz), cmp.Or(g.warning, own.warning)
		g.hints, g.series = append(g.hints, own.hints...), append(g.series, own.series...)
	}
	return groups, nil
}

// open reads the group as a table. A hinted rate counts only where neither the
// file nor the user gives one, and is never used or overruled in silence.
func (g group) open(format string, o tabular.Options) (*source.File, error) {
	if g.series[0].Len > source.MaxSamples {
		return nil, source.CheckSize(float64(g.series[0].Len), 1)
	}
	o.IntervalColumn = strings.TrimPrefix(o.IntervalColumn, g.scope)
	f, err := tabular.OpenSeries(format, g.series, g.rateHz, o)
	if err == nil && g.warning != "" {
		f.Warnf("%s", g.warning)
	}
	if g.rateHz > 0 || len(g.hints) == 0 {
		return f, err
	}
	hint := g.hints[0]
	rival := slices.IndexFunc(g.hints, func(r rateSetting) bool { return !sameRate(r.rateHz, hint.rateHz) })
	switch {
	case errors.Is(err, source.ErrRate) && rival >= 0:
		return nil, fmt.Errorf("%w (%s gives %.6g Hz, but %s gives %.6g Hz)", err, hint, hint.rateHz, g.hints[rival], g.hints[rival].rateHz)
	case errors.Is(err, source.ErrRate) && hint.rateHz >= waveform.SlowestHz:
		if f, err = tabular.OpenSeries(format, g.series, hint.rateHz, o); err == nil {
			f.Warnf("the rate of %.6g Hz is taken from %s; declare the rate if that is something else", hint.rateHz, hint)
		}
	case err == nil && rival < 0 && o.RateHz > 0 && f.Channels[0].RateHz == o.RateHz && !sameRate(hint.rateHz, o.RateHz):
		f.Warnf("the declared rate of %.6g Hz is used, though %s gives %.6g Hz", o.RateHz, hint, hint.rateHz)
	}
	return f, err
}

var errNoArrays = errors.New("it holds no vector or matrix of ten or more real numbers; save the signal as one, not as a table, an object or an array of three dimensions")

// open reads each group as a table, and puts their channels side by side.
// A group that is no recording is left out, unless none is.
func (all variables) open(format string, o tabular.Options) (*source.File, error) {
	groups, err := all.groups(o.RateHz)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(groups, func(a, b group) int { return b.series[0].Len - a.series[0].Len })
	m := merged{File: source.File{Format: format}, lengths: map[scopedRate]int{}}
	var first error
	for _, g := range groups {
		part, err := g.open(format, o)
		switch {
		case err == nil:
			m.add(g, part)
		case first == nil:
			if first = err; len(groups) > 1 {
				first = fmt.Errorf("%s: %w", g.scope+g.series[0].Name, err)
			}
		}
		// The longest array is the recording: without its rate, what else opens is only an extra.
		if errors.Is(err, source.ErrRate) && len(m.Channels) == 0 {
			return nil, first
		}
	}
	if len(m.Channels) == 0 {
		return nil, cmp.Or(first, errNoArrays)
	}
	all.addLabChartEvents(&m.File)
	m.Stream = func(i int, digital bool, out *source.Sink) error { return m.parts[i].Stream(m.within[i], digital, out) }
	m.Intervals = func(i int) ([]float64, []float64) { return m.parts[i].Intervals(m.within[i]) }
	return &m.File, nil
}
