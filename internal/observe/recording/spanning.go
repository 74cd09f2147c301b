package recording

import (
	"cmp"
	"context"
	"math"
	"slices"

	"reproduce/internal/plan/stretch"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

// spanningTrack has a method's period from the start of the first stretch to the end of the last.
// The time between stretches is left blank where it would cost a new decomposition.
func (s *Session) spanningTrack(ctx context.Context, study *spec.Study, name string, stretches []stretch.Stretch) (series.Track, error) {
	span := stretch.Stretch{FromS: math.Inf(1)}
	for _, st := range stretches {
		span.FromS, span.ToS = min(span.FromS, st.FromS), max(span.ToS, st.ToS)
	}
	if !study.Method(name).Kind().Demodulates {
		return s.Track(ctx, study, name, span, false)
	}
	first := math.Ceil(span.FromS * series.GridHz)
	period := series.Signal{RateHz: series.GridHz, StartS: first / series.GridHz, Values: slices.Repeat([]float64{math.NaN()}, int(math.Ceil(span.ToS*series.GridHz)-first))}
	var failure error
	for _, st := range stretches {
		track, err := s.Track(ctx, study, name, st, false)
		if Fatal(err) {
			return track, err
		}
		failure = cmp.Or(failure, err)
		copy(period.Values[period.Index(track.PeriodMS.StartS):], track.PeriodMS.Values)
	}
	if period.PresentS() > 0 {
		failure = nil
	}
	return series.Track{PeriodMS: period}, failure
}
