package tabular

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/data/internal/waveform"
	"reproduce/internal/lists"
	"reproduce/internal/textfile"
)

// content is what a cell, or most of a column, holds.
type content int

const (
	nothing content = iota
	numbers
	stamps
	words
)

func contentOf(cell string) content {
	if isMissing(cell) {
		return nothing
	}
	if _, ok := textfile.Either.Parse(cell); ok {
		return numbers
	}
	if isStamp(cell) {
		return stamps
	}
	if isPacket(cell) {
		return numbers
	}
	return words
}

type column struct {
	name, unit string
	named      bool
	kind       source.Kind // if the device's header tells
	content    content
	mark       textfile.Mark
	ignored    bool
	counts     bool     // numbers the samples
	packets    bool     // a cell may hold several intervals
	head       []string // its cells among the file's first lines
}

// layout says where a file's samples are. A recogniser fills in what the
// device's header states, and sniff works out the rest.
type layout struct {
	format        string
	separator     byte
	skipLines     int // before the first row of samples
	columns       []column
	header        []string // the row of names, in case it comes again
	rateHz        float64
	start         source.DayTime // of the first row
	mark          textfile.Mark
	inTicks       bool                        // intervals with no unit of their own are in 1/1024 s
	rateIsDefault bool                        // so it may only count rows
	blockFormat   *blockFormat                // if more header lines may come between the rows
	rewrite       func(lineSource) lineSource // makes a table of lines that are not one
	notePrefix    *regexp.Regexp              // is no part of a comment
	counterColumn int                         // or -1
	noTime        bool                        // no column is to be used as time
	pulseName     *regexp.Regexp              // matches this device's optical channels
	unread        string                      // why a column of what look like numbers is left out
	warnings      []string
	guessed       string // as in source.File
}

func (l *layout) warnf(format string, args ...any) {
	l.warnings = lists.Add(l.warnings, fmt.Sprintf(format, args...))
}

var errNoSamples = errors.New("no column of numbers was found; a recording needs one sample on each line, below any header")

func (l *layout) sniff(head []string) error {
	lines := head[min(l.skipLines, len(head)):]
	if l.separator == 0 {
		if err := l.chooseSeparator(lines); err != nil {
			return err
		}
	}
	rows := make([][]string, len(lines))
	for i, line := range lines {
		if rows[i] = split(nil, line, l.separator); width(rows[i]) > source.MaxChannels+1 {
			return fmt.Errorf("line %d has more than the limit of %d columns", l.skipLines+i+1, source.MaxChannels)
		}
		if isComment(line) || l.blockFormat != nil && width(rows[i]) > 0 && l.blockFormat.isHeader(rows[i]) {
			rows[i] = nil
		}
	}
	shape := shapeOf(rows, numbers)
	if len(shape) == 0 { // Beats may be listed by the clock.
		shape = shapeOf(rows, stamps)
	}
	start := slices.IndexFunc(rows, shape.fits)
	if start < 0 {
		return errNoSamples
	}
	if l.columns == nil {
		var err error
		if start, err = l.readNames(lines, rows, start, shape); err != nil {
			return err
		}
	} else if l.blockFormat == nil {
		start = 0
	}
	for start > 0 && isMissingRow(lines[start-1], rows[start-1]) && !allUnits(rows[start-1]) {
		start--
	}
	// A serial log often opens and ends in the middle of a line.
	if l.columns == nil && len(rows[start]) < len(shape) && len(rows) > start+minRowsToJitter && packetWidth(rows[start+1:], shape) == 0 && shape.fits(rows[start]) {
		start++
	}
	if n := len(rows); n > start+minRowsToJitter && len(rows[n-1]) < len(shape) {
		rows = rows[:n-1]
	}
	l.skipLines += start
	l.describeColumns(rows[start:], shape)
	return nil
}

// isMissingRow tells a row of missing samples, such as NaN or "", from an empty line.
func isMissingRow(line string, cells []string) bool {
	if len(cells) == 1 && strings.TrimSpace(line) == `""` {
		return true
	}
	return width(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !isMissing(cell) })
}

