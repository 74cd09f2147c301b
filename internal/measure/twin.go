package measure

import (
	"errors"
	"slices"

	"reproduce/internal/describe"
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/signal/twin"
	"reproduce/internal/study/spec"
)

var twinBands = Family{
	Heading: "Of the steady twin", Doc: "These are for a method listed under `controls.twin`.",
	Measures: func(scope spec.Scope) []Measure {
		if !scope.Twin {
			return nil
		}
		measures := slices.Concat(
			eachBand(scope, "_twin", ", steady twin", "ms²", "Power that remains once all beats are equally long.", twinPower),
			eachBand(scope, "_twin_kept", " kept by the twin", "%", "The twin's power over the recording's.", func(in *Input, b band) (float64, error) {
				own, _ := in.power(b) // without one the denominator is zero
				kept, err := twinPower(in, b)
				return 100 * kept / own, err
			}))
		for i := range measures {
			measures[i].OfTwin = true
		}
		return measures
	},
	Describe: func(spec.Scope) []describe.Step { return []describe.Step{twin.Describe()} },
}

var twinDensity = share(func(in *Input) (spectrum.Density, error) {
	if in.SteadyTwin.Failure != "" {
		return spectrum.Density{}, errors.New("the steady twin gave nothing: " + in.SteadyTwin.Failure)
	}
	return Density(in.SteadyTwin.Track, in.Method)
})

// TwinDensity is the steady twin's spectrum.
func (in *Input) TwinDensity() (spectrum.Density, error) { return twinDensity.of(in) }

func twinPower(in *Input, b band) (float64, error) {
	d, err := in.TwinDensity()
	return bandPower(d, b.Value, err)
}
