package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/sheet"
	"reproduce/internal/study/spec"
	"reproduce/internal/textfile"
	"reproduce/internal/words"
)

// NotNumbers lists the cells that keep a subject out of a claim, table or figure
// which takes their column for numbers. A column without any number holds categories.
func (c *Cohort) NotNumbers(study *spec.Study) (found []string) {
	for _, column := range numericColumns(study) {
		var cells []string
		numbers := false
		for _, r := range c.Recordings {
			cell, _ := r.Variable(column)
			_, isNumber := textfile.Number(cell)
			if numbers = numbers || isNumber; !isNumber && !sheet.Blank(cell) {
				cells = append(cells, fmt.Sprintf("%q for %s", cell, Shown(r.Name)))
			}
		}
		if numbers && len(cells) > 0 {
			found = append(found, fmt.Sprintf("In %s, %s is %s. That is not a number, so it counts as missing; write the number alone, or leave the cell empty.",
				cmp.Or(Shown(c.Subjects), c.Dataset), column, words.List(cells)))
		}
	}
	return found
}

// numericColumns lists the columns of subjects tables that the study computes with.
func numericColumns(study *spec.Study) []string {
	var names []string
	for _, claim := range study.Claims {
		names = slices.Concat(names, []string{claim.Measure, claim.Expect.With}, claim.Covariate)
	}
	for _, table := range study.Tables {
		names = append(names, table.Covariate...)
		for _, row := range table.Rows {
			names = append(names, row.Measure)
		}
	}
	for _, figure := range study.Figures {
		names = append(names, figure.Measures...)
	}
	slices.Sort(names)
	return slices.CompactFunc(names, strings.EqualFold)
}
