// Package artefact finds the stretches of a pulse recording that hold no
// pulse: gaps, flat lines, clipping and a finger cuff's calibration waves.
// Every threshold is in seconds or relative to the pulse's own height.
package artefact

import (
	"fmt"
	"slices"

	"reproduce/internal/describe"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// slowestBeatS is the length of a beat at 30 bpm. Any stretch this long holds a whole pulse.
const slowestBeatS = 2.0

// Find returns the artefacts in order of time, without overlaps.
func Find(pulse series.Signal) []series.Span {
	if len(pulse.Values) == 0 || !(pulse.RateHz > 0) {
		return nil
	}
	shape := outline(pulse)
	scale := measure(pulse, shape)
	// Where two kinds overlap, the first named here is the more telling.
	found := dsp.Lost(pulse, nil)
	for _, next := range [][]series.Span{calibrations(shape, scale), held(pulse, shape, scale), quiet(shape, scale)} {
		found = series.Union(append(found, without(next, found)...))
	}
	return found
}

// Describe gives the step's methods text.
func Describe() describe.Step {
	return describe.Step{
		Name: "Artefact detection",
		Text: fmt.Sprintf("Stretches without a pulse were found automatically: missing samples; "+
			"flat lines (one repeated value, or under %g%% of the typical pulse height for %g s); "+
			"clipping (a peak or trough cut off for at least %g s); and "+
			"plateaus of at least %g s joined by abrupt steps, with the %g s after them.",
			100*quietHeight, slowestBeatS, shortestClipS, shortestPlateauS, recoveryS),
	}
}

// without returns the parts of spans that taken, which is a Union, leaves free.
func without(spans, taken []series.Span) []series.Span {
	var free []series.Span
	for _, span := range series.Union(spans) {
		for len(taken) > 0 && taken[0].ToS <= span.FromS {
			taken = taken[1:]
		}
		for _, other := range taken {
			if other.FromS >= span.ToS {
				break
			}
			free = append(free, series.Span{FromS: span.FromS, ToS: other.FromS, Reason: span.Reason})
			span.FromS = other.ToS
		}
		free = append(free, span)
	}
	return slices.DeleteFunc(free, func(s series.Span) bool { return s.ToS <= s.FromS })
}
