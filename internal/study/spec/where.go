package spec

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/sheet"
)

// Where is a test on a row of a subjects table, such as temperature > 37.9.
// The zero value matches every row.
type Where struct {
	Text string
}

// ParseWhere checks the text of a test. The error is a diag.Problem whose
// Column counts from the text's start.
func ParseWhere(text string) (Where, error) {
	w := Where{strings.TrimSpace(text)}
	if _, err := parseTest(w.Text); err != nil {
		return Where{}, err
	}
	return w, nil
}

// Parse sets w from text, as ParseWhere does.
func (w *Where) Parse(text string) (err error) {
	*w, err = ParseWhere(text)
	return err
}

func (w Where) String() string { return w.Text }

// Match tests one row, whose cells cell returns by column name as written in
// the test. An empty or NA cell matches no comparison, even under not.
func (w Where) Match(cell func(column string) (string, bool)) (bool, error) {
	t, err := parseTest(w.Text)
	if t == nil {
		return err == nil, err
	}
	result, err := t.evaluate(cell)
	return err == nil && result == yes, err
}

// Columns lists the columns that the test reads, each once.
func (w Where) Columns() []string {
	t, _ := parseTest(w.Text)
	if t == nil {
		return nil
	}
	return t.columns(nil)
}

// Values lists what the test compares a column with.
func (w Where) Values(column string) (values []string) {
	t, _ := parseTest(w.Text)
	for left := []*test{t}; t != nil && len(left) > 0; left = append(left[1:], left[0].parts...) {
		for _, value := range left[0].values {
			if strings.EqualFold(left[0].column, column) {
				values = append(values, value.text)
			}
		}
	}
	return values
}

// RuleColumns are what a study's leave_out can test.
var RuleColumns = []string{"grade", "set_aside"}

// LeavesOut puts the study's rule, if it has one, to a recording.
func (s *Study) LeavesOut(grade string, setAsidePercent float64) (bool, error) {
	matched, err := s.LeaveOut.Match(func(column string) (string, bool) {
		cell, known := map[string]string{"grade": grade, "set_aside": fmt.Sprint(setAsidePercent)}[strings.ToLower(column)]
		return cell, known
	})
	return matched && s.LeaveOut.Text != "", err
}

// truth is three-valued, so that negating a test on a missing cell does not admit the row.
type truth int

const (
	no truth = iota - 1
	unknown
	yes
)

// test is a comparison of a column with values, or a connective over parts.
type test struct {
	operator string // and, or, not, in, !=, <, <=, > or >=; == is in with one value
	parts    []*test
	column   string
	values   []literal
}

type literal struct {
	text     string
	number   float64
	isNumber bool
}

func (t *test) columns(names []string) []string {
	if t.parts == nil {
		return appendNew(names, []string{t.column})
	}
	for _, part := range t.parts {
		names = part.columns(names)
	}
	return names
}

func (t *test) evaluate(cell func(string) (string, bool)) (truth, error) {
	switch t.operator {
	case "not":
		result, err := t.parts[0].evaluate(cell)
		return -result, err
	case "and":
		return t.until(no, cell)
	case "or":
		return t.until(yes, cell)
	}
	text, ok := cell(t.column)
	if !ok {
		return no, fmt.Errorf("there is no column %q", t.column)
	}
	if text = strings.TrimSpace(text); isMissing(text) {
		return unknown, nil
	}
	holds, err := t.compare(text)
	if holds {
		return yes, nil
	}
	return no, err
}

// until evaluates parts in order and stops at the first that settles the result.
func (t *test) until(settled truth, cell func(string) (string, bool)) (truth, error) {
	result := -settled
	for _, part := range t.parts {
		switch value, err := part.evaluate(cell); {
		case err != nil || value == settled:
			return value, err
		case value == unknown:
			result = unknown
		}
	}
	return result, nil
}

func (t *test) compare(text string) (bool, error) {
	number, isNumber := parseNumber(text)
	if t.operator == "in" || t.operator == "!=" {
		found := slices.ContainsFunc(t.values, func(v literal) bool {
			if isNumber && v.isNumber {
				return number == v.number
			}
			return strings.EqualFold(tidy(text), v.text)
		})
		return found == (t.operator == "in"), nil
	}
	if !isNumber {
		return false, fmt.Errorf("column %q holds %q, which is not a number to compare with %s", t.column, text, t.values[0].text)
	}
	order := cmp.Compare(number, t.values[0].number)
	if order == 0 {
		return strings.HasSuffix(t.operator, "="), nil
	}
	return (order < 0) == strings.HasPrefix(t.operator, "<"), nil
}

// isMissing lets a dash stand, for a where may tell "-" from "+".
func isMissing(text string) bool { return sheet.Blank(text) && strings.TrimSpace(text) != "-" }
