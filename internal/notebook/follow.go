package notebook

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"reproduce/internal/diag"
	"reproduce/internal/edits/keeper"
	"reproduce/internal/frozen"
	"reproduce/internal/plan"
	"reproduce/internal/runner"
	"reproduce/internal/study/load"
	"reproduce/internal/study/spec"
	"reproduce/report"
	"reproduce/studies"
)

const (
	// Looking at a few files is the same on every system and network drive, and survives editors that rename.
	lookEvery = 40 * time.Millisecond
	// recordingsEvery is for the recordings' own files, which are many and seldom change.
	recordingsEvery = 50 // looks
	// editingPause leaves the cores to a reviewer who is still at work.
	editingPause = 400 * time.Millisecond
)

// stamps is the state of some files. That of an absent one is nil.
type stamps map[string]os.FileInfo

// refresh stamps the files afresh, and lists those that have changed.
func (s stamps) refresh() (changed []string) {
	for path, was := range s {
		now, _ := os.Stat(path)
		if (was == nil) != (now == nil) || was != nil && (!os.SameFile(was, now) || was.Size() != now.Size() || !was.ModTime().Equal(now.ModTime())) {
			changed = append(changed, path)
		}
		s[path] = now
	}
	return changed
}

// add stamps the files that are new to s, and reports whether there were any.
func (s stamps) add(paths []string) (added bool) {
	for _, path := range paths {
		if _, known := s[path]; !known {
			s[path], _ = os.Stat(path)
			added = true
		}
	}
	return added
}

// follow builds the report whenever the study's files have been saved. A newer save cancels the older work.
func (n *Notebook) follow(ctx context.Context, work *sync.WaitGroup) {
	written, recorded := stamps{}, stamps{}
	cancel, ended := func() {}, make(chan struct{})
	close(ended)
	ticker := time.NewTicker(lookEvery)
	defer ticker.Stop()
	for look, due, reload := 0, true, true; ; look++ {
		changed := written.refresh()
		if look%recordingsEvery == 0 {
			changed = append(changed, recorded.refresh()...)
		}
		switch {
		case len(changed) > 0: // wait a look more, for the save to finish
			cancel()
			due, reload = true, reload || slices.ContainsFunc(changed, func(path string) bool { return n.keeperAt(path) == nil })
			n.board.update(func(s *status) { s.Working = true })
		case due && !n.editing():
			study, err := n.load(written)
			if study != nil && reload {
				recorded.add(n.shelve(ctx, study, work))
				reload = false
			}
			n.readEdits()
			building, stop := context.WithCancel(ctx)
			before, after := ended, make(chan struct{})
			cancel, ended, due = stop, after, false
			work.Go(func() {
				defer close(after)
				defer stop()
				<-before
				n.build(building, study, err)
			})
		}
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return
		}
	}
}

func (n *Notebook) editing() bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	return time.Since(n.edited) < editingPause
}

// load reads the study, again if need be, until each of its files was stamped before it was read.
func (n *Notebook) load(written stamps) (*spec.Study, error) {
	if !slices.Contains(studies.Shipped(), n.options.Study) {
		if info, err := os.Stat(n.options.Study); err == nil && info.IsDir() {
			written.add([]string{filepath.Join(n.options.Study, "study.yaml")})
		} else {
			written.add([]string{n.options.Study})
		}
	}
	for {
		loaded, err := studies.Load(n.options.Study)
		var study, partly *spec.Study
		if invalid := new(load.Invalid); errors.As(err, &invalid) {
			partly = invalid.Study
		} else if err == nil {
			study = (*spec.Handle)(loaded).Study()
			partly = study
			n.createEdits(study, written)
		}
		if partly == nil || !written.add(n.filesOf(partly)) {
			return study, err
		}
	}
}

// createEdits makes each edits table that the study has newly named. One that goes missing later is a mistake.
func (n *Notebook) createEdits(study *spec.Study, written stamps) {
	for _, cohort := range study.Cohorts {
		path := plan.EditsPath(study, cohort.Value, n.options.Data())
		if _, known := written[path]; path != "" && (!known || n.keeperAt(path) == nil) {
			if made, err := keeper.Create(path); made && err == nil { // otherwise the run reports it
				n.logf("made %s, with no edits yet", path)
			}
		}
	}
}

func (n *Notebook) filesOf(study *spec.Study) (paths []string) {
	under := func(name string, folders ...string) {
		for _, folder := range folders {
			if filepath.IsAbs(name) {
				paths = append(paths, name)
			} else if name != "" && folder != "" {
				paths = append(paths, filepath.Join(folder, filepath.FromSlash(name)))
			}
		}
	}
	dir := study.Source.Dir
	under(study.Text, dir)
	for _, image := range study.Source.Images {
		if dir != "" {
			under(image.Name, dir, filepath.Join(dir, filepath.Dir(study.Text)))
		}
	}
	for _, cohort := range study.Cohorts {
		under(cohort.Value.Subjects, dir, n.options.DataDir)
		under(frozen.Name(study, cohort.Name), dir)
		if path := plan.EditsPath(study, cohort.Value, n.options.Data()); path != "" {
			paths = append(paths, path)
		}
	}
	return paths
}

// build runs the study and writes its report, or shows what is wrong over the last good one.
func (n *Notebook) build(ctx context.Context, study *spec.Study, err error) {
	var page []byte
	if err == nil && ctx.Err() == nil {
		page, err = n.write(ctx, study)
	}
	if ctx.Err() != nil {
		return
	}
	var mistakes []string
	if list := (diag.List{}); errors.As(err, &list) {
		for _, problem := range list {
			mistakes = append(mistakes, problem.Error())
		}
	} else if err != nil {
		mistakes = []string{err.Error()}
	}
	n.mu.Lock()
	isNew := err == nil && !slices.Equal(page, n.page)
	n.board.update(func(s *status) {
		if isNew {
			n.page = page
			s.Report++
		}
		s.Working, s.Done, s.Total, s.Mistaken, s.Mistakes = ctx.Err() != nil, 0, 0, err != nil, mistakes
	})
	n.mu.Unlock()
	if err != nil {
		n.logf("%v", err)
	} else if isNew {
		n.logf("%s wrote %s", time.Now().Format(time.TimeOnly), n.pagePath(study))
	}
}

func (n *Notebook) pagePath(study *spec.Study) string {
	return filepath.Join(n.options.OutDir, study.Source.Name, "index.html")
}

func (n *Notebook) write(ctx context.Context, study *spec.Study) ([]byte, error) {
	if err := report.CheckFolder(n.options.OutDir, study.Source.Name); err != nil {
		return nil, err
	}
	o := n.options.Options
	o.Progress = func(done, total int) { n.board.update(func(s *status) { s.Done, s.Total = done, total }) }
	_, found, err := runner.Study(ctx, study, o)
	if err == nil && ctx.Err() == nil {
		err = report.Write(n.options.OutDir, found)
	}
	if err != nil {
		return nil, err
	}
	return os.ReadFile(n.pagePath(study))
}
