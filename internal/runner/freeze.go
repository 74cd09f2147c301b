package runner

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"reproduce/internal/conclude"
	"reproduce/internal/frozen"
	"reproduce/internal/observation"
	"reproduce/internal/observe"
	"reproduce/internal/plan"
	"reproduce/internal/study/spec"
	"reproduce/internal/whole"
	"reproduce/internal/words"
)

// Frozen is a real cohort, and what Freeze did with it.
type Frozen struct {
	*plan.Cohort
	Path    string // of its file; empty for a Missing cohort that has none
	Written bool   // false if the file was up to date, or the recordings are absent
}

// Freeze stores the observations of each real cohort whose recordings are at hand, beside the study.
func Freeze(ctx context.Context, study *spec.Study, o Options) (done []Frozen, err error) {
	cohorts, problems := plan.Cohorts(study, o.Data(), nil)
	before := map[*plan.Cohort]*frozen.Found{}
	for _, c := range cohorts {
		earlier := frozen.Own(study, c)
		if before[c] = earlier; !o.Sweep && c.Missing == nil && earlier != nil && earlier.Err == nil && earlier.Swept {
			o.Sweep = true
			o.warnf("%s was frozen with --sweep, so this is too; to do without, delete that file first", earlier.Name)
		}
	}
	for _, name := range frozen.Strays(study) {
		o.warnf("%s is of no cohort of the study, and may hold personal data; delete it before you share the folder", name)
	}
	set, more := observation.Ask(study, cohorts, observation.Breadth{Swept: o.Sweep, Whole: true})
	if err := append(problems, more...).Sorted().Err(); err != nil {
		return nil, err
	}
	set.Cohorts = slices.DeleteFunc(set.Cohorts, func(c *plan.Cohort) bool { return c.Evidence == spec.Simulated })
	set.Batches = slices.DeleteFunc(set.Batches, func(b *observation.Batch) bool { return b.Evidence == spec.Simulated })
	if len(set.Cohorts) == 0 {
		return nil, fmt.Errorf("%s has no cohort of real recordings, and simulations are never stored: every run makes them again", study.Source.File)
	} else if err := set.AnyCohort(); err != nil {
		return nil, err
	}
	for _, b := range set.Batches {
		if err := nothingLost(study, b.Cohort, before[b.Cohort]); err != nil {
			return nil, err
		}
	}
	r := run{set, o}
	if err := r.observing(ctx, 1, 1, func(*observe.Observer) error { return conclude.Vet(set, o.warnf) }); err != nil {
		return nil, err
	}
	for _, c := range set.Cohorts {
		f := Frozen{Cohort: c, Path: filepath.Join(study.Source.Dir, frozen.Name(study, c.Name))}
		if i := slices.IndexFunc(set.Batches, func(b *observation.Batch) bool { return b.Cohort == c }); i >= 0 {
			if f.Written, err = store(f.Path, frozen.Of(set, set.Batches[i])); err != nil {
				return done, fmt.Errorf("cannot write %s: %w", f.Path, err)
			}
		} else if before[c] == nil {
			f.Path = ""
		}
		done = append(done, f)
	}
	return done, nil
}

// nothingLost refuses to replace the observations of a recording that can no longer be analysed.
func nothingLost(study *spec.Study, c *plan.Cohort, earlier *frozen.Found) error {
	if earlier == nil || earlier.Err != nil || earlier.Gone(c) == nil {
		return nil
	}
	return fmt.Errorf("%s holds observations of recordings that are now absent: %s; put them back, take them out of the subjects table, or delete that file",
		filepath.Join(study.Source.Dir, earlier.Name), words.Some(earlier.Gone(c)))
}

// store leaves a file alone if only the program's version would change.
func store(path string, f *frozen.File) (written bool, err error) {
	text, _ := os.ReadFile(path) // what cannot be read is replaced
	if earlier, err := frozen.Decode(text); err == nil {
		same := *f
		same.Program = earlier.Program
		if again, err := same.Encode(); err == nil && bytes.Equal(again, bytes.ReplaceAll(text, []byte("\r"), nil)) {
			return false, nil
		}
	}
	if text, err = f.Encode(); err == nil {
		err = os.MkdirAll(filepath.Dir(path), 0o777)
	}
	if err != nil {
		return false, err
	}
	return true, whole.Write(path, path, whole.Bytes(text))
}
