package conclude

import (
	"fmt"
	"slices"

	"reproduce/internal/conclude/claims"
	"reproduce/internal/conclude/cohort"
	"reproduce/internal/observation"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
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

// checkWithoutEdits adds, to each trial that edits could have touched, its test without them.
func checkWithoutEdits(study *spec.Study, batches []*observation.Batch, judged []results.Claim) {
	if len(judged) == 0 || !slices.ContainsFunc(batches, func(b *observation.Batch) bool { _, edited := unedited(b); return edited }) {
		return
	}
	var evidence []claims.Evidence
	edited := map[string]bool{}
	for _, b := range batches {
		if b, edited[b.Name] = unedited(b); !b.Control {
			evidence = append(evidence, claims.Evidence{Cohort: cohort.Of(study, b, b.Base)})
		}
	}
	for i, plain := range claims.Judge(study, evidence, nil) {
		for j := range judged[i].Trials {
			trial := &judged[i].Trials[j]
			k := slices.IndexFunc(plain.Trials, func(t results.Trial) bool { return t.Cohort == trial.Cohort })
			if k < 0 || !edited[trial.Cohort] && !slices.ContainsFunc(trial.Pool, func(name string) bool { return edited[name] }) {
				continue
			}
			test := plain.Trials[k].Test
			test.HolmP, test.Note = nil, ""
			check := results.Check{Kind: results.UneditedCheck, Label: "Without the edits", Test: test}
			trial.Checks = slices.Insert(trial.Checks, 0, check)
		}
		if plain.Verdict != judged[i].Verdict {
			text := fmt.Sprintf("Without the edits the claim would be %s.", plain.Verdict)
			judged[i].Cautions = append(judged[i].Cautions, results.Caution{Kind: results.UneditedCheck, Label: "rests on the edits", Text: text})
		}
	}
}
