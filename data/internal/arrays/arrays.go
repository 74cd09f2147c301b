// Package arrays reads recordings saved as the variables of MATLAB or NumPy.
// Vectors of one length are taken as the columns of a table.
package arrays

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/data/internal/tabular"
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

var rateName = regexp.MustCompile(`^(.*?) ?\b(fs|sr|srate|sfreq|fsample|hz|(?:sampl(?:e|ing)|samp) ?(?:rate|freq(?:uency)?))\b ?(?:hz)? ?(.*)$`)

// rateOf finds a number such as fs or fs_ppg beside a variable, or further out.
func (all variables) rateOf(v variable) (rateHz float64) {
	own, best := strings.Fields(source.Words(v.scope+v.name)), 0
	for _, other := range all {
		m := rateName.FindStringSubmatch(source.Words(other.name))
		if other.size() != 1 || m == nil || !strings.HasPrefix(v.scope, other.scope) {
			continue
		}
		of := strings.Fields(m[1] + " " + m[3])
		score := 1 + len(other.scope) + 1000*len(of)
		if score > best && other.element(0) > 0 && !slices.ContainsFunc(of, func(word string) bool { return !slices.Contains(own, word) }) {
			rateHz, best = other.element(0), score
		}
	}
	// AcqKnowledge saves the step in ms.
	if step := all.get(v.scope, "isi"); step.size() == 1 && slices.Equal(all.get(v.scope, "isi_units").text, []string{"ms"}) {
		rateHz = cmp.Or(rateHz, 1000/step.element(0))
	}
	return rateHz
}

// group is the columns of one table.
type group struct {
	scope  string
	rateHz float64
	series []tabular.Series
}

func (all variables) groups() ([]group, error) {
	if groups, err := all.labChart(); groups != nil || err != nil {
		return groups, err
	}
	// Only these are searched for each array, which keeps a large struct quick.
	settings := slices.DeleteFunc(slices.Clone(all), func(v variable) bool {
		return v.text == nil && (v.size() != 1 || v.name != "isi" && !rateName.MatchString(source.Words(v.name)))
	})
	var groups []group
	channels := 0
	for _, v := range all {
		count := min(v.rows, v.columns)
		if count == 0 || max(v.rows, v.columns) < fewestSamples {
			continue
		}
		if channels += count; channels > source.MaxChannels {
			return nil, fmt.Errorf("the arrays hold more than the limit of %d channels; save the recording to a file of its own", source.MaxChannels)
		}
		series, rateHz := v.series(), settings.rateOf(v)
		labels, units := settings.get(v.scope, "labels", "label", "channel_names", "ch_names").text, settings.get(v.scope, "units").text
		for k := range series {
			if len(labels) == count && (count > 1 || v.name == "data") {
				if series[k].Name = labels[k]; len(units) == count {
					series[k].Unit = units[k]
				}
			}
		}
		at := slices.IndexFunc(groups, func(g group) bool {
			return g.scope == v.scope && g.series[0].Len == series[0].Len && (g.rateHz == rateHz || g.rateHz*rateHz == 0)
		})
		if at < 0 {
			at, groups = len(groups), append(groups, group{scope: v.scope})
		}
		groups[at].rateHz, groups[at].series = max(groups[at].rateHz, rateHz), append(groups[at].series, series...)
	}
	return groups, nil
}

