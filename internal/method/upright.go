package method

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// upright gives a method the pulse the right way up, as the papers had it. A
// component's rising zero crossings are its beats, and on an inverted wave they
// would mark the slow fall. The component comes back as the wave was recorded.
func upright(estimate func(context.Context, Input) (Estimate, error)) func(context.Context, Input) (Estimate, error) {
	return func(ctx context.Context, in Input) (Estimate, error) {
		turned := in.Survey.inverted()
		if turned {
			in.Pulse.Wave.Values = floats.ScaleTo(make([]float64, len(in.Pulse.Wave.Values)), -1, in.Pulse.Wave.Values)
		}
		e, err := estimate(ctx, in)
		if turned {
			e.Mode.Values = floats.ScaleTo(make([]float64, len(e.Mode.Values)), -1, e.Mode.Values)
		}
		return e, err
	}
}
