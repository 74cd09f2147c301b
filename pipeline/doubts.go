package pipeline

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/textfile"
	"reproduce/internal/words"
)

// notNumbers lists the cells that keep a subject out of a claim, table or figure
// which takes their column for numbers. A column without any number holds categories.
func notNumbers(study *spec.Study, c *plan.Cohort) (found []string) {
	for _, column := range numericColumns(study) {
		var cells []string
		numbers := false
		for _, r := range c.Recordings {
			cell, _ := r.Variable(column)
			_, isNumber := textfile.Number(cell)
			if numbers = numbers || isNumber; !isNumber && !plan.Blank(cell) {
				cells = append(cells, fmt.Sprintf("%q for %s", cell, plan.Shown(r.Name)))
			}
		}
		if numbers && len(cells) > 0 {
			found = append(found, fmt.Sprintf("In %s, %s is %s. That is not a number, so it counts as missing; write the number alone, or leave the cell empty.",
				cmp.Or(plan.Shown(c.Subjects), c.Dataset), column, words.List(cells)))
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

// identical names the recordings that are copies of one another.
func identical(recordings []results.Recording) (found []string) {
	var contents []string
	names := map[string][]string{}
	for _, r := range recordings {
		content := ""
		for _, input := range r.Inputs {
			// Headers and sidecars differ between copies, or are shared by unlike recordings.
			if extension := strings.ToLower(path.Ext(input.File)); !slices.Contains([]string{".hea", ".vhdr", ".vmrk", ".json"}, extension) && !strings.HasSuffix(input.File, "_events.tsv") {
				content += input.SHA256
			}
		}
		if names[content] == nil {
			contents = append(contents, content)
		}
		if !slices.Contains(names[content], r.Name) {
			names[content] = append(names[content], r.Name)
		}
	}
	for _, content := range contents {
		if content != "" && len(names[content]) > 1 {
			found = append(found, words.List(names[content])+" are identical, and each counts as a recording of its own; keep one, or put the right files in place.")
		}
	}
	return found
}

var digits = regexp.MustCompile(`\d+(\.\d+)?`)

// gathered gives one line for the files that share a warning, whatever its figures.
type gathered struct {
	shapes []string
	texts  map[string]string
	files  map[string][]string
}

func (g *gathered) add(file, text string) {
	shape := digits.ReplaceAllString(text, "0")
	if g.texts == nil {
		g.texts, g.files = map[string]string{}, map[string][]string{}
	}
	if g.files[shape] == nil {
		g.shapes, g.texts[shape] = append(g.shapes, shape), text
	}
	if n := len(g.files[shape]); n == 0 || g.files[shape][n-1] != file {
		g.files[shape] = append(g.files[shape], file)
	}
}

func (g *gathered) lines() (lines []string) {
	for _, shape := range g.shapes {
		files, text := g.files[shape], g.texts[shape]
		switch {
		case len(files) == 1:
			lines = append(lines, files[0]+": "+text)
		case digits.MatchString(text):
			lines = append(lines, fmt.Sprintf("%d recordings (%s), as in the first: %s", len(files), words.Some(files), text))
		default:
			lines = append(lines, fmt.Sprintf("%d recordings (%s): %s", len(files), words.Some(files), text))
		}
	}
	return lines
}
