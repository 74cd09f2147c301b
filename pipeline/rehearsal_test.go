package pipeline

import (
	"math"
	"slices"
	"strings"
	"testing"

	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/testkit"
	"reproduce/studies"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// paperStudies are the shipped studies that mirror papers, with 59 claims between them.
var paperStudies = []string{"fever", "tilt-legraise", "lmd-age"}

// shipped loads a shipped study without its text, sweep, controls and our own exhibits, and
// with just the cohorts named, or else all the real ones.
func shipped(name string, cohorts ...string) *spec.Study {
	study := *unwrap(must(studies.Load(name)))
	study.Cohorts = slices.DeleteFunc(slices.Clone(study.Cohorts), func(c spec.Entry[spec.Cohort]) bool {
		return c.Value.Simulate != nil || len(cohorts) > 0 && !slices.Contains(cohorts, c.Name)
	})
	study.Seeds, study.Lead = 1, spec.Lead{}
	study.Controls, study.Sweep, study.Source.Markdown, study.Source.Quotes = spec.Controls{}, nil, "", nil
	study.Tables = slices.DeleteFunc(slices.Clone(study.Tables), func(t spec.Table) bool { return t.Mirrors.Paper == "" })
	study.Figures = slices.DeleteFunc(slices.Clone(study.Figures), func(f spec.Figure) bool { return f.Kind != "steps" })
	return &study
}

func withSmallEnsembles(study *spec.Study) *spec.Study {
	for _, name := range study.Methods.Names() {
		if smaller, err := study.With(name+".ensemble", "4"); err == nil {
			study = smaller
		}
	}
	return study
}

func runStudy(t *testing.T, study *spec.Study, o Options) *results.Results {
	t.Helper()
	text, err := Run(t.Context(), (*studies.Study)(spec.Wrap(study)), o)
	if err != nil {
		t.Fatal(err)
	}
	return decoded(t, text)
}

// countVerdicts also wants each claim without one to be so because no public data exist, if all are fetched.
func countVerdicts(t *testing.T, byStudy map[string]*results.Results, allFetched bool) (judged int) {
	claims := 0
	for name, r := range byStudy {
		for _, claim := range r.Claims {
			switch claims++; {
			case claim.Verdict != results.Untested:
				judged++
			case claim.Gap.Kind != results.NoPublicData && (allFetched || claim.Gap.Kind != results.NotFetched):
				t.Errorf("%s: %s is untested: %s", name, claim.ID, claim.Reason)
			}
		}
	}
	if claims != 59 {
		t.Errorf("the papers have %d claims", claims)
	}
	return judged
}

// Three people of a set are enough to show that its files are read and its claims reached.
func TestRehearsalWithEverySetFetched(t *testing.T) {
	testkit.Data(t)
	if testing.Short() {
		t.Skip("writes 300 MB and decomposes four hours")
	}
	dir, events := t.TempDir(), postures(t)
	rehearse(t, dir, "fantasia", "", format212("ecg", 600))
	rehearse(t, dir, "prcp", "", prcpSignals(events))
	rehearse(t, dir, "nr2", `_[345]\.`, nil)
	rehearse(t, dir, "pulse-transit-time-ppg", `^s[123]_`, format212("atr", -600)) // raw PPG is upside down
	rehearse(t, dir, "slpdb", `^slp(01a|02b|67x)`, format212("ecg", 600))
	found := map[string]*results.Results{}
	for _, name := range paperStudies {
		found[name] = runStudy(t, withSmallEnsembles(shipped(name)), Options{DataDir: dir})
	}
	if judged := countVerdicts(t, found, true); judged != 25 {
		t.Errorf("%d claims have a verdict, and the docs say 25", judged)
	}
	t.Run("fantasia", func(t *testing.T) { checkFantasia(t, found["lmd-age"]) })
	t.Run("prcp", func(t *testing.T) { checkPRCP(t, found["tilt-legraise"], events) })
	for cohort, conditions := range map[string][]string{"ptt": {"rest", "motion"}, "slpdb": {"sleep"}} {
		followed := 0
		for _, subject := range cohortNamed(t, found["lmd-age"], cohort).Subjects {
			for _, condition := range conditions {
				if len(subject.Analyses) > 0 && valueOf(t, subject, condition, "lmd", "relative_error_vs_hrv") < 0.03 {
					followed++
				}
			}
		}
		if followed != 3*len(conditions) {
			t.Errorf("%s: LMD follows the beats behind the generated pulse %d times", cohort, followed)
		}
	}
}

func checkFantasia(t *testing.T, r *results.Results) {
	cohort := cohortNamed(t, r, "fantasia")
	for _, subject := range cohort.Subjects {
		// These two have hundreds of ectopic beats, which the ECG's series leaves out and LMD follows.
		if subject.Name == "f2o08" || subject.Name == "f2y09" {
			mustHold(t, strings.Join(subject.Analyses[0].Warnings, "\n"), "ectopic")
		} else if relative := valueOf(t, subject, "supine", "lmd", "relative_error_vs_hrv"); relative > 0.06 {
			t.Errorf("%s: LMD's relative error is %.3f", subject.Name, relative)
		}
	}
	for _, recording := range cohort.Recordings {
		if len(recording.Segments) != 5 {
			t.Errorf("%s has %d windows; %s", recording.Name, len(recording.Segments), recording.Excluded)
		}
	}
	if claim := claimNamed(t, r, "age"); claim.Evidence != spec.Original || !slices.Equal(claim.Trials[0].Test.N, []int{10, 10}) {
		t.Errorf("%+v", claim)
	}
}

func checkPRCP(t *testing.T, r *results.Results, events map[string]*posture) {
	waveforms, beats := cohortNamed(t, r, "prcp"), cohortNamed(t, r, "prcp-beats")
	for _, recording := range slices.Concat(waveforms.Recordings, beats.Recordings) {
		checkPostures(t, recording, events[strings.TrimSuffix(recording.Name, ".hea")])
	}
	calibration := 0.0
	for i, subject := range waveforms.Subjects {
		calibration += valueOf(t, subject, "baseline", "iprv", "calibration")
		for _, method := range []string{"prv", "robust", "hrv"} {
			for _, condition := range []string{"baseline", "hut"} {
				if got, want := valueOf(t, subject, condition, method, "pulse_rate"), valueOf(t, beats.Subjects[i], condition, "hrv", "pulse_rate"); math.Abs(got-want) > 2 {
					t.Errorf("%s by %s: %.1f bpm in %s, where the annotations give %.1f", subject.Name, method, got, condition, want)
				}
			}
		}
	}
	tilt := claimNamed(t, r, "d-vhf-hut").Trials
	if calibration == 0 || tilt[0].Cohort != "prcp" || !tilt[0].Decides || tilt[0].Test.N[0] != 10 || tilt[1].Cohort != "nr2" || tilt[1].Decides {
		t.Errorf("calibration %v%%; tilt should outrank standing in %+v", calibration, tilt)
	}
	for _, claim := range r.Claims {
		if tried := func(cohort string) bool {
			return slices.ContainsFunc(claim.Trials, func(trial results.Trial) bool { return trial.Cohort == cohort })
		}; tried("prcp") && tried("prcp-beats") {
			t.Errorf("%s counts the same ten people twice", claim.ID)
		}
	}
}

// checkPostures wants each tilt upright throughout, and as long a baseline that is neither tilted nor standing.
func checkPostures(t *testing.T, recording results.Recording, p *posture) {
	lengths := map[string][]float64{}
	for _, s := range recording.Segments {
		lengths[s.Condition] = append(lengths[s.Condition], math.Round(s.ToS-s.FromS))
		for atS := s.FromS; atS < s.ToS; atS++ {
			standing := slices.ContainsFunc(p.stands, func(stand [2]float64) bool { return atS > stand[0] && atS < stand[1] })
			if standing || s.Condition == "hut" && p.degrees(atS) < 59 || s.Condition == "baseline" && p.degrees(atS) > 11 {
				t.Errorf("%s: %s holds %.0f s, at %.0f° or standing", recording.Name, s.Condition, atS, p.degrees(atS))
				break
			}
		}
	}
	if len(lengths["hut"]) != len(p.tilts) || len(p.tilts) < 3 || !slices.Equal(lengths["hut"], lengths["baseline"]) {
		t.Errorf("%s has %d tilts, and stretches of %v s", recording.Name, len(p.tilts), lengths)
	}
}

// The annotations alone show that every record of the two large sets holds the stretches that are asked of it.
func TestRehearsalOfEveryLargeRecordOnItsBeats(t *testing.T) {
	study := shipped("lmd-age", "ptt", "slpdb")
	for i := range study.Cohorts {
		study.Cohorts[i].Value.Methods = []string{"hrv"}
	}
	r := runStudy(t, study, Options{DataDir: testkit.Data(t)})
	moving, sleeping := cohortNamed(t, r, "ptt"), cohortNamed(t, r, "slpdb")
	if len(moving.Subjects) != 22 || len(moving.Recordings) != 66 || len(sleeping.Subjects) != 16 || len(sleeping.Recordings) != 18 {
		t.Fatalf("%d and %d people", len(moving.Subjects), len(sleeping.Subjects))
	}
	for _, subject := range moving.Subjects {
		if rest, motion := valueOf(t, subject, "rest", "hrv", "pulse_rate"), valueOf(t, subject, "motion", "hrv", "pulse_rate"); rest < 45 || motion <= rest {
			t.Errorf("%s: %.0f bpm at rest and %.0f in motion", subject.Name, rest, motion)
		}
	}
	for _, recording := range sleeping.Recordings {
		stages := annotationsOf(testkit.Data(t, "slpdb", recording.Name), "st")
		for _, s := range recording.Segments {
			asleepS := 0.0
			for _, note := range stages {
				if strings.ContainsAny(note.Text[:1], "1234R") {
					asleepS += max(0, min(s.ToS, note.TimeS+30)-max(s.FromS, note.TimeS))
				}
			}
			if math.Abs(asleepS-240) > 0.1 {
				t.Errorf("%s: %.0f–%.0f s holds %.0f s of sleep", recording.Name, s.FromS, s.ToS, asleepS)
			}
		}
		if len(recording.Segments) < 3 {
			t.Errorf("%s has %d windows; %s", recording.Name, len(recording.Segments), recording.Excluded)
		}
	}
}
