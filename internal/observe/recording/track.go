package recording

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"reproduce/internal/cache"
	"reproduce/internal/method"
	"reproduce/internal/observation/closeup"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/results"
	"reproduce/internal/role"
	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/mend"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/signal/twin"
	"reproduce/internal/study/spec"
)

// estimator identifies what shapes a method's track, so that methods which differ only in later steps share one.
func estimator(m spec.Method, studySeed uint64) []any {
	if seeded := method.Of(m).Seeded; seeded == nil || !seeded(m) {
		studySeed = 0
	}
	return []any{m.Use, m.TrackSettings(), studySeed}
}

// estimate is a method's work on one stretch.
type estimate struct {
	Track   series.Track
	Bad     []series.Span // artefacts in the signal, whether or not they were bridged
	Mode    *results.Curve
	Clock   twin.Clock // if it is of a twin
	Failure string

	fits    []mend.Fit // of each of the recording's edits
	offsetS float64    // of its beats from their times
}

type stretchKey struct {
	fromS, toS float64
	twin       bool
}

// prepared is a stretch of pulse with its margins and artefacts.
type prepared struct {
	rateguide.Pulse
	bridged []series.Span // dropouts too short to matter, filled in
	clock   twin.Clock
	survey  *method.Survey
}

// Track returns what a method makes of a stretch, or of its steady twin.
func (s *Session) Track(ctx context.Context, study *spec.Study, name string, st stretch.Stretch, ofTwin bool) (series.Track, error) {
	e, err := s.estimate(ctx, study.Method(name), study.Seed, st, ofTwin)
	if err == nil && e.Failure != "" {
		err = errors.New(e.Failure)
	}
	return e.Track, err
}

// unedited is a method's own work on a stretch and its margins.
func (s *Session) unedited(ctx context.Context, m spec.Method, studySeed uint64, st stretch.Stretch, ofTwin bool) (estimate, error) {
	key := cache.NewKey(trackStep, s.Identity, s.recording.NoiseName, estimator(m, studySeed), st.FromS, st.ToS, ofTwin, s.engine.ShortestS)
	if e, ok := s.shared.estimates.Load(key); ok {
		return e.(estimate), nil
	}
	release, err := s.engine.Memory.Alone(ctx, key)
	if err != nil {
		return estimate{}, err
	}
	defer release()
	e, err := cache.Get(s.engine.Cache, key, func() (estimate, error) {
		if err := ctx.Err(); err != nil {
			return estimate{}, err
		}
		e, err := s.run(ctx, m, studySeed, stretchKey{st.FromS, st.ToS, ofTwin})
		if err != nil && !Fatal(err) && !errors.As(err, new(unreadable)) {
			return estimate{Failure: s.Portable(err.Error())}, nil
		}
		return e, err
	})
	if err == nil {
		s.shared.estimates.Store(key, e)
	}
	return e, err
}

// within is the part of a track in a stretch. A list of beats ends on a beat, so
// a stretch that reaches its end keeps that beat and the interval that it closes.
func (s *Session) within(t series.Track, m spec.Method, st stretch.Stretch) series.Track {
	const roundingS = 1e-6
	part := t.Between(st.FromS, st.ToS)
	layout, _ := s.Layout() // the track came from it
	if m.Kind().Reads == role.Heart && layout.Offers[role.Heart].Beats != beats.ECG && st.ToS >= layout.DurationS-roundingS {
		rest := t.Between(st.FromS, st.ToS+stretch.MarginS)
		part.Intervals, part.BeatsS, part.EctopicS = rest.Intervals, rest.BeatsS, rest.EctopicS
	}
	return part
}

// enough refuses a track in which less than half of the shortest stretch is left.
func (s *Session) enough(t series.Track) error {
	if usableS := t.PeriodMS.PresentS(); usableS < s.engine.ShortestS/2 {
		return fmt.Errorf("only %.0f s of it could be followed", usableS)
	}
	return nil
}

func (s *Session) run(ctx context.Context, m spec.Method, studySeed uint64, at stretchKey) (estimate, error) {
	src, err := s.source()
	if err != nil {
		return estimate{}, err
	}
	layout, err := s.Layout()
	var p prepared
	switch offer := layout.Offers.For(m); {
	case err != nil:
	case !offer.Present:
		err = errors.New("the recording lacks " + m.Kind().Reads.Sources())
	case offer.Trouble != "":
		err = errors.New(offer.Trouble)
	case m.Kind().Reads == role.Pulse:
		p, err = s.prepare(at)
	}
	var worn accelerometer
	if err == nil && m.Kind().Reads == role.Pulse && !at.twin { // the twin's time is warped
		worn, err = s.accelerometer()
	}
	if err != nil {
		return estimate{}, err
	}
	e, err := method.Run(ctx, method.Input{
		Method: m, FromS: at.fromS - stretch.MarginS, ToS: at.toS + stretch.MarginS, Resources: s.engine.Resources, Twin: at.twin,
		Pulse: p.Pulse, Survey: p.survey, Sensor: worn.Sensor, Heart: method.Heart{DurationS: src.durationS, ECG: src.waves[role.Heart], Given: src.givenBeats},
		Seed: cache.NewKey("noise", studySeed, s.recording.NoiseName, math.Round(at.fromS), math.Round(at.toS)).Seed(),
	})
	e.Track.Warnings = slices.Concat(e.Track.Warnings, worn.warnings)
	fromS, toS := closeup.Preview(at.fromS, at.toS)
	return estimate{Track: e.Track, Bad: slices.Concat(e.Bad, p.Bad, p.bridged), Mode: closeup.Smooth(e.Mode, fromS, toS, modeHz), Clock: p.clock}, err
}

// prepare finds a stretch's artefacts, once for all methods, which then share its rate guide too.
func (s *Session) prepare(at stretchKey) (p prepared, err error) {
	if p, ok := s.prepared[at]; ok {
		return p, nil
	}
	var wave series.Signal
	var bad []series.Span
	if at.twin {
		if p, err = s.prepare(stretchKey{at.fromS, at.toS, false}); err == nil {
			wave, bad, p.clock, err = twin.Steady(p.Pulse)
		}
	} else if wave, err = s.Wave(role.Pulse, at.fromS-stretch.MarginS, at.toS+stretch.MarginS); err == nil {
		layout, _ := s.Layout() // the caller has it
		err = varies(wave, layout.Offers[role.Pulse])
		wave, p.bridged = bridgeDropouts(wave)
		bad = artefact.Find(wave)
	}
	if err == nil {
		p.Pulse = rateguide.NewPulse(wave, bad)
		p.survey = method.NewSurvey(p.Pulse)
		s.prepared[at] = p
	}
	return p, err
}

// bridgeDropouts fills gaps of a few samples, which would otherwise cost a beat each.
func bridgeDropouts(wave series.Signal) (_ series.Signal, bridged []series.Span) {
	var long []series.Span
	for _, gap := range dsp.Lost(wave, nil) {
		if dsp.Slight(gap) {
			bridged = append(bridged, gap)
		} else {
			long = append(long, gap)
		}
	}
	if len(bridged) > 0 {
		wave = dsp.Bridge(wave, nil)
		wave.Blank(long)
	}
	return wave, bridged
}
