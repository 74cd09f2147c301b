package claims

import (
	"fmt"
	"slices"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/results"
	"reproduce/internal/words"
)

// pool adds the trial that pools the claim's cohorts, if two or more gave an
// estimate. It goes ahead of all evidence that is no better than its best cohort.
func (q question) pool(claim *results.Claim, evidence []Evidence, rateOnly *cohort.Cohort) {
	var b body
	var names, titles []string
	for _, e := range evidence {
		estimated := slices.ContainsFunc(claim.Trials, func(t results.Trial) bool { return t.Cohort == e.Name && t.Test.Estimate != nil })
		if estimated && slices.Contains(q.claim.Pool, e.Name) {
			b, names, titles = append(b, e), append(names, e.Name), append(titles, e.Title)
		}
	}
	if len(b) < 2 {
		return
	}
	trial := results.Trial{Evidence: b[len(b)-1].Evidence, Verdict: results.Untested}
	if trial.Test.Absent = b.overlap(); trial.Test.Absent == "" {
		trial = q.trial(b, rateOnly, claim.Published)
	}
	trial.Cohort, trial.Pool, trial.Title = results.Pooled, names, words.List(titles)+" (pooled)"
	at := slices.IndexFunc(claim.Trials, func(t results.Trial) bool { return q.standing(t.Cohort) >= b[0].Standing() })
	claim.Trials = slices.Insert(claim.Trials, at, trial)
}

// overlap says who would be counted twice: two cohorts share a file, or a subject of one table.
func (b body) overlap() string {
	owners := map[string]int{}
	for i, e := range b {
		for _, r := range e.Recordings {
			for _, key := range []string{r.Path, e.Dataset + "\x00" + e.Cohort.Cohort.Subjects + "\x00" + r.Subject} {
				if owner, taken := owners[key]; taken && owner != i && key != "" {
					return fmt.Sprintf("%s and %s both hold subject %s, who would count twice", b[owner].Title, e.Title, r.Subject)
				}
				owners[key] = i
			}
		}
	}
	return ""
}
