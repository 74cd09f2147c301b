// Package runner joins the two halves of the pipeline: it plans a study, has
// its recordings observed, and hands the observations on for conclusions.
package runner

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"reproduce/internal/conclude"
	"reproduce/internal/diag"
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

// Run is one study's run.
type Run struct {
	*observation.Set
	Options Options
}

// Plan lists a study's work, and does none of it.
func Plan(study *spec.Study, o Options) (*Run, error) {
	set, problems := ask(study, o)
	return &Run{set, o}, cmp.Or(problems.Sorted().Err(), set.AnyCohort())
}

func ask(study *spec.Study, o Options) (*observation.Set, diag.List) {
	cohorts, problems := plan.Cohorts(study, o.Data())
	set, more := observation.Ask(study, cohorts, observation.Breadth{Swept: o.Sweep})
	return set, append(problems, more...)
}

// Study plans and runs a study, and returns results.json.
func Study(ctx context.Context, study *spec.Study, o Options) ([]byte, error) {
	r, err := Plan(study, o)
	if err != nil {
		return nil, err
	}
	found, err := r.Results(ctx)
	if err != nil {
		return nil, err
	}
	return results.Encode(found)
}

// Results does the whole run.
func (r *Run) Results(ctx context.Context) (found *results.Results, err error) {
	for _, c := range r.Cohorts {
		if c.Missing != nil && r.Options.Absent != nil {
			r.Options.Absent(fmt.Sprintf("cohort %s is not analysed. %s To add it: %s", c.Name, c.Missing.What, c.Missing.Command))
		}
	}
	err = r.observing(ctx, 1, 1, func(observer *observe.Observer) (err error) {
		found, err = conclude.Results(ctx, r.Set, observer, r.Options.warnf)
		return err
	})
	return found, err
}

// Shard observes share k (from 1) of n of the recordings into the cache.
func (r *Run) Shard(ctx context.Context, k, n int) error {
	return r.observing(ctx, k, n, func(*observe.Observer) error { return nil })
}

// observing observes a share of the recordings, and then goes on while the cache is open.
func (r *Run) observing(ctx context.Context, k, n int, then func(*observe.Observer) error) error {
	observer, err := observe.New(r.Options.CacheDir, r.Options.Cores())
	if err != nil {
		return err
	}
	defer observer.Close()
	observer.Progress, observer.Memory = r.Options.Progress, r.Options.Memory
	if err := observer.Share(ctx, r.Batches, k, n); err != nil {
		return err
	}
	return then(observer)
}
