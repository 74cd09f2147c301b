package pipeline

import (
	"context"
	"slices"

	"golang.org/x/sync/semaphore"

	"reproduce/internal/cache"
	"reproduce/internal/method"
	"reproduce/internal/notebook/desk"
	"reproduce/internal/notebook/review"
	"reproduce/internal/observe/recording"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

func init() { desk.Open = openDesk }

// notebookDesk keeps one cache, and a memory of files, through all of the notebook's runs and reviews.
type notebookDesk struct {
	options   Options
	engine    *recording.Engine
	envelopes review.Envelopes
}

func openDesk(s desk.Settings) (desk.Desk, error) {
	o := Options{DataDir: s.DataDir, CacheDir: s.CacheDir, Jobs: s.Jobs}
	store, err := cache.Open(o.CacheDir)
	if err != nil {
		return nil, err
	}
	resources := method.Resources{Cache: store, Jobs: o.jobs(), Slots: semaphore.NewWeighted(int64(o.jobs() - 1))}
	return &notebookDesk{options: o, engine: &recording.Engine{Resources: resources, ShortestS: shortestStretchS, Memory: recording.NewMemory()}}, nil
}

func (d *notebookDesk) Close() { d.engine.Cache.Close() }

func (d *notebookDesk) Run(ctx context.Context, study *spec.Study, progress func(done, total int)) ([]byte, error) {
	o := d.options
	o.Progress = progress
	r, err := start(study, o)
	if err != nil {
		return nil, err
	}
	defer r.engine.Cache.Close()
	r.engine.Memory = d.engine.Memory
	found, err := r.results(ctx)
	if err != nil {
		return nil, err
	}
	return results.Encode(found)
}

func (d *notebookDesk) EditsPath(study *spec.Study, cohort spec.Cohort) string {
	return plan.EditsPath(study, cohort, d.options.dataDir())
}

func (d *notebookDesk) Recordings(study *spec.Study) (list []desk.Recording, err error) {
	unedited := *study
	unedited.Cohorts = slices.Clone(study.Cohorts)
	for i := range unedited.Cohorts {
		unedited.Cohorts[i].Value.Edits = ""
	}
	cohorts, problems := plan.Cohorts(&unedited, d.options.dataDir())
	for _, c := range cohorts {
		written, _ := study.Cohorts.Get(c.Name)
		for _, r := range c.Recordings {
			if r.Path != "" && len(r.Conditions) > 0 {
				list = append(list, desk.Recording{
					Cohort: c.Name, Name: r.Name, Subject: r.Subject, Group: r.Group, Path: r.Path, EditsPath: d.EditsPath(study, written),
					Reviewer: review.Reviewer{Engine: d.engine, Envelopes: &d.envelopes, Study: study, Cohort: c, Recording: r},
				})
			}
		}
	}
	return list, problems.Sorted().Err()
}
