package frozen

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

// Suffix ends the name of a folder of stored observations.
const Suffix = results.StoredSuffix

// Name is a cohort's file, from the study's folder.
func Name(study *spec.Study, cohort string) string {
	return path.Join(study.Source.Name+Suffix, cohort+".json")
}

// Found is a cohort's file, or why it cannot be read.
type Found struct {
	*File
	Name string
	Err  error
}

// Own reads the file that freezing the study writes. It is nil if there is none.
func Own(study *spec.Study, c *plan.Cohort) *Found {
	if study.Source.Shipped {
		return read(study.Source.Builtin, Name(study, c.Name))
	}
	return read(beside(study), Name(study, c.Name))
}

// Borrowed is the file of the study of which this one is a copy: a neighbour or a shipped
// study, with the same title and recordings. It is nil if there is none.
func Borrowed(study *spec.Study, c *plan.Cohort) *Found {
	for _, folder := range []fs.FS{beside(study), study.Source.Builtin} {
		for _, name := range glob(folder, "*"+Suffix+"/"+c.Name+".json") { // a cohort's name holds no wildcard
			if f := read(folder, name); f != nil && f.Err == nil && f.Source == sourceOf(c) && f.Study == study.Title {
				return f
			}
		}
	}
	return nil
}

// Strays names the files in the study's own folder that are of none of its cohorts.
func Strays(study *spec.Study) []string {
	return slices.DeleteFunc(glob(beside(study), "*"+Suffix+"/*.json"), func(name string) bool {
		return path.Dir(name) != study.Source.Name+Suffix || study.Cohorts.Has(strings.TrimSuffix(path.Base(name), ".json"))
	})
}

// Unclaimed names the files nearby that may be a cohort's, from before it or the study was renamed.
func Unclaimed(study *spec.Study, c *plan.Cohort) []string {
	if len(glob(beside(study), "*"+Suffix)) == 1 { // among several studies' folders, a like name says little
		return slices.Compact(slices.Sorted(slices.Values(append(Strays(study), glob(beside(study), "*"+Suffix+"/"+c.Name+".json")...))))
	}
	return Strays(study)
}

func glob(folder fs.FS, pattern string) (names []string) {
	if folder != nil {
		names, _ = fs.Glob(folder, pattern) // the pattern is sound
	}
	return names
}

func beside(study *spec.Study) fs.FS {
	if study.Source.Dir == "" {
		return nil
	}
	return os.DirFS(study.Source.Dir)
}

func read(folder fs.FS, name string) *Found {
	if folder == nil {
		return nil
	}
	found := &Found{Name: name}
	switch text, err := fs.ReadFile(folder, name); {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		found.Err = cmp.Or(errors.Unwrap(err), err) // without the machine's path
	default:
		found.File, found.Err = Decode(text)
	}
	return found
}
