package claims

import (
	"math"
	"slices"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/conclude/cohort/compare"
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
	add(results.RateOnlyCheck, "From pulse rate alone (simulated)", unadjusted.asFarAs(rateOnly), compare.Pool{rateOnly})
	if len(checks) > before {
		checks[before].Test.Note = shareNote(checks[before].Test, results.Trial{Evidence: b[0].Evidence, Test: own}, published)
	}
	return checks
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

func shareNote(control results.Test, own results.Trial, published *results.Test) string {
	var parts []string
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
