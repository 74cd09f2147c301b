package rateguide

import (
	"slices"
	"sync"

	"reproduce/internal/signal/series"
)

// Pulse is a stretch of pulse wave with its artefacts. Its rate is followed
// once, however many methods read it.
type Pulse struct {
	Wave series.Signal
	Bad  []series.Span

	// RateHz is Follow's result. Callers share it, and must not change it.
	RateHz func() (series.Signal, error)
}

// NewPulse does no work until the rate is asked for.
func NewPulse(wave series.Signal, bad []series.Span) Pulse {
	return Pulse{wave, bad, sync.OnceValues(func() (series.Signal, error) { return Follow(wave, bad) })}
}

// Ignoring is the pulse with some of its artefacts taken for signal.
func (p Pulse) Ignoring(harmless func(series.Span) bool) Pulse {
	if !slices.ContainsFunc(p.Bad, harmless) {
		return p
	}
	return NewPulse(p.Wave, slices.DeleteFunc(slices.Clone(p.Bad), harmless))
}
