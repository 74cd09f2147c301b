package frozen

import (
	"fmt"
	"slices"

	"reproduce/internal/plan"
	"reproduce/internal/sheet"
	"reproduce/internal/study/spec"
)

// Table is a lab's subjects table. A cell that was withheld is null.
type Table struct {
	SHA256  string      `json:"sha256"`
	Columns []string    `json:"columns"`
	Rows    [][]*string `json:"rows"`
}

// tableOf is a lab's subjects table. Of the rows that the cohort leaves out it keeps just what shows why.
func tableOf(c *plan.Cohort) *Table {
	if c.Dataset != "" {
		return nil
	}
	t := &Table{SHA256: c.Inputs[0].SHA256, Columns: c.Table.Columns}
	needed := append(c.Where.Columns(), "file", "subject", "group", "condition")
	for _, row := range c.Table.Rows {
		kept, _ := c.Where.Match(func(column string) (string, bool) { // planning has told of any fault
			i, ok := c.Table.Column(column)
			return row.Cells[i], ok
		})
		cells := make([]*string, len(t.Columns))
		for i, column := range t.Columns {
			if _, needs := spec.Find(column, needed); column != "" && (kept || needs) {
				cells[i] = &row.Cells[i]
			}
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

// Sheet is the table with its withheld cells empty.
func (t *Table) Sheet() *sheet.Table {
	s := &sheet.Table{Columns: t.Columns}
	for i, row := range t.Rows {
		cells := make([]string, len(t.Columns))
		for j, cell := range row[:min(len(row), len(cells))] {
			if cell != nil {
				cells[j] = *cell
			}
		}
		s.Rows = append(s.Rows, sheet.Row{Line: i + 2, Cells: cells})
	}
	return s
}

// Decides is an error if a cohort's where turns on a cell that was withheld.
func (t *Table) Decides(where spec.Where) (err error) {
	s := t.Sheet()
	for i := 0; i < len(s.Rows) && err == nil; i++ {
		_, _ = where.Match(func(column string) (string, bool) { // planning tells of any fault
			j, ok := s.Column(column)
			if ok && (j >= len(t.Rows[i]) || t.Rows[i][j] == nil) {
				err = fmt.Errorf("where reads %s, which was not stored for the rows that were left out; keep the earlier test first, and add yours after it with and", column)
			}
			return s.Rows[i].Cells[j], ok
		})
	}
	return err
}

// sameCells ignores how the table's file was saved.
func (t *Table) sameCells(other *Table) bool {
	return t == nil || other != nil && slices.Equal(t.Columns, other.Columns) &&
		slices.EqualFunc(t.Sheet().Rows, other.Sheet().Rows, func(a, b sheet.Row) bool { return slices.Equal(a.Cells, b.Cells) })
}
