package frozen

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path"
	"slices"

	"reproduce/internal/plan"
	"reproduce/internal/study/spec"
)

// Suffix ends the name of a folder of stored observations.
const Suffix = ".frozen"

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

// Borrowed is the file of the study of which this one is a copy: a neighbour with the
// same recordings, or a shipped study with the same title too. It is nil if there is none.
func Borrowed(study *spec.Study, c *plan.Cohort) *Found {
	var alike []*Found
	for i, folder := range []fs.FS{beside(study), study.Source.Builtin} {
		if folder == nil {
			continue
		}
		names, _ := fs.Glob(folder, "*"+Suffix+"/"+c.Name+".json") // a cohort's name holds no wildcard
		for _, name := range names {
			if f := read(folder, name); f != nil && f.Err == nil && f.Source == sourceOf(c) && (i == 0 || f.Study == study.Title) {
				alike = append(alike, f)
			}
		}
	}
	if alike == nil {
		return nil
	}
	return alike[max(0, slices.IndexFunc(alike, func(f *Found) bool { return f.Study == study.Title }))]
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

// Observed reports whether the file holds any window of a recording.
func (f *File) Observed(name string) bool {
	return slices.ContainsFunc(f.Recordings, func(r recording) bool { return r.File == name && len(r.Windows) > 0 })
}
