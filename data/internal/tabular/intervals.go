package tabular

import (
	"cmp"
	"math"
	"regexp"
	"slices"

	"reproduce/data/internal/source"
	"reproduce/data/internal/waveform"
	"reproduce/internal/median"
)

var (
	intervalName = regexp.MustCompile(`^(?:(?:rris?|rrs?|r r|nni?|n n|ibis?|ppi?|p p|inter ?beat|beat to beat|beat) ?(?:` + intervalWord + `)?|(?:pulse |heart )?` + intervalWord +
		`|heart period)(?: ?(?:in )?(` + timeUnits + `|(?:1 )?1024(?:ths?)?(?: ?s)?|samples?))?$`)
	// intervalHint may stand anywhere in a name; the values must then agree.
	intervalHint = regexp.MustCompile(`\b(rri?|ibis?|nni|ppi)\b`)
	joinedHint   = regexp.MustCompile(`^(rri?|ibi|nni|ppi)(data|values?|series|list|raw)$`)
	sampleUnit   = regexp.MustCompile(`\b(samples?|index|indices|idx)\b`)
)

const intervalWord = `intervals?|intervalle?s?|intervalos?`

func (c *column) namesIntervals() bool {
	return c.kind == source.Intervals || intervalName.MatchString(source.Words(c.name))
}

// hintsAtIntervals is true of "polar_rr" and "RRData".
func (c *column) hintsAtIntervals() bool {
	return intervalHint.MatchString(source.Words(c.name)) || intervalHint.MatchString(source.Parts(c.name)) || joinedHint.MatchString(source.Words(c.name))
}

func isIntervalName(cell string) bool {
	name, _ := splitUnit(cell)
	return intervalName.MatchString(source.Words(name))
}

func (c *column) isCalled(name string) bool {
	return name != "" && source.Answers(c.name, c.unit, name)
}

// intervalUnitMS is 1 or 1000 if the values are plausible intervals in ms or s, and otherwise 0.
func intervalUnitMS(values []float64) float64 {
	for _, unitMS := range []float64{1, 1000} {
		if waveform.MostlyWithin(values, shortestMS/unitMS, longestMS/unitMS) {
			return unitMS
		}
	}
	return 0
}

// readings are a column's first values, without the 0 or −1 that stands for none.
func (t *table) readings(i int) []float64 {
	return slices.DeleteFunc(slices.Clone(t.first[i]), func(v float64) bool { return !(v > 0) })
}

// betweenBeats reports whether a column has many rows for each beat, in which it is held or empty.
func (t *table) betweenBeats(i int) bool {
	values := t.readings(i)
	return waveform.Repeats(values) > 0.8 || 5*len(values) < len(t.first[i])
}

// paced reports whether each row takes between 0.8 and high times the interval in column i.
func (t *table) paced(i int, high float64) bool {
	const low = 0.8
	values := t.readings(i)
	return len(values) > 0 && t.paceUnitS(t.stamps, median.Upper(values)*intervalUnitMS(values), low, high) > 0
}

// paceUnitS returns the time column's unit if in it a step is between low and high typical intervals, or 0.
func (t *table) paceUnitS(stamps []float64, typicalMS, low, high float64) float64 {
	if t.timeColumn < 0 || len(stamps) < 2 || stamps[len(stamps)-1] <= stamps[0] {
		return 0
	}
	_, step, _ := typicalSteps(stamps)
	units := []float64{1, 1e-3, 1e-6, 1e-9, 60}
	if stated, _ := t.columns[t.timeColumn].timeUnitS(); stated > 0 {
		units = []float64{stated}
	}
	for _, unitS := range units {
		if ratio := step * unitS / (typicalMS / 1000); ratio > low && ratio < high {
			return unitS
		}
	}
	return 0
}

