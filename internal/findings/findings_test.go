package findings_test

import (
	"slices"
	"strings"
	"testing"

	"reproduce/internal/findings"
	"reproduce/internal/results"
)

func interval(low, high float64) results.Test {
	return results.Test{Estimate: new((low + high) / 2), Low: &low, High: &high, Level: 0.95, N: []int{26}}
}

func TestWhatTheControlsMakeOfAClaim(t *testing.T) {
	check := func(kind, label string, low, high float64) []results.Check {
		return []results.Check{{Kind: kind, Label: label, Test: interval(low, high)}}
	}
	for want, trial := range map[string]results.Trial{
		"Caution: 80% of it remains with beat timing removed.":      {Checks: check(results.TwinCheck, "", -100, -60)},
		"Caution: in simulation, pulse rate alone gives all of it.": {Checks: check(results.RateOnlyCheck, "", -200, -100)},
		"Caution: not shown at equal pulse rate.":                   {Checks: check(results.AdjustedCheck, "At equal pulse rate", -150, 10)},
		"Caution: not shown by Robust.":                             {Checks: check(results.BesideCheck, "By Robust", 50, 90)},
		"Caution: not shown by Robust or as a ratio.":               {Checks: check(results.BesideCheck, "By Robust", 50, 90), Ratio: new(interval(0.5, 1.1))},
		"Caution: inconclusive with the setting prv.window = none.": {Sweep: []results.SweepPoint{{Setting: "prv.window", Value: "none", Verdict: results.Inconclusive}}},
		"Caution: contradicted by PRV.":                             {Checks: []results.Check{{Kind: results.ReferenceCheck, Label: "PRV", Verdict: results.Contradicted, Test: interval(50, 90)}}},
		"26 people. It also holds by Robust.":                       {Checks: check(results.BesideCheck, "By Robust", -90, -50)},
		"26 people. HRV stands in for LMD.":                         {Swaps: []string{"HRV stands in for LMD."}, Checks: check(results.TwinCheck, "", -6, -4)},
		"26 people.":                                                {Checks: check(results.RateOnlyCheck, "", -400, 100)},
	} {
		trial.Cohort, trial.Evidence, trial.Verdict, trial.Test = "a", "original", results.Confirmed, interval(-150, -50)
		h := findings.Of(&results.Results{
			Cohorts: []results.Cohort{{Name: "a", Title: "Adults", Evidence: "original"}},
			Claims:  []results.Claim{{Says: "It falls", ClaimedTo: new(0.0), Verdict: results.Confirmed, Evidence: "original", Trials: []results.Trial{trial}}},
		}, findings.Own{}).Highlights[0]
		if got := strings.TrimSpace(h.Basis + " " + h.Doubts); got != want && h.Doubts != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnEditIsNoControl(t *testing.T) {
	for kind, wantWarning := range map[string]bool{results.UneditedCheck: true, results.BesideCheck: false} {
		trial := results.Trial{Cohort: "a", Evidence: "original", Verdict: results.Confirmed, Test: interval(1, 3), Checks: []results.Check{{Kind: kind, Test: interval(1, 3)}}}
		points := findings.Of(&results.Results{
			Cohorts: []results.Cohort{{Name: "a", Evidence: "original"}},
			Claims:  []results.Claim{{Says: "It rises", Verdict: results.Confirmed, Evidence: "original", Trials: []results.Trial{trial}}},
		}, findings.Own{}).Points
		if slices.ContainsFunc(points, func(p results.Section) bool { return strings.Contains(p.Text, "not ruled out") }) != wantWarning {
			t.Errorf("with a check of kind %s: %+v", kind, points)
		}
	}
}

func TestWithoutClaimsOnlyCorrectedDifferencesCount(t *testing.T) {
	view := results.TableView{Cohort: "a", Columns: []string{"Tilt"}}
	for label, p := range map[string][2]float64{"HF": {0.001, 0.003}, "LF": {0.03, 0.06}, "Rate": {0.5, 0.5}} {
		test := interval(1, 3)
		test.P, test.HolmP = &p[0], &p[1]
		view.Rows = append(view.Rows, results.Row{Label: label, Cells: []results.Cell{{Comparisons: []results.Comparison{{Against: "Rest", Test: test}}}}})
	}
	f := findings.Of(&results.Results{Cohorts: []results.Cohort{{Name: "a", Evidence: "original"}}, Tables: []results.Table{{Views: []results.TableView{view}}}}, findings.Own{})
	if !strings.HasPrefix(f.Lead, "HF is higher in Tilt than in Rest: 2") || !strings.Contains(f.Tally, "Of 3 comparisons in its tables, 1 shows a difference") ||
		f.Highlights[0].Says != "HF: Tilt against Rest." || f.Highlights[0].Doubts != "" || f.Highlights[1].Doubts != "It could be chance." {
		t.Errorf("got %+v", f)
	}
}

func TestLargeDataSetsAreOfferedLast(t *testing.T) {
	absent := func(set string) results.Cohort {
		return results.Cohort{Dataset: set, Missing: &results.Missing{}}
	}
	cohorts := []results.Cohort{absent("slpdb"), {Missing: &results.Missing{Command: "reproduce run s --data DIR"}}, {}}
	missing := func(c results.Cohort) bool { return c.Missing != nil }
	if got, _ := findings.ToFetch(cohorts, missing); !slices.Equal(got, []string{"slpdb"}) {
		t.Errorf("got %q", got)
	}
	if got, size := findings.ToFetch(append(cohorts, absent("nr2"), absent("nr2")), missing); !slices.Equal(got, []string{"nr2"}) || size == 0 {
		t.Errorf("got %q, of %d bytes", got, size)
	}
}
