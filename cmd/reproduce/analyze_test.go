package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"reproduce/data/simulate"
	"reproduce/internal/testkit/pulsetest"
	"reproduce/internal/testkit/studytest"
)

// putSignals writes two minutes at 72 bpm. A column named noisy is the ECG under noise, and others are the ECG or pulse by their names.
func putSignals(t *testing.T, path string, columns ...string) {
	const rateHz = 125
	made := pulsetest.Must(simulate.Generate(simulate.Config{RateHz: rateHz, Seed: 1, ECG: true, Phases: []simulate.Phase{pulsetest.Varying(120, 72)}}))(t)
	text, random := []byte("time_s,"+strings.Join(columns, ",")), rand.New(rand.NewPCG(1, 1))
	for i := range made.ECG {
		text = fmt.Appendf(text, "\n%g", float64(i)/rateHz)
		for _, column := range columns {
			value := map[bool]float64{true: made.Pulse[i], false: made.ECG[i]}[strings.HasPrefix(column, "P")]
			switch {
			case strings.HasSuffix(column, "noisy"):
				value += 0.1 * random.NormFloat64()
			case strings.HasSuffix(column, "off"):
				value = random.NormFloat64()
			}
			text = fmt.Appendf(text, ",%.4f", value)
		}
	}
	put(t, path, string(text))
}

func analyzeJSON(t *testing.T, args ...string) (values map[string]any, stderr string) {
	t.Helper()
	code, stdout, stderr := invoke(t, append([]string{"analyze", "--json"}, args...)...)
	if err := json.Unmarshal([]byte(stdout), &values); code != 0 || err != nil {
		t.Fatalf("%q: exit %d, %v\n%s", args, code, err, stderr)
	}
	return values, stderr
}

func rowsOf(t *testing.T, path string) (rows []map[string]string) {
	records := pulsetest.Must(csv.NewReader(strings.NewReader(contents(t, path))).ReadAll())(t)
	for _, record := range records[1:] {
		rows = append(rows, map[string]string{})
		for i, cell := range record {
			rows[len(rows)-1][records[0][i]] = cell
		}
	}
	return rows
}

func TestTheMethodAndChannelFollowTheSignal(t *testing.T) {
	inEmptyFolder(t)
	for _, c := range []struct{ columns, flags, method, channel string }{
		{"ECG", "", "auto", "ECG"},
		{"A1", "", "auto", "A1"},
		{"ECG off,ECG noisy,ECG 3", "", "auto", "ECG 3"},
		{"ECG noisy,ECG 2", "--method hrv", "hrv", "ECG 2"},
		{"P1,A2", "", "auto", "A2"},
		{"PPG noisy,PPG 2", "", "auto", "PPG 2"},
		{"PPG,ECG", "", "iprv", "PPG"},
		{"PPG,ECG", "--channel ECG", "auto", "ECG"},
		{"PPG,ECG", "--method auto", "auto", "ECG"},
		{"PPG,ECG", "--method auto --channel PPG", "auto", "PPG"},
		{"PPG,ECG", "--method auto --ecg ECG", "auto", "PPG"},
		{"PPG,ECG", "--method auto --set signal=pulse", "auto", "PPG"},
		{"PPG,ECG off", "--method auto", "auto", "PPG"},
	} {
		putSignals(t, "a.csv", strings.Split(c.columns, ",")...)
		got, stderr := analyzeJSON(t, append(strings.Fields(c.flags), "a.csv")...)
		if got["method"] != c.method || got["channel"] != c.channel || math.Abs(got["pulse_rate_bpm"].(float64)-72) > 1 || got["grade"] != "good" ||
			strings.Contains(stderr, "pass --method auto") != (c.method == "iprv") {
			t.Errorf("%s %s: %v of %v, %v bpm, %v\n%s", c.columns, c.flags, got["method"], got["channel"], got["pulse_rate_bpm"], got["grade"], stderr)
		}
	}
}

func TestAPulsesTableHasIPRVAndThenAuto(t *testing.T) {
	inEmptyFolder(t)
	putSignals(t, "a.csv", "PPG")
	table := succeed(t, "analyze", "a.csv")
	cells := regexp.MustCompile(`RMSSD +([\d.]+) ms +([\d.]+) ms`).FindStringSubmatch(table)
	for i, method := range []string{"iprv", "auto"} {
		if got, _ := analyzeJSON(t, "a.csv", "--method", method); cells == nil || math.Abs(pulsetest.Number(t, cells[i+1])/got["rmssd_ms"].(float64)-1) > 1e-3 {
			t.Errorf("%s gives %v, in\n%s", method, got["rmssd_ms"], table)
		}
	}
	wantAll(t, table, "auto (use these values)", "good: ")
	putSignals(t, "b.csv", "ECG noisy", "ECG 2")
	wantAll(t, succeed(t, "analyze", "b.csv"), "Heart rate", "ECG 2, the clearest of 2")
}

