// Package pipeline runs studies: it plans the work, analyses each recording
// through a cache, and compares the measures. Its product is results.json,
// which package report turns into pages.
package pipeline

import (
	"context"
	"errors"
	"fmt"

	"reproduce/internal/runner"
	"reproduce/internal/study/load"
	"reproduce/internal/study/spec"
	"reproduce/studies"
)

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

func (o Options) inner() runner.Options {
	return runner.Options{DataDir: o.DataDir, CacheDir: o.CacheDir, Jobs: o.Jobs, Sweep: o.Sweep, Progress: o.Progress, Warn: o.Warn, Absent: o.Warn}
}

func unwrap(study *studies.Study) *spec.Study { return (*spec.Handle)(study).Study() }

// Run analyses every cohort whose files are present, takes the observations that
// reproduce freeze stored of the others, and returns results.json.
// Equal inputs give equal bytes. A recording that cannot be used is excluded
// with its reason; a cohort with files but no usable one is an error.
func Run(ctx context.Context, study *studies.Study, o Options) ([]byte, error) {
	_, text, err := runner.Study(ctx, unwrap(study), o.inner())
	return text, err
}

// RunShard analyses share k (from 1) of n of the study's recordings into the
// cache, from which a later Run with the same options takes them.
func RunShard(ctx context.Context, study *studies.Study, o Options, k, n int) error {
	if o.CacheDir == "" || k < 1 || k > n {
		return fmt.Errorf("shard %d/%d needs a cache, and a number from 1 to %d", k, n, n)
	}
	return runner.Shard(ctx, unwrap(study), o.inner(), k, n)
}

// Check validates a study and reads its files, without analysing anything. It
// returns a summary for people, which estimates the run's length. The error
// lists every problem found, in the study file and in the recordings alike.
func Check(ctx context.Context, nameOrPath string, o Options) (string, error) {
	loaded, err := studies.Load(nameOrPath)
	if invalid := new(load.Invalid); errors.As(err, &invalid) && invalid.Study != nil {
		return runner.Check(ctx, invalid.Study, invalid.Problems, o.inner())
	} else if err != nil {
		return "", err
	}
	return runner.Check(ctx, unwrap(loaded), nil, o.inner())
}
