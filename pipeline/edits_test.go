package pipeline

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"reproduce/data"
	"reproduce/data/simulate"
	"reproduce/internal/edits"
	"reproduce/internal/results"
	"reproduce/internal/testkit"
)

// swayingBeats are whole milliseconds, so that a list of their intervals is exact.
func swayingBeats(n int, meanMS float64) []float64 {
	beatsS := []float64{0}
	for k := range n {
		beatsS = append(beatsS, math.Round(1000*beatsS[k]+meanMS+25*math.Sin(float64(k)/2)+15*math.Sin(float64(k)/5))/1000)
	}
	return beatsS
}

func (l lab) intervals(name string, beatsS []float64) {
	text := "rr_ms\n"
	for k := 1; k < len(beatsS); k++ {
		text += fmt.Sprintf("%.0f\n", 1000*(beatsS[k]-beatsS[k-1]))
	}
	l.write(name, text)
}

func (l lab) edits(rows ...string) {
	l.write("edits.csv", edits.Header+",signal,made_with\n"+strings.Join(rows, "\n"))
}

const editedStudy = "cohorts: {lab: {subjects: subjects.csv, edits: edits.csv}}\n"

func TestEditsRestoreTheTrueIntervals(t *testing.T) {
	l, truth := newLab(t), swayingBeats(200, 800)
	l.intervals("true.txt", truth)
	spoilt := slices.Concat(truth[:51], []float64{truth[50] + 0.3}, truth[51:120], truth[121:])
	l.intervals("spoilt.txt", spoilt)
	l.write("subjects.csv", "file\ntrue.txt\nspoilt.txt\n")
	l.edits(fmt.Sprintf("spoilt.txt,add-beat,%g", truth[120]), fmt.Sprintf("./spoilt.txt,remove-beat,%g", truth[50]+0.35))
	subjects := l.run(editedStudy, Options{}).Cohorts[0].Subjects
	for name, want := range subjects[0].Analyses[0].Values {
		if got := valueOf(t, subjects[1], "", "hrv", name); math.Abs(got-want) > 1e-6*math.Abs(want) && slices.Contains([]string{"rmssd", "sdnn", "pulse_rate", "lf", "hf", "excluded", "corrected", "ectopic"}, name) {
			t.Errorf("%s is %g, and truly %g", name, got, want)
		}
	}
}

// The sample's meaning is worked out here from docs/reference/edits.md, not taken from an earlier run.
func TestTheStoredEditsTableKeepsItsMeaning(t *testing.T) {
	l := newLab(t)
	var beatsS []float64 // 0.8 s apart, with 10 ms of alternation, and a pause before 81.6 s
	for k := range 200 {
		if k != 101 {
			beatsS = append(beatsS, 0.8*float64(k)+0.01*float64(k%2))
		}
	}
	l.intervals("a.txt", slices.Concat(beatsS[:26], []float64{20.3}, beatsS[26:51], beatsS[52:]))
	l.intervals("b.txt", beatsS)
	l.write("subjects.csv", "file\na.txt\nb.txt\n")
	sample, err := os.ReadFile(filepath.Join(testkit.Root(t), "internal", "edits", "testdata", "format-1.csv"))
	if err != nil {
		t.Fatal(err)
	}
	l.write("edits.csv", string(sample))
	sumMS, n := 0.0, 0.0
	for k := 1; k < len(beatsS); k++ {
		if ectopic := k == 75 || k == 76; !ectopic && (beatsS[k] <= 100 || beatsS[k-1] >= 110.5) {
			sumMS, n = sumMS+1000*(beatsS[k]-beatsS[k-1]), n+1
		}
	}
	c := l.run(editedStudy, Options{}).Cohorts[0]
	if got := valueOf(t, c.Subjects[0], "", "hrv", "pulse_rate"); math.Abs(60000/got-sumMS/n) > 1e-6 {
		t.Errorf("the mean interval is %.6f ms, want %.6f", 60000/got, sumMS/n)
	}
	if got := c.Account.LeftOut; len(got) != 1 || got[0] != (results.LeftOut{Name: "b.txt", Subject: "b", By: results.ByHand, Reason: "sensor fell off"}) {
		t.Errorf("left out: %v", got)
	}
}

