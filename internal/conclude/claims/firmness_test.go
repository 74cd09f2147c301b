package claims

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"reproduce/internal/results"
)

func TestAVerdictNeedsEverySeed(t *testing.T) {
	study := parse(t, twoCohorts+claimList("x, expect: drug > sham"))
	for _, c := range []struct {
		shifts         []float64
		verdict, label string
	}{
		{[]float64{5, 6, 7}, results.Confirmed, ""},
		{[]float64{-5, -6, -7}, results.Contradicted, ""},
		{[]float64{0, 1, 0.5}, results.Inconclusive, ""},
		{[]float64{5, 1, 7}, results.Inconclusive, "confirmed with 2 of 3 seeds"},
		{[]float64{1, 5, 1}, results.Inconclusive, "confirmed with 1 of 3 seeds"},
		{[]float64{-5, 5, -6}, results.Inconclusive, "confirmed with 1 of 3 seeds"},
	} {
		e := evidenceOf(study, "north", shifted(c.shifts[0]))
		for i, shift := range c.shifts {
			e.Repeats = append(e.Repeats, Variant{"seed", fmt.Sprint(i), evidenceOf(study, "north", shifted(shift)).Cohort})
		}
		got := Judge(study, []Evidence{e}, nil)[0]
		if got.Verdict != c.verdict || slices.Contains(cautioned(got), results.SeedsDiffer) != (c.label != "") || !strings.Contains(fmt.Sprint(got.Cautions), c.label) {
			t.Errorf("%v: %s, with %v", c.shifts, got.Verdict, got.Cautions)
		}
	}
}

// paired has ten people whose change has this mean, and an SD of exactly 1.
func paired(mean float64) (people []person) {
	for i := range 10 {
		people = append(people, person{group: "drug", hf: [3]float64{100, 100, 100 + mean + (float64(i)-4.5)/math.Sqrt(55.0/6)}})
	}
	return people
}

// R: power.t.test(n = 10, delta = 1, type = "paired") gives 0.8031, and power = 0.8 gives delta = 0.996.
func TestPowerIsThatOfThePublishedEffect(t *testing.T) {
	const table = "tables: [{columns: [pre, post], rows: [{measure: hrv.hf, published: [100 ± 5, 99 ± 5]}]}]\n"
	trial := judgePeople(t, table, "x, expect: post < pre", paired(0.1))["x"].Trials[0]
	if math.Abs(*trial.Power-0.8031) > 1e-4 || math.Abs(*trial.Detectable+0.996) > 1e-3 {
		t.Errorf("power %g, and 80%% at %g", *trial.Power, *trial.Detectable)
	}
	if trial = judgePeople(t, table, "x, expect: post > pre", paired(0.1))["x"].Trials[0]; trial.Power != nil {
		t.Errorf("a claim against the published effect has a power of %g", *trial.Power)
	}
	if trial = judgePeople(t, table, "x, expect: post < pre", paired(-2))["x"].Trials[0]; trial.Power != nil {
		t.Errorf("a confirmed claim has a power of %g", *trial.Power)
	}
}

func TestTheDetectableRatioIsConfirmedFourTimesInFive(t *testing.T) {
	study, random := parse(t, "version: 2\n"+twoCohorts+claimList("x, expect: drug > sham, in: pre")), rand.New(rand.NewPCG(3, 1))
	trial := func(ratio float64, n int) results.Trial {
		var people []person
		for range n {
			people = append(people, person{group: "drug", hf: [3]float64{ratio * math.Exp(random.NormFloat64())}}, person{group: "sham", hf: [3]float64{math.Exp(random.NormFloat64())}})
		}
		return Judge(study, []Evidence{evidenceOf(study, "north", people)}, nil)[0].Trials[0]
	}
	const trials = 400
	confirmed := 0.0
	for range trials {
		if pilot := trial(1, 25); pilot.Detectable == nil {
			confirmed += 0.8
		} else if trial(*pilot.Detectable, 25).Verdict == results.Confirmed {
			confirmed++
		}
	}
	if math.Abs(confirmed/trials-0.8) > 0.06 {
		t.Errorf("it was confirmed in %.2f", confirmed/trials)
	}
}

func TestACautionNeedsAnotherAnswer(t *testing.T) {
	lose := func(people []person) []person {
		return append(people, slices.Repeat([]person{{group: "drug", hf: [3]float64{100, 100, math.NaN()}}}, 5)...)
	}
	outlier := func(people []person, size float64) []person {
		people[9].hf[2] += size
		return people
	}
	for _, c := range []struct {
		people  []person
		caution string
	}{
		{lose(paired(5)), ""}, {lose(paired(0)), ""}, {lose(paired(0.9)), results.SubjectsLost},
		{outlier(paired(50), 30), ""}, {outlier(paired(2), 300), results.Skewed},
	} {
		got := judgePeople(t, "", "x, expect: post > pre", c.people)["x"]
		if test := got.Trials[0].Test; strings.Join(cautioned(got), " ") != c.caution || test.LeftOut == 0 && test.Skew == nil {
			t.Errorf("%s has %v, want %q", got.Reason, got.Cautions, c.caution)
		}
	}
}

// R: binom.test(1, 10) gives 0.002529 to 0.445016.
func TestThoseBeyondALimitOrMarginAreCounted(t *testing.T) {
	got := judgePeople(t, "", "every, expect: every < 101.3, in: post, among: 4\nsame, expect: post = pre, margin: 1", paired(0))
	if b := got["every"].Trials[0].Test.Beyond; b.Count != 1 || math.Abs(b.Low-0.002529) > 1e-6 || math.Abs(b.High-0.445016) > 1e-6 || !slices.Equal(cautioned(got["every"]), []string{results.AmongRule}) {
		t.Errorf("%+v, with %v", b, got["every"].Cautions)
	}
	if b := got["same"].Trials[0].Test.Beyond; got["same"].Verdict != results.Confirmed || b.Count != 4 {
		t.Errorf("%s, with %+v", got["same"].Verdict, b)
	}
}

func TestUnderHolmAnotherClaimsNoiseCounts(t *testing.T) {
	study := parse(t, "correction: holm\n"+twoCohorts+claimList("steady, expect: drug > sham, in: pre\nnoisy, expect: drug > sham, in: post"))
	with := func(shift float64) Evidence {
		people := shifted(3) // p = 0.040
		for i := 0; i < len(people); i += 2 {
			people[i].hf[2] += shift
		}
		return evidenceOf(study, "north", people)
	}
	e := with(5)
	e.Repeats = []Variant{{"seed", "1", e.Cohort}, {"seed", "2", with(-3).Cohort}}
	if got := Judge(study, []Evidence{e}, nil)[0]; got.Verdict != results.Inconclusive || !slices.Contains(cautioned(got), results.SeedsDiffer) {
		t.Errorf("%s, with %v", got.Verdict, got.Cautions)
	}
}
