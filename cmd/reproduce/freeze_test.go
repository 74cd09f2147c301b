package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"reproduce/data/simulate"
	"reproduce/internal/results"
)

const privateStudy = `version: 2
cohorts:
  lab: {subjects: subjects.csv, edits: edits.csv, rate: 50, where: consent == yes}
conditions:
  rest: {to: 130s}
  stand: {from: 130s}
methods: {prv: {}, iprv: {ensemble: 2}}
controls: {twin: [iprv]}
sweep: {prv.spectrum: [welch], prv.fiducial: [foot]}
claims:
  - {id: rate, says: Standing raises the rate, measure: prv.pulse_rate, expect: stand > rest}
`

// newClaim needs a method, a slow measure and a column that the first did not.
const newClaim = `  - {id: new, says: Entropy goes with age, measure: prv.sampen, in: rest, expect: rises with age}
  - {id: vhf, says: Standing changes VHF, measure: iprv.vhf, expect: stand > rest, covariate: age}
`

func putRecording(t *testing.T, path string, seed int) {
	phase := func(bpm int) simulate.Phase {
		return simulate.Phase{DurationS: 130, PulseBPM: float64(bpm + 3*seed), LFms2: 500, HFms2: 300, Dicrotic: 0.3, Noise: 0.005}
	}
	r, err := simulate.Generate(simulate.Config{RateHz: 50, Seed: uint64(seed), Phases: []simulate.Phase{phase(60), phase(75 + seed%2)}})
	if err != nil {
		t.Fatal(err)
	}
	put(t, path, strings.ReplaceAll(strings.Trim(fmt.Sprintf("%.4f", r.Pulse), "[]"), " ", "\n"))
}

// giveAway copies the lab's folder without its recordings and subjects table.
func giveAway(t *testing.T) string {
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "study.frozen"), os.DirFS("study.frozen")); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"study.yaml", "edits.csv"} {
		put(t, filepath.Join(dir, name), contents(t, name))
	}
	return dir
}

func rewrite(t *testing.T, path, from, to string) {
	t.Helper()
	wantAll(t, contents(t, path), from)
	put(t, path, strings.Replace(contents(t, path), from, to, 1))
}

