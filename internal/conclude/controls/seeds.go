package controls

import (
	"fmt"
	"slices"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// seeds says which verdicts on real recordings depend on the added noise, or that this is not known.
func (r *reporter) seeds() {
	repeated := lists.Where(r.claims, func(c results.Claim) bool {
		return slices.ContainsFunc(c.Trials, func(t results.Trial) bool { return t.Decides && t.Seeds != nil })
	})
	turned := lists.Where(repeated, func(c results.Claim) bool { return c.Caution(results.SeedsDiffer).Kind != "" })
	const question = "Does a verdict depend on the noise that a method adds?"
	tried := fmt.Sprintf("The estimate of %s moves with the seed, and %d seeds were tried.", words.Count(len(repeated), "claim"), r.study.Seeds)
	switch {
	case len(turned) > 0:
		r.gists[seedsTitle] = fmt.Sprintf("The added noise leaves %s inconclusive, as %d seeds disagree.", words.Count(len(turned), "claim"), r.study.Seeds)
		r.find(seedsTitle, question, tried, "They disagree on "+r.quoted(turned)+".")
	case len(repeated) > 0:
		r.gists[seedsTitle] = fmt.Sprintf("All %d seeds of the added noise give the same verdicts.", r.study.Seeds)
		r.find(seedsTitle, question, tried, "All give the same verdicts.")
	case r.study.Seeds < 2 && slices.ContainsFunc(r.decidedBy(), func(q spec.Query) bool { return r.study.Noisy(q.Method) }):
		r.gists[seedsTitle] = "The added noise was drawn only once, and another seed may give other verdicts."
		r.find(seedsTitle, question, r.gists[seedsTitle], "To find out, add seeds: 5 to the study.")
	}
}

// decidedBy lists what was measured for the claims that have a verdict.
func (r *reporter) decidedBy() (queries []spec.Query) {
	for i, claim := range r.claims {
		for _, c := range r.cohorts {
			if !slices.ContainsFunc(claim.Trials, func(t results.Trial) bool {
				return t.Decides && (t.Cohort == c.Name || slices.Contains(t.Pool, c.Name))
			}) {
				continue
			}
			for _, q := range r.study.Queries(r.study.Claims[i]) {
				if q.Method = c.Answering(q.Method); q.Method != "" {
					queries = lists.Add(queries, query(q.Method, q.Measure))
				}
			}
		}
	}
	return queries
}
