package method

import (
	"context"

	"reproduce/internal/describe"
	"reproduce/internal/role"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

var hrv = Kind{
	MethodKind: spec.MethodKind{
		Name: "hrv", Title: "HRV", Doc: "intervals between R peaks or annotated beats, or a list of intervals",
		Default: true, Reads: role.Heart, Beatwise: true, Steadiness: 4,
	},
	Estimate: func(_ context.Context, in Input) (e Estimate, err error) {
		if in.Heart.Given != nil {
			if e, err = in.Heart.Given(); err == nil {
				e.Track, err = beats.Within(e.Track, in.FromS, in.ToS)
			}
			return e, err
		}
		ecg, err := in.Heart.ECG()
		if err != nil {
			return e, err
		}
		found, bad, err := beats.FromECG(ecg.Between(in.FromS, in.ToS))
		if err != nil {
			return e, err
		}
		track, err := beats.Track(found, bad, max(0, in.FromS), min(in.Heart.DurationS, in.ToS))
		return Estimate{Track: track, Bad: bad}, err
	},
	Describe: func(_ spec.Method, sources []beats.Source) (steps []describe.Step) {
		for _, source := range sources {
			steps = append(steps, beats.Describe(source, ""))
		}
		return steps
	},
}

// Heart is where a recording's heartbeats come from. One of the functions is set, and reads the file once.
type Heart struct {
	DurationS float64
	ECG       func() (series.Signal, error)
	Given     func() (Estimate, error) // annotated beats or a list of intervals, tracked over the whole recording
}
