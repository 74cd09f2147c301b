package notebook

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"reproduce/internal/runner"
	"reproduce/internal/testkit/studytest"
)

// served is a notebook on a folder of its own.
type served struct {
	testing.TB
	*Notebook
	dir string
}

func serve(t testing.TB, files map[string]string) served {
	t.Helper()
	s := served{TB: t, dir: t.TempDir()}
	for name, text := range files {
		s.save(name, text)
	}
	return s.start()
}

func (s served) start() served {
	s.Helper()
	var err error
	s.Notebook, err = Listen(Options{Options: runner.Options{CacheDir: s.TempDir()}, Study: s.dir, OutDir: s.TempDir(), Log: io.Discard})
	if err != nil {
		s.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- s.Serve(ctx) }()
	s.Cleanup(func() {
		stop()
		if err := <-ended; err != nil {
			s.Error(err)
		}
	})
	return s
}

func (s served) save(name, text string) {
	s.Helper()
	if err := os.WriteFile(filepath.Join(s.dir, name), []byte(text), 0o644); err != nil {
		s.Fatal(err)
	}
}

func (s served) editsText() string {
	text, _ := os.ReadFile(filepath.Join(s.dir, "edits.csv"))
	return string(text)
}

// until waits for a status. Its limit ends a test that hangs, and is no measure of speed.
func (s served) until(holds func(status) bool) status {
	s.Helper()
	for patience := time.After(10 * time.Minute); ; {
		now, changed := s.board.read()
		if holds(now) {
			return now
		}
		select {
		case <-changed:
		case <-patience:
			s.Fatalf("still %+v", now)
		}
	}
}

// report waits for the nth report, and gives its page.
func (s served) report(n int) string {
	s.Helper()
	if now := s.until(func(now status) bool { return now.Report >= n || now.Mistaken && !now.Working }); now.Report < n {
		s.Fatal(now.Mistakes)
	}
	return s.get("")
}

// send makes a request of the notebook, whatever its headers say, and follows no redirect.
func (s served) send(method, address, body string, headers ...string) (int, string) {
	s.Helper()
	request, err := http.NewRequestWithContext(s.Context(), method, address, strings.NewReader(body))
	if err != nil {
		s.Fatal(err)
	}
	request.Header.Set("Content-Type", "application/json")
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		if request.Header.Set(name, value); name == "Host" {
			request.Host = value
		}
	}
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		s.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	var text bytes.Buffer
	if _, err := text.ReadFrom(response.Body); err != nil {
		s.Fatal(err)
	}
	return response.StatusCode, text.String()
}

func (s served) get(path string) string {
	s.Helper()
	code, text := s.send("GET", s.Address()+path, "")
	if code != http.StatusOK {
		s.Fatalf("%s: %d %s", path, code, text)
	}
	return text
}

func (s served) post(path, body string) string {
	s.Helper()
	_, text := s.send("POST", s.Address()+path, body)
	return text
}

func decoded[T any](t testing.TB, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %.300s", err, text)
	}
	return value
}

// recording is the path of the one with a name.
func (s served) recording(name string) string {
	s.Helper()
	for _, entry := range decoded[[]listed](s, s.get("recordings?names=shown")) {
		if entry.Name == name {
			return "recordings/" + entry.Code
		}
	}
	s.Fatalf("%s is not listed", name)
	return ""
}

func wantAll(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in %.600s", part, text)
		}
	}
}

func wantNone(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if at := strings.Index(text, part); at >= 0 {
			t.Errorf("%q is in …%.200s", part, text[max(0, at-80):])
		}
	}
}

const smallStudy = `
text: text.md
cohorts: {clinic: {subjects: subjects.csv, edits: edits.csv}}
conditions: {supine: {from: 0s, to: 60s}}
`

// smallLab has a clean list of intervals, one with a false beat at 20.3 s, and a file that cannot be read.
func smallLab() map[string]string {
	clean := studytest.Intervals(70, func(atS float64) float64 { return 800 + 20*math.Sin(atS) })
	return map[string]string{
		"study.yaml": smallStudy, "text.md": "The first draft.\n",
		"subjects.csv": "file,subject,group\nalice.txt,Alice,febrile\nbruno.txt,Bruno,healthy\ncarla.edf,Carla,healthy\n",
		"alice.txt":    clean, "carla.edf": "not an EDF",
		"bruno.txt": "rr_ms\n" + strings.Repeat("790\n810\n", 12) + "800\n300\n500\n" + strings.Repeat("790\n810\n", 32),
	}
}

func removal(timeS float64, reason string) string {
	return fmt.Sprintf(`{"add": [{"action": "remove-beat", "signal": "heart", "fromS": %g, "toS": %[1]g, "reason": %q}]}`, timeS, reason)
}
