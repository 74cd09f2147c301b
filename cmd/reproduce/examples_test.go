package main

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"io/fs"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"reproduce/data/simulate"
	"reproduce/internal/testkit"
	"reproduce/internal/testkit/pulsetest"
	"reproduce/internal/testkit/studytest"
	"reproduce/studies"
)

// exampleLine is a command that stands on a line of its own, without any comment or redirection.
var exampleLine = regexp.MustCompile(`(?m)^ *reproduce((?: +(?:"[^"]*"|[^\s#>"]+))*) *(?:[#>].*)?$`)

// examples gives the commands of the help and of each page, but for the tutorial, which TestTutorial follows.
func examples(t *testing.T) map[string]string {
	root := newRoot()
	texts := map[string]string{"help": root.Example}
	for _, command := range root.Commands() {
		texts["help "+command.Name()] = command.Example
	}
	texts["README.md"] = contents(t, filepath.Join(testkit.Root(t), "README.md"))
	err := filepath.WalkDir(filepath.Join(testkit.Root(t), "docs"), func(path string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(path, ".md") && !strings.Contains(contents(t, path), "reproduce fetch nr2 --data .\n") {
			texts[filepath.Base(filepath.Dir(path))+" "+filepath.Base(path)] = contents(t, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return texts
}

// TestEveryExampleRuns types each page's commands, in order, in a folder with the files that they name.
// Two kinds are only started, and must be understood: downloads, which meet an empty mirror, and runs of shipped studies, which are interrupted.
func TestEveryExampleRuns(t *testing.T) {
	mirror := httptest.NewServer(http.NotFoundHandler())
	defer mirror.Close()
	texts, files, count := examples(t), exampleFiles(t), 0
	for name, text := range texts {
		t.Run(name, func(t *testing.T) {
			inEmptyFolder(t)
			for i, line := range exampleLine.FindAllStringSubmatch(text, -1) {
				if count++; i == 0 {
					if err := os.CopyFS(".", os.DirFS(files)); err != nil {
						t.Fatal(err)
					}
				}
				runExample(t, shellWord.FindAllString(line[1], -1), mirror.URL)
			}
		})
	}
	if count < 50 {
		t.Errorf("found only %d examples", count)
	}
}

func runExample(t *testing.T, args []string, mirror string) {
	for i := range args {
		if args[i] = strings.Trim(args[i], `"`); strings.HasPrefix(args[i], "/") {
			args[i] = "." + args[i]
		} else if i > 0 && args[i-1] == "--port" {
			args[i] = "0"
		}
	}
	shipped := func(arg string) bool {
		return slices.ContainsFunc(studies.Shipped(), func(name string) bool { return arg == name || strings.HasPrefix(arg, "out/"+name+"/") })
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	switch {
	case args[0] == "serve":
		_, stop := startServing(t, args[1:]...)
		stop()
		return
	case args[0] == "fetch":
		args = append(args, "--mirror", mirror)
	case args[0] != "check" && slices.ContainsFunc(args, shipped), args[0] == "run" && (len(args) == 1 || strings.HasPrefix(args[1], "-")):
		cancel()
	default:
		succeed(t, args...)
		return
	}
	var stderr strings.Builder
	if execute(ctx, args, io.Discard, &stderr) == exitUsage {
		t.Errorf("%q: %s", args, stderr.String())
	}
}

// exampleFiles makes a folder with all that the examples name.
func exampleFiles(t *testing.T) (dir string) {
	files := map[string]string{
		"rr.txt":              studytest.Intervals(700, func(atS float64) float64 { return 800 + 30*math.Sin(atS) }),
		"my-lab/subjects.csv": "file\n../rr.txt\n",
		"my-lab/study.yaml":   "version: 3\ncohorts: {lab: {subjects: subjects.csv}}\n",
		"big.yaml":            "version: 3\ncohorts: {lab: {subjects: my-lab/subjects.csv}}\n",
	}
	for _, name := range []string{"bidmc/bidmc01.hea", "bidmc/bidmc01.dat", "formats/wfdb/sample-data/100.hea", "formats/wfdb/sample-data/100.dat", "formats/wfdb/sample-data/100.atr"} {
		files[filepath.Base(name)] = contents(t, testkit.Data(t, name))
	}
	pulse := pulsetest.Must(simulate.Generate(simulate.Config{RateHz: 100, Seed: 1, Phases: []simulate.Phase{pulsetest.Varying(60, 72)}}))(t).Pulse
	var bare, moving []byte
	for i, v := range pulse {
		bare, moving = fmt.Appendf(bare, "%.4f\n", v), fmt.Appendf(moving, "%g,%.4f,0,0,1\n", float64(i)/100, v)
	}
	files["finger.csv"], files["subject07.csv"] = string(bare), string(bare)
	files["run.csv"] = "time_s,PPG,ax,ay,az\n" + string(moving)
	files["finger.edf"], files["run.edf"], files["night.edf"] = pulseEDF(pulse), pulseEDF(pulse), pulseEDF(slices.Repeat(pulse, 66))
	for _, name := range []string{"recordings/a.edf", "recordings/b.edf", "my-recordings/a.edf"} {
		files[name] = files["finger.edf"]
	}
	inEmptyFolder(t)
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		put(t, name, text)
	}
	succeed(t, "run", "my-lab/study.yaml")
	put(t, "results.json", contents(t, "out/study/results.json"))
	return pulsetest.Must(os.Getwd())(t)
}

// pulseEDF is an EDF+ file of one channel at 100 Hz, in records of a second, with one annotation.
func pulseEDF(pulse []float64) string {
	const rateHz, noteSamples = 100, 15
	both := func(width int, signal, notes any) string { return fmt.Sprintf("%-*v%-*v", width, signal, width, notes) }
	file := fmt.Appendf(nil, "%-8s%-80s%-80s01.01.2610.00.00%-8d%-44s%-8d%-8d%-4d", "0", "X X X X", "Startdate X X X X", 768, "EDF+C", len(pulse)/rateHz, 1, 2)
	file = append(file, both(16, "Pleth", "EDF Annotations")+both(80, "", "")+both(8, "", "")+both(8, -4, -1)+both(8, 4, 1)+
		both(8, -32768, -32768)+both(8, 32767, 32767)+both(80, "", "")+both(8, rateHz, noteSamples)+both(32, "", "")...)
	for second := range len(pulse) / rateHz {
		for _, v := range pulse[second*rateHz:][:rateHz] {
			file = binary.LittleEndian.AppendUint16(file, uint16(int16(8000*v)))
		}
		note := fmt.Appendf(nil, "+%d\x14\x14\x00%s", second, map[int]string{1: "+1\x14rest\x14"}[second])
		file = append(append(file, note...), make([]byte, 2*noteSamples-len(note))...)
	}
	return string(file)
}
