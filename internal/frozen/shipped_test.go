package frozen_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"reproduce/internal/datasets"
	"reproduce/internal/frozen"
	"reproduce/internal/runner"
	"reproduce/internal/study/load"
	"reproduce/internal/testkit"
	"reproduce/internal/verify/difference"
	"reproduce/studies"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func shippedFiles(study string) []string {
	return must(filepath.Glob(filepath.Join("..", "..", "studies", study+frozen.Suffix, "*")))
}

func read(path string) *frozen.File { return must(frozen.Decode(must(os.ReadFile(path)))) }

func TestShippedObservationsAreSmallAndOfThePublishedFiles(t *testing.T) {
	size := 0
	for _, path := range shippedFiles("*") {
		size += len(must(os.ReadFile(path)))
		f := read(path)
		set, _ := datasets.Named(f.Source)
		if f.Program == "devel" || strings.Contains(f.Program, "dirty") {
			t.Errorf("%s was written by %s; commit the code, delete the file, and run make freeze", path, f.Program)
		}
		for _, r := range f.Recordings {
			for _, input := range r.Inputs {
				if !slices.ContainsFunc(set.Files, func(file datasets.File) bool { return file.SHA256 == input.SHA256 }) {
					t.Errorf("%s: %s is no file of data set %s", path, input.File, f.Source)
				}
			}
			if len(r.Inputs) == 0 {
				t.Errorf("%s: %s was absent", path, r.File)
			}
		}
	}
	if size == 0 || size > 4_000_000 {
		t.Errorf("they take %d bytes", size)
	}
}

// The first and last recordings of each cohort are frozen again, in a data folder that holds no others.
func TestShippedObservationsAreNotStale(t *testing.T) {
	for _, name := range studies.Shipped() {
		study, sample := must(load.Read(filepath.Join("..", "..", "studies", name+".yaml"))), t.TempDir()
		study.Source.Dir = t.TempDir()
		for _, path := range shippedFiles(name) {
			f := read(path)
			for _, i := range []int{0, len(f.Recordings) - 1} {
				for _, input := range f.Recordings[i].Inputs {
					from := filepath.Join(f.Source, filepath.Dir(f.Recordings[i].File), filepath.Base(input.File))
					if err := os.MkdirAll(filepath.Dir(filepath.Join(sample, from)), 0o777); err != nil {
						t.Fatal(err)
					}
					_ = os.Symlink(testkit.Data(t, from), filepath.Join(sample, from)) // two cohorts may share it
				}
			}
		}
		var written []string
		for _, c := range must(runner.Freeze(t.Context(), study, runner.Options{DataDir: sample})) {
			if c.Written {
				written = append(written, c.Path)
				checkSame(t, filepath.Join("..", "..", "studies", frozen.Name(study, c.Name)), read(c.Path))
			}
		}
		if len(written) != len(shippedFiles(name)) || written == nil {
			t.Errorf("%s: froze %q, and ships %q", name, written, shippedFiles(name))
		}
	}
}

func checkSame(t *testing.T, path string, now *frozen.File) {
	was := read(path)
	if len(was.Recordings) != len(now.Recordings) {
		t.Fatalf("%s has other recordings; run make freeze", path)
	}
	for i := len(now.Recordings) - 1; i >= 0; i-- {
		if len(now.Recordings[i].Inputs) == 0 {
			was.Recordings, now.Recordings = slices.Delete(was.Recordings, i, i+1), slices.Delete(now.Recordings, i, i+1)
		}
	}
	was.Program, was.Reasons, now.Reasons = now.Program, nil, nil // a reason's name changes with its text
	for _, d := range must(difference.Between[frozen.File](frozen.JSON(was), frozen.JSON(now))) {
		if !d.Rounding {
			t.Fatalf("%s is stale; run make freeze: %s", path, d)
		}
	}
	if len(now.Recordings) < 2 {
		t.Errorf("%s: only %d recordings were compared", path, len(now.Recordings))
	}
}