func TestABeatEditReachesEveryPulseMethodWithoutDecomposing(t *testing.T) {
	l, cache := newLab(t), t.TempDir()
	l.record("a.csv", 1, restingAt(66, 500, 70))
	l.write("subjects.csv", "file\na.csv\n")
	const yaml = editedStudy + "methods: {prv: {}, peak: {use: prv, fiducial: peak}, foot: {use: prv, fiducial: foot}, robust: {}, lmd: {}, iprv: {ensemble: 2}}\n"
	a, err := Analyze(t.Context(), filepath.Join(l.dir, "a.csv"), AnalyzeOptions{Method: "prv"})
	if err != nil {
		t.Fatal(err)
	}
	riseS := a.Beats[30].TimeS
	l.edits()
	_, plain := l.decompositions(yaml, cache)
	value := func(r *results.Results, method, measure string) float64 {
		return valueOf(t, r.Cohorts[0].Subjects[0], "", method, measure)
	}
	rerun := func(rows ...string) *results.Results {
		l.edits(rows...)
		n, r := l.decompositions(yaml, cache)
		if n > 0 {
			t.Errorf("%v caused %d decompositions", rows, n)
		}
		return r
	}

	for _, offS := range []float64{-0.1, 0.18} { // its foot, and its peak
		r := rerun(fmt.Sprintf("a.csv,mark-ectopic,%g", riseS+offS))
		for _, method := range []string{"prv", "peak", "foot", "robust", "lmd", "iprv"} {
			lostS := 0.7 * (value(r, method, "excluded") + value(r, method, "corrected") - value(plain, method, "excluded") - value(plain, method, "corrected"))
			if lostS < 1.4 || lostS > 2.9 || value(r, method, "ectopic") == 0 {
				t.Errorf("%s lost %.2f s to a beat marked %g s from its rise", method, lostS, offS)
			}
		}
		mustHold(t, r.Cohorts[0].Account.Edits[0].Effect, "left out as ectopic", "LMD and iPRV: the cycles round it left out")
	}
	r := rerun(fmt.Sprintf("a.csv,add-beat,%g", riseS+0.12), fmt.Sprintf("a.csv,remove-beat,%g", riseS))
	for _, method := range []string{"prv", "peak", "foot", "robust"} {
		if got, want := value(r, method, "rmssd"), value(plain, method, "rmssd"); math.Abs(got-want) > 0.01*want || value(r, method, "excluded") != value(plain, method, "excluded") {
			t.Errorf("with a beat removed and roughly added, %s has RMSSD %g, not %g", method, got, want)
		}
	}
	r = rerun("a.csv,exclude,20,34")
	for _, method := range []string{"prv", "robust", "lmd", "iprv"} {
		if lost := value(r, method, "excluded") - value(plain, method, "excluded"); lost < 19.5 || lost > 25 {
			t.Errorf("%s lost %.1f%% to an exclusion of 20%%", method, lost)
		}
	}
}