// labChart reads LabChart's export, in which one vector holds every channel of every block.
func (all variables) labChart() ([]group, error) {
	data, from, to, rates := all.get("", "data"), all.get("", "datastart"), all.get("", "dataend"), all.get("", "samplerate")
	titles, units, unitOf := all.get("", "titles").text, all.get("", "unittext").text, all.get("", "unittextmap")
	scale, offset := all.get("", "scaleunits"), all.get("", "scaleoffset") // of 16-bit samples
	if n := from.size(); n == 0 || to.size() != n || rates.size() != n || len(titles) != from.rows {
		return nil, nil
	}
	var groups []group
	for i := range min(from.size(), source.MaxChannels) {
		first, last := from.element(i), to.element(i)
		if first < 0 { // The channel was off in this block.
			continue
		}
		if !(first >= 1 && first <= last && last <= float64(data.size())) {
			return nil, errors.New("LabChart's datastart and dataend point outside its data")
		}
		gain, shift := 1.0, 0.0
		if scale.size() == from.size() && offset.size() == from.size() {
			gain, shift = scale.element(i), offset.element(i)
		}
		s := tabular.Series{Name: titles[i%from.rows], Len: int(last-first) + 1, At: func(row int) float64 { return (data.element(int(first)-1+row) + shift) * gain }}
		if from.columns > 1 {
			s.Name += fmt.Sprintf(" of block %d", i/from.rows+1)
		}
		if i < unitOf.size() && unitOf.element(i) >= 1 && unitOf.element(i) <= float64(len(units)) {
			s.Unit = units[int(unitOf.element(i))-1]
		}
		groups = append(groups, group{rateHz: rates.element(i), series: []tabular.Series{s}})
	}
	return groups, nil
}

var errNoArrays = errors.New("it holds no vector or matrix of ten or more real numbers; save the signal as one, not as a table, an object or an array of three dimensions")

// open reads each group as a table, and puts their channels side by side.
// A group that is no recording is left out, unless none is.
func (all variables) open(format string, o tabular.Options) (*source.File, error) {
	groups, err := all.groups()
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(groups, func(a, b group) int { return b.series[0].Len - a.series[0].Len })
	m := merged{File: source.File{Format: format}, lengths: map[string]map[int]bool{}}
	var first error
	for _, g := range groups {
		own := o
		own.IntervalColumn = strings.TrimPrefix(o.IntervalColumn, g.scope)
		part, err := tabular.OpenSeries(format, g.series, g.rateHz, own)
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
	for _, rate := range slices.Sorted(maps.Keys(m.lengths)) {
		if len(m.lengths[rate]) > 1 {
			m.Warnf("arrays of different lengths are all read at %s; if their rates differ, save each beside its own, as fs_ppg for ppg", rate)
		}
	}
	m.Stream = func(i int, digital bool, out *source.Sink) error { return m.parts[i].Stream(m.within[i], digital, out) }
	m.Intervals = func(i int) ([]float64, []float64) { return m.parts[i].Intervals(m.within[i]) }
	return &m.File, nil
}

// merged is a file whose channels come from several tables.
type merged struct {
	source.File
	parts   []*source.File // of each channel
	within  []int
	lengths map[string]map[int]bool // of the long waveforms at each rate
}

func (m *merged) add(g group, part *source.File) {
	const longS = 20
	// Beside a waveform, beats that were only guessed at must not take the ECG's place.
	if len(m.Channels) > 0 && part.Channels[0].Kind == source.Intervals && part.Guessed != "" {
		return
	}
	for i, c := range part.Channels {
		c.Name = g.scope + c.Name
		// In "ppg.v" the struct tells the kind, and v is no ECG lead.
		if whole := source.KindOf(c.Name, c.Unit); g.scope != "" && whole != source.Other && (c.Kind == source.Other || c.Kind == source.ECG) {
			c.Kind = whole
		}
		if rate := fmt.Sprintf("%.6g Hz", c.RateHz); c.RateHz > 0 && part.DurationS > longS && g.scope == "" && !strings.Contains(c.Name, " of block ") {
			if m.lengths[rate] == nil {
				m.lengths[rate] = map[int]bool{}
			}
			m.lengths[rate][c.Samples] = true
		}
		m.Channels, m.parts, m.within = append(m.Channels, c), append(m.parts, part), append(m.within, i)
	}
	m.DurationS, m.Unreadable = math.Max(m.DurationS, part.DurationS), cmp.Or(m.Unreadable, part.Unreadable)
	m.Warnings, m.Guessed = append(m.Warnings, part.Warnings...), cmp.Or(m.Guessed, part.Guessed)
}
