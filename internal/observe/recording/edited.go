package recording

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"reproduce/internal/cache"
	"reproduce/internal/edits"
	"reproduce/internal/lists"
	"reproduce/internal/method"
	"reproduce/internal/observation/closeup"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/role"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/mend"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

// changes is all of the recording's edits that can shape a result.
func (s *Session) changes() []edits.Change {
	return lists.Map(s.recording.Edits, func(e edits.Edit) edits.Change { return e.Change })
}

// estimate is a method's work on a stretch, with the edits and without the margins.
func (s *Session) estimate(ctx context.Context, m spec.Method, studySeed uint64, st stretch.Stretch, ofTwin bool) (estimate, error) {
	layout, err := s.Layout()
	if err != nil {
		return estimate{}, err
	}
	m = layout.Offers.Bound(m)
	key := cache.NewKey("edited", estimator(m, studySeed), st.FromS, st.ToS, ofTwin)
	if e, ok := s.edited[key]; ok {
		return e, nil
	}
	e, err := s.unedited(ctx, m, studySeed, st, ofTwin)
	if err == nil && e.Failure == "" && len(s.recording.Edits) > 0 {
		err = s.edit(ctx, &e, m, studySeed, st, ofTwin)
	}
	if err != nil {
		return estimate{}, err
	}
	e.Track, e.Bad = s.within(e.Track, m, st), series.Clip(e.Bad, st.FromS, st.ToS)
	if tooLittle := s.enough(e.Track); e.Failure == "" && tooLittle != nil {
		e.Failure = tooLittle.Error()
	}
	if e.Failure != "" {
		e = estimate{Failure: e.Failure, fits: e.fits, offsetS: e.offsetS}
	}
	s.edited[key] = e
	return e, nil
}

func (s *Session) edit(ctx context.Context, e *estimate, m spec.Method, studySeed uint64, st stretch.Stretch, ofTwin bool) error {
	on := m.Kind().Reads
	var changes []edits.Change
	var places []int
	for i, c := range s.changes() {
		if c.Bears(on) && c.Whole() {
			e.Failure = fmt.Sprintf("its %s signal was %s", on, mend.ByHand)
		} else if c.Bears(on) {
			c.FromS, c.ToS = e.Clock.At(c.FromS), e.Clock.At(c.ToS)
			changes, places = append(changes, c), append(places, i)
		}
	}
	var mended mend.Result
	if m.Kind().Demodulates || ofTwin {
		mended = mend.Continuous(e.Track, changes)
	} else {
		in, err := s.mendable(ctx, e.Track, m, studySeed, st, changes)
		if err != nil {
			return err
		}
		if mended, err = mend.Beats(in, changes); err != nil && e.Failure == "" {
			e.Failure = "with the edits, " + err.Error()
		}
	}
	e.Track, e.offsetS, e.fits = mended.Track, mended.OffsetS, make([]mend.Fit, len(s.recording.Edits))
	for i, fit := range mended.Fits {
		fit.With = places[fit.With]
		e.fits[places[i]] = fit
	}
	return nil
}

// mendable gathers what the changes need beside the track. Only an added beat makes it read the file.
func (s *Session) mendable(ctx context.Context, track series.Track, m spec.Method, studySeed uint64, st stretch.Stretch, changes []edits.Change) (mend.Input, error) {
	layout, _ := s.Layout() // the track came from it
	in := mend.Input{Track: track, Signal: m.Kind().Reads, Fill: method.Of(m).Period}
	in.Labelled = m.Kind().Reads == role.Heart && layout.Offers[role.Heart].Beats == beats.Labelled
	if in.Signal == role.Pulse && slices.ContainsFunc(changes, edits.Change.OfBeats) {
		upstrokes, err := s.unedited(ctx, method.Upstrokes(m), studySeed, st, false)
		if err != nil {
			return in, err
		}
		in.UpstrokesS = upstrokes.Track.BeatsS
	}
	if slices.ContainsFunc(changes, func(c edits.Change) bool { return c.Action == edits.AddBeat }) {
		wave, err := s.Wave(in.Signal, st.FromS-stretch.MarginS, st.ToS+stretch.MarginS)
		if err != nil && !errors.Is(err, closeup.ErrNoWaveform) {
			return in, err
		}
		in.Wave = wave
	}
	return in, nil
}

// Mended is a method's track of a stretch, and how each of the recording's edits met it.
// Where the method gave nothing, failure says why.
func (s *Session) Mended(ctx context.Context, m spec.Method, studySeed uint64, st stretch.Stretch) (_ mend.Result, failure string, err error) {
	e, err := s.estimate(ctx, m, studySeed, st, false)
	return mend.Result{Track: e.Track, Fits: e.fits, OffsetS: e.offsetS}, e.Failure, err
}
