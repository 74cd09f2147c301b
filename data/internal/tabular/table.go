package tabular

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/internal/textfile"
)

// keptValues bounds the values of all columns together that are kept for judging their content.
const keptValues = 1 << 18

// table is a file whose layout is known. It is read once to check it and time
// its rows, and again for each channel, so only one channel is ever in memory.
type table struct {
	*layout
	lines      lineSource
	series     []Series // in place of lines, where the numbers are in memory
	timeColumn int

	rows      int
	stamps    []float64   // from the first, in the time column's unit
	origin    float64     // the first stamp
	first     [][]float64 // each column's first values
	filled    []bool      // whether a column has any number
	notes     []note
	blocks    []block
	counter   counter
	emptyRows int // between rows of samples
	emptyLine int
}

// note is a text cell that differs from the one above it.
type note struct {
	row  int
	text string
}

// eachRow passes each row below the header to visit, the blocks' header lines to
// header, and timed remarks to remark. The last two may be nil. Empty lines have no cells.
func (t *table) eachRow(visit, header func(line int, cells []string) error, remark func(line int, cells []string)) error {
	var cells []string
	seen := 0
	return t.lines(func(number int, line string) error {
		if seen++; seen <= t.skipLines && t.blockFormat == nil || isComment(line) {
			return nil
		}
		cells = split(cells, line, t.separator)
		switch n := width(cells); {
		case n > 0 && t.blockFormat != nil && t.blockFormat.isHeader(cells) && header != nil:
			return header(number, cells)
		case seen <= t.skipLines, n > 0 && t.blockFormat != nil && t.blockFormat.isHeader(cells):
			return nil
		case n == 0 && !isMissingRow(line, cells):
			return visit(number, nil)
		case n > 0 && n == width(t.header) && slices.Equal(cells[:n], t.header[:n]):
			return nil
		case t.header == nil && isMessage(line):
			if header != nil {
				return header(number, nil)
			}
			return nil
		case t.isRemark(cells):
			if remark != nil {
				remark(number, cells)
			}
			return nil
		}
		return visit(number, t.joinPacket(cells))
	})
}

// scanner is the state of the first pass.
type scanner struct {
	*table
	clock               stampReader
	values              []float64
	lastText            []string
	empties             int  // since the last row of samples
	short               bool // whether the last row lacks cells
	footer              error
	footerAt            int
	messages, messageAt int
	remarks, remarkAt   int
}

const maxFooterLines = 20

// scan checks every cell. Lines of text after the last samples are a footer;
// anywhere else they are a fault.
func (t *table) scan() error {
	n := len(t.columns)
	t.first, t.filled = make([][]float64, n), make([]bool, n)
	s := &scanner{table: t, values: make([]float64, n), lastText: make([]string, n)}
	if t.timeColumn >= 0 {
		s.clock = t.columns[t.timeColumn].stampReader()
	}
	if err := t.eachRow(s.visit, s.visitHeader, s.visitRemark); err != nil {
		return err
	}
	if n := len(t.stamps); s.short && n > 2 && t.stamps[n-1] < t.stamps[n-2] { // The log ends in the middle of a stamp.
		t.rows, t.stamps = n-1, t.stamps[:n-1]
	}
	if s.messages > 0 {
		t.warnf("lines of words among the samples are skipped (%d, the first on line %d); write NaN in those that stand for missing samples", s.messages, s.messageAt)
	}
	if s.remarks > 0 {
		t.warnf("rows with a time and words in place of numbers are read as annotations (%d, the first on line %d)", s.remarks, s.remarkAt)
	}
	if s.footer != nil {
		t.warnf("the lines from %d on are not samples, and are left out", s.footerAt)
	}
	t.origin = float64(s.clock.firstWhole) + s.clock.firstFraction
	return nil
}

// visitHeader takes a block's header line, or with no cells a device's message.
func (s *scanner) visitHeader(line int, cells []string) error {
	if cells == nil {
		s.messages, s.messageAt = s.messages+1, cmp.Or(s.messageAt, line)
	} else if err := s.noteHeader(cells); err != nil {
		return fmt.Errorf("line %d: %w", line, err)
	}
	return nil
}