func TestAFrozenStudy(t *testing.T) {
	inEmptyFolder(t)
	table := "file,subject,age,consent\nrefused.csv,refused,secret,no\n"
	for i := range 5 {
		putRecording(t, fmt.Sprintf("p%d.csv", i), i)
		table += fmt.Sprintf("p%d.csv,s%[1]d,%d,yes\n", i, 30+7*i%11)
	}
	put(t, "subjects.csv", table)
	put(t, "edits.csv", "file,action,from_s,to_s,reason\np0.csv,remove-beat,50.01,51.01,noise\np4.csv,exclude,,,fell asleep\n")
	put(t, "study.yaml", privateStudy)
	const file = "study.frozen/lab.json"
	wantAll(t, succeed(t, "freeze", "study.yaml"), "5 recordings in "+filepath.FromSlash(file), "file, subject, age and consent", "p3.csv, p4.csv and refused.csv", "Measures of p4.csv", "Share edits.csv")
	if stored := contents(t, file); regexp.MustCompile(`secret|asleep|beat at \d|50\.01|period_ms|"pulse":\{\s*"start`).MatchString(stored) {
		t.Error("it holds a waveform, a beat's time or the cells of someone who is left out")
	}
	wantAll(t, succeed(t, "freeze", "study.yaml"), "is up to date")
	put(t, "study.yaml", privateStudy+newClaim)
	wantAll(t, succeed(t, "run", "study.yaml"), "agree with the observations")
	recorded, _ := filepath.Abs("out/study")

	t.Run("gives a new claim what the recordings give it", func(t *testing.T) {
		lab, _ := os.Getwd()
		t.Chdir(giveAway(t))
		wantAll(t, succeed(t, "check", "study.yaml"), "will use the observations of 5 recordings")
		wantAll(t, succeed(t, "run", "study.yaml"), "From the observations of lab that reproduce")
		if got, want := contents(t, "out/study/measures.csv"), contents(t, filepath.Join(recorded, "measures.csv")); got != want {
			t.Error("measures.csv differs")
		}
		verdicts := contents(t, "out/study/verdicts.csv")
		if want := strings.ReplaceAll(contents(t, filepath.Join(recorded, "verdicts.csv")), "computed,,", "stored,reproduce devel,reproduce run study.yaml"); verdicts != want {
			t.Errorf("got\n%swant\n%s", verdicts, want)
		}
		wantAll(t, verdicts, "rate,lab,original,confirmed,")
		opening, _, _ := strings.Cut(contents(t, "out/study/index.html"), `<section id="findings"`)
		wantAll(t, opening, "From stored observations.", "stored by reproduce devel", "<code>reproduce run study.yaml</code>")
		for _, f := range readResults(t, "out", "study").Figures {
			if waveform := f.ID == "signals" || f.ID == "periods"; waveform && !strings.Contains(f.Absent, "needs the recordings") || f.ID == "spectra" && f.Views == nil {
				t.Errorf("figure %s: %q", f.ID, f.Absent)
			}
		}
		for _, name := range []string{"results.json", "index.html"} {
			for _, dir := range []string{"out/study", recorded} {
				wantAll(t, succeed(t, "verify", filepath.Join(dir, name), "--study", "study.yaml"), "every result is the same", "Not checked:", "only what follows from those observations")
			}
			if said := succeed(t, "verify", "out/study/"+name, "--study", filepath.Join(lab, "study.yaml")); strings.Contains(said, "recordings are absent") {
				t.Errorf("with the recordings: %s", said)
			}
		}
		put(t, "forged.json", strings.Replace(contents(t, filepath.Join(recorded, "results.json")), `"verdict":"confirmed"`, `"verdict":"contradicted"`, 1))
		if code, stdout, _ := invoke(t, "verify", "forged.json"); code != 1 || !strings.Contains(stdout, `verdict: was "contradicted"`) {
			t.Errorf("a forged verdict: exit %d\n%s", code, stdout)
		}
	})

	t.Run("serves a copy, fewer subjects and a longer sweep", func(t *testing.T) {
		t.Chdir(giveAway(t))
		put(t, "mine.yaml", privateStudy)
		if code, _, stderr := invoke(t, "run", "mine.yaml"); code != 1 || !strings.Contains(stderr, "copy it to mine.frozen/lab.json") {
			t.Errorf("a study with another title: exit %d, %s", code, stderr)
		}
		put(t, "mine.yaml", "title: study\n"+strings.NewReplacer("consent == yes", "consent == yes and age != 37", "[welch]", "[welch, ar]").Replace(privateStudy))
		succeed(t, "run", "mine.yaml")
		wantAll(t, contents(t, "out/mine/index.html"), "in "+file+", and every statistic")
		r := readResults(t, "out", "mine")
		wantAll(t, strings.Join(r.Cohorts[0].Warnings, " "), "lack some of the sweep", "prv.spectrum at ar")
		if len(r.Cohorts[0].Subjects) != 4 || r.Claims[0].Trials[0].Test.N[0] != 3 {
			t.Errorf("%+v", r.Claims[0].Trials[0].Test)
		}
	})

	for says, change := range map[string][3]string{
		"prv.fiducial was upstroke and is now foot":    {"study.yaml", "prv: {}", "prv: {fiducial: foot}"},
		"seed was 1 and is now 2":                      {"study.yaml", "version: 2", "version: 2\nseed: 2"},
		"method robust was not run":                    {"study.yaml", "prv: {},", "prv: {}, robust: {},"},
		"iprv.twin was true and is now unset":          {"study.yaml", "twin: [iprv]", "twin: [prv]"},
		"conditions.rest.to was 130s and is now 2m":    {"study.yaml", "to: 130s", "to: 2m"},
		"conditions.stand.skip was unset":              {"study.yaml", "from: 130s", "from: 130s, skip: 5s"},
		"rate was 50 and is now 60":                    {"study.yaml", "rate: 50", "rate: 60"},
		"where reads age, which was not stored":        {"study.yaml", "consent == yes", "age < 99"},
		"refused.csv: no observations were stored":     {"study.yaml", ", where: consent == yes", ""},
		"p0.csv: edits was 1 row (checksum":            {"edits.csv", "50.01", "50.02"},
		"the edits table absent.csv was not found":     {"study.yaml", "edits.csv", "absent.csv"},
		"the file was edited or damaged":               {file, `"duration_s":260`, `"duration_s":261`},
		"the file is damaged or cut short":             {file, "\n}\n", ""},
		"they are of subjects.csv, and the cohort is ": {"study.yaml", "subjects.csv", "others.csv"},
	} {
		t.Run("is not used if "+says, func(t *testing.T) {
			t.Chdir(giveAway(t))
			rewrite(t, change[0], change[1], change[2])
			if code, stdout, stderr := invoke(t, "run", "study.yaml"); code != 1 || stdout != "" || !strings.Contains(stderr, says) || !strings.Contains(stderr, file) {
				t.Errorf("exit %d\n%s%s", code, stdout, stderr)
			}
		})
	}

	t.Run("verifies as far as it was stored", func(t *testing.T) {
		longer := strings.Replace(privateStudy, "[welch]", "[ar, welch]", 1) + strings.Replace(newClaim, "prv.sampen", "prv.lf", 1)
		put(t, "longer.yaml", "title: study\n"+longer)
		succeed(t, "run", "longer.yaml")
		sent, _ := filepath.Abs("out/longer")
		t.Chdir(giveAway(t))
		put(t, "longer.yaml", "title: study\n"+longer)
		for _, name := range []string{"results.json", "index.html"} {
			wantAll(t, succeed(t, "verify", filepath.Join(sent, name), "--study", "longer.yaml"), "every result is the same", "claims.trials.sweep: prv.spectrum/ar")
		}
	})

	t.Run("gives way to recordings that come without their table", func(t *testing.T) {
		lab, _ := os.Getwd()
		t.Chdir(giveAway(t))
		for i := range 5 {
			put(t, fmt.Sprintf("p%d.csv", i), contents(t, filepath.Join(lab, fmt.Sprintf("p%d.csv", i))))
		}
		wantAll(t, succeed(t, "run", "study.yaml"), "From the recordings.", "agree with")
		rewrite(t, "study.yaml", "edits.csv", "absent.csv")
		if code, _, stderr := invoke(t, "run", "study.yaml"); code != 1 || !strings.Contains(stderr, "absent.csv was not found") {
			t.Errorf("without the edits: exit %d, %s", code, stderr)
		}
	})

	t.Run("tells of people who are still stored", func(t *testing.T) {
		put(t, "subjects.csv", strings.Replace(table, "p3.csv,s3,40,yes\n", "", 1))
		defer put(t, "subjects.csv", table)
		wantAll(t, succeed(t, "run", "study.yaml"), "1 recording that the cohort no longer does", "the subjects table has changed")
		put(t, "subjects.csv", table)
		put(t, "study.frozen/old.json", "")
		_, _, stderr := invoke(t, "freeze", "study.yaml", "--sweep")
		wantAll(t, stderr, "study.frozen/old.json is of no cohort")
		_, stdout, stderr := invoke(t, "freeze", "study.yaml")
		wantAll(t, stdout+stderr, "was frozen with --sweep", "up to date")
	})

	t.Run("gives way to the recordings", func(t *testing.T) {
		before, lf := contents(t, file), func() float64 { return readResults(t, "out", "study").Cohorts[0].Subjects[1].Analyses[0].Values["lf"] }
		was := lf()
		putRecording(t, "p1.csv", 9)
		if err := os.Remove("p2.csv"); err != nil {
			t.Fatal(err)
		}
		wantAll(t, succeed(t, "run", "study.yaml"), "do not agree", "p1.csv: the file has changed", "some recordings are absent (p2.csv)")
		if lf() == was || readResults(t, "out", "study").Cohorts[0].Stored.State != results.StoredDiffer {
			t.Error("the stored observations were used")
		}
		if code, _, stderr := invoke(t, "freeze", "study.yaml"); code != 1 || !strings.Contains(stderr, "now absent: p2.csv") || contents(t, file) != before {
			t.Errorf("freezing again: exit %d, %s", code, stderr)
		}
	})
}
