package tabular

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"reproduce/data/internal/source"
)

const timeUnits = `s|secs?|seconds?|ms|msecs?|millis|milli ?sec(?:ond)?s?|[uµμ]s|usecs?|micros|micro ?sec(?:ond)?s?|ns|nanos|nano ?sec(?:ond)?s?|mins?|minutes?`

var (
	timeName = regexp.MustCompile(`^(?:(?:(?:sensor|phone|unix|epoch|device|system|elapsed|relative|rel|local|utc|date|sample|host|beat) ?)?` +
		`(?:time ?stamps?|times|timer|time|ts|t|zeit|temps|tiempo|tempo|tijd|elapsed|x value)(?: ?(?:in )?(` + timeUnits + `))?|(` + timeUnits + `))$`)
	dateText    = regexp.MustCompile(`^\[?\d{1,4}[-/.]\d\d?[-/.]\d{2,4}$`)
	counterName = regexp.MustCompile(`^(|n|i|no|nr|id|idx|index|row|count|counter|frame|point|seq|nseq|beat|samples?( ?(no|number|index))?|unnamed \d+|column \d+)$`)
)

// secondsPer is the length of a time unit, or 0 if unit is not one.
func secondsPer(unit string) float64 {
	unit = strings.ToLower(unit)
	has := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(unit, prefix) })
	}
	if m := tickUnit.FindStringSubmatch(unit); m != nil {
		return 1 / numberOrNaN(m[1])
	}
	switch {
	case slices.Contains([]string{"h", "hour", "hours"}, unit):
		return 3600
	case !isTimeUnit.MatchString(unit):
		return 0
	case has("min"):
		return 60
	case has("ms", "milli"):
		return 1e-3
	case has("u", "µ", "μ", "micro"):
		return 1e-6
	case has("n"):
		return 1e-9
	}
	return 1
}

var (
	isTimeUnit = regexp.MustCompile(`^(` + timeUnits + `)$`)
	tickUnit   = regexp.MustCompile(`^(?:1|s) ?/ ?([1-9]\d{0,8}) ?(?:s|secs?|seconds?)?$`)
)

// timeUnitS reports whether a column's name or content marks it as time, and its unit if stated.
func (c *column) timeUnitS() (unitS float64, isTime bool) {
	m := timeName.FindStringSubmatch(source.Words(c.name))
	switch {
	case c.content == stamps:
		return 1, true
	case c.content == words, m == nil && !strings.Contains(source.Words(c.name), "timestamp"):
		return 0, false
	case secondsPer(c.unit) > 0 || m == nil:
		return c.statedUnitS(), true
	}
	return secondsPer(m[1] + m[2]), true
}

// statedUnitS is the unit of time beside a column's name or at its end, or 0.
func (c *column) statedUnitS() float64 {
	name := source.Words(c.name)
	return cmp.Or(secondsPer(c.unit), secondsPer(name[strings.LastIndexByte(name, ' ')+1:]))
}

// steps returns the differences between the column's first values.
func (c *column) steps() []float64 {
	r := c.stampReader()
	var values []float64
	for _, cell := range c.head {
		if v, ok := r.read(cell); ok {
			values = append(values, v)
		}
	}
	return differences(values)
}

// steady reports whether every step is within a tenth of the first.
func steady(steps []float64) bool {
	return len(steps) > 0 && steps[0] > 0 && share(steps, func(d float64) bool { return math.Abs(d/steps[0]-1) < 0.1 }) == 1
}

// chooseTime returns the column that best tells each row's time, or -1, and
// sets aside the other clocks and the row counters. A device's own counter in a
// stated unit beats a wall clock, which stamps rows as they arrive.
func (l *layout) chooseTime() int {
	best, bestScore, values := -1, 0.0, 0
	for _, c := range l.columns {
		if (c.content == numbers || c.content == nothing && c.named) && !c.ignored {
			values++
		}
	}
	l.counterColumn = slices.IndexFunc(l.columns, func(c column) bool { return c.counts })
	for i := range l.columns {
		c := &l.columns[i]
		if c.content == words && (strings.EqualFold(c.name, "date") || dateText.MatchString(cellAt(c.head, 0))) {
			c.ignored = true
		}
		if c.ignored || c.content == words {
			continue
		}
		steps := c.steps()
		rising, falling := share(steps, func(d float64) bool { return d > 0 }), share(steps, func(d float64) bool { return d < 0 })
		counts := share(steps, func(d float64) bool { return d == 1 }) > 0.98
		unitS, isTime := c.timeUnitS()
		switch alone := c.content == numbers && values == 1; {
		case alone, isTime && falling > 0.2 && len(c.name) <= 2: // T may be a temperature.
			continue
		case !isTime && counts && counterName.MatchString(source.Words(c.name)):
			if c.ignored = true; l.counterColumn < 0 {
				l.counterColumn = i
			}
			continue
		case !isTime && (i > 0 && (c.named || len(l.columns) > 2 || best >= 0 || rising < 1) || len(steps) < 20 || falling > 0 || rising < 0.3 || c.named && (counts || !steady(steps))):
			continue
		}
		c.ignored = true
		score := math.Round(rising*10) + 0.1
		if unitS > 0 {
			score += 0.4
		}
		if unitS > 0 && c.content == numbers {
			score += 0.2
		}
		if score > bestScore && c.content != nothing && !l.noTime {
			best, bestScore = i, score
		}
	}
	if best < 0 && !l.noTime && values > 1 {
		if best = slices.IndexFunc(l.columns, func(c column) bool { return c.mayBeClock() }); best >= 0 {
			l.columns[best].ignored = true
		}
	}
	return best
}

var clockWord = regexp.MustCompile(`\b(ts|time|times|timer|stamps?|clock|ticks?|epoch|uptime|elapsed|utc|unix|zeit|` + timeUnits + `)\b`)

// mayBeClock is true of a column such as "board_ts", wherever it stands: a word
// of its name tells of time, and its values only rise, and do not merely count rows.
func (c *column) mayBeClock() bool {
	if c.ignored || c.content != numbers || !clockWord.MatchString(source.Parts(c.name)) || source.IsOtherSignal(c.name, c.unit) {
		return false
	}
	steps := c.steps()
	if beatWord.MatchString(source.Parts(c.name)) && slices.Contains(steps, 0) { // the latest beat's, held beside a waveform
		return false
	}
	return climbs(steps) && (c.statedUnitS() > 0 || share(steps, func(d float64) bool { return d == 1 }) <= 0.98)
}

// climbs reports whether values keep rising, as no signal does. A packet's rows may share a value.
func climbs(steps []float64) bool {
	const fewestRises = 20
	rises := 0
	for _, d := range steps {
		if d > 0 {
			rises++
		}
	}
	return rises >= fewestRises && share(steps, func(d float64) bool { return d < 0 }) < 0.002
}
