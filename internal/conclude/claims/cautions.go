package claims

import (
	"fmt"
	"slices"

	"reproduce/internal/results"
	"reproduce/internal/words"
)

const (
	fewSubjects      = 5
	heterogeneousAtP = 0.1 // the customary level, as Q has little power
)

// caution gives each verdict its cautions, and the claim those of the trials that decide it.
func (q question) caution(claim *results.Claim) {
	for i := range claim.Trials {
		trial := &claim.Trials[i]
		if trial.Verdict == results.Untested {
			continue
		}
		trial.Cautions = q.cautions(*trial)
		for _, caution := range trial.Cautions {
			if trial.Decides && !slices.ContainsFunc(claim.Cautions, func(c results.Caution) bool { return c.Kind == caution.Kind }) {
				claim.Cautions = append(claim.Cautions, caution)
			}
		}
	}
}

func (q question) cautions(trial results.Trial) []results.Caution {
	var cautions []results.Caution
	add := func(kind, label, format string, args ...any) {
		cautions = append(cautions, results.Caution{Kind: kind, Label: label, Text: fmt.Sprintf(format, args...)})
	}
	t := trial.Test
	if least := slices.Min(t.N); least < fewSubjects {
		count := words.Count(least, "subject")
		if len(t.N) > 1 {
			count += " on a side"
		}
		add(results.FewSubjects, "only "+count, "It rests on fewer than five subjects a side (only %s), too few to check what the test assumes.", count)
	}
	if t.LeftOut > 0 {
		lost := fmt.Sprintf("%d of %d", t.LeftOut, t.LeftOut+t.Subjects())
		add(results.SubjectsLost, lost+" left out", "It leaves out %s subjects, for lack of a condition or value that the test needs. "+
			"If those left out differ from the rest, the effect is biased.", lost)
	}
	if t.Bias != nil {
		bias := results.Test{Estimate: t.Bias, Ratio: t.Ratio}.Words(q.queries[0].Unit(q.study))
		outcome := "Compare the change, or add the baseline as a covariate."
		if q.explainedByLoss(t) {
			outcome = "The interval does not clear that, so there is no verdict. " + outcome
		}
		add(results.SelectiveLoss, "those left out differ", "Those left out are unlike those kept where both have values, and that alone would give %s. %s", bias, outcome)
	}
	if t.Skew != nil {
		remedy := "logarithms (transform: log) or a rank test"
		if t.Log || *t.Skew < 0 && len(t.N) > 1 {
			remedy = "a rank test"
		}
		add(results.Skewed, "skewed values", "The values are badly skewed (skewness %s), so a few subjects weigh heavily; %s would suit them better.", words.Fixed(*t.Skew, 1), remedy)
	}
	if q.overturned(t, trial.Verdict) {
		add(results.HolmOverturns, "not after Holm's correction", "Holm's correction for the number of claims would overturn it (%s).", words.PIs(*t.HolmP, q.claim.Alpha))
	}
	if h := t.Heterogeneity; h != nil && h.P < heterogeneousAtP {
		add(results.CohortsDiffer, "the cohorts differ", "The pooled cohorts differ by more than chance would explain (%s), so one estimate may not describe them.", h.Words())
	}
	var absent []string
	for _, name := range q.claim.Pool {
		if c, _ := q.study.Cohorts.Get(name); name != trial.Cohort && !slices.Contains(trial.Pool, name) {
			absent = append(absent, c.Title)
		}
	}
	if len(absent) > 0 && (trial.Pool != nil || trial.Decides && slices.Contains(q.claim.Pool, trial.Cohort)) {
		add(results.PartialPool, "incomplete pool", "It was to be pooled with %s, which is not at hand or could not be pooled.", words.List(absent))
	}
	return cautions
}
