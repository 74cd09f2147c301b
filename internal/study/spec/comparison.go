package spec

import (
	"cmp"
	"slices"
	"strings"

	"reproduce/internal/diag"
)

// Values of the keys transform and correction.
const (
	Log  = "log"
	Holm = "holm"
)

// Baseline names, as a covariate, the measure's own value before the change.
const Baseline = "baseline"

// Covariates is one name or a list of them.
type Covariates []string

// Change is each subject's value in one condition, less that in another.
type Change struct{ Text, To, From string }

func (c Change) String() string { return c.Text }

// Change reads "post - pre". The error is a diag.Problem without a place.
func (s *Study) Change(text string) (Change, error) {
	const hint = "write it as post - pre, with the names of two conditions"
	text = strings.NewReplacer("−", "-", "–", "-").Replace(tidy(text))
	if text == "" {
		return Change{}, nil
	}
	names := s.ConditionNames()
	fault := problem(hint, "%q is not one condition less another", text)
	for i, r := range text { // a name may itself hold hyphens
		if r != '-' {
			continue
		}
		to, hasTo := Find(text[:i], names)
		from, hasFrom := Find(text[i+1:], names)
		switch {
		case hasTo && hasFrom && to == from:
			return Change{}, problem(hint, "%s is compared with itself", to)
		case hasTo && hasFrom:
			return Change{to + " - " + from, to, from}, nil
		case hasTo:
			fault = problem(diag.Suggest(from, names), "there is no condition %q", from)
		case hasFrom:
			fault = problem(diag.Suggest(to, names), "there is no condition %q", to)
		}
	}
	return Change{}, fault
}

// Changed asks for the change in q's measure, if c is one.
func (q Query) Changed(c Change) Query {
	if c.To != "" {
		q.Condition, q.Since = c.To, c.From
	}
	return q
}

// ChangeTitle words a change, such as "Post − Pre", or for a ratio "Post / Pre".
func (s *Study) ChangeTitle(c Change, ratio bool) string {
	switch {
	case c.To == "":
		return ""
	case ratio:
		return s.ConditionTitle(c.To) + " / " + s.ConditionTitle(c.From)
	}
	return s.ConditionTitle(c.To) + " − " + s.ConditionTitle(c.From)
}

// IsPower reports whether the measure is a spectral power.
func (q Query) IsPower(study *Study) bool { return q.Unit(study) == "ms²" }

// ClaimOnLogs reports whether a claim is tested on logarithms. By default that
// is a lab's claim about a power, unless a margin or threshold gives it a unit.
func (s *Study) ClaimOnLogs(c Claim) bool {
	unitless := c.Margin == 0 && (c.Expect.Form == Difference || c.Expect.Form == Trend ||
		c.Expect.Form == Mean && c.Change.To != "" && c.Expect.Threshold == 0)
	return c.Transform == Log || c.Transform == "" && c.Paper == "" && unitless && s.loggedByDefault(s.Queries(c)[0])
}

// RowOnLogs reports whether a row of a table is tested on logarithms. q is any of its cells.
func (s *Study) RowOnLogs(t Table, row Row, q Query) bool {
	if asked := cmp.Or(row.Transform, t.Transform); asked != "" {
		return asked == Log
	}
	prints := slices.ContainsFunc(t.Rows, func(r Row) bool { return len(r.Published) > 0 })
	return t.Mirrors.Paper == "" && !prints && s.loggedByDefault(q)
}

// TestedOn reports whether a claim is put to the named cohort.
func (c Claim) TestedOn(cohort string) bool {
	return len(c.Cohorts) == 0 || slices.Contains(c.Cohorts, cohort) || slices.Contains(c.Pool, cohort)
}
