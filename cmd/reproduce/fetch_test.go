package main

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"reproduce/internal/datasets"
	"reproduce/internal/testkit"
)

// No test in this package can reach the real site: without --mirror, fetch is a usage error.
func init() { useHosts = false }

func fetchWith(t *testing.T, args ...string) (code int, stdout, stderr string) {
	var out, errs strings.Builder
	code = execute(t.Context(), append([]string{"fetch"}, args...), &out, &errs)
	return code, out.String(), errs.String()
}

func TestFetchRealBIDMCFromALoopbackMirrorThenOffline(t *testing.T) {
	server := httptest.NewServer(http.StripPrefix("/bidmc/1.0.0", http.FileServer(http.Dir(testkit.Data(t, "bidmc")))))
	defer server.Close()
	dir := t.TempDir()
	code, stdout, stderr := fetchWith(t, "bidmc", "--data", dir, "--mirror", server.URL)
	if code != 0 || strings.Count(stderr, "\n") != 1 || strings.Count(stderr, "%") < 10 || !strings.HasSuffix(stderr, " 100%\n") || strings.Contains(stderr, "\r") {
		t.Fatalf("exit %d:\n%s", code, stderr)
	}
	for _, want := range []string{"MB in 106 files", "Open Data Commons", "Pimentel", "Goldberger", "106 files verified"} {
		if !strings.Contains(stdout, want) {
			t.Errorf("no %q in:\n%s", want, stdout)
		}
	}
	if saved, _ := filepath.Glob(filepath.Join(dir, "*", "*")); len(saved) != 106 {
		t.Errorf("saved %d files", len(saved))
	}

	server.Close()
	flags := []string{"--data", dir, "--mirror", server.URL}
	if code, stdout, stderr := fetchWith(t, append(flags, "bidmc")...); code != 0 || !strings.Contains(stdout, "106 files verified") {
		t.Errorf("offline with nothing missing: exit %d:\n%s", code, stderr)
	}
	code, stdout, stderr = fetchWith(t, flags...)
	if code != exitFailure || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, "no network") || strings.Contains(stdout, "verified") {
		t.Errorf("offline with files missing: exit %d:\n%s", code, stderr)
	}
}

func TestFetchRealNR2AtItsPinnedCommit(t *testing.T) {
	server := httptest.NewServer(http.StripPrefix("/nr2/8be48c008d583f6c918c5d7b3eeb6173f9a1279d", http.FileServer(http.Dir(testkit.Data(t, "nr2")))))
	defer server.Close()
	dir := t.TempDir()
	code, stdout, stderr := fetchWith(t, "nr2", "--data", dir, "--mirror", server.URL)
	saved, _ := filepath.Glob(filepath.Join(dir, "nr2", "UFPR NR2 #?", "Register", "*.cap"))
	if code != 0 || len(saved) != 56 || !strings.Contains(stdout, "Nakayama") || strings.Contains(stdout, "Goldberger") {
		t.Errorf("exit %d with %d files:\n%s%s", code, len(saved), stdout, stderr)
	}
}

func TestFetchRejectsWrongUsage(t *testing.T) {
	for args, want := range map[string]string{
		"":                 "must be an address",
		"--mirror ../copy": "must be an address",
		"--data=":          "folder has no name",
		"fantasy":          `no data set "fantasy"; choose from ` + strings.Join(datasets.Names(), ", "),
	} {
		if code, stdout, stderr := fetchWith(t, strings.Fields(args)...); code != exitUsage || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("fetch %s: exit %d: %s", args, code, stderr)
		}
	}
}

func TestProgressIsABarOnATerminal(t *testing.T) {
	var screen strings.Builder
	meter := &meter{w: &screen, terminal: true, shares: make([]float64, 1)}
	meter.show(0, 0.5, "bidmc")
	meter.warn("slow")
	if got := screen.String(); !strings.Contains(got, " 50% |█") || !strings.Contains(got, "bidmc") || !strings.HasSuffix(got, "\rwarning: slow\n") {
		t.Errorf("drew %q", got)
	}
}
