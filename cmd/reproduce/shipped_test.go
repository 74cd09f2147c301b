package main

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/results"
	"reproduce/internal/runner"
	"reproduce/internal/study/spec"
	"reproduce/internal/testkit"
	"reproduce/internal/testkit/browsertest"
	"reproduce/internal/verify/difference"
	"reproduce/pipeline"
	"reproduce/report"
	"reproduce/studies"
)

// TestShippedStudies runs them on their simulated cohorts, then as they are on the real recordings.
func TestShippedStudies(t *testing.T) {
	if testing.Short() {
		t.Skip("takes minutes")
	}
	cache, empty := t.TempDir(), t.TempDir()
	fresh := t.TempDir()
	for _, name := range studies.Shipped() {
		runWithSmallEnsembles(t, name, pipeline.Options{DataDir: empty, CacheDir: cache}, fresh)
		r := readResults(t, fresh, name)
		checkComplete(t, r)
		for _, claim := range r.Claims {
			if claim.Verdict != results.Untested || len(claim.Trials) == 0 || claim.Trials[0].Test.Estimate == nil {
				t.Errorf("%s: %s is %s on simulated data, or was not tried", name, claim.ID, claim.Verdict)
			}
		}
		if verdicts := contents(t, filepath.Join(fresh, name, "verdicts.csv")); strings.Contains(verdicts, ",confirmed,") || strings.Contains(verdicts, ",contradicted,") {
			t.Errorf("%s: %s", name, verdicts)
		}
	}
	// The pages below hold these cohorts too, so one page without real data will do.
	t.Run("offline in a browser", func(t *testing.T) { browsertest.Check(t, filepath.Join(fresh, "lmd-age", "index.html")) })
	// The children were given the printed PRV shares, whose nLF b differs by 0.176.
	for _, claim := range readResults(t, fresh, "fever").Claims {
		if claim.ID == "b-prv-nlf-b" && math.Abs(*claim.Trials[0].Test.Estimate/0.176-1) > 0.15 {
			t.Errorf("simulated fever raises PRV's nLF b by %.3f", *claim.Trials[0].Test.Estimate)
		}
	}

	t.Run("on real recordings", func(t *testing.T) {
		out := t.TempDir()
		succeed(t, "run", "agreement", "lmd-age", "--data", testkit.Data(t), "--cache", cache, "--out", out)
		checkBIDMC(t, readResults(t, out, "agreement").Cohorts[0])
		checkFantasiaEntropy(t, filepath.Join(out, "lmd-age", "measures.csv"))
		for _, name := range []string{"agreement", "lmd-age"} {
			checkStoredGiveTheSame(t, name, readResults(t, out, name))
		}
		for _, name := range []string{"fever", "tilt-legraise"} {
			runWithSmallEnsembles(t, name, pipeline.Options{DataDir: testkit.Data(t), CacheDir: cache}, out)
		}
		for _, name := range studies.Shipped() {
			checkComplete(t, readResults(t, out, name))
			t.Run(name+" in a browser", func(t *testing.T) { browsertest.Check(t, filepath.Join(out, name, "index.html")) })
		}
	})
}

