package claims

import (
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/datasets"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// explainGap says why a claim is untested, and for a paper's claim what can be said all the same.
func (q question) explainGap(claim *results.Claim, evidence []Evidence) {
	failed := slices.IndexFunc(claim.Trials, func(t results.Trial) bool { return t.Evidence != spec.Simulated })
	switch sets := q.unfetched(evidence); {
	case q.claim.NoPublicData != "":
		claim.Gap = &results.Gap{Kind: results.NoPublicData, Why: q.claim.NoPublicData}
		claim.Reason = strings.TrimSuffix(words.Capital(q.claim.NoPublicData), ".") + "."
		if !strings.Contains(strings.ToLower(claim.Reason), "know of no") {
			claim.Reason = "We know of no public data that could test it. " + claim.Reason
		}
	case failed >= 0:
		trial := claim.Trials[failed]
		claim.Gap = &results.Gap{Kind: results.Untestable}
		claim.Reason = fmt.Sprintf("It could not be tested on %s: %s.", q.title(trial), trial.Test.Absent)
	case len(sets) > 0:
		claim.Gap = &results.Gap{Kind: results.NotFetched, Datasets: sets}
		claim.Reason = "Public recordings could test it, and are not fetched yet: " + words.Join(sets, "or") + "."
	default:
		claim.Gap = &results.Gap{Kind: results.NotAtHand}
		claim.Reason = "No real recordings that could test it are at hand."
	}
	if q.claim.Paper != "" {
		claim.Printed, claim.Replication = q.fromPaper()
	}
}

// unfetched lists the public data sets of the absent cohorts that could test the claim.
func (q question) unfetched(evidence []Evidence) []string {
	var sets []string
	for _, entry := range q.study.Cohorts {
		set, public := datasets.Named(entry.Value.Dataset)
		atHand := slices.ContainsFunc(evidence, func(e Evidence) bool { return e.Name == entry.Name })
		lacks := func(query spec.Query) bool { return !q.wouldHold(entry.Value, set.Columns, query) }
		if public && !atHand && q.claim.TestedOn(entry.Name) && !slices.ContainsFunc(q.queries, lacks) && !slices.Contains(sets, set.Name) {
			sets = append(sets, set.Name)
		}
	}
	return sets
}

// wouldHold reports whether a cohort, as the study describes it, can answer a query.
func (q question) wouldHold(c spec.Cohort, columns []string, query spec.Query) bool {
	if c.Groups == nil {
		c.Groups = q.study.Groups
	}
	if c.Conditions == nil {
		c.Conditions = q.study.Conditions
	}
	_, isColumn := spec.Find(query.Measure, columns)
	runs := c.Methods == nil || slices.Contains(c.Methods, query.Method) || c.Substitute.Has(query.Method)
	has := func(names []string, name string) bool { return name == "" || slices.Contains(names, name) }
	return has(c.Groups.Names(), query.Group) && has(c.Conditions.Names(), query.Condition) && has(c.Conditions.Names(), query.Since) &&
		(query.Method == "" && isColumn || query.Method != "" && runs)
}
