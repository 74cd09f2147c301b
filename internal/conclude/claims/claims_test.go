package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"reproduce/internal/results"
)

func deciders(c results.Claim) (names []string) {
	for _, trial := range c.Trials {
		if trial.Decides {
			names = append(names, trial.Cohort)
		}
	}
	return names
}

func cautioned(c results.Claim) (kinds []string) {
	for _, caution := range c.Cautions {
		kinds = append(kinds, caution.Kind)
	}
	return kinds
}

// shifted has ten people a group whose values are evenly spread, with drug above sham by shift in every condition.
func shifted(shift float64) []person {
	var people []person
	for i := range 10 {
		v := 100 + float64(i)
		people = append(people, person{group: "drug", hf: [3]float64{v + shift, v + shift, v + shift}}, person{group: "sham", hf: [3]float64{v, v, v}})
	}
	return people
}

func TestTheBestEvidenceDecides(t *testing.T) {
	const standIn = "evidence: stand-in, differences: [x]"
	head := "cohorts: {own: {subjects: o.csv}, a: {subjects: a.csv, " + standIn + "}, b: {subjects: b.csv, " + standIn + "}, " +
		"again: {subjects: a.csv, " + standIn + "}, far: {subjects: f.csv, rank: 2, " + standIn + "}}" + trialDesign
	people := map[string][]person{"own": shifted(-9), "a": shifted(2.5), "again": shifted(2.5), "b": shifted(4), "far": shifted(-20)}
	for _, c := range []struct{ atHand, pool, verdict, by, cautions, reason string }{
		{"a b", "", results.Inconclusive, "a b", "", ""},
		{"a b", "a, b", results.Confirmed, "pooled", "", "on a and b (pooled)"},
		{"own a b", "a, b", results.Contradicted, "own", "", "Lesser evidence: confirmed on a and b (pooled)"},
		{"b far", "", results.Confirmed, "b", "", "Lesser evidence: contradicted on far"},
		{"far", "", results.Contradicted, "far", "", ""},
		{"b far", "a, b", results.Confirmed, "b", results.PartialPool, ""},
		{"a b", "a, b, far", results.Confirmed, "pooled", results.PartialPool, ""},
		{"b far", "b, far", results.Contradicted, "pooled", results.CohortsDiffer, ""},
		{"a again", "a, again", results.Inconclusive, "a again", results.PartialPool, ""}, // the same people do not count twice
	} {
		line := "x, expect: drug > sham"
		if c.pool != "" {
			line += ", pool: [" + c.pool + "]"
		}
		study := parse(t, head+claimList(line))
		var evidence []Evidence
		for name := range strings.FieldsSeq(c.atHand) {
			evidence = append(evidence, evidenceOf(study, name, people[name]))
		}
		got := Judge(study, evidence, nil)[0]
		if got.Verdict != c.verdict || strings.Join(deciders(got), " ") != c.by || strings.Join(cautioned(got), " ") != c.cautions || !strings.Contains(got.Reason, c.reason) {
			t.Errorf("%+v: %s by %v, with %v: %s", c, got.Verdict, deciders(got), cautioned(got), got.Reason)
		}
	}
}

func judgePeople(t *testing.T, head, claims string, people []person) map[string]results.Claim {
	study := parse(t, head+twoCohorts+claimList(claims))
	return byID(Judge(study, []Evidence{evidenceOf(study, "north", people)}, nil))
}

func TestDropOutConfirmsNoDifference(t *testing.T) {
	people := shifted(0)
	for i := range people {
		if people[i].hf[2] += 500; people[i].group == "sham" && i%8 != 3 {
			people[i].hf[2] = math.NaN()
		}
	}
	got := judgePeople(t, "", "x, expect: drug > sham", people)["x"]
	trial := got.Trials[0]
	if got.Verdict != results.Inconclusive || !slices.Equal(trial.Test.N, []int{10, 3}) || trial.Test.LeftOut != 7 ||
		cautioned(got) != nil || !strings.Contains(trial.Lost, "Of the 20 listed, the test leaves out 7: nothing in post") || !strings.Contains(trial.Warnings[0], "nothing in post") {
		t.Errorf("%s, %+v", got.Verdict, trial)
	}
	for i := 1; i < len(people); i += 2 {
		people[i].hf[2] = math.NaN()
	}
	trial = judgePeople(t, "", "x, expect: drug > sham", people)["x"].Trials[0]
	if *trial.Test.Estimate != 0 || trial.Test.LeftOut != 0 || !strings.Contains(trial.Warnings[0], "Only pre and mid") {
		t.Errorf("when a whole group lacks a condition: %+v", trial)
	}
}

