// Package pipeline runs studies: it plans the work, analyses each recording
// through a cache, and compares the measures. Its product is results.json,
// which package report turns into pages.
package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/semaphore"

	"reproduce/internal/cache"
	"reproduce/internal/method"
	"reproduce/internal/observe/recording"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/studies"
)

// shortestStretchS is just over one cycle of LF's lower edge, 0.04 Hz.
const shortestStretchS = 30

// Options say where a run finds things and how it works. Of them, only DataDir
// and Sweep can change a result.
type Options struct {
	// DataDir holds fetched data sets, and recordings that are not beside the
	// study file. The default is data/raw.
	DataDir string
	// CacheDir keeps finished steps for later runs. If it is empty nothing is kept.
	CacheDir string
	// Jobs is the number of cores to use. The default is all of them.
	Jobs int
	// Sweep also runs the sweeps that need new decompositions.
	Sweep bool
	// Progress, if set, hears how many recordings are done. Calls do not overlap.
	Progress func(done, total int)
	// Warn, if set, hears of missing cohorts and excluded recordings. Calls do not overlap.
	Warn func(message string)
}

// Run analyses every cohort whose files are present and returns results.json.
// Equal inputs give equal bytes. A recording that cannot be used is excluded
// with its reason; a cohort with files but no usable one is an error.
func Run(ctx context.Context, study *studies.Study, o Options) ([]byte, error) {
	r, err := start(unwrap(study), o)
	if err != nil {
		return nil, err
	}
	defer r.engine.Cache.Close()
	found, err := r.results(ctx)
	if err != nil {
		return nil, err
	}
	return results.Encode(found)
}

// RunShard analyses share k (from 1) of n of the study's recordings into the
// cache, from which a later Run with the same options takes them.
func RunShard(ctx context.Context, study *studies.Study, o Options, k, n int) error {
	if o.CacheDir == "" || k < 1 || k > n {
		return fmt.Errorf("shard %d/%d needs a cache, and a number from 1 to %d", k, n, n)
	}
	r, err := start(unwrap(study), o)
	if err != nil {
		return err
	}
	var share []job
	for i, j := range r.jobs(r.batches) {
		if i%n == k-1 {
			share = append(share, j)
		}
	}
	return r.work(ctx, share)
}

func unwrap(study *studies.Study) *spec.Study { return (*spec.Handle)(study).Study() }

// run is one study's run.
type run struct {
	*schedule
	options     Options
	engine      *recording.Engine
	slots       *semaphore.Weighted
	done, total int
	warnings    []string // about the study as a whole
}

func start(study *spec.Study, o Options) (*run, error) {
	s, problems := newSchedule(study, o)
	if err := problems.Sorted().Err(); err != nil {
		return nil, err
	}
	if err := s.anyCohort(); err != nil {
		return nil, err
	}
	return newRun(s, o, shortestStretchS)
}

func newRun(s *schedule, o Options, shortestS float64) (*run, error) {
	store, err := cache.Open(o.CacheDir)
	if err != nil {
		return nil, err
	}
	r := &run{schedule: s, options: o, warnings: slices.Clone(s.study.Source.Warnings), slots: semaphore.NewWeighted(int64(o.jobs()))}
	r.engine = &recording.Engine{Resources: method.Resources{Cache: store, Jobs: o.jobs(), Slots: r.slots}, ShortestS: shortestS}
	return r, nil
}

func (o Options) jobs() int {
	if o.Jobs < 1 {
		return runtime.GOMAXPROCS(0)
	}
	return o.Jobs
}

func (o Options) dataDir() string { return cmp.Or(o.DataDir, "data/raw") }

func (o Options) warnf(format string, args ...any) {
	if o.Warn != nil {
		o.Warn(fmt.Sprintf(format, args...))
	}
}
