package conclude_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/testkit/studytest"
)

// twoArms has four fast hearts and four slow ones. A fifth in the fast arm is very slow, and has an ectopic beat in every nine.
func twoArms(columns string) map[string]string {
	files := map[string]string{"subjects.csv": "file,subject,group" + columns + "\n"}
	for i, meanMS := range []float64{700, 710, 720, 730, 800, 810, 820, 830, 1400} {
		beat, name := 0, fmt.Sprint("p", i)
		files[name+".txt"] = studytest.Intervals(150, func(atS float64) float64 {
			ms := meanMS + (20+float64(i))*math.Sin(0.6*atS) + 15*math.Sin(1.6*atS)
			if beat++; i == 8 {
				ms += map[int]float64{7: -500, 8: 500}[beat%9]
			}
			return ms
		})
		files["subjects.csv"] += fmt.Sprintf("%s.txt,%[1]s,%s%s\n", name, []string{"fast", "slow", "fast"}[i/4], strings.Repeat(fmt.Sprint(",", i), strings.Count(columns, ",")))
	}
	return files
}

const armsStudy = `
version: 3
groups: [fast, slow]
cohorts: {lab: {subjects: subjects.csv}}
claims:
  - {id: rate, says: Faster, measure: heart_rate, expect: fast > slow}
  - {id: balance, says: Higher, measure: auto.lf_hf, expect: slow > fast}
`

func TestARuleSaysWhomItLeftOutAndWhatRestsOnThat(t *testing.T) {
	for _, c := range []struct {
		rule, verdict, effect string
		analysed              int
	}{
		{"set_aside > 5", results.Confirmed, "the verdict on claim rate; ", 8},
		{"grade != good", results.Confirmed, "Heart rate, slow against fast, in “Measures by HRV (auto)” (significant only with the rule)", 8},
		{"grade == poor", results.Inconclusive, "", 9},
	} {
		r := studytest.Run(t, armsStudy+"leave_out: "+c.rule, twoArms(""))
		account, claim := r.Cohorts[0].Account, r.Claims[0]
		rests := slices.ContainsFunc(claim.Cautions, func(c results.Caution) bool { return c.Kind == results.UnruledCheck })
		if account.Analysed != c.analysed || claim.Verdict != c.verdict || !strings.Contains(account.RuleEffect, c.effect) || rests != (c.effect != "") || account.RuleMatters != rests {
			t.Errorf("%s: %s with %+v\n%+v", c.rule, claim.Verdict, claim.Cautions, account)
		}
		if left := account.LeftOut; rests && (left[0].Subject != "p8" || left[0].By != results.ByRule || !strings.Contains(fmt.Sprint(r.Findings), "left out 1 recording. Some results depend")) {
			t.Errorf("%s: %+v\n%v", c.rule, left, r.Findings)
		}
	}
	unmoved := strings.Split(armsStudy, "claims")[0] + "tables: [{rows: [{measure: gaps}]}]\nleave_out: grade == fair"
	if r := studytest.Run(t, unmoved, twoArms("")); !strings.HasPrefix(r.Cohorts[0].Account.RuleEffect, "No verdict depends") {
		t.Errorf("%+v", r.Cohorts[0].Account)
	}
}

func TestVersionThreesNamesAndScales(t *testing.T) {
	r := studytest.Run(t, armsStudy, twoArms(""))
	shown := lists.Where(r.Tables, func(table results.Table) bool { return !table.Folded })
	if r.Claims[0].Unit != "bpm" || !r.Claims[1].Trials[0].Test.Log || len(r.Methods) != 1 || len(shown) != 1 || shown[0].Views[0].Rows[0].Label != "Heart rate" || r.Study.Caveat != "" {
		t.Errorf("%+v\n%+v", r.Claims, shown)
	}
	if r = studytest.Run(t, armsStudy, twoArms(",heart_rate")); r.Claims[0].Unit != "" || math.Abs(*r.Claims[0].Trials[0].Test.Estimate+2.7) > 1e-9 {
		t.Errorf("a column named heart_rate must keep its name: %+v", r.Claims[0])
	}
	older := strings.NewReplacer("version: 3", "version: 2\nmethods: [hrv]", "auto.", "hrv.", "measure: heart", "measure: hrv.heart").Replace(armsStudy)
	if r = studytest.Run(t, older, twoArms("")); r.Claims[0].Unit != "bpm" || r.Claims[1].Trials[0].Test.Log || !strings.Contains(string(r.Study.Settings), `"spectrum":"welch"`) {
		t.Errorf("version 2: %+v", r.Claims)
	}
}
