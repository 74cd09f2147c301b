package audit

import (
	"math"
	"slices"
	"strings"
	"testing"

	"reproduce/internal/results"
	"reproduce/internal/study/load"
	"reproduce/internal/study/spec"
	"reproduce/studies"
)

func shipped(t *testing.T, name string) []results.Finding {
	study, err := studies.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return Study((*spec.Handle)(study).Study())
}

func find(t *testing.T, findings []results.Finding, table, subject string) results.Finding {
	t.Helper()
	i := slices.IndexFunc(findings, func(f results.Finding) bool { return f.Table == table && f.Subject == subject })
	if i < 0 {
		t.Fatalf("no finding on %q in %s", subject, table)
	}
	return findings[i]
}

// The p-values were worked out independently from the printed summaries.
func TestFeverStarsAgree(t *testing.T) {
	findings := shipped(t, "fever")
	for label, p := range map[string]float64{"nLF b": 0.0059, "nLF a": 0.1507, "nHF a": 0.0026, "nVHF a": 0.2157, "LF/HF": 0.0267} {
		if f := find(t, findings, "b-table-1", label+", Control against Fever"); math.Abs(*f.PLow-p) > 0.00005 || f.Status != Agrees {
			t.Errorf("%s: p = %v, %s; want %v", label, *f.PLow, f.Status, p)
		}
	}
	for _, f := range findings {
		if f.Status == Disagrees {
			t.Errorf("%s: %s", f.Subject, f.Text)
		}
	}
}

func TestTiltStarIsMisplaced(t *testing.T) {
	findings := shipped(t, "tilt-legraise")
	for posture, status := range map[string]string{"Baseline": Disagrees, "HUT": Agrees, "PLR": Disagrees} {
		if f := find(t, findings, "d-table-2", "iPRV VHF, "+posture+" against HRV"); *f.PHigh >= 0.002 || f.Status != status {
			t.Errorf("%s: p up to %v, %s", posture, *f.PHigh, f.Status)
		}
	}
	f := find(t, findings, "d-table-2", "iPRV VHF, HUT against Baseline")
	if math.Abs(*f.PLow-0.0014) > 0.00005 || math.Abs(*f.PHigh-0.34) > 0.005 || !strings.Contains(f.Text, "may instead mean") {
		t.Errorf("against baseline: %s", f.Text)
	}
}

func TestPrintedMeanAddsUp(t *testing.T) {
	if f := find(t, shipped(t, "lmd-age"), "errors", "Relative error, mean"); f.Status != Agrees {
		t.Error(f.Text)
	}
}

func TestAnyStudysMistakesAreFlagged(t *testing.T) {
	study, err := load.Parse("lab", []byte(`
cohorts: {lab: {subjects: none.csv}}
groups: [a, b]
methods: [prv]
tables:
  - id: t
    columns: [a, b]
    published_n: [20]
    rows:
      - {measure: prv.lf, published: [100.0 ± 50.0, 105.0 ± 50.0 *]}
      - {measure: prv.hf, published: [100.0 ± 10.0, 150.0 ± 10.0]}
      - {measure: prv.sdnn, published: [10 ± 2, 11 ± 2 *]}
      - {measure: prv.nlf, published: [0.60 ± 0.20, 0.60 ± 0.20]}
      - {measure: prv.nhf, published: [0.40 ± 0.20, 0.45 ± 0.20]}
  - id: s
    each_subject: true
    rows: [{label: Rate, measure: prv.pulse_rate, published: [60.0, 70.0], published_mean: 66.0}]
`), "", "")
	if err != nil {
		t.Fatal(err)
	}
	findings := Study(study)
	for subject, status := range map[string]string{
		"LF, b against a": Disagrees, "HF, b against a": Disagrees, "SDNN, b against a": Undecidable, "nLF + nHF, a": Agrees, "nLF + nHF, b": Disagrees,
	} {
		if f := find(t, findings, "t", subject); f.Status != status {
			t.Errorf("%s %s: %s", subject, f.Status, f.Text)
		}
	}
	if f := find(t, findings, "s", "Rate, mean"); f.Status != Disagrees {
		t.Error(f.Text)
	}
}