func TestSelectiveDropOutSettlesNothing(t *testing.T) {
	for shift, want := range map[float64]string{0: results.Inconclusive, 30: results.Confirmed} {
		people := shifted(shift)
		for i := 1; i < 14; i += 2 { // the seven lowest of sham leave
			people[i].hf[2] = math.NaN()
		}
		got := judgePeople(t, "", "x, expect: drug != sham", people)["x"]
		if test := got.Trials[0].Test; got.Verdict != want || *test.P > 0.05 || *test.Bias != -3.5 || slices.Contains(cautioned(got), results.SelectiveLoss) != (shift == 0) ||
			!strings.Contains(fmt.Sprint(got.Cautions, got.Trials[0].Warnings), "unlike those kept") {
			t.Errorf("with a true difference of %g: %s %v", shift, got.Reason, got.Cautions)
		}
	}
}

func TestHolmIsACautionOrTheRule(t *testing.T) {
	const claims = "x, expect: drug > sham, in: pre\ny, expect: drug > sham, in: mid\nown, expect: drug > sham, in: post, correction: none"
	people := shifted(3) // p = 0.040
	if got := judgePeople(t, "", claims, people)["x"]; got.Verdict != results.Confirmed || !slices.Equal(cautioned(got), []string{results.HolmOverturns}) {
		t.Errorf("uncorrected: %s, with %v", got.Verdict, got.Cautions)
	}
	got := judgePeople(t, "correction: holm\n", claims, people)
	if got["x"].Verdict != results.Inconclusive || got["own"].Verdict != results.Confirmed {
		t.Errorf("corrected: %s, and %s where the claim opts out", got["x"].Verdict, got["own"].Verdict)
	}
	if got := judgePeople(t, "correction: holm\n", claims, shifted(4))["x"]; got.Verdict != results.Confirmed {
		t.Errorf("p = 0.0085 of three is %s", got.Verdict)
	}
}

func TestLogarithms(t *testing.T) {
	people := shifted(0)
	for i := range people {
		people[i].hf[0] = math.Exp(2*distuv.UnitNormal.Quantile((float64(i/2)+0.5)/10)) * map[string]float64{"drug": 2, "sham": 1}[people[i].group]
	}
	const claims = "x, expect: drug > sham, in: pre\nraw, expect: drug > sham, in: pre, transform: none\nmargin, expect: drug = sham, in: pre, margin: 50"
	for head, want := range map[string]bool{"": false, "version: 2\n": true, "version: 2\npapers: {a: {title: x}}\n": false} {
		got := judgePeople(t, head, claims, people)
		if got["x"].Ratio != want || got["raw"].Ratio || got["margin"].Ratio || (got["x"].Trials[0].Test.Skew != nil) == want {
			t.Errorf("%q: ratio %v, with %v", head, got["x"].Ratio, got["x"].Cautions)
		}
		trial := got["x"].Trials[0]
		if ratio := cmp.Or(trial.Ratio, &trial.Test); math.Abs(*ratio.Estimate-2) > 1e-6 || want && (got["x"].Null != 1 || got["x"].Unit != "") {
			t.Errorf("%q: the ratio is %s", head, ratio.Words(""))
		}
	}
	people[3].hf[0] = 0
	if got := judgePeople(t, "version: 2\n", claims, people)["x"]; got.Verdict != results.Untested || !strings.Contains(got.Reason, "subject s3 has a value of 0") {
		t.Errorf("with a zero: %s", got.Reason)
	}
}

func TestWhatACovariateStandsFor(t *testing.T) {
	people := trialPeople(t, "north")
	for i := range people {
		people[i].variables["baseline"] = people[i].variables["age"]
	}
	people[0].variables["age"], people[2].variables["sex"] = "61 y", ""
	got := judgePeople(t, "", `
		column, expect: drug > sham, in: pre, covariate: baseline
		dirty, expect: drug > sham, in: pre, covariate: [age, sex]
		within, expect: post > pre, in: sham, covariate: [site, baseline]
		itself, expect: drug > sham, in: pre, covariate: pre`, people)
	if test := got["column"].Trials[0].Test; test.Subjects() != 25 {
		t.Errorf("a column named baseline is not used: %+v", test)
	}
	if trial := got["dirty"].Trials[0]; trial.Test.LeftOut != 2 || !strings.Contains(strings.Join(trial.Warnings, " "), `"61 y"`) {
		t.Errorf("the loss is not stated: %+v", trial)
	}
	if test := got["within"].Trials[0].Test; test.Name != "paired t" || test.Note == "" {
		t.Errorf("within subjects: %+v", test)
	}
	if !strings.Contains(got["itself"].Reason, "cannot adjust itself") {
		t.Error(got["itself"].Reason)
	}
}