// body returns the later half of the lines that hold anything, where titles cannot be.
func body[T any](all []T, holds func(T) bool) []T {
	kept := slices.DeleteFunc(slices.Clone(all), func(line T) bool { return !holds(line) })
	return kept[max(len(kept)/2, len(kept)-300):]
}

var decimalComma = regexp.MustCompile(`^\s*[-+−]?\d+(,\d+([eE][-+]?\d+)?)?\s*$`)

// chooseSeparator takes the first that splits most lines into cells that hold a number.
func (l *layout) chooseSeparator(lines []string) error {
	sample := body(lines, func(line string) bool { return strings.ContainsAny(line, "0123456789") && !isComment(line) })
	share := func(test func(string) bool) float64 {
		return float64(len(slices.DeleteFunc(slices.Clone(sample), func(line string) bool { return !test(line) }))) / float64(len(sample))
	}
	l.separator = singleColumn
	packets := headsPackets(cellAt(lines, 0))
	for _, separator := range []byte{'\t', ';', '|', ',', spaces} {
		if separator == ',' && !packets && share(spacedDecimalCommas) > 0.9 {
			continue
		}
		if separator != ',' && packets && !strings.Contains(lines[0], string(separator)) {
			continue
		}
		if share(func(line string) bool {
			cells := split(nil, line, separator)
			return len(cells) > 1 && slices.ContainsFunc(cells, func(cell string) bool { return contentOf(cell) == numbers })
		}) >= 0.5 {
			l.separator = separator
			break
		}
	}
	if l.separator == ',' && share(decimalComma.MatchString) > 0.98 {
		return l.settleComma(lines, sample)
	}
	return nil
}

// headsPackets is true of "time,rr", below which other marks may part a cell's intervals.
func headsPackets(line string) bool {
	cells := split(nil, line, ',')
	return len(cells) > 1 && slices.ContainsFunc(cells, isIntervalName)
}

// spacedDecimalCommas is true of "0,5 1,25", and not of "0, 5" or "0,5".
func spacedDecimalCommas(line string) bool {
	cells := strings.Fields(line)
	return len(cells) > 1 && !slices.ContainsFunc(cells, func(cell string) bool { return !decimalComma.MatchString(cell) && !isMissing(cell) })
}

var (
	onlyDecimal = regexp.MustCompile(`^\s*[-−]0,|,0\d`)
	onlyInteger = regexp.MustCompile(`,\s*[^\s\d]|[^\s\d]\s*,`)
)

// settleComma decides whether lines like "512,25" are one number or two.
func (l *layout) settleComma(lines, sample []string) error {
	first := slices.IndexFunc(lines, decimalComma.MatchString)
	above := slices.DeleteFunc(slices.Clone(lines[:first]), func(line string) bool { return strings.Trim(line, " \t,") == "" })
	whole, fraction := aroundComma(sample)
	switch named := len(above) > 0 && !isComment(above[len(above)-1]); {
	case len(sample) >= 100 && slices.Max(whole)-slices.Min(whole) > 10 && waveform.Autocorrelation(fraction, 1) > 0.9 && waveform.Repeats(whole) < 0.5: // No fraction is so smooth.
	case len(l.columns) > 1, len(above) > 0 && width(split(nil, above[len(above)-1], ',')) == 2, slices.ContainsFunc(lines[first:], hasIntegersOnly):
	case !named && len(l.columns) == 0 && len(sample) >= 10 && steady(differences(whole)): // time, then a value
	case len(l.columns) == 1, named, slices.ContainsFunc(sample, onlyDecimal.MatchString):
		l.separator = singleColumn
	default:
		return fmt.Errorf("line %d: %q could be two columns or one number with a decimal comma; add a first line that names the columns",
			l.skipLines+first+1, lines[first])
	}
	return nil
}

func aroundComma(lines []string) (before, after []float64) {
	before, after = make([]float64, len(lines)), make([]float64, len(lines))
	for i, line := range lines {
		a, b, _ := strings.Cut(line, ",")
		before[i], _ = textfile.Number(a)
		after[i], _ = textfile.Number(b)
	}
	return before, after
}

