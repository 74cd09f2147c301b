package conclude

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"reproduce/internal/conclude/quotes"
	"reproduce/internal/findings"
	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

var liveValue = regexp.MustCompile(`\{\{[^{}]*\}\}`)

// ownWords fills in a study's lead. If the results are not those on which it rests, it gives none, and says why.
func ownWords(study *spec.Study, r *results.Results) (own findings.Own, outdated string) {
	lead := study.Lead
	var changes []string
	foreign := func(cohort string) bool {
		return len(lead.Cohorts) > 0 && cohort != "" && cohort != results.Pooled && !slices.Contains(lead.Cohorts, cohort)
	}
	for _, entry := range lead.Verdicts {
		id, part, _ := strings.Cut(entry.Name, "/")
		claim := lists.First(r.Claims, func(c results.Claim) bool { return c.ID == id })
		if now := verdictOf(claim, part); now != entry.Value {
			changes = append(changes, fmt.Sprintf("%s is now %s, not %s", entry.Name, now, entry.Value))
		}
		for _, t := range lists.Where(claim.Trials, func(t results.Trial) bool { return t.Decides }) {
			if other := lists.First(append([]string{t.Cohort}, t.Pool...), foreign); other != "" {
				changes = lists.Add(changes, "cohort "+other+" now decides "+id)
			}
		}
	}
	fill := func(text string) string {
		return liveValue.ReplaceAllStringFunc(strings.Join(strings.Fields(text), " "), func(written string) string {
			quote := lists.First(r.Quotes, func(q results.Quote) bool { return q.Directive == strings.TrimSpace(strings.Trim(written, "{}")) })
			switch from, _ := study.Cohorts.Get(quote.Cohort); {
			case quote.Directive == "":
				return written
			case quote.Text == quotes.Unavailable:
				changes = lists.Add(changes, written+" has no value")
			case foreign(quote.Cohort):
				changes = lists.Add(changes, "cohort "+quote.Cohort+" now gives its values")
			case quote.Cohort != "" && quote.Cohort != results.Pooled && (from.Evidence == spec.Simulated || from.Evidence == ""):
				return quote.Text + " (simulated)"
			}
			return quote.Text
		})
	}
	if own = (findings.Own{Lead: fill(lead.Text), Whom: fill(lead.Whom), Power: fill(lead.Power), Doubt: fill(lead.Doubt)}); changes != nil {
		return findings.Own{}, "The study's own lead is not shown, as it was written for other results: " + words.Some(changes) + "."
	}
	return own, ""
}

// verdictOf is the claim's, or with a part, that of one cohort or of the reference method.
func verdictOf(claim results.Claim, part string) string {
	for _, t := range claim.Trials {
		switch {
		case part == t.Cohort:
			return t.Verdict
		case part == spec.Reference && t.Decides && t.Reference().Verdict != "":
			return t.Reference().Verdict
		}
	}
	if part != "" {
		return results.Untested
	}
	return claim.Verdict
}