func TestAFolderGivesARowAFileAndADraftedStudyTheSame(t *testing.T) {
	inEmptyFolder(t)
	if err := os.MkdirAll("lab/more", 0o755); err != nil {
		t.Fatal(err)
	}
	putSignals(t, "lab/a.csv", "PPG")
	putSignals(t, "lab/b.csv", "PPG", "ECG noisy", "ECG 2")
	put(t, "lab/more/=c.txt", studytest.Intervals(150, func(atS float64) float64 { return 800 + 30*math.Sin(atS) }))
	put(t, "lab/broken.edf", "0       not an EDF file")
	for range 2 { // the second time, the table lies among the recordings
		wantAll(t, succeed(t, "analyze", "lab", "--csv", "lab/all.csv"), "4 rows", "3 good and 1 not analysed")
	}
	rows := rowsOf(t, "lab/all.csv")
	if rows[2]["error"] == "" || rows[2]["rmssd_ms"] != "" || rows[2]["method"] != "auto" {
		t.Errorf("the broken file: %v", rows[2])
	}
	if code, _, _ := invoke(t, "analyze", "lab", "--csv", "lab/a.csv"); code != exitUsage || !strings.HasPrefix(contents(t, "lab/a.csv"), "time_s") {
		t.Errorf("--csv over a recording: exit %d", code)
	}

	if err := os.Remove("lab/all.csv"); err != nil {
		t.Fatal(err)
	}
	put(t, "lab/subjects.csv", "file,subject\na.csv,a.csv\nb.csv,b.csv\nmore/=c.txt,more/=c.txt\n")
	succeed(t, "init", "lab")
	succeed(t, "run", "lab/study.yaml")
	measures, grades := rowsOf(t, "out/study/measures.csv"), rowsOf(t, "out/study/grades.csv")
	for i, row := range slices.Delete(rows, 2, 3) {
		one, _ := analyzeJSON(t, row["file"], "--method", "auto")
		for key := range one {
			if _, ok := row[key]; !ok {
				t.Errorf("the table lacks %s", key)
			}
		}
		for key, measure := range map[string]string{"rmssd_ms": "rmssd", "hf_ms2": "hf", "lf_hf": "lf_hf", "pulse_rate_bpm": "pulse_rate"} {
			studied := measures[slices.IndexFunc(measures, func(m map[string]string) bool { return m["subject"] == grades[i]["subject"] && m["measure"] == measure })]
			if row[key] != fmt.Sprint(one[key]) || row[key] != studied["value"] || row["grade"] != studied["grade"] || row["grade_reason"] != grades[i]["grade_reason"] {
				t.Errorf("%s, %s: %s in the table, %v alone, and %v in the study", row["file"], key, row[key], one[key], studied)
			}
		}
	}
	wantAll(t, contents(t, "out/study/index.html"), "read the heart&#39;s beats in 2 recordings, and the pulse in 1", "ECG 2, the clearest of 2")
}

func TestRatiosOfRoundingErrorHaveNoValue(t *testing.T) {
	inEmptyFolder(t)
	put(t, "paced.txt", "RR\n"+strings.Repeat("833\n", 300))
	put(t, "rounded.txt", "RR\n"+strings.Repeat("833\n833\n834\n", 100))
	for _, path := range []string{"paced.txt", "rounded.txt"} {
		for _, method := range []string{"hrv", "auto"} {
			got, _ := analyzeJSON(t, path, "--method", method)
			if got["lf_hf"] != nil || got["nlf"] != nil || got["hf_peak_hz"] != nil || got["hf_ms2"].(float64) > 0.3 || !strings.Contains(fmt.Sprint(got["absent"]), "rounding") {
				t.Errorf("%s by %s: %v", path, method, got)
			}
		}
	}
}

func TestHintsNameOnlyFlagsThatTheCommandHas(t *testing.T) {
	inEmptyFolder(t)
	put(t, "bare.csv", "x,y\n"+strings.Repeat("1,2\n3,1\n", 3000))
	putSignals(t, "two.csv", "PPG 1", "PPG 2")
	put(t, "subjects.csv", "file\nbare.csv\ntwo.csv\n")
	put(t, "study.yaml", "methods: [prv]\ncohorts: {lab: {subjects: subjects.csv}}\n")
	for line, hint := range map[string]string{
		"analyze bare.csv": "pass --rate", "analyze bare.csv two.csv": "pass --rate", "analyze two.csv --method prv": "pass --channel", "inspect bare.csv": "pass --rate",
		"export bare.csv": "pass --rate", "decompose two.csv --method emd": "pass --channel", "check study.yaml": "set rate:", "run study.yaml": "set channels:",
	} {
		args := strings.Fields(line)
		_, _, stderr := invoke(t, args...)
		command, _, _ := newRoot().Find(args)
		for _, flag := range regexp.MustCompile(`--([a-z-]+)`).FindAllStringSubmatch(stderr, -1) {
			if command.Flags().Lookup(flag[1]) == nil {
				t.Errorf("%s has no %s:\n%s", line, flag[0], stderr)
			}
		}
		if !strings.Contains(stderr, hint) {
			t.Errorf("%s: want %q in\n%s", line, hint, stderr)
		}
	}
}
