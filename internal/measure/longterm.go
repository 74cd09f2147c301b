package measure

import (
	"errors"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/describe"
	"reproduce/internal/study/spec"
)

var longTerm = Family{
	Traits:  spec.Traits{Folded: true, Slow: true, Yields: true},
	Heading: "Of the mean interval",
	Measures: always(
		define("mean_nn", "Mean NN", "ms", "Mean of the usable intervals.", variability.part(func(s spread) float64 { return 60000 / s.meanRateBPM })),
		define("sdann", "SDANN", "ms", "SD of the means of 5-minute windows. It needs two windows.",
			fiveMinutes.part(func(w windows) float64 { return stat.StdDev(w.meansMS, nil) })),
		define("sdnn_index", "SDNN index", "ms", "Mean of the SDs in those windows.",
			fiveMinutes.part(func(w windows) float64 { return stat.Mean(w.sdsMS, nil) })),
	),
	Describe: func(spec.Scope) []describe.Step {
		return []describe.Step{{
			Name: "Means and windows",
			Text: "Mean NN was the mean usable interval. SDANN and the SDNN index were taken over whole 5-minute windows " +
				"that usable intervals at least half filled (Task Force, 1996).",
			References: []string{taskForce},
		}}
	},
}

type windows struct{ meansMS, sdsMS []float64 }

// fiveMinutes reads the intervals as recorded, since their trend is what SDANN measures.
var fiveMinutes = share(func(in *Input) (w windows, err error) {
	const windowS, overrunS = 300, 2 // ten minutes are rarely 600.0 s
	for i := range int((in.DurationS + overrunS) / windowS) {
		fromS := in.Track.PeriodMS.StartS + float64(i)*windowS
		if lengthMS := in.Track.Intervals.Between(fromS, fromS+windowS).LengthMS; floats.Sum(lengthMS)/1000 >= windowS/2 {
			meanMS, sdMS := stat.MeanStdDev(lengthMS, nil)
			w.meansMS, w.sdsMS = append(w.meansMS, meanMS), append(w.sdsMS, sdMS)
		}
	}
	if len(w.meansMS) < 2 {
		return w, errors.New("too short: it needs two usable 5-minute windows")
	}
	return w, nil
})
