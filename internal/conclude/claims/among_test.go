package claims_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"reproduce/internal/results"
	"reproduce/internal/testkit/studytest"
)

// Of 12 subjects, k exceptions against none in 4 have p = C(12, k) / C(16, k): 0.069 for 7, and 0.038 for 8.
func TestTheWorstOfManyIsNoTestOfTheWorstOfFew(t *testing.T) {
	table := "file,subject,score\n"
	for i := range 12 {
		table += fmt.Sprintf("rr.csv,s%d,%d\n", i, i+1)
	}
	r := studytest.Run(t, `
cohorts: {c: {subjects: subjects.csv}}
claims:
  - {says: none, measure: score, expect: every < 13, among: 4}
  - {says: seven, measure: score, expect: every < 6, among: 4}
  - {says: eight, measure: score, expect: every < 5, among: 4}
  - {says: one of as many, measure: score, expect: every < 12, among: 12}
  - {says: one of any, measure: score, expect: every < 12}
`, map[string]string{"subjects.csv": table, "rr.csv": studytest.Intervals(60, func(atS float64) float64 { return 800 + 20*math.Sin(atS) })})
	for i, want := range []struct{ verdict, note string }{
		{results.Confirmed, "12 of 12"}, {results.Inconclusive, "p = 0.069"}, {results.Contradicted, "p = 0.038"},
		{results.Contradicted, "11 of 12"}, {results.Contradicted, "11 of 12"},
	} {
		if claim := r.Claims[i]; claim.Verdict != want.verdict || !strings.Contains(claim.Trials[0].Test.Note, want.note) {
			t.Errorf("%s is %s: %s", claim.Says, claim.Verdict, claim.Trials[0].Test.Note)
		}
	}
}
