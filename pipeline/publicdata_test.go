package pipeline

import (
	"math"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/datasets"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/testkit"
	"reproduce/report"
	"reproduce/studies"
)

// TestPapersOnPublicData runs the papers' studies, at full size, on the real recordings alone.
func TestPapersOnPublicData(t *testing.T) {
	o := Options{DataDir: testkit.Data(t), CacheDir: t.TempDir()}
	if testing.Short() {
		t.Skip("decomposes three hours")
	}
	found := map[string]*results.Results{}
	for _, name := range paperStudies {
		found[name] = runStudy(t, shipped(name), o)
	}
	if judged := countVerdicts(t, found, false); judged < 19 {
		t.Errorf("only %d claims have a verdict", judged)
	}
	t.Run("pairing", func(t *testing.T) { checkPairings(t, found["tilt-legraise"], o) })
}

// Whose the standing files 20 and 21 of nr2 are is inferred, so no verdict may hang on it.
func checkPairings(t *testing.T, shown *results.Results, o Options) {
	set, _ := datasets.Named("nr2")
	o.DataDir = filepath.Join(o.DataDir, set.Name)
	for name, owners := range map[string]map[string]string{
		"the authors' log":    {"subject_20.cap": "nr2-20", "subject_21.cap": "nr2-21"},
		"the closest in time": {"subject_20.cap": "nr2-21", "subject_21.cap": "nr2-22"},
	} {
		table := strings.Join(set.Columns, ",") + "\n"
		for _, row := range set.Rows {
			row = slices.Clone(row)
			if owner, inferred := owners[path.Base(row[0])]; inferred && slices.Contains(row, "standing") {
				row[1] = owner
			}
			table += strings.Join(row, ",") + "\n"
		}
		study := shipped("tilt-legraise", "nr2")
		study.Cohorts[0].Value.Dataset, study.Cohorts[0].Value.Subjects = "", newLab(t).write("subjects.csv", table)
		tried := 0
		for _, claim := range runStudy(t, study, o).Claims {
			for _, trial := range claim.Trials {
				tried++
				ours := first(t, claimNamed(t, shown, claim.ID).Trials, func(trial results.Trial) bool { return trial.Cohort == "nr2" })
				if trial.Verdict != ours.Verdict || *trial.Test.P != *ours.Test.P {
					t.Errorf("pairing by %s, %s is %s at p = %g, not %s at %g", name, claim.ID, trial.Verdict, *trial.Test.P, ours.Verdict, *ours.Test.P)
				}
			}
		}
		if tried != 9 {
			t.Errorf("pairing by %s, nr2 tests %d claims", name, tried)
		}
	}
}

// The reference is SciPy's Hann periodogram of the cubic-interpolated intervals, without those over
// 25% from the median of the eleven round them. That rule trims the deep sinus arrhythmia of 12734,
// which we keep, so the supine powers are compared subject by subject.
func TestTiltFromTheAnnotatedBeatsOfPRCP(t *testing.T) {
	out := t.TempDir()
	study := (*studies.Study)(spec.Wrap(shipped("tilt-legraise", "prcp-beats")))
	if err := report.Write(out, must(Run(t.Context(), study, Options{DataDir: testkit.Data(t)}))); err != nil {
		t.Fatal(err)
	}
	values, records := map[string][]float64{}, ""
	for _, row := range readCSV(t, filepath.Join(out, "tilt-legraise", "measures.csv")) {
		if key := row[3] + " " + row[5]; row[4] == "hrv" && (row[5] == "pulse_rate" || row[5] == "lf" || row[5] == "hf") {
			if values[key] = append(values[key], must(strconv.ParseFloat(row[6], 64))); key == "hut hf" {
				records += row[1] + " "
			}
		}
	}
	if records != "12726 12734 12744 12754 12755 12814 12815 12819 12821 13960 " {
		t.Fatalf("the records are %s", records)
	}
	for key, want := range map[string]struct{ mean, share float64 }{
		"baseline pulse_rate": {66.7, 0.005}, "hut pulse_rate": {79.4, 0.005},
		"hut hf": {355, 0.1}, "hut lf": {864, 0.1},
	} {
		if got := stat.Mean(values[key], nil); !(math.Abs(got/want.mean-1) <= want.share) {
			t.Errorf("%s is %.4g, want %v", key, got, want.mean)
		}
	}
	for i, want := range []float64{387, 4098, 59, 172, 258, 212, 442, 99, 1947, 1718} {
		got, trimmed := values["baseline hf"][i], i == 1
		if trimmed && got < want || !trimmed && math.Abs(got/want-1) > 0.05 {
			t.Errorf("the supine HF of %s is %.0f, and the reference's %v", strings.Fields(records)[i], got, want)
		}
	}
	falls := 0
	for i, tilted := range values["hut hf"] {
		if tilted < values["baseline hf"][i] {
			falls++
		}
	}
	if falls != 9 {
		t.Errorf("HF falls in %d of ten, want nine", falls)
	}
}
