package method

import (
	"context"

	"reproduce/internal/describe"
	"reproduce/internal/method/lmdrate"
	"reproduce/internal/role"
	"reproduce/internal/signal/beats"
	"reproduce/internal/study/spec"
)

var lmdPeriod = Kind{
	MethodKind: spec.MethodKind{Name: "lmd", Title: "LMD", Reads: role.Pulse, Doc: "instantaneous period by local mean decomposition", Demodulates: true, Steadiness: 2},
	Estimate: upright(func(_ context.Context, in Input) (Estimate, error) {
		track, mode, err := lmdrate.Estimate(in.Pulse)
		return Estimate{Track: track, Mode: mode}, err
	}),
	Describe:   func(spec.Method, []beats.Source) []describe.Step { return fromPulse(lmdrate.Describe()) },
	Components: lmdrate.Components,
}
