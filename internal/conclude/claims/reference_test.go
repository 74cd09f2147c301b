package claims

import (
	"fmt"
	"math"
	"testing"

	"reproduce/internal/conclude/cohort/compare"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

func gridOf(study *spec.Study, groups ...string) [][]spec.Query {
	grid := make([][]spec.Query, len(groups))
	for i, group := range groups {
		for _, condition := range study.Conditions.Names() {
			grid[i] = append(grid[i], study.Ask("hrv.hf", spec.Selection{Group: group, Condition: condition}))
		}
	}
	return grid
}

// The values come from testdata/reference.R, by t.test, lm, car and metafor.
func TestAgreesWithR(t *testing.T) {
	tests := map[string]results.Test{}
	for id, claim := range judgeTrial(t, twoCohorts, `
		change, expect: drug > sham, change: post - pre
		change-log, expect: drug > sham, change: post-pre, transform: log
		own-change-log, expect: "> 0", in: drug, change: post − pre, transform: log
		paired-log, expect: post > pre, in: drug, transform: log
		geometric-mean, expect: "> 200", in: drug/pre, transform: log
		same-conditions, expect: drug > sham
		equal-log, expect: drug = sham, in: pre, margin: 2, transform: log
		covariates, expect: drug > sham, in: post, covariate: [age, sex, site]
		baseline, expect: drug > sham, change: post - pre, covariate: [baseline, age, sex]
		baseline-log, expect: drug > sham, in: post, covariate: [pre, site], transform: log
		pool-student, expect: drug > sham, in: pre, test: student, pool: [north, south]
		pool-covariates, expect: drug > sham, in: post, covariate: [age, sex], transform: log, pool: [north, south]
		pool-welch, expect: drug > sham, change: post - pre, pool: [north, south]
		pool-paired, expect: post > pre, in: drug, pool: [north, south]
		pool-trend, expect: falls with age, in: pre, pool: [north, south]`, "north", "south") {
		tests[id] = claim.Trials[0].Test
	}
	study := parse(t, twoCohorts)
	north, grid := evidenceOf(study, "north", trialPeople(t, "north")).Cohort, gridOf(study, "drug", "sham", "none")
	adjusted := compare.Design{Alpha: 0.05, Covariates: []string{"age", "sex"}}
	tests["across"] = *compare.Across(north, []spec.Query{grid[0][0], grid[1][0], grid[2][0]}, adjusted)
	adjusted.Log = true
	for id, design := range map[string]compare.Design{"mixed": {Alpha: 0.05}, "mixed-covariates": adjusted} {
		for i, term := range compare.Mixed(north, grid, design) {
			tests[fmt.Sprint(id, "-", i)] = term
		}
	}

	checked := map[string]bool{}
	for _, row := range readCSV(t, "testdata/reference.csv") {
		id, field, want := row[0], row[1], number(row[2])
		if field == "n" {
			continue // see TestPapersOwnNumbers
		}
		test := tests[id]
		fields := map[string]*float64{"estimate": test.Estimate, "low": test.Low, "high": test.High, "p": test.P}
		if h := test.Heterogeneity; h != nil {
			fields["q"], fields["q_p"], fields["i2"] = &h.Q, &h.P, &h.I2
		}
		if f := test.F; f != nil {
			fields["f"], fields["error_df"], fields["epsilon"] = &f.Value, &f.ErrorDF, &f.Epsilon
		}
		switch got := fields[field]; {
		case got == nil:
			t.Errorf("%s has no %s: %s", id, field, test.Absent)
		case math.Abs(*got-want) > 1e-6*math.Abs(want):
			t.Errorf("%s: %s is %.10g, and R gives %.10g", id, field, *got, want)
		}
		checked[id] = true
	}
	if len(checked) != len(tests) {
		t.Errorf("only %d of %d tests have reference values", len(checked), len(tests))
	}
}
