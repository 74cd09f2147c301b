package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/textfile"
)

const headerSearchRows = 50

// grid is a sheet's non-empty rows, each without its trailing empty cells.
type grid struct {
	rows     []Row
	cells    int
	mark     textfile.Mark // of numbers such as 1,234, where their column does not tell
	warnings []string

	separator rune   // of text
	sheet     string // of a workbook
}

func (g *grid) add(line int, cells []string) error {
	for i := range cells {
		cells[i] = trim(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) > 0 {
		g.rows = append(g.rows, Row{line, cells})
	}
	if g.cells += len(cells); len(cells) > maxColumns || g.cells > maxCells {
		return fmt.Errorf("line %d: the table is over the limit of %d columns or %d cells", line, maxColumns, maxCells)
	}
	return nil
}

func filled(cells []string) int {
	n := 0
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// header is the index of the likeliest header row, and a score to compare
// with other readings of the file. A `file` cell counts most, then `subject`,
// then width; the first of equals wins.
func (g *grid) header() (index, score int) {
	top := g.rows[:min(len(g.rows), headerSearchRows)]
	widest := 0
	for _, row := range top {
		widest = max(widest, filled(row.Cells))
	}
	for i, row := range top {
		has := func(name string) bool {
			return slices.ContainsFunc(row.Cells, func(cell string) bool { return fold(cell) == name })
		}
		s := min(filled(row.Cells), widest/2+1)
		if has("file") {
			s += 4 * maxColumns
		}
		if has("subject") {
			s += 2 * maxColumns
		}
		if s > score {
			index, score = i, s
		}
	}
	return index, score
}

func (g *grid) table() (*Table, error) {
	if len(g.rows) == 0 {
		return nil, errors.New("the table is empty; it needs a header row and a row for each recording")
	}
	at, _ := g.header()
	header, body := g.rows[at], g.rows[at+1:]
	if len(body)*len(header.Cells) > maxCells {
		return nil, fmt.Errorf("the table is over the limit of %d cells", maxCells)
	}
	t := &Table{Warnings: g.warnings}
	kept, err := t.nameColumns(header, body)
	if err != nil {
		return nil, err
	}
	for i, row := range body {
		if slices.Equal(row.Cells, header.Cells) || i == 0 && isUnitsRow(header, row) || isComment(row, header) {
			continue
		}
		if i == len(body)-1 && isSummary(row, header) {
			t.Warnings = append(t.Warnings, fmt.Sprintf("line %d is taken as a summary row and is left out", row.Line))
			continue
		}
		if len(row.Cells) > len(header.Cells) {
			return nil, fmt.Errorf("line %d has %d cells, but the header on line %d names %d columns; name every column, and put quotes round a cell that holds the separator, such as a decimal comma",
				row.Line, len(row.Cells), header.Line, len(header.Cells))
		}
		cells := lists.Map(kept, func(from int) string { return cellAt(row, from) })
		t.Rows = append(t.Rows, Row{row.Line, cells})
	}
	t.rewriteNumbers(g.mark)
	return t, nil
}

func cellAt(row Row, i int) string {
	if i < len(row.Cells) {
		return row.Cells[i]
	}
	return ""
}

func isComment(row, header Row) bool {
	return len(row.Cells) == 1 && len(header.Cells) > 1 && (strings.HasPrefix(row.Cells[0], "#") || row.Cells[0] == "```")
}

// isSummary recognises a row such as "Total" that names no file.
func isSummary(row, header Row) bool {
	file := slices.IndexFunc(header.Cells, func(name string) bool { return fold(name) == "file" })
	return slices.Contains([]string{"total", "sum", "mean", "average"}, fold(row.Cells[0])) && (file <= 0 || cellAt(row, file) == "")
}

// nameColumns sets t.Columns and returns their places in the sheet. Columns with no name are left out.
func (t *Table) nameColumns(header Row, body []Row) ([]int, error) {
	var kept []int
	for i, name := range header.Cells {
		if name == "" {
			if slices.ContainsFunc(body, func(row Row) bool { return cellAt(row, i) != "" }) {
				t.Warnings = append(t.Warnings, fmt.Sprintf("column %d has no name on line %d and is ignored", i+1, header.Line))
			}
			continue
		}
		if _, taken := t.Column(name); taken {
			return nil, fmt.Errorf("line %d: two columns are named %q; rename one", header.Line, name)
		}
		t.Columns, kept = append(t.Columns, name), append(kept, i)
	}
	return kept, nil
}

// isUnitsRow recognises a row with no number, that names no file or subject
// and holds a unit.
func isUnitsRow(header, row Row) bool {
	for i, cell := range row.Cells {
		_, isNumber := textfile.Either.Parse(cell)
		if isNumber || isIdentifier(cellAt(header, i)) && cell != "" && !textfile.IsUnit(cell) {
			return false
		}
	}
	return slices.ContainsFunc(row.Cells, textfile.IsUnit) && (slices.ContainsFunc(header.Cells, isIdentifier) ||
		!slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" && !textfile.IsUnit(cell) }))
}

func isIdentifier(column string) bool { return fold(column) == "file" || fold(column) == "subject" }

// rewriteNumbers spells numbers with a decimal point and no grouping. A column
// that does not show its decimal mark takes that of the others, or else fallback.
func (t *Table) rewriteNumbers(fallback textfile.Mark) {
	marks, shown := make([]textfile.Mark, len(t.Columns)), map[textfile.Mark]bool{}
	column := make([]string, len(t.Rows))
	for c, name := range t.Columns {
		for r, row := range t.Rows {
			column[r] = row.Cells[c]
		}
		if !isIdentifier(name) {
			marks[c] = textfile.ColumnMark(column)
			shown[marks[c]] = true
		}
	}
	switch {
	case shown[textfile.Comma] && !shown[textfile.Point]:
		fallback = textfile.Comma
	case shown[textfile.Point] && !shown[textfile.Comma]:
		fallback = textfile.Point
	}
	for c, mark := range marks {
		if !isIdentifier(t.Columns[c]) {
			t.rewriteColumn(c, mark, fallback, len(shown) == 1 && shown[textfile.Either])
		}
	}
}

func (t *Table) rewriteColumn(c int, mark, fallback textfile.Mark, guessed bool) {
	if mark == textfile.Either {
		mark = fallback
	}
	for _, row := range t.Rows {
		cell, m := row.Cells[c], mark
		if guessed && !strings.Contains(cell, ",") {
			m = textfile.Point
		}
		number, ok := m.Rewrite(cell)
		if !ok {
			continue
		}
		if guessed && textfile.Doubtful(cell) {
			t.Warnings = append(t.Warnings, fmt.Sprintf("line %d: %q in column %q is read as %s, though its comma could mark decimals or thousands; write it without a comma", row.Line, cell, t.Columns[c], number))
		}
		row.Cells[c] = number
	}
}
