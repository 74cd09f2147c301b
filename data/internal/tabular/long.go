package tabular

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/internal/lists"
	"reproduce/internal/median"
	"reproduce/internal/textfile"
)

// A long table has the rows of several signals in turn, and a column of words that tells them apart.

var (
	kindColumnName = regexp.MustCompile(`^(channel|lead|variable|metric|parameter|modality)( name)?$`)
	// variabilityName is what some watches call their beat intervals.
	variabilityName = regexp.MustCompile(`^(hrv|heart rate variability)$`)
	activityName    = regexp.MustCompile(`\b(steps?|calories|distance|speed|cadence)\b`)
)

// rowKind is one label of such a column, among the file's first lines.
type rowKind struct {
	label  string
	values []float64 // of the table's first column of values
	kind   source.Kind
	signal bool // whether the label names one
}

func (k *rowKind) judge() {
	parts := source.Parts(k.label)
	named := column{name: k.label}
	switch isBeatList := named.namesIntervals() || named.hintsAtIntervals() || variabilityName.MatchString(parts); {
	case isBeatList && intervalUnitMS(present(k.values)) > 0:
		k.kind = source.Intervals
	case isBeatList:
		k.kind, k.signal = source.Other, true
	default:
		k.kind = source.KindOf(k.label, "")
	}
	// V labels beats too, and II a stage of sleep.
	isLead := k.kind == source.ECG && len(k.label) <= len("III") && !slices.Contains([]string{"ecg", "ekg"}, parts)
	k.signal = k.signal || k.kind != source.Other && !isLead || source.IsOtherSignal(k.label, "") || activityName.MatchString(parts)
}

// kindsIn lists the labels in column i, the commonest first, if they tell signals apart.
// Those of beats or conditions do not: they name no signals, or seldom change.
func (l *layout) kindsIn(i, valueColumn int, rows [][]string) []rowKind {
	const fewestTurns, mostKinds = 6, 64
	var kinds []rowKind
	turns, last, unlabelled := 0, -1, 0
	for _, row := range rows {
		label := cellAt(row, i)
		if isMissing(label) {
			unlabelled++
			continue
		}
		at := slices.IndexFunc(kinds, func(k rowKind) bool { return k.label == label })
		if at < 0 {
			if at, kinds = len(kinds), append(kinds, rowKind{label: label}); at == mostKinds {
				return nil
			}
		}
		if v, ok := l.columns[valueColumn].value(cellAt(row, valueColumn)); ok && !math.IsNaN(v) {
			kinds[at].values = append(kinds[at].values, v)
		}
		if at != last {
			turns, last = turns+1, at
		}
	}
	if turns <= fewestTurns || 10*unlabelled > len(rows) { // Most rows of a column of events are empty.
		return nil
	}
	signals, lowest, highest := 0, math.Inf(1), 0.0
	for k := range kinds {
		if kinds[k].judge(); kinds[k].signal {
			signals++
		}
		if len(kinds[k].values) > 0 {
			level := median.Upper(lists.Map(kinds[k].values, math.Abs))
			lowest, highest = min(lowest, level), max(highest, level)
		}
	}
	// Conditions named after a signal, as "ECG rest" and "ECG tilt", last long and keep its level.
	mingled, unlike := 10*turns > len(rows), highest > 3*lowest
	if signals > 1 && (mingled || unlike) || signals == 1 && mingled && unlike || mingled && kindColumnName.MatchString(source.Words(l.columns[i].name)) {
		slices.SortStableFunc(kinds, func(a, b rowKind) int { return len(b.values) - len(a.values) })
		return kinds
	}
	return nil
}

// chooseKind takes the kind that the user named, or else the first that has beats to give.
func chooseKind(kinds []rowKind, asked string) int {
	at := slices.IndexFunc(kinds, func(k rowKind) bool { return asked != "" && source.Answers(k.label, "", asked) })
	for _, wanted := range []source.Kind{source.Pulse, source.ECG, source.Intervals} {
		if at < 0 {
			at = slices.IndexFunc(kinds, func(k rowKind) bool { return k.kind == wanted })
		}
	}
	if at < 0 { // The values must then keep pace with the time, like any unnamed intervals.
		at = slices.IndexFunc(kinds, func(k rowKind) bool {
			return !k.signal && intervalUnitMS(present(k.values)) > 0 && beatToBeat(k.values)
		})
	}
	return at
}

// keepOneKind narrows a long table to the rows of one signal, and leaves any other table as it is.
func (l *layout) keepOneKind(lines lineSource, head []string, o Options) (lineSource, error) {
	var valueColumns []int // other than clocks and counters
	for i, c := range l.columns {
		if _, isTime := c.timeUnitS(); c.content == numbers && !c.ignored && !isTime {
			valueColumns = append(valueColumns, i)
		}
	}
	if l.format != plainFormat || !slices.ContainsFunc(l.columns, func(c column) bool { return c.content == words }) {
		return lines, nil
	}
	valueColumns = slices.DeleteFunc(valueColumns, func(i int) bool { return climbs(l.columns[i].steps()) })
	if len(valueColumns) == 0 {
		return lines, nil
	}
	var rows [][]string
	for _, line := range head[l.skipLines:] {
		if row := split(nil, line, l.separator); !isComment(line) && contentOf(cellAt(row, valueColumns[0])) == numbers {
			rows = append(rows, row)
		}
	}
	for i, c := range l.columns {
		if c.content != words || c.ignored {
			continue
		}
		if kinds := l.kindsIn(i, valueColumns[0], rows); kinds != nil {
			return l.narrow(lines, i, valueColumns, kinds, o)
		}
	}
	return lines, nil
}

func (l *layout) narrow(lines lineSource, labelColumn int, valueColumns []int, kinds []rowKind, o Options) (lineSource, error) {
	const mostListed = 8
	found := fmt.Sprintf("%q shows that the rows are of several kinds (%s)", l.columns[labelColumn].name,
		strings.Join(lists.Map(kinds[:min(len(kinds), mostListed)], func(k rowKind) string { return fmt.Sprintf("%.40s", k.label) }), ", "))
	at := chooseKind(kinds, o.IntervalColumn)
	if at < 0 {
		return nil, fmt.Errorf("%s, and none is a pulse wave, an ECG or beat intervals; save the rows of one such signal to a file of their own", found)
	}
	kept, headerLines, separator := kinds[at], l.skipLines, l.separator
	narrowed := func(visit func(int, string) error) error {
		var cells []string
		seen := 0
		return lines(func(number int, line string) error {
			cells = split(cells, line, separator)
			if seen++; seen > headerLines && textfile.String([]byte(cellAt(cells, labelColumn))) != kept.label {
				return nil
			}
			return visit(number, line)
		})
	}
	for i, c := range l.columns {
		if l.columns[i] = (column{unit: c.unit, ignored: i == labelColumn}); c.named {
			l.columns[i].name = c.name
		}
	}
	for _, i := range valueColumns {
		if c := &l.columns[i]; len(valueColumns) == 1 {
			c.name, c.kind = kept.label, kept.kind
		} else {
			c.name = kept.label + " " + cmp.Or(c.name, fmt.Sprint(i+1))
		}
	}
	l.warnf("%s; only those of %s are read, so save any other to a file of its own", found, kept.label)
	head, _, err := readHead(narrowed)
	if err != nil {
		return nil, err
	}
	return narrowed, l.sniff(head)
}
