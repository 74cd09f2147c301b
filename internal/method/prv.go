package method

import (
	"context"

	"reproduce/internal/describe"
	"reproduce/internal/role"
	"reproduce/internal/signal/beats"
	"reproduce/internal/study/spec"
)

var prv = Kind{
	MethodKind: spec.MethodKind{
		Name: "prv", Title: "PRV", Reads: role.Pulse, Doc: "intervals between pulses",
		Settings: []any{prvSettings{}}, Default: true, Beatwise: true, Steadiness: 3,
	},
	Estimate: func(_ context.Context, in Input) (Estimate, error) {
		found, err := in.Survey.pulses(in.Pulse, spec.OwnSettings[prvSettings](in.Method).Fiducial)
		if err != nil {
			return Estimate{}, err
		}
		track, err := beats.Track(found, found.Bad, in.Pulse.Wave.StartS, in.Pulse.Wave.EndS())
		return Estimate{Track: track}, err
	},
	Describe: func(m spec.Method, _ []beats.Source) []describe.Step {
		return fromPulse(beats.Describe(beats.Pulse, spec.OwnSettings[prvSettings](m).Fiducial))
	},
}

type prvSettings struct {
	Fiducial string `yaml:"fiducial" default:"upstroke" enum:"upstroke,peak,foot" doc:"The point that times each pulse."`
}

// Detector is the method whose single beats say how many of m's are ectopic.
func Detector(m spec.Method) spec.Method {
	if m.Kind().Beatwise {
		return m
	}
	return Upstrokes(m)
}