// hasIntegersOnly is true of "3,-4", which no decimal comma explains.
func hasIntegersOnly(line string) bool {
	a, b, _ := strings.Cut(line, ",")
	return onlyInteger.MatchString(line) && contentOf(strings.TrimSpace(a)) == numbers && contentOf(strings.TrimSpace(b)) == numbers
}

// shape is the content of each column.
type shape []content

// shapeOf goes by the rows that hold some content.
func shapeOf(rows [][]string, holding content) shape {
	var votes [][words + 1]int
	for _, row := range body(rows, func(row []string) bool {
		return slices.ContainsFunc(row, func(cell string) bool { return contentOf(cell) == holding })
	}) {
		for i, cell := range row[:width(row)] {
			if i == len(votes) {
				votes = append(votes, [words + 1]int{})
			}
			votes[i][contentOf(cell)]++
		}
	}
	s := make(shape, len(votes))
	for i, count := range votes {
		count[nothing] = 0
		s[i] = content(slices.Index(count[:], slices.Max(count[:])))
	}
	return s
}

// fits reports whether a row is one of samples.
func (s shape) fits(row []string) bool {
	found := false
	for i, want := range s {
		got := contentOf(cellAt(row, i))
		if (want == numbers || want == stamps) && got != want && got != nothing {
			return false
		}
		found = found || want == got && (got == numbers || got == stamps && !slices.Contains(s, numbers))
	}
	return found
}

// dressedNumber matches "(0.5)", "0.5-" and "8 ms".
var dressedNumber = regexp.MustCompile(`^\(?-?[\d.,]+ ?\D{1,4}$`)

// describeColumns settles each column's content, default name and decimal mark.
func (l *layout) describeColumns(rows [][]string, s shape) {
	if l.columns == nil {
		widest := len(s)
		for _, row := range rows {
			if s.fits(row) {
				widest = max(widest, width(row))
			}
		}
		l.columns = make([]column, widest)
		if n := packetWidth(rows, s); n > 0 {
			l.columns = l.columns[:n]
			l.columns[n-1].packets = true
		}
	}
	shown := map[textfile.Mark]bool{}
	for i := range l.columns {
		c := &l.columns[i]
		if c.named = c.name != ""; !c.named {
			c.name = fmt.Sprintf("column %d", i+1)
		}
		if l.pulseName != nil && l.pulseName.MatchString(c.name) {
			c.kind = source.Pulse
		}
		for _, row := range rows {
			if cell := cellAt(row, i); !isMissing(cell) {
				c.head = append(c.head, cell)
			}
		}
		if i < len(s) {
			c.content = s[i]
		}
		if c.content != numbers && personal.MatchString(c.name+":") {
			c.ignored = true
		}
		if c.content == words && !c.ignored && len(c.head) > 0 && dressedNumber.MatchString(c.head[len(c.head)-1]) && len(c.head) > len(rows)/2 {
			c.ignored = true
			l.unread = fmt.Sprintf("%q is left out, since cells such as %.40q are not plain numbers", c.name, c.head[len(c.head)-1])
			l.warnf("%s", l.unread)
		}
		if c.content == numbers {
			c.mark = cmp.Or(c.mark, textfile.ColumnMark(c.head))
			shown[c.mark] = true
		}
	}
	if shown[textfile.Point] != shown[textfile.Comma] {
		l.mark = textfile.Point
		if shown[textfile.Comma] {
			l.mark = textfile.Comma
		}
	}
	for i := range l.columns {
		c := &l.columns[i]
		c.mark = cmp.Or(c.mark, l.mark)
		if at := slices.IndexFunc(c.head, textfile.Doubtful); c.mark == textfile.Either && c.content == numbers && at >= 0 && (!c.namesIntervals() || !isPacket(c.head[at])) {
			l.warnf("the comma in %q is read as a decimal mark, though it could mark thousands; save %q without thousands separators if it does", c.head[at], c.name)
		}
	}
}
