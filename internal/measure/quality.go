package measure

import (
	"errors"
	"slices"

	"reproduce/internal/role"
	"reproduce/internal/signal/series"
)

var quality = Family{
	Heading: "Of quality",
	Measures: always(ofQuality(
		define("excluded", "Excluded", "%", "Share of the time left out, for any reason.", func(in *Input) (float64, error) {
			return 100 * max(0, 1-(in.Track.PeriodMS.PresentS()+1/series.GridHz)/in.DurationS), nil
		}),
		define("corrected", "Corrected", "%", "Share of the time bridged by interpolation.", func(in *Input) (float64, error) {
			return in.percent(in.Track.Corrected), nil
		}),
		define("gaps", "Gaps", "%", "Share of the time that is missing or flat.", func(in *Input) (float64, error) {
			return in.percent(slices.Concat(in.Bad, in.Track.Excluded), series.Gap, series.Flat), nil
		}),
		define("clipped", "Clipped", "%", "Share of the time that is clipped.", ofPulse(series.Clipped)),
		define("calibration", "Calibration", "%", "Share of the time taken by a finger cuff's calibration.", ofPulse(series.Calibration)),
		define("ectopic", "Ectopic beats", "%", "Share of beats that are not normal; for a continuous method, of the pulses that prv detects.", ectopicPercent),
		reported(series.InvalidShare, "Invalid frequency", "%", "Share of frequency samples that were negative or implausible (iprv and lmd).", 100),
		reported(series.ModePower, "Pulse power in mode", "", "Share of the pulse's power in the chosen mode (iprv and lmd).", 1),
		reported(series.WorkingRateHz, "Working rate", "Hz", "Rate at which the signal was decomposed (iprv).", 1),
		reported(series.ResolvableHz, "Resolves up to", "Hz", "Highest modulation frequency that the pulse rate resolves.", 1),
	)...),
	Warn: func(in *Input) []series.Warning {
		const toleratedPercent = 1
		if percent, _ := ectopicPercent(in); percent > toleratedPercent && in.Method.Kind().Demodulates {
			return []series.Warning{series.OfRhythm.Warn("%.1f%% of the beats look ectopic, and this method counts them as variability", percent)}
		}
		return nil
	},
}

func ofQuality(measures ...Measure) []Measure {
	for i := range measures {
		measures[i].Quality = true
	}
	return measures
}

// percent is the share of the time in spans, of the given reasons if any are given.
func (in *Input) percent(spans []series.Span, reasons ...string) float64 {
	spans = slices.DeleteFunc(slices.Clone(spans), func(s series.Span) bool { return len(reasons) > 0 && !slices.Contains(reasons, s.Reason) })
	return 100 * series.CoveredS(spans) / in.DurationS
}

// ofPulse is the share of the time taken by an artefact that only a pulse wave has.
func ofPulse(reason string) func(*Input) (float64, error) {
	return func(in *Input) (float64, error) {
		if in.Method.Kind().Reads == role.Heart {
			return 0, errIdle
		}
		return in.percent(in.Bad, reason), nil
	}
}

// reported is a figure that some methods leave in Track.Quality.
func reported(key, label, unit, doc string, scale float64) Measure {
	return define(key, label, unit, doc, func(in *Input) (float64, error) {
		if v, ok := in.Track.Quality[key]; ok {
			return scale * v, nil
		}
		return 0, errIdle
	})
}

func ectopicPercent(in *Input) (float64, error) {
	if len(in.Detected.BeatsS) == 0 {
		return 0, errors.New("no single beats could be detected")
	}
	return 100 * float64(len(in.Detected.EctopicS)) / float64(len(in.Detected.BeatsS)), nil
}
