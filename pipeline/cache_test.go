package pipeline

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"reproduce/internal/method"
	"reproduce/internal/results"
)

const decomposing = labCohort + "methods: {iprv: {ensemble: 4}, nht: {use: iprv, ensemble: 4, frequency: nht}, prv: {}}\n"

// decompositions runs a study and counts those that it had to compute.
func (l lab) decompositions(yaml, cache string) (int, *results.Results) {
	l.Helper()
	entries := filepath.Join(cache, method.DecompositionStep, "*", "*")
	before := map[string]os.FileInfo{}
	for _, path := range must(filepath.Glob(entries)) {
		before[path] = must(os.Stat(path))
	}
	found, computed := l.run(yaml, Options{CacheDir: cache, Jobs: 2}), 0
	for _, path := range must(filepath.Glob(entries)) {
		if !os.SameFile(before[path], must(os.Stat(path))) { // an entry that is computed again is a new file
			computed++
		}
	}
	return computed, found
}

func TestNothingIsDecomposedTwice(t *testing.T) {
	l, cache := newLab(t), t.TempDir()
	table := l.twoGroups(2)
	noisier := strings.Replace(decomposing, "iprv: {", "iprv: {noise: 0.3, ", 1)
	for _, step := range []struct {
		change, yaml string
		want         int
	}{
		{"first run, NDQ and NHT sharing", decomposing, 4},
		{"title and table", decomposing + "title: New\ntables: [{rows: [{measure: iprv.hf}]}]", 0},
		{"band", strings.Replace(decomposing, "iprv: {", "iprv: {bands: {vhf: [0.4, 0.6]}, ", 1), 0},
		{"noise", noisier, 4},
		{"noise changed back", decomposing, 0},
	} {
		if got, _ := l.decompositions(step.yaml, cache); got != step.want {
			t.Errorf("%s: %d decompositions, want %d", step.change, got, step.want)
		}
	}

	_, before := l.decompositions(decomposing, cache)
	l.record("new.csv", 9, restingAt(70, 300, 130))
	header, rows, _ := strings.Cut(table, "\n")
	l.write("subjects.csv", header+"\nnew.csv,new,slow,1\n"+rows)
	got, after := l.decompositions(decomposing, cache)
	if got != 1 || valueOf(t, after.Cohorts[0].Subjects[1], "", "iprv", "vhf") != valueOf(t, before.Cohorts[0].Subjects[0], "", "iprv", "vhf") {
		t.Errorf("a new first subject cost %d decompositions, or changed another's value", got)
	}

	l.record("r0.csv", 1, restingAt(120, 100, 130))
	got, after = l.decompositions(decomposing, cache)
	if rate := valueOf(t, after.Cohorts[0].Subjects[1], "", "iprv", "pulse_rate"); got != 1 || rate < 118 {
		t.Errorf("a replaced file cost %d decompositions and reads %.0f bpm", got, rate)
	}
}

func TestEveryWayOfRunningGivesTheSameBytes(t *testing.T) {
	l := newLab(t)
	l.twoGroups(2)
	yaml := decomposing + "groups: [slow, fast]\ncontrols: {twin: [iprv], rate_only: {subjects: 2, duration: 60s}}\n" +
		"claims: [{says: Falls, measure: iprv.vhf, expect: fast < slow}]\nsweep: {iprv.spectrum: [welch]}"
	study := l.load(yaml)
	want := l.bytes(yaml, Options{Jobs: 1})
	same := func(way string, o Options) {
		if got, err := Run(t.Context(), study, o); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s: other bytes, or %v", way, err)
		}
	}
	same("eight jobs", Options{Jobs: 8})

	sharded := Options{CacheDir: t.TempDir()}
	for k := 1; k <= 3; k++ {
		if err := RunShard(t.Context(), study, sharded, k, 3); err != nil {
			t.Fatal(err)
		}
	}
	if entries, _ := filepath.Glob(filepath.Join(sharded.CacheDir, method.DecompositionStep, "*", "*")); len(entries) != 8 {
		t.Errorf("the shards made %d decompositions, want 4 recordings and their twins", len(entries))
	}
	same("after three shards", sharded)
	same("warm", sharded)

	damage(t, sharded.CacheDir)
	same("damaged cache", sharded)

	ctx, interrupt := context.WithCancel(t.Context())
	resumed := Options{CacheDir: t.TempDir(), Jobs: 1}
	stopping := resumed
	stopping.Progress = func(done, _ int) {
		if done == 2 {
			interrupt()
		}
	}
	if _, err := Run(ctx, study, stopping); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupted run returned %v", err)
	}
	same("resumed", resumed)

	shared := Options{CacheDir: t.TempDir()}
	var both sync.WaitGroup
	for range 2 {
		both.Go(func() { same("two runs on one cache", shared) })
	}
	both.Wait()
}

// damage flips a bit in, truncates or empties every file in turn.
func damage(t *testing.T, dir string) {
	n := 0
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		content[len(content)/2] ^= 1
		n++
		return os.WriteFile(path, [][]byte{content, content[:len(content)/2], nil}[n%3], 0o644)
	})
	if err != nil || n == 0 {
		t.Fatalf("damaged %d entries: %v", n, err)
	}
}