// intervalColumn returns the column of beat intervals if the file is such a list, or -1.
// The user's choice comes first, then names, then values.
func (t *table) intervalColumn(channels []int, o Options) int {
	if at := slices.IndexFunc(channels, func(i int) bool { return t.columns[i].isCalled(o.IntervalColumn) }); at >= 0 && t.mayBeIntervals(channels[at], o) {
		return channels[at]
	}
	kinds := map[source.Kind]int{}
	for _, i := range channels {
		kinds[cmp.Or(t.columns[i].kind, source.KindOf(t.columns[i].name, t.columns[i].unit))]++
	}
	hasWave := kinds[source.Pulse]+kinds[source.ECG] > 0
	alone := len(channels)-kinds[source.HeartRate] == 1
	for _, named := range []func(*column) bool{
		(*column).namesIntervals,
		func(c *column) bool { return len(channels) > 1 && intervalHint.MatchString(source.Words(c.name)) },
		func(c *column) bool { return len(channels) > 1 && !hasWave && c.hintsAtIntervals() },
	} {
		for _, i := range channels {
			// Beside a waveform, "RR" is a rate of breathing or a value held between beats.
			rowsAreBeats := alone || !t.betweenBeats(i) && (!hasWave || t.paced(i, 4))
			if named(&t.columns[i]) && rowsAreBeats && (len(channels) == 1 || intervalUnitMS(t.readings(i)) > 0) {
				return i
			}
		}
	}
	if hasWave || t.rateHz > 0 {
		return -1
	}
	fitting := slices.DeleteFunc(slices.Clone(channels), func(i int) bool { return !t.fitsIntervals(i, len(channels) == 1, o) })
	if len(fitting) != 1 {
		return -1
	}
	switch name := t.columns[fitting[0]].name; {
	case o.IntervalUnit != "":
	case o.RateHz > 0 && t.timeColumn < 0:
		t.warnf("%q looks like a list of beat intervals, but is read as a waveform since a rate was declared", name)
		return -1
	default:
		t.guessed = unitNames[intervalUnitMS(t.readings(fitting[0]))/1000]
		t.warnf("%q is taken as a list of beat intervals, going by its values; declare a rate if it is a waveform, or confirm with the first line RR or interval_unit: %s", name, t.guessed)
	}
	return fitting[0]
}

// mayBeIntervals judges a column that the user named for its beats, which may also be an ECG.
func (t *table) mayBeIntervals(i int, o Options) bool {
	c := &t.columns[i]
	stated := o.IntervalUnit != "" || secondsPer(c.unit) > 0 || c.namesIntervals() || c.hintsAtIntervals()
	switch kind := cmp.Or(c.kind, source.KindOf(c.name, c.unit)); {
	case kind == source.ECG && !stated, t.betweenBeats(i), intervalUnitMS(t.readings(i)) == 0 && !stated:
		return false
	case stated:
		return true
	case t.timeColumn >= 0:
		return t.paced(i, 4)
	case t.rateHz > 0, o.RateHz > 0:
		return false
	}
	t.guessed = unitNames[intervalUnitMS(t.readings(i))/1000]
	t.warnf("%q is taken as a list of beat intervals, going by its values; declare a rate if it is an ECG, or confirm with interval_unit: %s", c.name, t.guessed)
	return true
}

// fitsIntervals judges a column by its values alone.
func (t *table) fitsIntervals(i int, alone bool, o Options) bool {
	values := t.readings(i)
	switch {
	case t.timeColumn >= 0:
		// A smooth series is a waveform at 1 kHz, unless its stamps are as uneven as beats or packets.
		uneven := !steady(differences(t.stamps[:min(t.rows, headLines)]))
		return t.paced(i, 1.2) && (beatToBeat(values) || uneven || o.IntervalUnit != "") && (alone || uneven)
	case !alone:
		return beatToBeat(values) && t.besideItsRate(values)
	case o.IntervalUnit != "" && o.RateHz == 0:
		return true
	}
	return beatToBeat(values) && (o.IntervalUnit != "" || intervalUnitMS(values) > 0)
}

// besideItsRate reports whether another column holds the heart rate that the values would give as intervals.
func (t *table) besideItsRate(values []float64) bool {
	typicalMS := median.Upper(values) * intervalUnitMS(values)
	for other, c := range t.columns {
		if rates := t.readings(other); !c.ignored && len(rates) > 0 && math.Abs(median.Upper(rates)*typicalMS/60000-1) < 0.03 && !slices.Equal(rates, values) {
			return true
		}
	}
	return false
}
