// Package twin makes the steady twin of a pulse: the same beats, with their
// shapes, heights and baseline, all equally long. Whatever variability a method
// reads in the twin is not beat timing.
package twin

import (
	"errors"
	"math"

	"reproduce/internal/describe"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

// Steady returns the twin, with the rate, start and length of pulse, the bad
// spans in the twin's time, and its clock. Missing samples stay missing.
func Steady(p rateguide.Pulse) (series.Signal, []series.Span, Clock, error) {
	pulse, bad := p.Wave, p.Bad
	found, err := beats.FromPulse(p, beats.Upstroke)
	if err != nil {
		return series.Signal{}, nil, Clock{}, err
	}
	if len(found.TimeS) < fewestBeats {
		return series.Signal{}, nil, Clock{}, errors.New("the pulse has too few beats to make a steady twin")
	}
	clock, err := newWarp(found.TimeS, pulse.StartS, pulse.EndS())
	if err != nil {
		return series.Signal{}, nil, Clock{}, err
	}
	var moved []series.Span
	for _, span := range series.Clip(bad, pulse.StartS, pulse.EndS()) {
		moved = append(moved, series.Span{FromS: clock.twinS(span.FromS), ToS: clock.twinS(span.ToS), Reason: span.Reason})
	}
	return resample(pulse, clock), moved, clock.knots, nil
}

func resample(pulse series.Signal, clock warp) series.Signal {
	filled := dsp.Bridge(pulse, nil).Values
	twin := series.Signal{RateHz: pulse.RateHz, StartS: pulse.StartS, Values: make([]float64, len(filled))}
	for i := range twin.Values {
		position := (clock.sourceS(twin.TimeS(i)) - pulse.StartS) * pulse.RateHz
		position = max(0, min(position, float64(len(filled)-1)))
		if math.IsNaN(pulse.Values[int(math.Round(position))]) {
			twin.Values[i] = math.NaN()
		} else {
			twin.Values[i] = lagrange(filled, position)
		}
	}
	return twin
}

// lagrange is the quintic through the six nearest samples. A straight line
// would dull a slowly sampled pulse by an amount that drifts with the warp.
func lagrange(x []float64, position float64) float64 {
	i := int(position)
	u := position - float64(i)
	at := func(k int) float64 { return x[max(0, min(i+k, len(x)-1))] }
	a, b, c, d, e, f := u+2, u+1, u, u-1, u-2, u-3
	return (e*d*c*b*(a*at(3)-f*at(-2)) + 5*a*c*d*f*(e*at(-1)-b*at(2)) + 10*a*b*e*f*(c*at(1)-d*at(0))) / 120
}

// Describe gives the methods text.
func Describe() describe.Step {
	return describe.Step{
		Name: "Steady twin",
		Text: "As a control, each pulse signal was warped in time, by a monotone cubic spline through the steepest rises" +
			" of its beats, so that all beats were equally long and kept their shapes, heights and baseline. " +
			"The same analysis of this steady twin gave the power that does not come from beat timing.",
	}
}
