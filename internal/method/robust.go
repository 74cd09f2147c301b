package method

import (
	"context"

	"reproduce/internal/describe"
	"reproduce/internal/method/robust"
	"reproduce/internal/role"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/motion"
	"reproduce/internal/study/spec"
)

var robustPeriod = Kind{
	MethodKind:    spec.MethodKind{Name: "robust", Title: "Robust", Reads: role.Pulse, Doc: "our own instantaneous period, with nothing to tune", Default: true, Steadiness: 5},
	HeedsMovement: true,
	Estimate: func(_ context.Context, in Input) (Estimate, error) {
		track, err := robust.Estimate(in.Pulse, in.Sensor, robust.Options{})
		return Estimate{Track: track}, err
	},
	Period: robust.FillPeriod,
	Describe: func(spec.Method, []beats.Source) []describe.Step {
		return fromPulse(robust.Describe(), motion.Describe())
	},
}
