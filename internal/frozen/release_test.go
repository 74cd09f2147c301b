package frozen_test

import (
	"math"
	"testing"

	"reproduce/internal/results"
	"reproduce/internal/runner"
	"reproduce/internal/study/load"
)

// testdata/format-1 must never change. Its recordings were lists of intervals: 700 + 100·i ms for subject i at
// rest and 100 ms less when standing, each with a sway of 20 ms at 0.1 Hz, which is 200 ms² of LF.
func TestTheFirstFormatKeepsItsMeaning(t *testing.T) {
	r, _, err := runner.Study(t.Context(), must(load.Read("testdata/format-1/study.yaml")), runner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	c, claim := r.Cohorts[0], r.Claims[1]
	if !c.Stored.Used() || len(c.Subjects) != 3 || c.Subjects[2].Variables["age"] != "42" || len(c.Account.Edits) != 1 || len(c.Account.LeftOut) != 1 {
		t.Fatalf("%+v, %+v, %+v", c.Stored, c.Subjects, c.Account)
	}
	for i, subject := range c.Subjects {
		for j, a := range subject.Analyses {
			bpm := 60000 / float64(700+100*i-100*j)
			if math.Abs(a.Values["pulse_rate"]/bpm-1) > 0.005 || math.Abs(a.Values["lf"]/200-1) > 0.1 || a.Absent["sdann"] == "" {
				t.Errorf("%s, %s: %v bpm and %v ms²; absent: %q", subject.Name, a.Condition, a.Values["pulse_rate"], a.Values["lf"], a.Absent)
			}
		}
	}
	spectrum := c.Recordings[1].Segments[0].Outcomes[0].Spectrum
	if _, peak := spectrum.Values.Extent(); spectrum.Values[int(math.Round((0.1-spectrum.Start)/spectrum.Step))] != peak {
		t.Errorf("the spectrum has no peak at 0.1 Hz: %v", spectrum)
	}
	if trial := claim.Trials[0]; claim.Verdict != results.Confirmed || len(trial.Sweep) != 2 || trial.Checks[0].Kind != results.UneditedCheck {
		t.Errorf("%+v", claim)
	}
}
