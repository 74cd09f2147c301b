package tabular

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/data/internal/waveform"
	"reproduce/internal/median"
)

// beatTimeColumn returns the column that lists the beats' times or sample
// numbers, or -1. It is the table's only one, the user's choice, or one that keeps a heart's rhythm.
func (t *table) beatTimeColumn(channels []int, o Options) int {
	byRhythm := false
	i := slices.IndexFunc(t.columns, func(c column) bool { return c.isCalled(o.IntervalColumn) })
	switch {
	case i >= 0:
	case len(channels) == 0, t.timeColumn >= 0 && t.onlyMarksBeats(channels):
		i = t.timeColumn
	case t.timeColumn >= 0 && t.stampedByBeats(channels, o):
		i, byRhythm = t.timeColumn, true
	case len(channels) == 1 && t.timeColumn < 0:
		i = channels[0]
	}
	if i < 0 {
		return -1
	}
	steps := t.columns[i].steps()
	// No waveform rises for ever, and no heart is as even as a clock.
	if len(steps) < 10 || share(steps, func(d float64) bool { return d > 0 }) < 0.99 || slices.Max(steps)-slices.Min(steps) < 1e-3*steps[0] {
		return -1
	}
	if unitS, _ := t.beatTimeUnitS(i, o); unitS == 0 && !sampleUnit.MatchString(source.Words(t.columns[i].name+" "+t.columns[i].unit)) {
		return -1
	}
	if byRhythm && o.IntervalUnit == "" {
		if t.guessed = "s"; median.Upper(steps) > longestMS/1000.0 {
			t.guessed = "ms"
		}
		t.warnf("the rows are spaced as heartbeats are, so %q is taken as the beats' times and the other columns are left out; confirm by naming it \"beat time\"", t.columns[i].name)
	}
	return i
}

var beatWord = regexp.MustCompile(`\b(r?peaks?|beats?|qrs)\b`)

// onlyMarksBeats reports whether the columns beside the time are no series: they
// count on as it does, or the time is named as the beats'.
func (t *table) onlyMarksBeats(channels []int) bool {
	if slices.ContainsFunc(channels, func(i int) bool {
		return intervalUnitMS(t.readings(i)) > 0 && t.paced(i, 4) && t.columns[i].namesIntervals()
	}) {
		return false
	}
	return beatWord.MatchString(source.Words(t.columns[t.timeColumn].name)) || !slices.ContainsFunc(channels, func(i int) bool {
		return share(differences(t.first[i]), func(d float64) bool { return d > 0 }) < 1
	})
}

// beatTimeUnitS returns the unit in which the steps are beat intervals, or 0, and its name if it had to be assumed.
func (t *table) beatTimeUnitS(i int, o Options) (unitS float64, assumed string) {
	c := &t.columns[i]
	steps := c.steps()
	stated, _ := c.timeUnitS()
	sampleS := 1 / cmp.Or(t.rateHz, o.RateHz)
	fits := func(unitS float64) bool {
		return waveform.MostlyWithin(steps, shortestMS/1000.0/unitS, longestMS/1000.0/unitS)
	}
	if sampleUnit.MatchString(source.Words(c.name + " " + c.unit)) {
		stated = sampleS
	}
	switch stated = cmp.Or(stated, secondsPer(c.unit), secondsPer(o.IntervalUnit)); {
	case stated > 0 && fits(stated):
		return stated, ""
	case stated > 0:
		return 0, ""
	case share(steps, func(d float64) bool { return d == math.Round(d) }) == 1 && fits(sampleS):
		return sampleS, fmt.Sprintf("sample numbers at %.6g Hz", 1/sampleS)
	case fits(1):
		return 1, "times in s; confirm with the first line \"time (s)\" or interval_unit: s"
	case fits(1e-3):
		return 1e-3, "times in ms; declare a rate if they are sample numbers, or confirm with interval_unit: ms"
	}
	return 0, ""
}

func (t *table) openBeatTimes(i int, o Options) (*source.File, error) {
	name := t.columns[i].name
	unitS, assumed := t.beatTimeUnitS(i, o)
	switch {
	case unitS == 0 && t.rateHz == 0 && o.RateHz == 0:
		return nil, fmt.Errorf("%w: %q lists the beats' sample numbers; %s", source.ErrRate, name, source.RateHint)
	case unitS == 0:
		return nil, fmt.Errorf("%q only rises, and at %.6g Hz its steps are not beat intervals; check the rate", name, cmp.Or(t.rateHz, o.RateHz))
	case assumed != "" && !(unitS == 1 && strings.Contains(source.Words(name), "time")):
		t.guessed = cmp.Or(unitNames[unitS], "samples")
		t.warnf("%q only rises, and is taken as the beats' %s", name, assumed)
	}
	if t.rows > source.MaxBeats {
		return nil, errTooManyBeats
	}
	times, origin := t.stamps, t.origin
	if i != t.timeColumn {
		var err error
		if times, err = t.column(i); err != nil {
			return nil, err
		}
		origin = 0
	}
	var list []listed
	var endS []float64
	last, zeroS := math.NaN(), 0.0
	for row, v := range times {
		switch atS := (origin + v) * unitS; {
		case math.IsNaN(v), v == last:
			continue
		case v < last:
			return nil, fmt.Errorf("%s: the beat times in %q go backwards; sort them, or split the file there", t.place(row), name)
		case math.IsNaN(last) && (atS < 0 || atS > dayS || t.columns[i].content == stamps):
			zeroS = atS
		case !math.IsNaN(last):
			list = append(list, listed{lengthMS: math.Round((v-last)*unitS*1e9) / 1e6, row: row})
			endS = append(endS, atS-zeroS)
		}
		last = v
	}
	if len(list) == 0 {
		return nil, errNoSamples
	}
	f := &source.File{Format: t.format, DurationS: endS[len(endS)-1], Channels: make([]source.Channel, 1)}
	return f, t.offerIntervals(f, 0, name, list, endS)
}
