package controls

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// swept is what the sweep did to the claims on one kind of data.
type swept struct {
	moved   int
	turned  []results.Claim // some value changes the verdict
	flipped []results.Claim // some value moves the estimate to the other side, and the verdict stays
}

// sweep names the claims that a setting turns, on the evidence that decides each, or else on its first simulation.
func (r *reporter) sweep() {
	var recorded, simulated swept
	settings := map[string]bool{}
	for _, claim := range r.claims {
		trials := slices.DeleteFunc(slices.Clone(claim.Trials), func(t results.Trial) bool { return !t.Decides })
		on := &recorded
		if i := slices.IndexFunc(claim.Trials, func(t results.Trial) bool { return t.Evidence == spec.Simulated }); len(trials) == 0 && i >= 0 {
			trials, on = claim.Trials[i:i+1], &simulated
		}
		var moves, turns, flips bool
		for _, trial := range trials {
			for _, point := range trial.Sweep {
				for setting := range strings.SplitSeq(point.Setting, ", ") {
					settings[setting] = true
				}
				moves, turns = true, turns || point.Verdict != trial.Verdict
				flips = flips || point.Test.Estimate != nil && claimed(claim, point.Test) != claimed(claim, trial.Test)
			}
		}
		if moves {
			on.moved++
		}
		if turns {
			on.turned = append(on.turned, claim)
		} else if flips {
			on.flipped = append(on.flipped, claim)
		}
	}
	if len(settings) == 0 {
		return
	}
	sentences := []string{fmt.Sprintf("Do the results hang on the settings? Other values were tried for %s.", words.List(slices.Sorted(maps.Keys(settings))))}
	if recorded.moved > 0 {
		verdicts := "Every verdict stays as it is."
		r.gists[sweepTitle] = "No other setting tried changes a verdict."
		if n := len(recorded.turned); n > 0 {
			verdicts = fmt.Sprintf("Some value changes the verdict on %s.", r.quoted(recorded.turned))
			r.gists[sweepTitle] = fmt.Sprintf("Other settings change %s.", words.Count(n, "verdict"))
		}
		sentences = append(sentences, fmt.Sprintf("On real recordings they bear on %s.", words.Count(recorded.moved, "claim")), verdicts)
		if len(recorded.flipped) > 0 {
			sentences = append(sentences, fmt.Sprintf("For %s the estimate changes sides, though the verdict stays.", r.quoted(recorded.flipped)))
		}
	}
	if simulated.moved > 0 {
		sides := "no simulated effect changes sides"
		if len(simulated.flipped) > 0 {
			sides = "the simulated effect changes sides for " + r.quoted(simulated.flipped)
		}
		sentences = append(sentences, fmt.Sprintf("In simulation they bear on %s, and %s.", words.Count(simulated.moved, "untested claim"), sides))
	}
	if fixed := r.notVaried(); fixed != nil {
		sentences = append(sentences, "These settings bear on the verdicts, and were not varied: "+strings.Join(fixed, ", ")+".")
		if r.gists[sweepTitle] != "" {
			r.gists[sweepTitle] += " The sweep did not vary " + words.Some(fixed) + "."
		}
	}
	r.find(sweepTitle, append(sentences, "A sweep covers only the values tried, with one seed, and sets no verdict.")...)
}

// notVaried lists the settings that shape the measures behind the verdicts, and kept one value.
func (r *reporter) notVaried() (settings []string) {
	settings = slices.Clone(r.Unswept)
	for _, q := range r.decidedBy() {
		for _, setting := range r.study.Bearing(q.Method, func(m spec.Measure) bool { return m.Name == q.Measure }).Names() {
			key := q.Method + "." + setting
			swept := slices.ContainsFunc(r.study.Sweep.Names(), func(name string) bool { return name == key || strings.HasPrefix(name, key+".") })
			if !swept {
				settings = lists.Add(settings, key)
			}
		}
	}
	return settings
}

// claimed reports whether an estimate lies where the claim puts it, or for a claim of any difference, above its null.
func claimed(claim results.Claim, t results.Test) bool {
	if claim.ClaimedFrom != nil && claim.ClaimedTo != nil {
		return *t.Estimate > *claim.ClaimedFrom && *t.Estimate < *claim.ClaimedTo
	}
	return *t.Estimate > claim.Null
}
