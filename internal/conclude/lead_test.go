package conclude_test

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/testkit/pulsetest"
	"reproduce/internal/testkit/studytest"
	"reproduce/report"
)

func TestALeadIsShownOnlyWhileItsResultsHold(t *testing.T) {
	const lead = "lead: {text: \"Faster by {{effect rate}}.\", doubt: Few., verdicts: {rate: confirmed}}\n"
	f := studytest.Run(t, armsStudy+lead+"leave_out: grade != good", twoArms("")).Findings
	if !strings.HasPrefix(f.Lead, "Faster by 10.3 bpm (95% CI") || f.Answers[2].Text != "Few." || f.Notice != "" {
		t.Errorf("%+v", f)
	}
	for study, why := range map[string]string{
		armsStudy + lead: "rate is now inconclusive, not confirmed",
		armsStudy + strings.Replace(lead, "effect", "power", 1) + "leave_out: grade != good": "{{power rate}} has no value",
	} {
		if f = studytest.Run(t, study, twoArms("")).Findings; strings.Contains(fmt.Sprint(f.Lead, f.Answers), "Few") || !strings.HasPrefix(f.Lead, "The recordings") || !strings.Contains(f.Notice, why) {
			t.Errorf("%+v", f)
		}
	}
}

func TestALabsReportMarksEditsAndHoldsNothingIdle(t *testing.T) {
	files := twoArms("")
	files["edits.csv"] = "file,action,from_s,to_s,reason\np8.txt,exclude,,,odd\n"
	study := strings.Replace(armsStudy, "subjects.csv", "subjects.csv, edits: edits.csv", 1) + "tables: [{rows: [{measure: heart_rate}, {measure: sdann}]}]"
	var page bytes.Buffer
	if err := report.Render(&page, pulsetest.Must(results.Encode(studytest.Run(t, study, files)))(t)); err != nil {
		t.Fatal(err)
	}
	_, body, _ := strings.Cut(page.String(), "<body")
	body, _, _ = strings.Cut(body, `id="provenance"`)
	for text, want := range map[string]bool{
		"It rests on the edits: without them, p = ": true, "Not shown, for lack of values: SDANN": true, `"name">SDANN`: false,
		">Ours<": false, "<h2>Claims": false, "ccelerometer": false, "cuff": false,
	} {
		if strings.Contains(body, text) != want {
			t.Errorf("the page holds %q: %v", text, !want)
		}
	}
}

// The pulses are simulated with known power and saved as files, so that they count as real.
func TestSeedsReferenceAndSourcesOnRecordings(t *testing.T) {
	r := studytest.Run(t, `
version: 3
cohorts: {lab: {subjects: subjects.csv, rate: 125}}
conditions: {a: {from: 3m, to: 5m}, b: {from: 6m, to: 8m}}
methods: {iprv: {ensemble: 4}, prv: {}}
controls: {twin: [iprv], band_sources: iprv}
claims:
  - {id: noisy, says: x, measure: iprv.hf, expect: a > b, reference: prv}
  - {id: plain, says: x, measure: prv.hf, expect: a > b}`, bothSignals(t))
	noisy, plain := r.Claims[0].Trials[0], r.Claims[1].Trials[0]
	seeds := lists.Map(noisy.Seeds, func(p results.SweepPoint) string { return p.Value })
	if strings.Join(seeds, " ") != "1 1001 2001 3001 4001" || plain.Seeds != nil || *noisy.Reference().Test.Estimate != *plain.Test.Estimate {
		t.Errorf("%+v\n%+v", noisy, plain)
	}
	for _, s := range r.Cohorts[0].Subjects {
		iprv, prv := s.Analyses[0].Values, s.Analyses[1].Values
		if math.Abs(iprv["hf_beats_kept"]*iprv["hf"]/100/prv["hf"]-1) > 1e-6 || !(iprv["vhf_larger_kept"] < 100) || !(iprv["vhf_linear_kept"] > 0) {
			t.Errorf("%s: %v", s.Name, iprv)
		}
	}
	if figure := r.Controls.Figures[0]; len(figure.Views[0].Panels) != 3 || len(figure.Views[0].Panels[2].Charts[0].Series[3].Points) != 3 {
		t.Errorf("%+v", figure)
	}
}
