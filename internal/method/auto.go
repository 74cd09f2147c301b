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

var auto = Kind{
	MethodKind: spec.MethodKind{
		Name: spec.Auto, Title: "Auto", Doc: "beat intervals by the best means for the signal: an ECG, a list of intervals or a pulse",
		Settings: []any{spec.AutoSettings{}}, Version: 3, Beatwise: true, Steadiness: 6,
	},
	HeedsMovement: true,
	Estimate: func(ctx context.Context, in Input) (Estimate, error) {
		if in.Method.Kind().Reads == role.Heart {
			return hrv.Estimate(ctx, in)
		}
		track, err := robust.TimedTwice(in.Pulse, in.Sensor)
		return Estimate{Track: track}, err
	},
	Describe: func(m spec.Method, sources []beats.Source) (steps []describe.Step) {
		if m.Kind().Reads != role.Pulse {
			steps = hrv.Describe(m, sources)
		}
		if m.Kind().Reads != role.Heart {
			steps = append(steps, fromPulse(robust.DescribeTimedTwice(), motion.Describe())...)
		}
		return steps
	},
}

// Grader is the method whose beats grade a signal, whichever methods a study runs on it.
func Grader(beside spec.Method, on role.Role) spec.Method { return beside.Other(spec.Auto).Reading(on) }
