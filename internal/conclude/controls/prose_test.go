package controls

import (
	"strings"
	"testing"

	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

func between(low, high float64) results.Test {
	return results.Test{Estimate: new((low + high) / 2), Low: &low, High: &high}
}

func TestRateOnlyProse(t *testing.T) {
	published := between(-150, -50)
	for want, controls := range map[string][]results.Test{
		"explains less than half of any of the 2 effects compared.":                          {between(-20, -10), between(50, 90)},
		"at least half of the effect for “It falls” (80% of the effect as published). For 1": {between(-100, -60), between(-20, 10)},
		"too uncertain to tell for “It falls”.":                                              {between(-900, 100)},
	} {
		var found explained
		for _, control := range controls {
			found.add(results.Claim{ID: "c-1", Says: "It falls"}, results.Check{Test: control}, &published, "as published")
		}
		if got, gist := found.sentences(&reporter{}); !strings.Contains(got, want) || gist == "" {
			t.Errorf("got %q and %q; want %q", got, gist, want)
		}
	}
}

func TestAControlWhosePeopleMoveBothWaysGivesNoShare(t *testing.T) {
	var found explained
	found.add(results.Claim{Says: "It rises"}, results.Check{Test: between(100, 700), Spread: []float64{-2400, -40, 200, 1600, 4900}}, new(between(70, 80)), "as published")
	if got, _ := found.sentences(&reporter{}); !strings.Contains(got, "no reliable share for “It rises”") || strings.Contains(got, "%") {
		t.Error(got)
	}
}

func TestSweepProseKeepsSimulationsApart(t *testing.T) {
	swept := func(says, evidence, verdict, then string) results.Claim {
		return results.Claim{ID: "c-1", Says: says, Trials: []results.Trial{{
			Evidence: evidence, Verdict: verdict, Decides: evidence != spec.Simulated, Test: between(1, 2),
			Sweep: []results.SweepPoint{{Setting: "prv.window", Verdict: then, Test: between(-2, 1)}},
		}}}
	}
	r := reporter{gists: map[string]string{}, claims: []results.Claim{
		swept("It rises", spec.Original, results.Confirmed, results.Inconclusive), swept("It grows", spec.Simulated, results.Untested, results.Untested),
	}}
	r.sweep()
	for _, want := range []string{"changes the verdict on “It rises”.", "the simulated effect changes sides for “It grows”."} {
		if !strings.Contains(r.Findings[0].Text, want) {
			t.Errorf("%q lacks %q", r.Findings[0].Text, want)
		}
	}
	if got := r.gists[sweepTitle]; got != "Other settings change 1 verdict." {
		t.Errorf("the gist is %q", got)
	}
}
