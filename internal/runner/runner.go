// Package runner joins the two halves of the pipeline: it plans a study, has
// its recordings observed, and hands the observations on for conclusions.
package runner

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/semaphore"

	"reproduce/internal/conclude"
	"reproduce/internal/diag"
	"reproduce/internal/frozen"
	"reproduce/internal/lists"
	"reproduce/internal/observation"
	"reproduce/internal/observe"
	"reproduce/internal/observe/memory"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

// Options are those of pipeline.Options, and a few more.
type Options struct {
	DataDir, CacheDir string
	Jobs              int
	Sweep             bool
	Progress          func(done, total int)
	Warn              func(message string)
	Absent            func(message string) // hears of the cohorts that are not analysed
	Memory            *memory.Memory
	Slots             *semaphore.Weighted // the cores, if they are shared with other runs
	Unstored          []string            // the cohorts for which no stored observations may stand in
}

// Cores is Jobs, or else all of them.
func (o Options) Cores() int {
	if o.Jobs < 1 {
		return runtime.GOMAXPROCS(0)
	}
	return o.Jobs
}

// Data is DataDir, or else its default.
func (o Options) Data() string { return cmp.Or(o.DataDir, "data/raw") }

func (o Options) warnf(format string, args ...any) {
	if o.Warn != nil {
		o.Warn(fmt.Sprintf(format, args...))
	}
}

// run is one study's run.
type run struct {
	*observation.Set
	Options Options
}

// prepare lists a study's work, and does none of it.
func prepare(study *spec.Study, o Options) (*run, error) {
	set, problems := ask(study, o)
	return &run{set, o}, cmp.Or(problems.Sorted().Err(), set.AnyCohort())
}

func ask(study *spec.Study, o Options) (*observation.Set, diag.List) {
	store := &thawer{study: study, options: o, files: map[*plan.Cohort]*frozen.Found{}}
	cohorts, problems := plan.Cohorts(study, o.Data(), store.offer)
	set, more := observation.Ask(study, cohorts, observation.Breadth{Swept: o.Sweep})
	return set, slices.Concat(problems, more, store.fill(set))
}

// Study plans and runs a study. It returns the results, and results.json.
func Study(ctx context.Context, study *spec.Study, o Options) (found *results.Results, text []byte, err error) {
	r, err := prepare(study, o)
	if err != nil {
		return nil, nil, err
	}
	for _, c := range r.Cohorts {
		if c.Missing != nil && o.Absent != nil {
			o.Absent(fmt.Sprintf("cohort %s is not analysed. %s To add it: %s", c.Name, c.Missing.What, c.Missing.Command))
		}
	}
	err = r.observing(ctx, 1, 1, func(observer *observe.Observer) (err error) {
		r.compareStored()
		if found, err = conclude.Results(ctx, r.Set, observer, o.warnf); err == nil {
			text, err = results.Encode(found)
		}
		return err
	})
	return found, text, err
}

// Shard observes share k (from 1) of n of a study's recordings into the cache.
func Shard(ctx context.Context, study *spec.Study, o Options, k, n int) error {
	r, err := prepare(study, o)
	if err != nil {
		return err
	}
	return r.observing(ctx, k, n, func(*observe.Observer) error { return nil })
}

// observing observes a share of the recordings, and then goes on while the cache is open.
func (r *run) observing(ctx context.Context, k, n int, then func(*observe.Observer) error) error {
	observer, err := observe.New(r.Options.CacheDir, r.Options.Cores(), r.Options.Slots)
	if err != nil {
		return err
	}
	defer observer.Close()
	observer.Progress, observer.Memory = r.Options.Progress, r.Options.Memory
	if err := observer.Share(ctx, slices.DeleteFunc(slices.Clone(r.Batches), r.Waits), k, n); err != nil {
		return err
	}
	for _, b := range lists.Where(r.Batches, r.Waits) {
		r.FollowRecordings(b)
		if err := observer.Share(ctx, []*observation.Batch{b}, k, n); err != nil {
			return err
		}
	}
	return then(observer)
}
