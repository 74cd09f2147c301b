package measure

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/describe"
	"reproduce/internal/role"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

const taskForce = "Task Force of the European Society of Cardiology and the North American Society of Pacing and Electrophysiology. " +
	"Heart rate variability: standards of measurement, physiological interpretation and clinical use. Circulation 93(5):1043–1065, 1996."

var timeDomain = Family{
	Heading: "Of the intervals",
	Measures: func(scope spec.Scope) []Measure {
		return append([]Measure{define(spec.PulseRate, RateLabel(scope), "bpm", "60,000 over the mean interval in ms. It can also be named `heart_rate`.",
			variability.part(func(s spread) float64 { return s.meanRateBPM }))}, spreads...)
	},
	Warn: func(in *Input) []series.Warning {
		if s, err := variability.of(in); err == nil && (s.meanRateBPM < 30 || s.meanRateBPM > 240) {
			return []series.Warning{series.OfRate.Warn("%.0f bpm is outside 30–240; check the channel and its sampling rate", s.meanRateBPM)}
		}
		return nil
	},
	Describe: func(scope spec.Scope) []describe.Step {
		detrended := ""
		if scope.Method.DetrendIntervals {
			detrended = " The spectrum's trend was first taken from the intervals, keeping their mean, as it was for the histogram measures, sample, approximate and multiscale entropy, and DFA."
		}
		return []describe.Step{{
			Name: "Time-domain measures",
			Text: "Mean rate (60000 over the mean interval in ms), SDNN, RMSSD and pNN50 (Task Force, 1996), and the Poincaré plot's " +
				"SD1 and SD2 (Brennan et al., 2001), were computed from the usable intervals. No difference was taken across a gap or a beat that had been left out." + detrended,
			References: []string{
				taskForce,
				"Brennan M, Palaniswami M, Kamen P. Do existing measures of Poincaré plot geometry reflect nonlinear features of heart rate variability? " +
					"IEEE Trans Biomed Eng 48(11):1342–1347, 2001.",
			},
		}}
	},
}

var spreads = []Measure{
	define("sdnn", "SDNN", "ms", "SD of the intervals.", variability.part(func(s spread) float64 { return s.sdnnMS })),
	define("rmssd", "RMSSD", "ms", "Root mean square of successive differences.", variability.part(func(s spread) float64 { return s.rmssdMS })),
	define("pnn50", "pNN50", "%", "Share of successive differences above 50 ms.", variability.part(func(s spread) float64 { return s.pnn50Percent })),
	define("sd1", "SD1", "ms", "Width of the Poincaré plot.", variability.part(func(s spread) float64 { return s.sd1MS })),
	define("sd2", "SD2", "ms", "Length of the Poincaré plot.", variability.part(func(s spread) float64 { return s.sd2MS })),
}

// RateLabel names the mean rate after the signal, from version 3.
func RateLabel(scope spec.Scope) string {
	if scope.Version >= 3 && scope.Method.Kind().Reads == role.Heart {
		return "Heart rate"
	}
	return "Pulse rate"
}

var variability = share(func(in *Input) (spread, error) { return spreadOf(in.intervals()) })

// spread holds the measures. Standard deviations divide by n − 1.
type spread struct {
	meanRateBPM  float64 // 60000 / mean interval
	sdnnMS       float64
	rmssdMS      float64
	pnn50Percent float64 // successive differences larger than 50 ms
	sd1MS, sd2MS float64 // spread of the Poincaré plot across and along its diagonal
}

// spreadOf takes differences only between intervals that follow one another.
func spreadOf(v series.Intervals) (spread, error) {
	var differences, sums []float64
	large := 0
	for i := 1; i < len(v.LengthMS); i++ {
		if !v.Follows[i] {
			continue
		}
		difference := v.LengthMS[i] - v.LengthMS[i-1]
		differences, sums = append(differences, difference), append(sums, v.LengthMS[i]+v.LengthMS[i-1])
		// At some sampling rates a difference can be exactly 50 ms; rounding must not tip it.
		if math.Abs(difference) > 50+1e-6 {
			large++
		}
	}
	if len(differences) < 2 {
		return spread{}, fmt.Errorf("variability needs at least 2 pairs of successive beat intervals, and there are %d", len(differences))
	}
	pairs := float64(len(differences))
	meanMS, sdMS := stat.MeanStdDev(v.LengthMS, nil)
	return spread{
		meanRateBPM:  60000 / meanMS,
		sdnnMS:       sdMS,
		rmssdMS:      math.Sqrt(floats.Dot(differences, differences) / pairs),
		pnn50Percent: 100 * float64(large) / pairs,
		sd1MS:        stat.StdDev(differences, nil) / math.Sqrt2,
		sd2MS:        stat.StdDev(sums, nil) / math.Sqrt2,
	}, nil
}
