// Package observe is the first half of the pipeline, from recordings to
// observations. It is the slow half, and averages nothing.
package observe

import (
	"cmp"
	"context"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"reproduce/internal/cache"
	"reproduce/internal/method"
	"reproduce/internal/observation"
	"reproduce/internal/observe/recording"
	"reproduce/internal/plan/stretch"
)

// Observer works through one cache, which Close ends.
type Observer struct {
	recording.Engine
	Progress func(done, total int) // may be nil; calls do not overlap

	slots       *semaphore.Weighted
	mu          sync.Mutex
	done, total int
}

// New opens the cache. With an empty cacheDir nothing is kept. cores, if set, are shared with other observers.
func New(cacheDir string, jobs int, cores *semaphore.Weighted) (*Observer, error) {
	store, err := cache.Open(cacheDir)
	o := &Observer{slots: cmp.Or(cores, semaphore.NewWeighted(int64(jobs)))}
	o.Engine = recording.Engine{Resources: method.Resources{Cache: store, Jobs: jobs, Slots: o.slots}, ShortestS: stretch.ShortestS}
	return o, err
}

// Close ends the work.
func (o *Observer) Close() { o.Cache.Close() }

// Observe fills in the batches' records.
func (o *Observer) Observe(ctx context.Context, batches ...*observation.Batch) error {
	return o.Share(ctx, batches, 1, 1)
}

// Share observes every nth recording from the kth, side by side. Each holds one slot;
// a decomposition borrows those left over, so one long recording also uses every core.
func (o *Observer) Share(ctx context.Context, batches []*observation.Batch, k, n int) error {
	var jobs []func(context.Context) error
	count := 0
	for _, b := range batches {
		for i := range b.Recordings {
			if count++; count%n == k%n && !b.Stored.Used() {
				jobs = append(jobs, func(ctx context.Context) error { return o.record(ctx, b, i) })
			}
		}
	}
	o.advance(0, len(jobs))
	group, working := errgroup.WithContext(ctx)
	for _, job := range jobs {
		if o.slots.Acquire(working, 1) != nil {
			break
		}
		group.Go(func() error {
			defer o.slots.Release(1)
			return job(working)
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

func (o *Observer) record(ctx context.Context, b *observation.Batch, i int) (err error) {
	row, record := b.Recordings[i], &b.Records[i]
	if *record, err = o.Analyse(ctx, row, b.Tasks); err == nil && len(row.Edits) > 0 {
		row.Edits, record.Unedited = nil, new(observation.Record)
		*record.Unedited, err = o.Analyse(ctx, row, b.Tasks)
	}
	if err == nil {
		o.advance(1, 0)
	}
	return err
}

func (o *Observer) advance(done, more int) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.done, o.total = o.done+done, o.total+more; o.Progress != nil {
		o.Progress(o.done, o.total)
	}
}
