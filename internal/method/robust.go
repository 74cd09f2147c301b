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
	MethodKind: spec.MethodKind{
		Name: "robust", Title: "Robust", Reads: role.Pulse, Doc: "our own instantaneous period, with nothing to tune",
		Settings: []any{robustSettings{}}, Default: true, Steadiness: 5,
	},
	HeedsMovement: true,
	Estimate: func(_ context.Context, in Input) (Estimate, error) {
		track, err := robust.Estimate(in.Pulse, in.Sensor, robust.Options(spec.OwnSettings[robustSettings](in.Method)))
		return Estimate{Track: track}, err
	},
	Period: robust.FillPeriod,
	Describe: func(spec.Method, []beats.Source) []describe.Step {
		return fromPulse(robust.Describe(), motion.Describe())
	},
}

type robustSettings struct {
	FollowSlowing bool `yaml:"follow_slowing" default:"false" doc:"Keeps a sudden slowing of the heart, and takes no ripple in its long intervals for a beat. From version 3 the default is true."`
}