func TestTheCardiologistsLabelsAsEditsGiveTheirVariability(t *testing.T) {
	l, header := newLab(t), testkit.Data(t, "mitdb", "220.hea")
	file, err := data.Open(header, data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	annotations, err := file.Annotations("atr")
	if err != nil {
		t.Fatal(err)
	}
	var rows []string
	for _, a := range annotations {
		if action := map[bool]edits.Action{true: edits.MarkNormal, false: edits.MarkEctopic}[a.Label == "N"]; a.Beat && a.TimeS > 1 {
			rows = append(rows, fmt.Sprintf("%s,%s,%.3f", header, action, a.TimeS), fmt.Sprintf("%s,add-beat,%.3f", header, a.TimeS))
		}
	}
	l.edits(rows...)
	l.write("subjects.csv", "file\n"+header+"\n")
	r := l.run(`
cohorts:
  edited: {subjects: subjects.csv, edits: edits.csv, channels: {ecg: MLII}}
  labelled: {subjects: subjects.csv, beats: atr}
conditions: {middle: {from: 10m, to: 25m}}
methods: {hrv: {}}`, Options{})
	for _, measure := range []string{"sdnn", "rmssd", "ectopic"} {
		got, want := valueOf(t, r.Cohorts[0].Subjects[0], "middle", "hrv", measure), valueOf(t, r.Cohorts[1].Subjects[0], "middle", "hrv", measure)
		if math.Abs(got-want) > 0.02*want {
			t.Errorf("%s is %g, and by the labels %g", measure, got, want)
		}
	}
}

func TestAnEditThatFitsNothingStopsRunAndCheck(t *testing.T) {
	l, beatsS := newLab(t), swayingBeats(100, 800)
	l.intervals("a.txt", beatsS)
	both, err := simulate.Generate(simulate.Config{RateHz: 200, ECG: true, Phases: []simulate.Phase{restingAt(60, 400, 40)}})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	text.WriteString("time_s,PPG,ECG\n")
	for i := range both.Pulse {
		fmt.Fprintf(&text, "%.3f,%.4f,%.4f\n", float64(i)/200, both.Pulse[i], both.ECG[i])
	}
	l.write("both.csv", text.String())
	l.write("subjects.csv", "file\na.txt\nboth.csv\n")
	const yaml = editedStudy + "methods: {hrv: {}, prv: {}}\n"
	between, on := fmt.Sprint(beatsS[20]+0.4), fmt.Sprint(beatsS[20])
	for rows, want := range map[string]string{
		"aa.txt,exclude,,":                                       `edits.csv:2:1: row 2: the subjects table lists no file "aa.txt"`,
		"a.txt,remove-beat," + between:                           "edits.csv:2:19: row 2: in a.txt, there is no beat at",
		"a.txt,exclude,500,600":                                  "past the recording's end",
		"a.txt,exclude,5,6,,pulse":                               "has no pulse signal",
		"both.csv,remove-beat,10":                                "add a column named signal",
		"a.txt,mark-normal," + on + "\na.txt,mark-ectopic," + on: "row 3: in a.txt, row 2 gives the same beat the other label",
	} {
		l.edits(rows)
		_, runErr := Run(t.Context(), l.load(yaml), Options{})
		_, checkErr := Check(t.Context(), l.write("study.yaml", yaml), Options{})
		mustHold(t, fmt.Sprint(runErr), want)
		mustHold(t, fmt.Sprint(checkErr), want)
	}
	l.edits("a.txt,remove-beat," + between + ",,,,an earlier version")
	mustHold(t, l.run(yaml, Options{}).Cohorts[0].Account.Edits[0].Effect, "no such beat was found")

	elsewhere := newLab(t)
	elsewhere.intervals("a.txt", beatsS)
	_, err = Run(t.Context(), l.load("cohorts: {a: {subjects: subjects.csv, edits: edits.csv}, b: {subjects: '"+elsewhere.write("b.csv", "file\na.txt\n")+"', edits: edits.csv}}"), Options{})
	mustHold(t, fmt.Sprint(err), "a different file in each of two cohorts")

	_, err = Run(t.Context(), l.load(strings.Replace(yaml, "edits.csv", "edit.csv", 1)), Options{})
	mustHold(t, fmt.Sprint(err), "edit.csv was not found")
}

func TestEveryoneIsAccountedForAndClaimsShowWhatTheEditsDid(t *testing.T) {
	l, table, cache := newLab(t), "file,subject,weight\n", t.TempDir()
	for i, meanMS := range []float64{700, 745, 780, 830, 860, 905, 500, 800} {
		l.intervals(fmt.Sprintf("p%d.txt", i), swayingBeats(150, meanMS))
		table += fmt.Sprintf("p%d.txt,P%d,%d\n", i, i, 60+5*i)
	}
	l.write("subjects.csv", table+"gone.txt,P8,70\n")
	const yaml = `
cohorts: {lab: {subjects: subjects.csv, edits: edits.csv, where: subject != P7}}
claims: [{id: falls, says: Rate falls with weight, measure: hrv.pulse_rate, expect: falls with weight}]`
	l.edits()
	plain := l.run(yaml, Options{CacheDir: cache}).Claims[0]
	if len(plain.Trials[0].Checks) > 0 {
		t.Errorf("without edits there are checks: %v", plain.Trials[0].Checks)
	}
	outcomes := func() int {
		found, _ := filepath.Glob(filepath.Join(cache, "outcome", "*", "*"))
		return len(found)
	}
	before := outcomes()
	l.edits("p6.txt,exclude,,,on a treadmill", "p7.txt,exclude,3,9", "p1.txt,exclude,3,9,a cough")
	stored := l.write("results.json", string(l.bytes(yaml, Options{CacheDir: cache})))
	if n := outcomes() - before; n != 1 {
		t.Errorf("%d recordings were measured again, and one was edited", n)
	}
	r := l.run(yaml, Options{})
	a, claim := r.Cohorts[0].Account, r.Claims[0]
	mustHold(t, fmt.Sprint(a.Found, a.Analysed, a.LeftOut), "9 6 ", "{p7.txt P7 where it does not match subject != P7}", "{p6.txt P6 hand on a treadmill}", "{gone.txt P8 program")
	if check := claim.Trials[0].Checks[0]; check.Kind != results.UneditedCheck || *check.Test.Estimate != *plain.Trials[0].Test.Estimate || claim.Verdict != results.Confirmed {
		t.Errorf("got %+v and %s", check, claim.Verdict)
	}
	mustHold(t, fmt.Sprint(claim.Cautions), "Without the edits the claim would be inconclusive.")

	if v, err := Verify(t.Context(), stored, "", Options{}); err != nil || !v.Same {
		t.Errorf("got %+v, %v", v, err)
	}
	l.edits("p6.txt,exclude,,,on a treadmill")
	v, err := Verify(t.Context(), stored, "", Options{})
	if err != nil || v.Same {
		t.Fatalf("got %+v, %v", v, err)
	}
	mustHold(t, fmt.Sprint(v.Causes), "edits.csv of cohort lab has changed")
}
