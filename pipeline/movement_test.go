package pipeline

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"reproduce/data/simulate"
	"reproduce/internal/testkit"
	"reproduce/internal/testkit/pulsetest"
	"reproduce/report"
)

// running writes a pulse of 125 bpm under steps at 160 a minute, with three axes under the given headings.
func (l lab) running(headings string, perG, gravityG float64) string {
	r := pulsetest.Running(125, 160, 2)
	var text strings.Builder
	fmt.Fprintf(&text, "time_s,PPG,%s\n", headings)
	for i, v := range r.Pulse.Values {
		fmt.Fprintf(&text, "%.6f,%.4f,%.4f,%.4f,%.4f\n", r.Pulse.TimeS(i), v, perG*r.AxesG[0].Values[i], perG*r.AxesG[1].Values[i], perG*(r.AxesG[2].Values[i]-1+gravityG))
	}
	return l.write("run.csv", text.String())
}

func analysed(t *testing.T, a *Analysis, name string) float64 {
	t.Helper()
	return first(t, a.Measures, func(m Measure) bool { return m.Name == name && m.Absent == "" }).Value
}

func TestAnAccelerometerIsFoundNamedOrRefused(t *testing.T) {
	for _, c := range []struct {
		headings       string
		perG, gravityG float64
		named, refusal string
	}{
		{"acc_x,acc_y,acc_z", 64, 1, "", ""},
		{"acc_x (mg),acc_y (mg),acc_z (mg)", 1000, 0, "", ""},
		{"one,two,three", 9.81, 1, "one,two,three", ""},
		{"one,two,three", 1, 1, "", "movement is the usual cause"},
		{"acc_x,acc_y,acc_z", 1, 1, "none", "movement is the usual cause"},
		{"acc_x,acc_y,acc_z", 1, 1, "acc_w", `axis "acc_w" is not one of the channels`},
		{"acc_x,acc_y,acc_z", 1, 1, "PPG", "holds the pulse"},
	} {
		a, err := Analyze(t.Context(), newLab(t).running(c.headings, c.perG, c.gravityG), AnalyzeOptions{Method: "robust", Accelerometer: c.named})
		switch {
		case c.refusal != "":
			mustHold(t, fmt.Sprint(err), c.refusal)
		case err != nil:
			t.Errorf("%+v: %v", c, err)
		case math.Abs(analysed(t, a, "pulse_rate")-125) > 1 || !strings.Contains(fmt.Sprint(a.Warnings), "going by the accelerometer"):
			t.Errorf("%+v: %g bpm, %q", c, analysed(t, a, "pulse_rate"), a.Warnings)
		}
	}
}

func TestAStudyCanRefuseTheAccelerometer(t *testing.T) {
	l := newLab(t)
	l.running("acc_x,acc_y,acc_z", 1, 1)
	l.write("subjects.csv", "file,subject\nrun.csv,a\n")
	const study = "version: 1\ntitle: Running\nmethods: {robust: {}}\ncohorts:\n  with:\n    subjects: subjects.csv\n"
	r := l.run(study, Options{})
	if bpm := valueOf(t, cohortNamed(t, r, "with").Subjects[0], "", "robust", "pulse_rate"); math.Abs(bpm-125) > 1 {
		t.Errorf("%g bpm", bpm)
	}
	_, err := Run(t.Context(), l.load(study+"    channels: {accelerometer: [none]}\n"), Options{})
	mustHold(t, fmt.Sprint(err), "movement is the usual cause")
}

func TestOtherPulseMethodsNameMovement(t *testing.T) {
	for _, method := range []string{"prv", "lmd"} {
		for gravityG, want := range map[float64][]string{1: {"going by the accelerometer"}, 0: {"movement is the usual cause", "accelerometer was not used"}} {
			a := must(Analyze(t.Context(), newLab(t).running("acc_x,acc_y,acc_z", 1, gravityG), AnalyzeOptions{Method: method}))
			mustHold(t, fmt.Sprint(a.Warnings), want...)
		}
	}
}

func TestTheWristRecordsAccelerometerIsFound(t *testing.T) {
	_, err := Analyze(t.Context(), testkit.Data(t, "wrist", "s3_run.edf"), AnalyzeOptions{Method: "robust"})
	mustHold(t, fmt.Sprint(err), "going by the accelerometer")
}

func TestAPulseIsSetAgainstTheHeartbeat(t *testing.T) {
	const rateHz, delayS, swingS = 200, 0.25, 0.01
	made := must(simulate.Generate(simulate.Config{RateHz: rateHz, Seed: 1, ECG: true, Phases: []simulate.Phase{{DurationS: 120, PulseBPM: 70, LFms2: 300, HFms2: 100}}}))
	pulse := pulsetest.Sampled(rateHz, 0, 120, func(float64) float64 { return 0 })
	for k, beatS := range made.BeatsS {
		pulsetest.Decay.Add(pulse, beatS+delayS+swingS*math.Sin(math.Pi*float64(k)/2), 1)
	}
	var text strings.Builder
	text.WriteString("PPG,ECG\n")
	for i, v := range pulse.Values {
		fmt.Fprintf(&text, "%.5f,%.5f\n", v, made.ECG[i])
	}
	path := newLab(t).write("both.csv", text.String())
	heart := must(Analyze(t.Context(), path, AnalyzeOptions{Method: "hrv", RateHz: rateHz, Report: true}))
	for _, method := range []string{"prv", "robust"} {
		a := must(Analyze(t.Context(), path, AnalyzeOptions{Method: method, RateHz: rateHz, ECG: "ECG", Report: true}))
		excess := func(name string) float64 { return 100 * (analysed(t, a, name)/analysed(t, heart, name) - 1) }
		// The shape is steepest 44 ms after it starts, and filtering so lopsided a slope moves that by 11 to 13 ms.
		for name, want := range map[string][2]float64{
			"arrival": {1000*delayS + 44, 15}, "arrival_sd": {1000 * swingS / math.Sqrt2, 0.5}, "arrival_rmssd": {1000 * swingS, 0.7},
			"rmssd_excess": {excess("rmssd"), 1e-4}, "hf_excess": {excess("hf"), 1e-4},
		} {
			if got := analysed(t, a, name+"_vs_hrv"); math.Abs(got-want[0]) > want[1] {
				t.Errorf("%s: %s is %g, want %g", method, name, got, want[0])
			}
		}
		if n := caveats(t, a); n != 1 || a.Caveat == "" {
			t.Errorf("%s: the report has the caveat %d times, and the analysis has %q", method, n, a.Caveat)
		}
	}
	if caveats(t, heart) > 0 || heart.Caveat != "" {
		t.Error("an ECG has the pulse's caveat")
	}
}

func caveats(t *testing.T, a *Analysis) int {
	t.Helper()
	var page strings.Builder
	if err := report.Render(&page, a.ResultsJSON); err != nil {
		t.Fatal(err)
	}
	return strings.Count(page.String(), "A pulse is not a heartbeat")
}
