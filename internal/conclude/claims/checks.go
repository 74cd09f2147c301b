package claims

import (
	"fmt"
	"math"
	"slices"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/conclude/cohort/compare"
	"reproduce/internal/median"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// checks repeats the claim's test under each control that bears on it.
func (q question) checks(b body, rateOnly *cohort.Cohort, own results.Test, published *results.Test) []results.Check {
	var checks []results.Check
	add := func(kind, label string, asked question, pool compare.Pool) {
		if pool == nil || slices.ContainsFunc(pool, func(c *cohort.Cohort) bool { return c == nil || !asked.holds(c) }) {
			return
		}
		if test, _ := asked.put(pool); test.Estimate != nil {
			checks = append(checks, results.Check{Kind: kind, Label: label, Test: test})
		}
	}
	first := q.queries[0]
	if first.Method == "" {
		return nil
	}
	if check, ok := q.reference(b); ok {
		checks = append(checks, check)
	}
	if beside := q.study.Controls.Beside; beside != "" && beside != first.Method && q.oneMethod() {
		add(results.BesideCheck, "By "+q.study.TitleOf(spec.Selection{Method: beside}), q.by(beside), b.cohorts())
	}
	add(results.TwinCheck, "On the steady twins", q, b.each(func(e Evidence) *cohort.Cohort { return e.Twin }))
	add(results.TruthCheck, "Known truth", q, b.each(func(e Evidence) *cohort.Cohort { return e.Truth }))
	if q.claim.Expect.Form != spec.Difference || !q.oneMethod() || first.Measure == "pulse_rate" {
		return checks
	}
	if len(q.design.Covariates) == 0 && q.study.Controls.RateOnly != nil {
		adjusted := q
		adjusted.design.Covariates = []string{"pulse_rate"}
		add(results.AdjustedCheck, "At equal pulse rate", adjusted, b.cohorts())
	}
	before := len(checks)
	unadjusted := q.by(b[0].Answering(first.Method))
	unadjusted.design.Covariates = nil
	unadjusted = unadjusted.asFarAs(rateOnly)
	if add(results.RateOnlyCheck, "From pulse rate alone (simulated)", unadjusted, compare.Pool{rateOnly}); len(checks) > before {
		check, each := &checks[before], compare.Pool{rateOnly}.Differences(unadjusted.queries[0], unadjusted.queries[1], unadjusted.design)
		for i := 0; i <= 4 && each != nil; i++ {
			v := median.Quantile(each, float64(i)/4)
			if q.design.Log {
				v = math.Exp(v)
			}
			check.Spread = append(check.Spread, results.Round(v, results.Digits))
		}
		check.Test.Note = shareNote(*check, results.Trial{Evidence: b[0].Evidence, Test: own}, published)
	}
	return checks
}

// reference puts the question to the claim's reference method. Where the claim's own test
// is inconclusive on raw powers, the ratio says whether these recordings can show the effect.
func (q question) reference(b body) (check results.Check, ok bool) {
	name := q.claim.Reference
	asked := q.by(name)
	if name == "" || slices.ContainsFunc(b, func(e Evidence) bool {
		return !asked.holds(e.Cohort) || e.Answering(name) == e.Answering(q.queries[0].Method)
	}) {
		return check, false
	}
	check = results.Check{Kind: results.ReferenceCheck, Label: q.study.TitleOf(spec.Selection{Method: b[0].Answering(name)}), Ratio: asked.ratio(b.cohorts())}
	if check.Test, check.Verdict = asked.verdict(b.cohorts()); check.Verdict == results.Inconclusive && check.Ratio != nil {
		check.Verdict = side(*check.Ratio, q.claim.Expect.Operator, 1)
	}
	return check, check.Test.Estimate != nil
}

// by is the same question put to another method.
func (q question) by(method string) question {
	replaced := q.queries[0].Method
	q.queries = slices.Clone(q.queries)
	for i := range q.queries {
		if q.queries[i].Method == replaced {
			q.queries[i].Method = method
		}
	}
	return q
}

// asFarAs drops the group or condition that both sides share, if the control has none.
func (q question) asFarAs(control *cohort.Cohort) question {
	if control == nil {
		return q
	}
	a, b := q.queries[0], q.queries[1]
	if a.Group == b.Group && len(control.GroupLabels) == 0 {
		a.Group, b.Group = "", ""
	}
	if a.Condition == b.Condition && a.Since == "" && len(control.ConditionLabels) == 0 {
		a.Condition, b.Condition = "", ""
	}
	q.queries = []spec.Query{a, b}
	return q
}

// Share is the part of an effect that a control's effect makes up.
func Share(control results.Test, whole *results.Test) (float64, bool) {
	if whole == nil || whole.Estimate == nil || *whole.Estimate == whole.Null() {
		return 0, false
	}
	if whole.Ratio {
		return math.Log(*control.Estimate) / math.Log(*whole.Estimate), true
	}
	return *control.Estimate / *whole.Estimate, true
}

// Established is a trial's effect if it is real and its interval excludes no effect, else nil.
// A share of any other effect would be a ratio to noise.
func Established(trial results.Trial) *results.Test {
	if trial.Evidence == spec.Simulated || side(trial.Test, "!=", trial.Test.Null()) != results.Confirmed {
		return nil
	}
	return &trial.Test
}

func shareNote(check results.Check, own results.Trial, published *results.Test) string {
	if check.Uneven() {
		return fmt.Sprintf("Its people move both ways, from %s to %s, so this mean depends on who was drawn.", words.Number(check.Spread[0]), words.Number(check.Spread[4]))
	}
	var parts []string
	control := check.Test
	if share, ok := Share(control, published); ok {
		parts = append(parts, words.Percent(share)+" of the published effect")
	}
	if share, ok := Share(control, Established(own)); ok {
		parts = append(parts, words.Percent(share)+" of this cohort's")
	}
	if len(parts) == 0 {
		return ""
	}
	return "That is " + words.List(parts) + "."
}
