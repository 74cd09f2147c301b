package claims

import (
	"fmt"
	"slices"

	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// describe states what is estimated, and what would confirm the claim.
func (q question) describe() results.Claim {
	claim, expect, first := q.claim, q.claim.Expect, q.queries[0]
	built := results.Claim{ID: claim.ID, Says: claim.Says, Central: claim.Central, Paper: claim.Paper, Unit: first.Unit(q.study), Null: q.threshold, Ratio: q.isRatio(), Published: q.published()}
	label, within := first.Label(q.study), q.study.TitleOf(spec.Selection{Group: claim.In.Group, Condition: claim.In.Condition})
	if !q.oneMethod() {
		measure, _ := first.Describe(q.study)
		label = measure.Label
	}
	if change := q.study.ChangeTitle(claim.Change, q.design.Log); change != "" {
		label += ", change (" + change + ")"
	}
	if built.Ratio {
		built.Unit = ""
	}
	beyond := map[string]string{">": "above", "<": "below", "!=": "on one side of"}[expect.Operator]
	switch expect.Operator {
	case ">":
		built.ClaimedFrom = new(q.threshold)
	case "<":
		built.ClaimedTo = new(q.threshold)
	}
	built.Rule = fmt.Sprintf("Confirmed if the %s%% interval lies wholly %s %s.", words.Number(100*(1-claim.Alpha)), beyond, words.Number(q.threshold))
	switch expect.Form {
	case spec.Difference:
		built.Effect = words.Joined(label, q.contrast(first, q.queries[1]), within)
	case spec.Equal:
		contrast := q.contrast(first, q.queries[1])
		if len(q.queries) > 2 {
			contrast = "least equal pair"
		}
		built.Effect = words.Joined(label, contrast, within)
		low, high := q.bounds()
		built.ClaimedFrom, built.ClaimedTo = &low, &high
		margin := "±" + words.Quantity(high, built.Unit)
		if built.Ratio {
			margin = words.Number(low) + " to " + words.Number(high)
		}
		built.Rule = fmt.Sprintf("Confirmed if the %s%% interval lies wholly within %s (two one-sided tests at α = %s).",
			words.Number(100*(1-2*claim.Alpha)), margin, words.Number(claim.Alpha))
	case spec.Mean:
		built.Effect = words.Joined(label, map[bool]string{false: "mean", true: "geometric mean"}[q.design.Log], within)
	case spec.Every:
		built.Effect = words.Joined(label, "most extreme subject", within)
		built.Rule = fmt.Sprintf("Confirmed if every subject is %s %s. It speaks of these subjects only, so there is no interval.", beyond, words.Number(expect.Threshold)) + q.amongRule()
	case spec.Trend:
		if q.design.Log {
			label += ", as a logarithm,"
		}
		built.Effect, built.Unit = words.Joined("Correlation of "+label+" with "+q.queries[1].Label(q.study), within), ""
	}
	if len(claim.Covariate) > 0 {
		built.Effect += ", at equal " + words.List(claim.Covariate)
	}
	if claim.Correction == spec.Holm && expect.Form != spec.Every {
		built.Rule += " Its p must also pass Holm's correction for the number of claims."
	}
	return built
}

// oneMethod reports whether all sides come from the same method.
func (q question) oneMethod() bool {
	return q.claim.Expect.Form == spec.Trend ||
		!slices.ContainsFunc(q.queries, func(query spec.Query) bool { return query.Method != q.queries[0].Method })
}
