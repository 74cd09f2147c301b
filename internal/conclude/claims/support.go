package claims

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"reproduce/internal/conclude/claims/audit"
	"reproduce/internal/conclude/cohort/compare"
	"reproduce/internal/results"
	"reproduce/internal/stats"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// fromPaper says whether a paper's own numbers support its claim, and sizes a replication.
func (q question) fromPaper() (*results.Printed, *results.Replication) {
	cells, subjects := q.printed()
	form := q.claim.Expect.Form
	if form == spec.Every && len(subjects) > 0 {
		test, verdict := q.every(subjects, 0)
		return supportOf(verdict, test.Note), q.replication(nil)
	}
	sides := q.summaries(cells, subjects)
	switch {
	case cells == nil && len(subjects) == 0:
		return &results.Printed{Support: results.Unprinted, Text: "The paper's tables give no numbers for it."}, q.replication(nil)
	case sides == nil:
		return &results.Printed{Support: results.Undecidable, Text: "The paper's own numbers are not enough to repeat this test."}, q.replication(nil)
	case len(sides) == 2 && q.paired():
		return q.pairedSupport(sides[0], sides[1]), q.replication(sides)
	}
	r, err := stats.OneSampleFromSummary(sides[0], q.scaled(q.threshold), q.design.Alpha)
	if len(sides) == 2 {
		design := q.design
		if form == spec.Equal {
			design.Test = "welch"
		}
		r, err = audit.Unpaired(sides[0], sides[1], design)
	}
	if err != nil {
		return &results.Printed{Support: results.Undecidable, Text: "The paper's own numbers cannot be tested: " + err.Error() + "."}, q.replication(nil)
	}
	verdict, r := q.printedVerdict(r)
	return supportOf(verdict, fmt.Sprintf("On them %s gives %s.%s", r.Test, words.PIs(r.P, q.design.Alpha), q.otherWay(r.Estimate))), q.replication(sides)
}

func (q question) paired() bool {
	return len(q.queries) > 1 && compare.Paired(q.queries[0].Selection, q.queries[1].Selection)
}

// scaled takes a threshold or margin to the scale of the test.
func (q question) scaled(v float64) float64 {
	if q.design.Log {
		return math.Log(v)
	}
	return v
}

// summaries are the printed sides on the scale of the test, or nil if it cannot be repeated from them.
func (q question) summaries(cells []audit.Printed, subjects []float64) []stats.Summary {
	form := q.claim.Expect.Form
	if form == spec.Trend || form == spec.Every || len(q.queries) > 2 || len(q.claim.Covariate) > 0 || q.design.ByRank() {
		return nil
	}
	if s, err := stats.Summarise(subjects); err == nil && form == spec.Mean && !q.design.Log {
		return []stats.Summary{s}
	}
	if slices.ContainsFunc(cells, func(cell audit.Printed) bool { return !cell.Testable() || cell.SD == 0 }) || q.design.Log && !q.loggable(cells) {
		return nil
	}
	var sides []stats.Summary
	for _, cell := range cells {
		s := cell.Summary()
		if q.design.Log {
			s = stats.LogSummary(s)
		}
		sides = append(sides, s)
	}
	return sides
}

// printedVerdict judges a t-test of the distance from the claim's threshold, and returns the test that decided.
func (q question) printedVerdict(r stats.Result) (string, stats.Result) {
	if q.claim.Expect.Form != spec.Equal {
		return side(compare.From(r, nil), q.claim.Expect.Operator, 0), r
	}
	margin := q.scaled(q.claim.Margin)
	within, _ := stats.Equivalence(r, margin, q.design.Alpha) // the loader has checked the margin
	switch {
	case within.P < q.design.Alpha:
		return results.Confirmed, within
	case r.Low > margin || r.High < -margin:
		return results.Contradicted, within
	}
	return results.Inconclusive, within
}

func supportOf(verdict, detail string) *results.Printed {
	switch verdict {
	case results.Confirmed:
		return &results.Printed{Support: results.Supported, Text: "The paper's own numbers support it. " + detail}
	case results.Contradicted:
		return &results.Printed{Support: results.Opposed, Text: "The paper's own numbers contradict it. " + detail}
	}
	return &results.Printed{Support: results.Unsupported, Text: "The paper's own numbers do not support it. " + detail}
}

// against reports whether an effect, as a distance from the threshold, is not of the kind claimed.
func (q question) against(effect float64) bool {
	switch q.claim.Expect.Operator {
	case "=":
		return math.Abs(effect) >= q.scaled(q.claim.Margin)
	case "!=":
		return false
	}
	return effect != 0 && (effect > 0) != (q.claim.Expect.Operator == ">")
}

func (q question) otherWay(effect float64) string {
	switch {
	case !q.against(effect):
		return ""
	case q.claim.Expect.Form == spec.Equal:
		return " The printed difference lies outside the margin."
	}
	return " The printed effect runs the other way."
}

// pairedSupport repeats a paired test at each correlation, which papers do not print.
// The interval narrows as the correlation rises, so a verdict once reached stays.
func (q question) pairedSupport(a, b stats.Summary) *results.Printed {
	const steps = 100
	verdictAt := func(step int) string {
		r, err := stats.OneSampleFromSummary(stats.PairedSummary(a, b, min(float64(step)/steps, 1-1e-9)), 0, q.design.Alpha)
		if err != nil {
			return results.Inconclusive
		}
		verdict, _ := q.printedVerdict(r)
		return verdict
	}
	const whatever = "That is so whatever the correlation between a subject's two values."
	worst, best, otherWay := verdictAt(-steps), verdictAt(steps), q.otherWay(a.Mean-b.Mean)
	switch {
	case worst == best:
		return supportOf(worst, whatever+otherWay)
	case best == results.Contradicted:
		return supportOf(results.Inconclusive, whatever+otherWay)
	}
	needed := sort.Search(2*steps, func(i int) bool { return verdictAt(i-steps) == best }) - steps
	return &results.Printed{Support: results.Undecidable, Text: fmt.Sprintf(
		"The paper's own numbers support it only if a subject's two values correlate at %s or more, which it does not print.", words.Fixed(float64(needed)/steps, 2))}
}
