package measure

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/describe"
	"reproduce/internal/signal/agreement"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

// rateToleranceBPM is how far a mean rate may lie from its reference's without a warning.
const rateToleranceBPM = 2.0

var agreements = Family{
	Heading: "Of agreement", Doc: "METHOD is each one under the method's `agree_with`.",
	Measures: func(scope spec.Scope) (measures []Measure) {
		for _, entry := range scope.References {
			r := reference(entry)
			measures = append(measures,
				r.score("r", "Correlation", "", "Highest Pearson r over lags from −1 to 1.5 s, after a low-pass at 0.4 Hz.", func(s score) float64 { return s.R }),
				r.score("lag", "Lag", "s", "The lag of that correlation.", func(s score) float64 { return s.LagS }),
				r.score("mse", "Mean square error", "s²", "Mean square difference of the periods.", func(s score) float64 { return s.MSEs2 }),
				r.score("relative_error", "Relative error", "", "Mean absolute difference of the rates, over the reference's.", func(s score) float64 { return s.RelativeError }),
				r.score("bias", "Bias", "ms", "Mean difference of the periods.", func(s score) float64 { return s.BiasMS }),
				r.score("lower_limit", "Lower limit of agreement", "ms", "Bias − 1.96 SD of the differences.", func(s score) float64 { return s.LowerLimitMS }),
				r.score("upper_limit", "Upper limit of agreement", "ms", "Bias + 1.96 SD of the differences.", func(s score) float64 { return s.UpperLimitMS }),
				r.define("rate_error", "Error in mean rate", "bpm", "Absolute difference of the mean pulse rates.", r.rateErrorBPM),
			)
			measures = append(measures, r.bandRatios(scope)...)
		}
		return measures
	},
	Warn: func(in *Input) (warnings []series.Warning) {
		for _, entry := range in.References {
			if errorBPM, err := reference(entry).rateErrorBPM(in); err == nil && errorBPM > rateToleranceBPM {
				warnings = append(warnings, series.OfRate.Warn("the mean pulse rate is %.1f bpm from %s's", errorBPM, entry.Value))
			}
		}
		return warnings
	},
	Describe: func(spec.Scope) []describe.Step { return []describe.Step{agreement.Describe()} },
}

type score = agreement.Result

// reference is the name and title of a method to agree with.
type reference spec.Entry[string]

func (r reference) define(name, label, unit, doc string, value func(*Input) (float64, error)) Measure {
	return define(name+"_vs_"+r.Name, label+" against "+r.Value, unit, doc, value)
}

func (r reference) track(in *Input) (series.Track, error) {
	other := in.Others[r.Name]
	if other.Failure != "" {
		return other.Track, errors.New(r.Value + " gave nothing: " + other.Failure)
	}
	return other.Track, nil
}

func (r reference) score(name, label, unit, doc string, pick func(score) float64) Measure {
	return r.define(name, label, unit, doc, func(in *Input) (float64, error) {
		s, err := remember(in, r, func() (score, error) {
			other, err := r.track(in)
			if err != nil {
				return score{}, err
			}
			return agreement.Compare(in.Track, other)
		})
		return pick(s), err
	})
}

func (r reference) rateErrorBPM(in *Input) (float64, error) {
	other, err := r.track(in)
	return math.Abs(meanRateBPM(in.Track.Intervals) - meanRateBPM(other.Intervals)), err
}

func meanRateBPM(v series.Intervals) float64 {
	return 60000 * float64(len(v.LengthMS)) / floats.Sum(v.LengthMS)
}
