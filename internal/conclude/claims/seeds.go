package claims

import (
	"fmt"
	"slices"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/words"
)

// holdToSeeds leaves a trial inconclusive unless every seed gives one verdict.
// Under Holm's correction, another claim's noise can turn one that has none of its own.
func (q question) holdToSeeds(trial *results.Trial) {
	if !slices.ContainsFunc(trial.Seeds, func(p results.SweepPoint) bool { return p.Verdict != trial.Verdict }) {
		trial.Seeds = moving(trial.Seeds, trial.Test)
		return
	}
	var counts []string
	for _, verdict := range results.Verdicts {
		if n := len(lists.Where(trial.Seeds, func(p results.SweepPoint) bool { return p.Verdict == verdict })); n > 0 {
			counts = append(counts, fmt.Sprintf("%s with %d", verdict, n))
		}
	}
	caution := results.Caution{
		Kind: results.SeedsDiffer, Label: fmt.Sprintf("depends on the added noise (%s of %d seeds)", counts[0], len(trial.Seeds)),
		Text: fmt.Sprintf("It depends on the noise that the method adds. Of %d seeds, it is %s. A verdict needs them all to agree.", len(trial.Seeds), words.List(counts)),
	}
	if i := slices.IndexFunc(trial.Seeds, func(p results.SweepPoint) bool { return p.Verdict == results.Untested }); i >= 0 {
		caution.Label, caution.Text = "not tested with every seed", caution.Text+" With seed "+trial.Seeds[i].Value+", "+trial.Seeds[i].Test.Absent+"."
	}
	trial.Verdict, trial.Cautions = results.Inconclusive, append(trial.Cautions, caution)
	for i, point := range trial.Sweep {
		if point.Test.Estimate != nil && *point.Test.Estimate == *trial.Test.Estimate { // the study's own setting
			trial.Sweep[i].Verdict = trial.Verdict
		}
	}
}
