// Package findings words what a study's results come to. It reads only the
// results, of any release, so it can say nothing that they do not hold.
package findings

import (
	"cmp"
	"slices"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/results"
)

// Kinds of evidence.
const (
	standIn   = "stand-in"
	simulated = "simulated"
)

// Own are a study's own words, with their live values filled in. Each that is not empty replaces the generated ones.
type Own struct{ Lead, Whom, Power, Doubt string }

type writer struct{ *results.Results }

// opening is the findings in the making, with what the answers are drawn from.
type opening struct {
	results.Findings
	cohorts      []results.Cohort // behind the rows
	lost         string           // who is not in their tests
	power, doubt string
}

// Of gives the finding, the count, three answers that a reviewer needs, and the rows of a picture.
func Of(r *results.Results, own Own) *results.Findings {
	w := writer{r}
	var o opening
	if len(w.Claims) > 0 {
		o = w.ofClaims()
	} else {
		o = w.ofTables()
	}
	sections := func(all ...results.Section) []results.Section {
		return lists.Where(all, func(s results.Section) bool { return s.Text != "" })
	}
	if o.cohorts == nil {
		o.cohorts, _ = w.analysed()
	}
	o.Lead = cmp.Or(own.Lead, o.Lead)
	o.Answers = sections(
		results.Section{Title: "On whom", Text: paragraph(cmp.Or(own.Whom, w.onWhom(o.cohorts, o.lost)), choices(o.cohorts))},
		results.Section{Title: "Could these data show it?", Text: cmp.Or(own.Power, o.power)},
		results.Section{Title: "The strongest doubt", Text: cmp.Or(own.Doubt, o.doubt, w.generalDoubt(o.cohorts))})
	o.Points = sections(results.Section{Title: "Controls", Text: w.controls()}, results.Section{Title: "Not known", Text: w.notKnown()})
	return &o.Findings
}

func present(parts ...string) []string {
	return lists.Where(parts, func(part string) bool { return part != "" })
}

func paragraph(sentences ...string) string { return strings.Join(present(sentences...), " ") }

// stopped ends a sentence.
func stopped(text string) string {
	if text = strings.TrimSpace(text); text == "" || strings.ContainsAny(text[len(text)-1:], ".!?") {
		return text
	}
	return text + "."
}

// by picks the singular or the plural.
func by(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

func (w writer) cohort(name string) results.Cohort {
	if i := slices.IndexFunc(w.Cohorts, func(c results.Cohort) bool { return c.Name == name }); i >= 0 {
		return w.Cohorts[i]
	}
	return results.Cohort{Name: name}
}

func title(c results.Cohort) string { return cmp.Or(c.Title, c.Name) }

// analysed lists the real cohorts that were analysed, or else the simulated ones.
func (w writer) analysed() (cohorts []results.Cohort, areReal bool) {
	cohorts = lists.Where(w.Cohorts, func(c results.Cohort) bool { return c.Missing == nil && !c.Control })
	if recorded := lists.Where(cohorts, func(c results.Cohort) bool { return c.Evidence != simulated }); len(recorded) > 0 {
		return recorded, true
	}
	return cohorts, false
}

// papers is "the paper's" or "the papers'".
func (w writer) papers() string { return by(len(w.Papers), "the paper's", "the papers'") }
