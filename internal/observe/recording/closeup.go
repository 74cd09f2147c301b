package recording

import (
	"context"
	"errors"

	"reproduce/internal/cache"
	"reproduce/internal/method"
	"reproduce/internal/plan"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/results"
	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

// Closeup is one stretch of one recording in more detail than its outcomes
// keep. Figures say what they want of it, and Engine.Fill supplies that.
type Closeup struct {
	Segment int // index of the stretch
	Wanted  []Want

	Pulse, ECG Attempt[Waveform] // over the stretch and a second more on either side
	Tracks     map[Want]Attempt[series.Track]
	Components map[Want]Attempt[[]method.Component] // of a minute in the middle
}

// Want is one part of a Closeup.
type Want struct {
	Part   Part
	Method string // for a track or components
}

// Part is a kind of Want.
type Part int

// What a Closeup can hold.
const (
	PulseWave Part = iota
	ECGWave
	OwnTrack
	TwinTrack
	Components
	SpanningTrack // over all of the recording's stretches
)

// Attempt is a value, or why there is none.
type Attempt[T any] struct {
	Value T
	Err   error
}

// Waveform is a signal with the name and unit of its channel.
type Waveform struct {
	series.Signal
	Channel, Unit string
}

// Fill supplies what is wanted of some stretches of an analysed recording. Tracks
// come from the cache. The error is always a Fatal one; others stay in the closeups.
func (e *Engine) Fill(ctx context.Context, study *spec.Study, r plan.Recording, closeups []*Closeup) error {
	s, err := e.Open(r)
	var layout Layout
	if err == nil {
		layout, err = s.Layout()
	}
	for _, c := range closeups {
		failure := err
		if failure == nil && c.Segment >= len(layout.Stretches) {
			failure = errors.New("the file changed during the run")
		}
		c.Tracks, c.Components = map[Want]Attempt[series.Track]{}, map[Want]Attempt[[]method.Component]{}
		for _, want := range c.Wanted {
			if err := s.supply(ctx, study, c, want, failure); Fatal(err) {
				return err
			}
		}
	}
	return nil
}

func (s *Session) supply(ctx context.Context, study *spec.Study, c *Closeup, want Want, failure error) error {
	var layout Layout
	var st stretch.Stretch
	if failure == nil {
		layout, _ = s.Layout() // the caller has it
		st = layout.Stretches[c.Segment]
	}
	waveform := func(read func(fromS, toS float64) (series.Signal, error), offer Offer) Attempt[Waveform] {
		return attempt(s, &failure, func() (Waveform, error) {
			signal, err := read(st.FromS-1, st.ToS+1)
			return Waveform{signal, offer.Channel, offer.Unit}, err
		})
	}
	switch want.Part {
	case PulseWave:
		c.Pulse = waveform(s.pulse, layout.Pulse)
	case ECGWave:
		c.ECG = waveform(s.ecg, layout.Heart)
	case OwnTrack, TwinTrack:
		c.Tracks[want] = attempt(s, &failure, func() (series.Track, error) { return s.Track(ctx, study, want.Method, st, want.Part == TwinTrack) })
	case SpanningTrack:
		c.Tracks[want] = attempt(s, &failure, func() (series.Track, error) { return s.spanningTrack(ctx, study, want.Method, layout.Stretches) })
	case Components:
		c.Components[want] = attempt(s, &failure, func() ([]method.Component, error) {
			return s.components(study.Method(want.Method), layout.Segments[c.Segment])
		})
	}
	return failure
}

// attempt runs get unless there has been a failure, and keeps its error free of the machine's paths.
func attempt[T any](s *Session, failure *error, get func() (T, error)) (a Attempt[T]) {
	if *failure == nil {
		a.Value, *failure = get()
	}
	if a.Err = *failure; a.Err != nil && !errors.Is(a.Err, ErrNoWaveform) {
		a.Err = errors.New(s.Portable(a.Err.Error()))
	}
	return a
}

func (s *Session) components(m spec.Method, segment results.Segment) ([]method.Component, error) {
	const decomposedS = 60
	fromS, toS := Excerpt(segment.FromS, segment.ToS, decomposedS)
	return cache.Get(s.engine.Cache, cache.NewKey(componentsStep, s.identity, estimator(m, 0), fromS, toS), func() ([]method.Component, error) {
		wave, err := s.pulse(fromS, toS)
		if err != nil {
			return nil, err
		}
		return method.Of(m).Components(rateguide.NewPulse(wave, artefact.Find(wave)))
	})
}
