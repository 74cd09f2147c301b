package conclude_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"reproduce/data/simulate"
	"reproduce/internal/testkit/pulsetest"
	"reproduce/internal/testkit/studytest"
)

// bothSignals has three people with an ECG and a pulse. The last one's pulse is noise in its second minute.
func bothSignals(t *testing.T) map[string]string {
	files, random := map[string]string{"subjects.csv": "file,subject\n"}, rand.New(rand.NewPCG(1, 1))
	for i := range 3 {
		r := pulsetest.Must(simulate.Generate(simulate.Config{RateHz: 125, Seed: uint64(i), ECG: true, Phases: []simulate.Phase{pulsetest.Varying(600, 65+5*float64(i))}}))(t)
		var text strings.Builder
		text.WriteString("ECG,PPG\n")
		for k, pulse := range r.Pulse {
			if i == 2 && k/125/60 == 1 {
				pulse = random.NormFloat64()
			}
			fmt.Fprintf(&text, "%.4f,%.4f\n", r.ECG[k], pulse)
		}
		files[fmt.Sprint(i, ".csv")], files["subjects.csv"] = text.String(), files["subjects.csv"]+fmt.Sprintf("%d.csv,s%[1]d\n", i)
	}
	return files
}

func TestAPoorMinuteOfPulseCostsOnlyThePulseMethods(t *testing.T) {
	r := studytest.Run(t, `
version: 3
cohorts: {lab: {subjects: subjects.csv, rate: 125}}
conditions: {task: {from: 1m, to: 2m}, rest: {from: 2m, to: 10m}}
methods: {auto: {}, prv: {}}
leave_out: grade == poor`, bothSignals(t))
	if whom := r.Findings.Answers[0].Text; !strings.Contains(whom, "left out one signal of 1 recording") {
		t.Error(whom)
	}
	for _, a := range r.Cohorts[0].Subjects[2].Analyses {
		if kept := a.Method == "auto"; kept != (a.Grade == "good") || kept == strings.Contains(a.Excluded, "graded poor: in task") {
			t.Errorf("%s in %s: grade %q, excluded %q", a.Method, a.Condition, a.Grade, a.Excluded)
		}
	}
}

func TestSimulationsReadWhatTheRecordingsGave(t *testing.T) {
	for channels, want := range map[string]string{"pulse: PPG": "PRV (auto)", "ecg: ECG": "HRV (auto)"} {
		r := studytest.Run(t, fmt.Sprintf(`
version: 3
cohorts:
  lab: {subjects: subjects.csv, rate: 125, channels: {%s}}
  made: {simulate: {subjects: 2, duration: 1m}}`, channels), bothSignals(t))
		if r.Methods[0].Title != want {
			t.Errorf("with %s the method is %s", channels, r.Methods[0].Title)
		}
	}
}
