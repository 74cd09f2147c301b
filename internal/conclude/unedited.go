package conclude

import (
	"fmt"
	"slices"

	"reproduce/internal/conclude/claims"
	"reproduce/internal/conclude/cohort"
	"reproduce/internal/conclude/tables"
	"reproduce/internal/lists"
	"reproduce/internal/observation"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// unedited is the batch as it would be without its edits, and whether it has any.
func unedited(b *observation.Batch) (_ *observation.Batch, edited bool) {
	plain := *b
	plain.Records = slices.Clone(b.Records)
	for i, record := range b.Records {
		if record.Unedited != nil {
			plain.Records[i], edited = *record.Unedited, true
		}
	}
	return &plain, edited
}

// checkWithoutEdits adds, to each trial that edits could have touched, its test without them,
// and marks each test in a table whose p would then lie on the other side of α.
func checkWithoutEdits(study *spec.Study, batches []*observation.Batch, out *results.Results) {
	var plain []*observation.Batch
	edited := map[string]bool{}
	for _, b := range batches {
		b, edited[b.Name] = unedited(b)
		plain = append(plain, b)
	}
	if !slices.ContainsFunc(batches, func(b *observation.Batch) bool { return edited[b.Name] }) {
		return
	}
	checkWithout(study, plain, edited, out.Claims, results.UneditedCheck, "the edits")
	without := tables.All(study, studyCohorts(study, plain))
	for _, b := range batches {
		others := testsIn(without, b.Name)
		for _, entry := range testsIn(out.Tables, b.Name) {
			t := entry.Value
			switch other, tested := others.Get(entry.Name); {
			case !tested && passes(t.P, t):
				t.Caution = "It rests on the edits: without them it cannot be tested."
			case tested && passes(t.P, t) != passes(other.P, t):
				t.Caution = "It rests on the edits: without them, " + words.PIs(*other.P, t.Alphas()...) + "."
			case tested && passes(t.HolmP, t) != passes(other.HolmP, t) && other.HolmP != nil:
				t.Caution = "It rests on the edits: without them, Holm's " + words.PIs(*other.HolmP, t.Alphas()...) + "."
			}
		}
	}
}

// checkWithout adds, to each trial on a cohort that some choice touched, its test on
// the batches without that choice. It returns the claims whose verdict would be another.
func checkWithout(study *spec.Study, batches []*observation.Batch, touched map[string]bool, judged []results.Claim, kind, choice string) (resting []string) {
	if len(judged) == 0 || !slices.ContainsFunc(batches, func(b *observation.Batch) bool { return touched[b.Name] }) {
		return nil
	}
	var evidence []claims.Evidence
	for _, b := range lists.Where(batches, func(b *observation.Batch) bool { return !b.Control }) {
		evidence = append(evidence, seeded(study, b, cohort.Of(study, b, b.Base)))
	}
	for i, plain := range claims.Judge(study, evidence, nil) {
		for j := range judged[i].Trials {
			trial := &judged[i].Trials[j]
			k := slices.IndexFunc(plain.Trials, func(t results.Trial) bool { return t.Cohort == trial.Cohort })
			if k < 0 || !touched[trial.Cohort] && !slices.ContainsFunc(trial.Pool, func(name string) bool { return touched[name] }) {
				continue
			}
			test := plain.Trials[k].Test
			test.HolmP, test.Note = nil, ""
			trial.Checks = slices.Insert(trial.Checks, 0, results.Check{Kind: kind, Label: "Without " + choice, Test: test})
		}
		if plain.Verdict != judged[i].Verdict {
			text := fmt.Sprintf("Without %s the claim would be %s.", choice, plain.Verdict)
			judged[i].Cautions = append(judged[i].Cautions, results.Caution{Kind: kind, Label: "rests on " + choice, Text: text})
			resting = append(resting, judged[i].ID)
		}
	}
	return resting
}

// studyCohorts are those of the batches, but for the rate-only control.
func studyCohorts(study *spec.Study, batches []*observation.Batch) (cohorts []*cohort.Cohort) {
	for _, b := range batches {
		if !b.Control {
			cohorts = append(cohorts, cohort.Of(study, b, b.Base))
		}
	}
	return cohorts
}
