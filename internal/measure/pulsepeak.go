package measure

import (
	"errors"

	"reproduce/internal/results"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

// A component's period shows a peak at the pulse rate. A slow pulse brings it into a band, where it dwarfs all else.
var pulsePeak = Family{
	Heading: "Of the pulse's own peak",
	Measures: always(restingOn(spectrumKeys, define("pulse_prominence", "Peak at the pulse rate", "dB",
		"Density within 10% of the pulse frequency, over that on either side. Only from iprv and lmd; the others cannot resolve it.",
		func(in *Input) (float64, error) {
			around, err := aroundPulse(in)
			if err != nil {
				return 0, err
			}
			d, _ := in.Density() // aroundPulse has checked it
			return d.ProminenceDB(around.LowHz, around.HighHz)
		}))...),
	Warn: func(in *Input) (warnings []series.Warning) {
		around, err := aroundPulse(in)
		for _, name := range in.Method.Total {
			if b, _ := in.Method.Bands.Get(name); err == nil && around.LowHz < b.HighHz && around.HighHz > b.LowHz {
				warnings = append(warnings, series.OfSpectrum.Warn("at %.0f bpm the spectrum's peak at the pulse rate reaches into %s, and counts as its power",
					meanRateBPM(in.Track.Intervals), spec.BandLabel(name)))
			}
		}
		return warnings
	},
}

func aroundPulse(in *Input) (spec.Band, error) {
	if _, err := in.Density(); err != nil {
		return spec.Band{}, err
	}
	if !in.Method.Kind().Demodulates || in.Method.Spectrum == "lomb" {
		return spec.Band{}, errors.New("this method resolves only half the pulse rate")
	}
	v, err := variability.of(in)
	bpm := results.Round(v.meanRateBPM, results.Digits)
	return spec.Band{LowHz: 0.9 * bpm / 60, HighHz: 1.1 * bpm / 60}, err
}
