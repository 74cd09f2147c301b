package claims

import (
	"fmt"
	"math"
	"slices"

	"reproduce/internal/conclude/cohort/compare"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// lost says how many subjects are not in a test, and why.
func (q question) lost(b body, t results.Test) string {
	const mostCauses = 2
	var causes spec.Named[int]
	for _, e := range b {
		for _, remark := range compare.Lacking(e.Cohort, q.queries, q.design) {
			n, _ := causes.Get(remark.Text)
			causes = causes.With(remark.Text, n+1)
		}
	}
	if t.LeftOut == 0 {
		return ""
	}
	slices.SortStableFunc(causes, func(a, b spec.Entry[int]) int { return b.Value - a.Value })
	text := fmt.Sprintf("The test leaves out %d of %d people.", t.LeftOut, t.LeftOut+t.Subjects())
	for _, cause := range causes[:min(len(causes), mostCauses)] {
		text += fmt.Sprintf(" For %d of them: %s.", cause.Value, cause.Name)
	}
	if len(causes) > mostCauses {
		text += " The list of subjects gives " + words.Count(len(causes)-mostCauses, "more reason") + "."
	}
	return text
}

// restsOnLoss reports whether a verdict would go if those left out lay just at the claim's limit.
func (q question) restsOnLoss(t results.Test, verdict string) bool {
	switch {
	case t.LeftOut == 0:
		return false
	case t.Low == nil || t.High == nil:
		return q.claim.Expect.Form == spec.Every && t.Beyond.Count == 0
	case verdict == results.Inconclusive:
		return false
	}
	limit, equal := q.threshold, q.claim.Expect.Form == spec.Equal
	if low, high := q.bounds(); equal && *t.Estimate < t.Null() {
		limit = low
	} else if equal {
		limit = high
	}
	share := float64(t.LeftOut) / float64(t.LeftOut+t.Subjects())
	shifted := func(end *float64) *float64 {
		if q.design.Log && q.claim.Expect.Form != spec.Trend {
			return new(*end * math.Pow(limit / *t.Estimate, share))
		}
		return new(*end + share*(limit-*t.Estimate))
	}
	before := side(t, "!=", limit)
	t.Low, t.High = shifted(t.Low), shifted(t.High)
	return side(t, "!=", limit) != before
}
