package report_test

import (
	"bytes"
	"encoding/csv"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"reproduce/internal/results"
	"reproduce/report"
	"reproduce/report/internal/fixture"
)

func encode(t testing.TB, r *results.Results) []byte {
	t.Helper()
	text, err := results.Encode(r)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// write returns the path of the study's page.
func write(t testing.TB, dir string, r *results.Results) string {
	t.Helper()
	if err := report.Write(dir, encode(t, r)); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, r.Study.Name, "index.html")
}

// near takes an empty cell for NaN. The tolerance is relative, or absolute below 1.
func near(cell string, want, tolerance float64) bool {
	if math.IsNaN(want) {
		return cell == ""
	}
	got, err := strconv.ParseFloat(cell, 64)
	return err == nil && math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}

func filesIn(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, path))
		files[path] = string(content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func put(t *testing.T, path, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestEqualResultsGiveEqualFiles(t *testing.T) {
	first, second := t.TempDir(), t.TempDir()
	write(t, first, fixture.Study(3))
	write(t, first, fixture.Lab())
	write(t, second, fixture.Lab())
	write(t, second, fixture.Study(2))
	write(t, second, fixture.Study(3))
	files := filesIn(t, first)
	if !maps.Equal(files, filesIn(t, second)) {
		t.Error("the folders differ")
	}
	if len(files) != 15 || files["lab/results.json"] != string(encode(t, fixture.Lab())) {
		t.Errorf("got %v, or results.json was changed", slices.Sorted(maps.Keys(files)))
	}
	var page bytes.Buffer
	if err := report.Render(&page, encode(t, fixture.Lab())); err != nil || page.String() != files["lab/index.html"] {
		t.Errorf("Render gives another page than Write: %v", err)
	}
}

func TestIndexListsOurStudiesOnly(t *testing.T) {
	dir := t.TempDir()
	put(t, filepath.Join(dir, "other", "index.html"), "<h1>Other</h1>")
	put(t, filepath.Join(dir, "other", "results.json"), "{}")
	lab := fixture.Lab()
	lab.Study.Name = "lab #2"
	write(t, dir, fixture.Study(2))
	write(t, dir, lab)
	index := filesIn(t, dir)["index.html"]
	for _, want := range []string{
		`"./posture/index.html"`, `"./lab%20%232/index.html"`, "Tilt in our lab",
		"On stand-in recordings", "1 is inconclusive", "reproduce run posture.yaml --data DIR",
	} {
		if !strings.Contains(index, want) {
			t.Errorf("the index lacks %q", want)
		}
	}
	if strings.Contains(index, "./other") {
		t.Error("the index lists a foreign folder")
	}
}

func TestForeignFilesAreKept(t *testing.T) {
	for _, name := range []string{"index.html", "lab", "lab/index.html", "lab/results.json", "lab/measures.csv", "lab/verdicts.csv"} {
		dir := t.TempDir()
		path := filepath.Join(dir, name)
		put(t, path, `{"format": 1, "mine": true}`)
		for _, err := range []error{report.CheckFolder(dir, "lab"), report.Write(dir, encode(t, fixture.Lab()))} {
			if err == nil || !strings.Contains(err.Error(), path) {
				t.Errorf("with a foreign %s: %v", name, err)
			}
		}
		if files := filesIn(t, dir); len(files) != 1 || !strings.Contains(files[name], "mine") {
			t.Errorf("with a foreign %s the folder was changed", name)
		}
	}
}

func TestNameCannotLeaveTheFolder(t *testing.T) {
	top := t.TempDir()
	dir := filepath.Join(top, "out")
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(top, filepath.Join(dir, "link")); err != nil {
		t.Fatal(err)
	}
	r := fixture.Single()
	for _, r.Study.Name = range []string{"", ".", "..", "../x", "a/b", `a\b`, filepath.Join(top, "x"), "Index.html", "link"} {
		if err := report.Write(dir, encode(t, r)); err == nil {
			t.Errorf("the name %q was accepted", r.Study.Name)
		}
	}
	if files := filesIn(t, top); len(files) > 0 {
		t.Errorf("wrote %v", slices.Collect(maps.Keys(files)))
	}
}

func TestBrokenResultsLeaveTheReport(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, fixture.Lab())
	before, text := filesIn(t, dir), encode(t, fixture.Lab())
	if err := report.Write(dir, text[:len(text)/2]); err == nil || !maps.Equal(before, filesIn(t, dir)) {
		t.Errorf("half a results.json gave %v, or changed the folder", err)
	}
}

func TestCSVFiles(t *testing.T) {
	r := fixture.Study(2)
	r.Cohorts[1].Subjects[0].Name = "=SUM(A1)"
	r.Cohorts[1].Subjects[0].Analyses[0].Values["pulse_rate"] = -61.123456789012344
	r.Claims[3].Trials = nil
	r.Claims[0].Trials[0].Test = results.Test{Estimate: new(-1.5), Low: new(-2.0), High: new(-1.0), P: new(1e-7), N: []int{15, 14}}
	dir := t.TempDir()
	write(t, dir, r)
	files := filesIn(t, dir)
	says := r.Claims[0].Says
	for name, want := range map[string]struct {
		rows  int
		lines []string
	}{
		"measures.csv": {4 * 2 * 5 * 45, []string{
			"cohort,subject,group,condition,method,measure,value,unit\npublic,'=SUM(A1),young,rest,iprv,pulse_rate,-61.123456789012344,bpm\npublic,'=SUM(A1),young,rest,iprv,lf,",
		}},
		"verdicts.csv": {7, []string{
			"claim,cohort,evidence,verdict,effect,low,high,p,holm_p,n,says,scale,decides,left_out,ratio,ratio_low,ratio_high,ratio_p,i2,heterogeneity_p,cautions,gap,printed_support,replication_n,observations,stored_by,recompute,power,detectable,seeds,seeds_confirmed,seeds_contradicted,reference,reference_verdict\nclaim-1,public,stand-in,confirmed,-1.5,-2,-1,1e-07,,29," + says,
			"claim-1,simulated,simulated,untested,", "claim-4,,,untested,,,,,,," + says,
		}},
	} {
		text := files["posture/"+name]
		if rows, err := csv.NewReader(strings.NewReader(text)).ReadAll(); err != nil || len(rows) != want.rows+1 {
			t.Errorf("%s has %d rows under its header, not %d: %v", name, len(rows)-1, want.rows, err)
		}
		for _, line := range want.lines {
			if !strings.Contains(text, line) {
				t.Errorf("%s lacks %q", name, line)
			}
		}
	}
}

// BenchmarkWrite has 200 segments with previews from 5 methods, 25 claims and 17 figures.
func BenchmarkWrite(b *testing.B) {
	text := encode(b, fixture.Large(50))
	dir := b.TempDir()
	for b.Loop() {
		if err := report.Write(dir, text); err != nil {
			b.Fatal(err)
		}
	}
	info, err := os.Stat(filepath.Join(dir, "posture", "index.html"))
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(float64(info.Size())/1e6, "MB/page")
	b.ReportMetric(float64(len(text))/1e6, "MB/results")
}
