package recording

import (
	"context"
	"slices"

	"reproduce/data"
	"reproduce/internal/edits"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/signal/mend"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

// Identity is equal for sessions that read the same signals.
func (s *Session) Identity() string { return s.identity }

// Mended is a method's track of a stretch, and how each of the recording's edits met it.
// Where the method gave nothing, failure says why.
func (s *Session) Mended(ctx context.Context, m spec.Method, studySeed uint64, st stretch.Stretch) (_ mend.Result, failure string, err error) {
	e, err := s.estimate(ctx, m, studySeed, st, false)
	return mend.Result{Track: e.Track, Fits: e.fits, OffsetS: e.offsetS}, e.Failure, err
}

// Waveform is the whole of a signal, for people to look at. Under annotated
// or listed beats it is the file's ECG, which no method reads.
func (s *Session) Waveform(on edits.Signal) (series.Signal, error) {
	src, err := s.source()
	switch {
	case err != nil:
		return series.Signal{}, err
	case on == edits.Pulse && src.readPulse != nil && src.pulse.Trouble == "":
		return src.readPulse()
	case on == edits.Heart && src.readECG != nil && src.heart.Trouble == "":
		return src.readECG()
	case on == edits.Heart && src.file != nil:
		s.shared.findECG.Do(func() { s.shared.shownECG = src.anyECG() })
		if s.shared.shownECG != nil {
			return s.shared.shownECG()
		}
	}
	return series.Signal{}, ErrNoWaveform
}

func (s *source) anyECG() func() (series.Signal, error) {
	channel, err := s.file.Find(s.reading.Channels.ECG, data.ECG)
	if err != nil {
		channel = slices.IndexFunc(s.file.Channels, func(c data.Channel) bool { return c.Kind == data.ECG })
	}
	if channel >= 0 && s.file.Channels[channel].Kind != data.Intervals && s.file.Channels[channel].RateHz > 0 {
		return s.reader(channel)
	}
	return nil
}
