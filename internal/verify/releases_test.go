package verify

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"reproduce/internal/results"
	"reproduce/internal/runner"
	"reproduce/report"
)

// Each folder of testdata holds what a release wrote of pipeline/testdata/format-1, less the page's scripts and styles.
func TestWhatEveryReleaseWroteVerifies(t *testing.T) {
	releases := must(filepath.Glob("testdata/*/results.json"))
	study, _, err := must(Open(releases[0])).Study("", t.TempDir())
	if err != nil || len(releases) < 2 {
		t.Fatal(releases, err)
	}
	_, fresh, err := runner.Study(t.Context(), study, runner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range releases {
		dir, page := t.TempDir(), string(must(os.ReadFile(filepath.Join(filepath.Dir(path), "index.html"))))
		for name, text := range map[string]string{
			"results.json": string(must(os.ReadFile(path))), "index.html": page,
			"forged.html": replaceFirst(page, `(?s)<details class="claim".*?>\s*((?i)untested)`, "confirmed"),
		} {
			if block("page-seal").MatchString(text) {
				text = reseal(text)
			}
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		for name, same := range map[string]bool{"results.json": true, "index.html": true, "forged.html": false} {
			found := must(must(Open(filepath.Join(dir, name))).Compare(fresh, report.Render))
			if found.Same != same {
				t.Errorf("%s, %s: %+v", path, name, found)
			}
			if strings.Contains(path, "234b771") && !strings.Contains(strings.Join(found.Added, "\n"), "triangular_index") {
				t.Errorf("%s lists no new measure: %q", name, found.Added)
			}
		}
	}
}

func TestWhatIsNewFailsNothingButWhatIsGoneDoes(t *testing.T) {
	for name, c := range map[string]struct {
		remove func(*results.Results)
		added  string // empty if no version can have added it
	}{
		"measure": {func(r *results.Results) { delete(analysed(r).Subjects[0].Analyses[0].Values, "lf") }, "cohorts.subjects.analyses.values: lf"},
		"row":     {func(r *results.Results) { r.Tables[0].Views[0].Rows = r.Tables[0].Views[0].Rows[1:] }, "tables.views.rows: "},
		"figure":  {func(r *results.Results) { r.Figures = r.Figures[1:] }, "figures: "},
		"section": {func(r *results.Results) { r.Audit = nil }, "results: audit"},
		"value that was absent": {func(r *results.Results) {
			a := &analysed(r).Subjects[0].Analyses[0]
			delete(a.Values, "lf")
			a.Absent = map[string]string{"lf": "too short"}
		}, ""},
		"claim":   {func(r *results.Results) { r.Claims = nil }, ""},
		"trial":   {func(r *results.Results) { r.Claims[0].Trials = nil }, ""},
		"subject": {func(r *results.Results) { r.Cohorts[1].Subjects = r.Cohorts[1].Subjects[1:] }, ""},
	} {
		// A release's own results have nothing new; builds of changed code share a name.
		for programs, excused := range map[[2]string]bool{{"v1", "v2"}: true, {"v1-dirty", "v1-dirty"}: true, {"devel", "devel"}: true, {"v1", "v1"}: false} {
			less := changed(func(r *results.Results) { r.Program = programs[0]; c.remove(r) })
			more := changed(func(r *results.Results) { r.Program = programs[1] })
			found := must(must(open(t, string(less))).Compare(more, report.Render))
			if same := excused && c.added != ""; found.Same != same || same && !strings.Contains(strings.Join(found.Added, "\n"), c.added) {
				t.Errorf("a new %s, %v: %+v", name, programs, found)
			}
			if must(must(open(t, string(more))).Compare(less, report.Render)).Same {
				t.Errorf("a lost %s passes, %v", name, programs)
			}
		}
	}
}