func (s *scanner) visit(line int, cells []string) error {
	if cells == nil {
		if s.empties++; s.emptyRows == 0 && s.empties == 1 {
			s.emptyLine = line
		}
		return nil
	}
	stamp, err := s.parse(line, cells)
	switch {
	case s.footer != nil && (err == nil || line > s.footerAt+maxFooterLines):
		return s.footer
	case err != nil && s.footer == nil:
		s.footer, s.footerAt = err, line
		return nil
	case err != nil:
		return nil
	}
	if s.rows > 0 {
		s.emptyRows += s.empties
	}
	s.empties, s.short = 0, len(cells) < len(s.columns)
	if s.timeColumn >= 0 {
		s.stamps = append(s.stamps, stamp)
	} else if i := s.counterColumn; i >= 0 {
		count, _ := s.columns[i].value(cellAt(cells, i))
		s.counter.see(s.rows, count)
	}
	for i, v := range s.values {
		s.filled[i] = s.filled[i] || !math.IsNaN(v)
		if s.rows < keptValues/len(s.values) {
			s.first[i] = append(s.first[i], v)
		}
		s.noteText(i, cellAt(cells, i))
	}
	s.rows++
	return nil
}

// parse fills s.values and returns the row's stamp. A row without one repeats the last.
func (s *scanner) parse(line int, cells []string) (stamp float64, err error) {
	if n := width(cells); n > len(s.columns) && slices.ContainsFunc(cells[len(s.columns):], func(cell string) bool { return contentOf(cell) == numbers }) {
		return 0, s.tooManyCells(line, n, len(s.columns))
	}
	if len(s.stamps) > 0 {
		stamp = s.stamps[len(s.stamps)-1]
	}
	for i := range s.columns {
		c, cell := &s.columns[i], cellAt(cells, i)
		var ok bool
		s.values[i] = math.NaN()
		switch {
		case i == s.timeColumn && !isMissing(cell):
			if stamp, ok = s.clock.read(cell); !ok {
				return 0, fmt.Errorf("line %d: %s in %q is not a time like those above it", line, quoted(cell, cells), c.name)
			}
		case c.ignored, c.content == words:
		default:
			if s.values[i], ok = c.value(cell); !ok && c.content == nothing && !s.filled[i] {
				c.content = words
			} else if !ok {
				return 0, fmt.Errorf("line %d: %s in %q is not a number; write NaN for a missing sample, and start a remark with #", line, quoted(cell, cells), c.name)
			}
		}
	}
	return stamp, nil
}

// quoted shows a faulty cell, unless its row may identify someone.
func quoted(cell string, row []string) string {
	if personal.MatchString(strings.Join(row, ",")) {
		return "the text"
	}
	return fmt.Sprintf("%.40q", textfile.String([]byte(cell)))
}

// value is NaN for a missing or faulty cell; ok tells them apart. Of a packet it is the first.
func (c *column) value(cell string) (v float64, ok bool) {
	if c.packets {
		if all := c.values(cell); all != nil {
			return all[0], true
		}
	}
	if v, ok = c.mark.Parse(cell); ok {
		return v, true
	}
	return math.NaN(), isMissing(cell)
}

func (s *scanner) noteText(i int, cell string) {
	if s.columns[i].content != words || s.columns[i].ignored || cell == s.lastText[i] {
		return
	}
	s.lastText[i] = strings.Clone(cell)
	if !isMissing(cell) && len(s.notes) <= source.MaxAnnotations {
		if s.notePrefix != nil {
			cell = s.notePrefix.ReplaceAllString(cell, "")
		}
		s.notes = append(s.notes, note{s.rows, textfile.String([]byte(cell))})
	}
}

// eachValue passes a column's values to visit until it returns false.
func (t *table) eachValue(column int, visit func(row int, v float64) bool) error {
	if t.series != nil {
		t.series[column].each(t.rows, visit)
		return nil
	}
	return t.eachCell(column, func(row int, cell string) bool {
		v, _ := t.columns[column].value(cell) // scan has checked it.
		return visit(row, v)
	})
}

func (t *table) eachCell(column int, visit func(row int, cell string) bool) error {
	row := 0
	return t.eachRow(func(_ int, cells []string) error {
		if cells == nil {
			return nil
		}
		if row == t.rows || !visit(row, cellAt(cells, column)) {
			return errStop
		}
		row++
		return nil
	}, nil, nil)
}

// place names the line that holds a row, for a message.
func (t *table) place(row int) string {
	if t.series != nil {
		return fmt.Sprintf("element %d", row+1)
	}
	found := 0
	_ = t.eachRow(func(line int, cells []string) error { // If the file has gone, the line is only wrong.
		if cells != nil {
			if found, row = line, row-1; row < 0 {
				return errStop
			}
		}
		return nil
	}, nil, nil)
	return fmt.Sprintf("line %d", found)
}
