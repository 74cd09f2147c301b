package measure

import (
	"errors"
	"slices"
	"strconv"

	"reproduce/internal/describe"
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/study/spec"
)

// Source is one way of analysing a stretch again, which shows where a band's power comes from.
type Source struct {
	Suffix, Short, Label, Doc string
	Setting                   func(spec.Method) (key, value string) // what is changed; nil for the detected beats
}

const ensembleFactor, largestEnsemble = 4, 10000

// Sources stand beside the steady twin.
var Sources = []Source{
	{"_larger_kept", "Ensemble", "kept by a larger ensemble", "The power with an ensemble four times as large, over the method's own.", func(m spec.Method) (string, string) {
		text, _ := m.Settings().Get("ensemble")
		members, _ := strconv.Atoi(text) // the loader has checked that there is one
		return "ensemble", strconv.Itoa(min(ensembleFactor*members, largestEnsemble))
	}},
	{"_linear_kept", "Linear", "kept without inverting", "The power with linear_period, over the method's own.", func(spec.Method) (string, string) { return "linear_period", "true" }},
	{"_beats_kept", "Beats", "held by the beats", "The power in the intervals between the pulses that prv detects, over the method's own.", nil},
}

var bandSources = Family{
	Heading: "Of a band's sources", Doc: "These are for the method under `controls.band_sources`, on real recordings.",
	Traits: spec.Traits{Yields: true},
	Measures: func(scope spec.Scope) (measures []Measure) {
		if !scope.Sources {
			return nil
		}
		scope.Method.Bands = slices.DeleteFunc(slices.Clone(scope.Method.Bands), func(b band) bool { return !slices.Contains(scope.Method.Total, b.Name) })
		for _, source := range Sources {
			measures = append(measures, eachBand(scope, source.Suffix, " "+source.Label, "%", source.Doc, source.kept)...)
		}
		return measures
	},
	Describe: func(spec.Scope) []describe.Step {
		return []describe.Step{{Name: "Sources of power", Text: "On real recordings, each band's power was also taken with an ensemble four times as large, " +
			"from the frequency's own changes scaled to ms, and from the intervals between detected pulses."}}
	},
}

func (s Source) kept(in *Input, b band) (float64, error) {
	other, wanted := in.Altered[s.Suffix]
	if !wanted {
		return 0, errIdle
	}
	d, err := remember(in, s.Suffix, func() (spectrum.Density, error) {
		if other.Failure != "" {
			return spectrum.Density{}, errors.New(other.Failure)
		}
		return Density(other.Track, in.Method)
	})
	own, _ := in.power(b) // without one the denominator is zero
	power, err := bandPower(d, b.Value, err)
	return 100 * power / own, err
}
