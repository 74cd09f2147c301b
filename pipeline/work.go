package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/diag"
	"reproduce/internal/observe/recording"
	"reproduce/internal/plan"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// job is one recording of a batch.
type job struct {
	batch *batch
	index int
}

func (*run) jobs(batches []*batch) []job {
	var jobs []job
	for _, b := range batches {
		b.done = make([]recording.Result, len(b.Recordings))
		for i := range b.Recordings {
			jobs = append(jobs, job{b, i})
		}
	}
	return jobs
}

// work analyses recordings side by side. Each holds one slot; a decomposition
// borrows those left over, so one long recording also uses every core.
func (r *run) work(ctx context.Context, jobs []job) error {
	var progress sync.Mutex
	advance := func(by int) {
		progress.Lock()
		defer progress.Unlock()
		if r.done += by; r.options.Progress != nil {
			r.options.Progress(r.done, r.total)
		}
	}
	r.total += len(jobs)
	advance(0)
	group, working := errgroup.WithContext(ctx)
	for _, j := range jobs {
		if r.slots.Acquire(working, 1) != nil {
			break
		}
		group.Go(func() (err error) {
			defer r.slots.Release(1)
			if j.batch.done[j.index], err = r.engine.Analyse(working, j.batch.Recordings[j.index], j.batch.tasks); err == nil {
				advance(1)
			}
			return err
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

// gather makes a cohort of the outcomes of the given tasks.
func (b *batch) gather(study *spec.Study, tasks []int) *cohort.Cohort {
	recordings := make([]results.Recording, len(b.done))
	for i, done := range b.done {
		recordings[i] = done.Recording
		recordings[i].Segments = slices.Clone(done.Recording.Segments)
		for j := range recordings[i].Segments {
			segment := &recordings[i].Segments[j]
			for _, task := range tasks {
				if outcomes := done.Outcomes[task]; outcomes != nil {
					segment.Outcomes = append(segment.Outcomes, outcomes[j])
				}
			}
			if b.Control {
				segment.Pulse, segment.ECG = nil, nil
			}
		}
	}
	return cohort.New(study, b.Cohort, recordings)
}

// review reports what was excluded, and fails if the cohort or one of its conditions is left with nothing.
func (r *run) review(b *batch, c *cohort.Cohort) error {
	b.Warnings = slices.Concat(b.Warnings, notNumbers(r.study, b.Cohort), identical(c.Analysed))
	for _, warning := range b.Warnings {
		r.options.warnf("cohort %s: %s", b.Name, warning)
	}
	var reasons []string
	var shared gathered
	for _, recording := range c.Analysed {
		if recording.Excluded != "" {
			r.options.warnf("cohort %s: %s is excluded: %s", b.Name, recording.Name, recording.Excluded)
			reasons = append(reasons, recording.Name+": "+recording.Excluded)
			continue
		}
		for _, warning := range recording.Warnings {
			shared.add(recording.Name, warning)
		}
		for _, segment := range recording.Segments {
			for _, outcome := range segment.Outcomes {
				if outcome.Excluded != "" {
					shared.add(recording.Name, fmt.Sprintf("excluded from %s: %s", words.Joined(outcome.Method, segment.Condition), outcome.Excluded))
				}
			}
		}
	}
	for _, line := range shared.lines() {
		r.options.warnf("cohort %s: %s", b.Name, line)
	}
	if err := r.unmetCondition(b); err != nil {
		return err
	}
	if !slices.ContainsFunc(c.Analysed, func(r results.Recording) bool { return len(r.Segments) > 0 }) {
		const listed = 5
		if len(reasons) > listed {
			reasons = append(reasons[:listed], fmt.Sprintf("and %d more", len(reasons)-listed))
		}
		if len(reasons) == 0 {
			reasons = []string{"none is in a condition"}
		}
		return fmt.Errorf("%s: cohort %s has no usable recording:\n  %s", r.study.Source.File, b.Name, strings.Join(reasons, "\n  "))
	}
	unanswered := b.unanswered(r.study)
	for _, method := range b.Methods {
		if !r.study.Source.DefaultMethods && !c.Ran(method) {
			reason, _ := unanswered.Get(method)
			warning := fmt.Sprintf("Method %s gave nothing: %s.", method, cmp.Or(reason, "no recording has a usable signal for it"))
			b.Warnings = append(b.Warnings, warning)
			r.options.warnf("cohort %s: %s", b.Name, warning)
		}
	}
	return nil
}

// unmetCondition is an error if a condition is in no recording that should hold it: the study, not a file, is then at fault.
func (r *run) unmetCondition(b *batch) error {
	var problems diag.List
	for _, condition := range b.Conditions {
		var first *stretch.Lack
		var name string
		met := false
		for i, done := range b.done {
			at := slices.IndexFunc(done.Lacks, func(l stretch.Lack) bool { return l.Condition == condition.Name })
			if at >= 0 && first == nil {
				first, name = &done.Lacks[at], done.Recording.Name
			}
			met = met || at < 0 && done.Recording.DurationS > 0 && b.Recordings[i].Conditions.Has(condition.Name)
		}
		if first != nil && !met {
			problems = append(problems, r.study.Problem(fmt.Sprintf("no recording of cohort %s holds condition %s; in %s, %s", b.Name, condition.Name, name, first.Why),
				"reproduce check lists each recording's problem", plan.KeyPath(r.study, b.Name, "conditions", condition.Name, first.Key)...))
		}
	}
	return problems.Err()
}