// runWithSmallEnsembles keeps every subject and minute, and so the report's size, at a fraction of the cost.
func runWithSmallEnsembles(t *testing.T, name string, o pipeline.Options, out string) {
	study, err := studies.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	loaded := (*spec.Handle)(study).Study()
	loaded.Source.Builtin = nil // no stored observations
	for _, method := range loaded.Methods.Names() {
		if smaller, err := loaded.With(method+".ensemble", "4"); err == nil {
			*loaded = *smaller
		}
	}
	found, err := pipeline.Run(t.Context(), study, o)
	if err == nil {
		err = report.Write(out, found)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func readResults(t *testing.T, out, study string) *results.Results {
	t.Helper()
	r, err := results.Decode([]byte(contents(t, filepath.Join(out, study, "results.json"))))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func checkComplete(t *testing.T, r *results.Results) {
	texts := strings.Join(strings.Fields(r.Study.Markdown+" "+r.Controls.Markdown), " ")
	for _, quote := range r.Quotes {
		shown := r.Findings.Notice == "" || strings.Contains(texts, "{{"+quote.Directive+"}}") // a lead without its values gives way
		if shown && strings.Contains(quote.Text, "not available") {
			t.Errorf("%s: {{%s}} has no value", r.Study.Name, quote.Directive)
		}
	}
	for _, figure := range r.Figures {
		if figure.Absent != "" {
			t.Errorf("%s: figure %s: %s", r.Study.Name, figure.ID, figure.Absent)
		}
	}
	for _, table := range r.Tables {
		if table.Views[0].Cohort == "" {
			t.Errorf("%s: table %s has none of our values", r.Study.Name, table.ID)
		}
	}
}

// checkBIDMC takes a rhythm for regular if its ECG gave no warning and under 2% of ectopic beats.
func checkBIDMC(t *testing.T, c results.Cohort) {
	regular, near := 0, map[string]int{}
	for _, recording := range c.Recordings {
		outcomes := recording.Segments[0].Outcomes
		ecg := outcomes[slices.IndexFunc(outcomes, func(o results.Outcome) bool { return o.Method == "hrv" })]
		isRegular := ecg.Excluded == "" && len(ecg.Warnings) == 0 && ecg.Values["ectopic"] < 2
		if isRegular {
			regular++
		}
		for _, o := range outcomes {
			within := o.Excluded == "" && math.Abs(o.Values["pulse_rate"]-ecg.Values["pulse_rate"]) <= 2
			if within && isRegular {
				near[o.Method]++
			} else if !within && o.Excluded == "" && len(o.Warnings) == 0 {
				t.Errorf("%s: %s is off the ECG's rate with no warning", recording.Name, o.Method)
			}
		}
	}
	t.Logf("of %d regular records, within 2 bpm: %v", regular, near)
	if len(c.Recordings) != 53 || len(c.Subjects) != 46 || regular < 35 || len(near) != 7 {
		t.Errorf("%d records, %d regular, of %d subjects, by %d methods", len(c.Recordings), regular, len(c.Subjects), len(near))
	}
	for method, n := range near {
		if 10*n < 9*regular {
			t.Errorf("%s is within 2 bpm on %d of %d regular records", method, n, regular)
		}
	}
}

// The means are those of an independent implementation.
func checkFantasiaEntropy(t *testing.T, path string) {
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	bits := map[string][]float64{}
	for _, row := range rows {
		if strings.HasPrefix(row[0], "fantasia") && row[4] == "hrv" && row[5] == "sse" {
			value, _ := strconv.ParseFloat(row[6], 64)
			bits[row[1][:3]] = append(bits[row[1][:3]], value)
		}
	}
	for records, want := range map[string]float64{"f2y": 2.342, "f2o": 2.608, "f1y": 2.294, "f1o": 2.629} {
		if got := stat.Mean(bits[records], nil); len(bits[records]) != 10 || math.Abs(got-want) > 0.03 {
			t.Errorf("%s: %.3f bits over %d records, want %v", records, got, len(bits[records]), want)
		}
	}
}

// fromStored runs a shipped study with no recordings, and without its slow simulations.
func fromStored(t *testing.T, name string) *results.Results {
	study, err := studies.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	loaded := (*spec.Handle)(study).Study()
	loaded.Controls.RateOnly, loaded.Cohorts = nil, slices.DeleteFunc(loaded.Cohorts, func(c spec.Entry[spec.Cohort]) bool { return c.Value.Simulate != nil })
	r, _, err := runner.Study(t.Context(), loaded, runner.Options{DataDir: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestShippedStudiesGiveRealVerdictsWithoutRecordings(t *testing.T) {
	ofPapers := 0
	for _, name := range studies.Shipped() {
		r := fromStored(t, name)
		for _, c := range r.Cohorts {
			if c.Stored != nil && !c.Stored.Used() || len(c.Warnings) > 0 && strings.Contains(strings.Join(c.Warnings, " "), "stored") {
				t.Errorf("%s, %s: run make freeze: %+v %q", name, c.Name, c.Stored, c.Warnings)
			}
		}
		for _, claim := range r.Claims {
			if claim.Verdict != results.Untested && name != "agreement" {
				ofPapers++
			} else if claim.Verdict == results.Untested && name == "agreement" {
				t.Errorf("agreement: %s is untested", claim.ID)
			}
		}
	}
	if ofPapers < 19 {
		t.Errorf("%d of the papers' claims have a verdict", ofPapers)
	}
}

func checkStoredGiveTheSame(t *testing.T, name string, recorded *results.Results) {
	for _, c := range recorded.Cohorts {
		if c.Missing == nil && c.Evidence != spec.Simulated && (c.Stored == nil || c.Stored.State != results.StoredAgree) {
			t.Errorf("%s, %s: run make freeze: %+v", name, c.Name, c.Stored)
		}
	}
	for i, claim := range fromStored(t, name).Claims {
		want := recorded.Claims[i]
		if claim.Verdict != want.Verdict {
			t.Errorf("%s: %s is %s, and %s on the recordings", name, claim.ID, claim.Verdict, want.Verdict)
		}
		for j, trial := range claim.Trials { // real cohorts come first
			if trial.Test.Estimate != nil && !difference.Near(*trial.Test.Estimate, *want.Trials[j].Test.Estimate) {
				t.Errorf("%s: %s on %s is %v, and %v on the recordings", name, claim.ID, trial.Cohort, *trial.Test.Estimate, *want.Trials[j].Test.Estimate)
			}
		}
	}
}
