package figures_test

import (
	"math"
	"strings"
	"testing"

	"reproduce/internal/testkit/studytest"
)

func TestMeanSpectrumHoldsEveryWindow(t *testing.T) {
	// LF is 12.5 ms² in the first window, and 1250 ms² in the other two.
	intervals := studytest.Intervals(365, func(atS float64) float64 {
		if atS < 120 {
			return 800 + 5*math.Sin(2*math.Pi*0.1*atS)
		}
		return 800 + 50*math.Sin(2*math.Pi*0.1*atS)
	})
	for _, subjects := range []string{"file\na.csv\n", "file\na.csv\nb.csv\n"} {
		r := studytest.Run(t, `
cohorts: {lab: {subjects: subjects.csv}}
conditions: {all: {window: 120s}}
methods: [hrv]
tables: [{rows: [{measure: hrv.lf}]}]
figures: [{kind: spectrum, subject: mean}]`, map[string]string{"subjects.csv": subjects, "a.csv": intervals, "b.csv": intervals})
		curve, area := r.Figures[0].Views[0].Panels[0].Charts[0].Series[0].Curve, 0.0
		for i, density := range curve.Values {
			if hz := curve.Start + float64(i)*curve.Step; hz > 0.04 && hz < 0.15 {
				area += density * curve.Step
			}
		}
		tabled, truth := *r.Tables[0].Views[0].Rows[0].Cells[0].Mean, (12.5+2*1250)/3
		if math.Abs(area/tabled-1) > 0.01 || math.Abs(tabled/truth-1) > 0.05 {
			t.Errorf("the figure holds %.0f ms² of LF and the table %.0f, of a true %.0f", area, tabled, truth)
		}
		if later := r.Cohorts[0].Recordings[0].Segments[1].Outcomes[0]; later.Spectrum != nil {
			t.Error("results.json keeps the curves of later windows")
		}
	}
}

func TestAFigureThatCannotBeDrawnSaysWhy(t *testing.T) {
	reasons := [][2]string{
		{"kind: components", "it needs results by lmd"},
		{"kind: signals", "it needs results by iprv, robust, lmd or prv"},
		{"kind: spectrum, methods: [prv]", "there are none by prv"},
		{"kind: bland-altman", "it needs results by the reference and by another method"},
		{"kind: groups, measures: [site]", `site is "north", which is not a number`},
		{"kind: periods, columns: [late]", "no such stretch was recorded"},
		{"kind: periods, cohorts: [absent]", "None of the cohorts"},
		{"kind: steps, methods: [prv]", "None of its methods"},
	}
	yaml := "cohorts: {lab: {subjects: subjects.csv}, absent: {subjects: absent.csv}}\nmethods: [hrv, prv]\n" +
		"conditions: {early: {}, late: {where: site == south}}\nfigures:\n"
	for _, c := range reasons {
		yaml += "  - {" + c[0] + "}\n"
	}
	intervals := studytest.Intervals(60, func(atS float64) float64 { return 800 + 20*math.Sin(atS) })
	r := studytest.Run(t, yaml, map[string]string{"subjects.csv": "file,site\na.csv,north\n", "a.csv": intervals})
	for i, c := range reasons {
		if !strings.Contains(r.Figures[i].Absent, c[1]) {
			t.Errorf("%s: %q, want %q", c[0], r.Figures[i].Absent, c[1])
		}
	}
}
