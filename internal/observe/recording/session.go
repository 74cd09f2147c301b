// Package recording takes one recording from its files to its measures.
//
// Each step is cached, and a file is opened only when a step that needs it is
// not: decompositions by their samples, settings and source code;
// layouts, tracks and outcomes by the files' hashes, their settings and the build.
// Edits come after the tracks, so they are in the keys of outcomes alone.
package recording

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"reproduce/data"
	"reproduce/internal/cache"
	"reproduce/internal/diag"
	"reproduce/internal/method"
	"reproduce/internal/observation"
	"reproduce/internal/observe/memory"
	"reproduce/internal/plan"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/results"
	"reproduce/internal/role"
)

// Names of the cached steps.
const (
	layoutStep  = "layout"
	trackStep   = "track"
	outcomeStep = "outcome"
)

// Engine holds what the recordings of a run share.
type Engine struct {
	method.Resources
	ShortestS float64        // shorter stretches are refused
	OneFile   bool           // a command line is in charge, and no study
	Memory    *memory.Memory // may be nil
}

// Session works on one recording. It is for one goroutine.
type Session struct {
	Inputs   []results.Input
	Identity string // hash of all that determines the signals and how this build reads them

	engine        *Engine
	recording     plan.Row
	shared        *shared
	layout        func() (Layout, error)
	accelerometer func() (accelerometer, error)
	prepared      map[stretchKey]prepared
	edited        map[cache.Key]estimate
}

// Layout is what a recording holds.
type Layout struct {
	DurationS float64
	Offers    observation.Offers
	Stretches []stretch.Stretch
	Lacks     []stretch.Lack
	Warnings  []string
	Segments  []results.Segment // one for each stretch, without outcomes
}

// Open hashes the recording's files. Any error of a session that is not Fatal
// is a reason to exclude the recording.
func (e *Engine) Open(r plan.Row) (*Session, error) {
	s := &Session{engine: e, recording: r, prepared: map[stretchKey]prepared{}, edited: map[cache.Key]estimate{}}
	s.shared = &shared{source: sync.OnceValues(func() (*source, error) { return openSource(r) })}
	s.layout = sync.OnceValues(s.cachedLayout)
	s.accelerometer = sync.OnceValues(s.readAccelerometer)
	if r.Absent {
		return s, errors.New("a file of the recording is missing")
	}
	var samples []any
	if r.Samples != nil {
		samples = []any{r.Samples.Kind, r.Samples.RateHz, r.Samples.Values}
	} else if r.Simulation == nil {
		if err := s.hashFiles(); err != nil {
			return s, err
		}
	}
	s.Identity = cache.NewKey("recording", append([]any{cache.Build(), s.Inputs, r.Reading, r.Simulation}, samples...)...).String()
	s.shared = memory.Recall(e.Memory, s.Identity, s.shared)
	return s, nil
}

// Keep holds the recording's signals and beats in the engine's Memory until another is kept.
func (s *Session) Keep() { s.shared = memory.Keep(s.engine.Memory, s.Identity, s.shared) }

// shared is what the sessions of one recording may have in common.
type shared struct {
	source    func() (*source, error)
	estimates sync.Map // before any edit, by cache.Key
}

func (s *Session) source() (*source, error) { return s.shared.source() }

func (s *Session) hashFiles() error {
	r := s.recording
	files := []string{r.Path}
	if !r.Reading.BeatsOnly {
		var err error
		if files, err = data.Files(r.Path); err != nil {
			return err
		}
	}
	for _, annotator := range []string{r.Reading.Beats, r.Reading.Events} {
		path := plan.AnnotationPath(r.Path, annotator)
		if _, err := os.Stat(path); annotator != "" && err == nil && !slices.Contains(files, path) {
			files = append(files, path)
		}
	}
	for _, path := range files {
		sum, err := s.engine.Memory.HashFile(path)
		if err != nil {
			return err
		}
		name := filepath.Join(filepath.Dir(plan.Shown(r.Name)), filepath.Base(path))
		s.Inputs = append(s.Inputs, results.Input{File: filepath.ToSlash(name), SHA256: sum})
	}
	return nil
}

// Fatal reports whether an error must stop the run, not just exclude a recording.
func Fatal(err error) bool {
	return errors.As(err, new(*cache.Error)) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// Portable takes the recording's folder out of a message, for results.json holds no machine's paths, and in a study the flags out of its hints.
func (s *Session) Portable(message string) string {
	if !s.engine.OneFile {
		message = diag.ForFlags(message, func(string) bool { return false })
	}
	if s.recording.Path == "" {
		return message
	}
	message = strings.TrimPrefix(message, s.recording.Path+": ")
	for dir := filepath.Dir(s.recording.Path); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		message = strings.ReplaceAll(" "+message, " "+dir+string(filepath.Separator), " ")[1:]
	}
	return message
}

// Layout finds the recording's channels and stretches, with an excerpt of each.
func (s *Session) Layout() (Layout, error) { return s.layout() }

func (s *Session) cachedLayout() (Layout, error) {
	key := cache.NewKey(layoutStep, s.Identity, s.recording.Conditions, s.engine.ShortestS)
	return cache.Get(s.engine.Cache, key, func() (Layout, error) {
		layout, err := s.Survey()
		for i := 0; err == nil && i < len(layout.Stretches); i++ {
			st := layout.Stretches[i]
			segment := results.Segment{Condition: st.Condition, FromS: results.Round(st.FromS, results.Digits), ToS: results.Round(st.ToS, results.Digits)}
			if layout.previewed(i) {
				err = s.addExcerpt(&segment, layout)
			}
			layout.Segments = append(layout.Segments, segment)
		}
		return layout, err
	})
}

// Survey is Layout without the excerpts, for which signals must be read.
func (s *Session) Survey() (Layout, error) {
	src, err := s.source()
	if err != nil {
		return Layout{}, err
	}
	l := Layout{DurationS: src.durationS, Offers: observation.Offers{}, Warnings: src.warnings}
	for on, offer := range src.offers {
		offer.Trouble = s.Portable(offer.Trouble)
		axes, _ := src.axes() // a method that needs them is told of any fault
		offer.Moving = on == role.Pulse && offer.Present && len(axes) > 0
		l.Offers[on] = offer
	}
	l.Stretches, l.Lacks = stretch.Find(s.recording.Conditions, src, s.engine.ShortestS)
	for i := range l.Lacks {
		l.Lacks[i].Why = s.Portable(l.Lacks[i].Why)
	}
	return l, nil
}

// previewed reports whether stretch i is the first of its condition.
func (l Layout) previewed(i int) bool {
	return i == 0 || l.Stretches[i-1].Condition != l.Stretches[i].Condition
}
