package export

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/sheet"
)

const wideHeader = "cohort,evidence,subject,group"

// IsWide says whether a file that starts so is a wide.csv of ours.
func IsWide(head []byte) bool { return bytes.HasPrefix(head, []byte(wideHeader)) }

// Wide is a table with a row for each subject, as statistics programs want it.
type Wide struct {
	columns []wideColumn
	rows    [][]string
}

// wideColumn is a subject variable, or one measure of one method in one condition.
type wideColumn struct {
	name                             string
	variable                         string
	spellings                        []string // of the variable, in the cohorts' tables
	condition, method, measure, unit string
	label                            string
	isGrade                          bool
}

// NewWide lays the subjects out. The rate-only control's are not subjects of the study, and are left out.
func NewWide(r *results.Results) Wide {
	cohorts := slices.DeleteFunc(slices.Clone(r.Cohorts), func(c results.Cohort) bool { return c.Control })
	w := Wide{columns: slices.Concat(variableColumns(cohorts), measureColumns(r.Methods, cohorts))}
	taken := map[string]bool{}
	for name := range strings.SplitSeq(wideHeader, ",") {
		taken[name] = true
	}
	for i, c := range w.columns {
		w.columns[i].name = variableName(strings.Join([]string{c.variable, c.condition, c.method, c.measure}, "_"), taken)
	}
	for _, cohort := range cohorts {
		for _, subject := range cohort.Subjects {
			row := []string{cohort.Name, cohort.Evidence, subject.Name, subject.Group}
			for _, column := range w.columns {
				row = append(row, column.of(subject))
			}
			w.rows = append(w.rows, row)
		}
	}
	return w
}

func (c wideColumn) of(subject results.Subject) string {
	if c.variable != "" {
		cell := ""
		for _, name := range c.spellings {
			cell = cmp.Or(cell, subject.Variables[name])
		}
		if sheet.Blank(cell) {
			return "" // one such word would make a numeric column text
		}
		return cell
	}
	for _, a := range subject.Analyses {
		if a.Method == c.method && a.Condition == c.condition {
			if c.isGrade {
				return a.Grade
			}
			if value, ok := a.Values[c.measure]; ok {
				return number(&value)
			}
		}
	}
	return ""
}

// variableColumns gives a variable one column, however each cohort spells its name.
func variableColumns(cohorts []results.Cohort) (columns []wideColumn) {
	names := map[string]bool{}
	for _, cohort := range cohorts {
		for _, subject := range cohort.Subjects {
			for name, cell := range subject.Variables {
				names[name] = names[name] || !strings.EqualFold(name, "group") || !strings.EqualFold(cell, subject.Group)
			}
		}
	}
	sorted := slices.Sorted(maps.Keys(names))
	for _, name := range sorted {
		if at := slices.IndexFunc(columns, func(c wideColumn) bool { return sheet.SameName(c.variable, name) }); at >= 0 {
			columns[at].spellings = append(columns[at].spellings, name)
		} else if slices.ContainsFunc(sorted, func(other string) bool { return names[other] && sheet.SameName(other, name) }) {
			columns = append(columns, wideColumn{variable: name, spellings: []string{name}, label: name})
		}
	}
	return columns
}

// measureColumns keeps a measure's conditions side by side, as a repeated-measures dialogue wants them.
func measureColumns(methods []results.Method, cohorts []results.Cohort) (columns []wideColumn) {
	conditions, present := []string{""}, map[[3]string]bool{}
	for _, cohort := range cohorts {
		for _, condition := range cohort.Conditions {
			conditions = lists.Add(conditions, condition.Name)
		}
		for _, subject := range cohort.Subjects {
			for _, a := range subject.Analyses {
				for measure := range a.Values {
					present[[3]string{a.Condition, a.Method, measure}] = true
				}
			}
		}
	}
	for _, method := range methods {
		for _, m := range method.Measures {
			for _, condition := range conditions {
				if present[[3]string{condition, method.Name, m.Name}] {
					columns = append(columns, wideColumn{condition: condition, method: method.Name, measure: m.Name, unit: m.Unit, label: method.Title + ": " + m.Label})
				}
			}
		}
	}
	return append(columns, gradeColumns(methods, cohorts, conditions)...)
}

// gradeColumns has one for each condition and method that has grades.
func gradeColumns(methods []results.Method, cohorts []results.Cohort, conditions []string) (columns []wideColumn) {
	for _, condition := range conditions {
		for _, method := range methods {
			column := wideColumn{condition: condition, method: method.Name, measure: "grade", label: "Grade", isGrade: true}
			if slices.ContainsFunc(cohorts, func(c results.Cohort) bool {
				return slices.ContainsFunc(c.Subjects, func(s results.Subject) bool { return column.of(s) != "" })
			}) {
				columns = append(columns, column)
			}
		}
	}
	return columns
}

var (
	notInName = regexp.MustCompile(`[^A-Za-z0-9]+`)
	// reserved are the words that SPSS or R would rename.
	reserved = strings.Fields("all and by eq ge gt le lt ne not or to with if else repeat while function for in next break true false null inf nan na")
)

// variableName suits SPSS, JASP and R alike: ASCII letters, digits and inner
// underscores, a letter first, at most 64 bytes, and unique whatever the case.
func variableName(text string, taken map[string]bool) string {
	const longest = 58 // which leaves room for a number
	bare := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) { // an accent
			return -1
		}
		return r
	}, norm.NFKD.String(text))
	base := strings.Trim(notInName.ReplaceAllString(bare, "_"), "_")
	if base == "" || base[0] <= '9' || slices.Contains(reserved, strings.ToLower(base)) {
		base = "v_" + base
	}
	base = strings.TrimRight(base[:min(len(base), longest)], "_")
	name := base
	for n := 2; taken[strings.ToLower(name)]; n++ {
		name = fmt.Sprint(base, "_", n)
	}
	taken[strings.ToLower(name)] = true
	return name
}

func (w Wide) header() []string {
	names := strings.Split(wideHeader, ",")
	for _, column := range w.columns {
		names = append(names, column.name)
	}
	return names
}

// CSV is wide.csv. An empty cell is a missing value.
func (w Wide) CSV() []byte {
	out := newFile(strings.Join(w.header(), ","))
	for _, row := range w.rows {
		safe := lists.Map(row, sheet.Safe)
		out.row(safe...)
	}
	return out.bytes()
}
