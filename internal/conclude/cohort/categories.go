package cohort

import (
	"cmp"
	"slices"
	"strings"

	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/sheet"
	"reproduce/internal/study/spec"
	"reproduce/internal/textfile"
)

// HasColumn reports whether the subjects table has a column.
func (c *Cohort) HasColumn(name string) bool {
	return slices.ContainsFunc(c.Recordings, func(r plan.Row) bool { _, ok := r.Variable(name); return ok })
}

// VariesWithin reports whether a column differs between the recordings of any one subject.
func (c *Cohort) VariesWithin(column string) bool {
	for _, rows := range c.rows {
		first := ""
		for _, i := range rows {
			if cell, _ := c.Recordings[i].Variable(column); !sheet.Blank(cell) {
				if first = cmp.Or(first, cell); !strings.EqualFold(cell, first) {
					return true
				}
			}
		}
	}
	return false
}

// Levels lists a column's categories in order, whatever their letter case. It is
// nil if any cell is a number: one stray unit must not turn weights into categories.
func (c *Cohort) Levels(column string) []string {
	var levels []string
	for _, r := range c.Recordings {
		cell, _ := r.Variable(column)
		if sheet.Blank(cell) {
			continue
		}
		if _, isNumber := textfile.Number(cell); isNumber {
			return nil
		}
		if level, known := spec.Find(cell, levels); !known {
			levels = append(levels, level)
		}
	}
	slices.SortFunc(levels, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	return levels
}

// indicator is 1 for each subject whose variable has the level, and 0 for those with another.
func (c *Cohort) indicator(q spec.Query, level string) (Values, error) {
	return c.each(q, func(subject results.Subject) (x float64, warning, absent string) {
		var own []string
		for _, i := range c.rows[subject.Name] {
			r := c.Recordings[i]
			cell, _ := r.Variable(q.Measure)
			if _, known := spec.Find(cell, own); !known && !sheet.Blank(cell) && (q.Condition == "" || r.Conditions.Has(q.Condition)) {
				own = append(own, cell)
			}
		}
		switch _, has := spec.Find(level, own); {
		case len(own) == 0:
			return 0, "", "the subjects table gives no " + q.Measure
		case len(own) > 1:
			return 0, "", q.Measure + " is both " + own[0] + " and " + own[1]
		case has:
			return 1, "", ""
		}
		return 0, "", ""
	})
}
