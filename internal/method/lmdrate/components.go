package lmdrate

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/instfreq"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

const (
	marginalStepHz = 0.02
	marginalBins   = 251 // 0 to 5 Hz
)

// Component is one product function, as a figure shows it.
type Component struct {
	Wave        series.Signal
	FrequencyHz series.Signal // by the Hilbert transform; NaN where negative or above 5 Hz
	MarginalHz  []float64     // bin centres
	Marginal    []float64     // envelope summed over the time spent in each bin, in the signal's unit × s
	Pulse       bool
}

// Components decomposes a short stretch as Estimate would, and returns its
// product functions from the fastest to the slowest. Bad spans are NaN.
func Components(p rateguide.Pulse) ([]Component, error) {
	smooth, pulseHz, err := prepare(p)
	if err != nil {
		return nil, err
	}
	waves, shares, err := decompose(smooth, pulseHz)
	if err != nil {
		return nil, err
	}
	if shares == nil {
		return nil, errNoPF
	}
	components := make([]Component, len(waves))
	for k, wave := range waves {
		if components[k], err = component(wave, p.Bad); err != nil {
			return nil, err
		}
	}
	components[floats.MaxIdx(shares)].Pulse = true
	return components, nil
}

func component(wave series.Signal, bad []series.Span) (Component, error) {
	oscillation, err := instfreq.Demodulate(wave, instfreq.Hilbert)
	if err != nil {
		return Component{}, err
	}
	c := Component{
		Wave:        wave,
		FrequencyHz: oscillation.FrequencyHz,
		MarginalHz:  floats.Span(make([]float64, marginalBins), 0, (marginalBins-1)*marginalStepHz),
		Marginal:    make([]float64, marginalBins),
	}
	analytic := dsp.Analytic(wave.Values)
	c.Wave.Blank(bad)
	c.FrequencyHz.Blank(bad)
	for i, f := range c.FrequencyHz.Values {
		if f >= 0 && f <= c.MarginalHz[marginalBins-1] {
			c.Marginal[int(math.Round(f/marginalStepHz))] += cmplx.Abs(analytic[i]) / wave.RateHz
		} else {
			c.FrequencyHz.Values[i] = math.NaN()
		}
	}
	return c, nil
}
