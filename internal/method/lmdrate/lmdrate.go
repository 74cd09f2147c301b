// Package lmdrate estimates the instantaneous pulse rate by local mean
// decomposition: the product function that carries the pulse is demodulated by
// the Hilbert transform.
package lmdrate

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/describe"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/instfreq"
	"reproduce/internal/signal/instfreq/blockwise"
	"reproduce/internal/signal/lmd"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

const (
	workingRateHz = 64.0 // 16 samples a beat at 240 bpm

	// The dicrotic wave adds extrema to some beats and not to others, which
	// scatters the pulse over several product functions. A low-pass between the
	// fundamental and the second harmonic leaves one pair of extrema a beat.
	cutInPulseRates = 1.6

	wholePower = 0.9 // a product function with less of the pulse's power is split
)

var (
	settings = lmd.Settings{PFs: 5}

	// The cut-off and the decomposition's smoothing width both follow the pulse rate.
	filterLayout        = blockwise.Layout{LongestS: 10, MarginS: 10}
	decompositionLayout = blockwise.Layout{LongestS: 120, MarginS: 16}

	errNoPF = errors.New("no product function carries the pulse")
)

// Estimate returns the track of the pulse and the product function behind it.
func Estimate(p rateguide.Pulse) (series.Track, series.Signal, error) {
	smooth, pulseHz, err := prepare(p)
	if err != nil {
		return series.Track{}, series.Signal{}, err
	}
	wave, power, err := pulseWave(smooth, pulseHz)
	if err != nil {
		return series.Track{}, series.Signal{}, err
	}
	oscillation, err := instfreq.Demodulate(wave, instfreq.Hilbert)
	if err != nil {
		return series.Track{}, series.Signal{}, err
	}
	track, err := instfreq.Track(oscillation, pulseHz, p.Bad)
	if err != nil {
		return series.Track{}, series.Signal{}, err
	}
	track.Quality[series.ModePower], track.Quality[series.WorkingRateHz] = power, workingRateHz
	if power < wholePower {
		track.Warnings = append(track.Warnings, series.OfDecomposition.Warn(
			"the pulse is split between product functions: the best one holds %d%% of its power", int(100*power)))
	}
	return track, wave, nil
}

// prepare returns the low-passed pulse at the working rate, and its smooth frequency.
func prepare(p rateguide.Pulse) (smooth, pulseHz series.Signal, err error) {
	pulse, bad := p.Wave, p.Bad
	if pulse.DurationS() < instfreq.ShortestS {
		return smooth, pulseHz, fmt.Errorf("the pulse lasts %.1f s; finding its product function takes at least %g s",
			pulse.DurationS(), instfreq.ShortestS)
	}
	if pulseHz, err = p.RateHz(); err != nil {
		return smooth, pulseHz, err
	}
	working := dsp.Resample(dsp.Bridge(pulse, bad), workingRateHz)
	smooth, err = blockwise.Apply(working, workingRateHz, filterLayout, func(b blockwise.Block) (series.Signal, error) {
		return dsp.LowPass(b.Input, cutInPulseRates*instfreq.MeanHz(pulseHz, b.FromS, b.ToS)), nil
	})
	return smooth, pulseHz, err
}

// pulseWave joins each block's pulse product function, and gives their mean share of the pulse's power.
func pulseWave(smooth, pulseHz series.Signal) (wave series.Signal, power float64, err error) {
	var powers []float64
	wave, err = blockwise.Apply(smooth, workingRateHz, decompositionLayout, func(b blockwise.Block) (series.Signal, error) {
		waves, shares, err := decompose(b.Input, pulseHz)
		if err != nil || shares == nil {
			return series.Signal{}, err
		}
		powers = append(powers, floats.Max(shares))
		return waves[floats.MaxIdx(shares)], nil
	})
	if err != nil {
		return wave, 0, err
	}
	if len(powers) == 0 {
		return wave, 0, errNoPF
	}
	return wave, floats.Sum(powers) / float64(len(powers)), nil
}

// decompose returns the product functions and their shares of the pulse's power, which are nil if none has any.
func decompose(smooth, pulseHz series.Signal) (waves []series.Signal, shares []float64, err error) {
	pfs, _, err := lmd.Decompose(smooth.Values, settings)
	if err != nil {
		return nil, nil, err
	}
	var values [][]float64
	for _, pf := range pfs {
		values = append(values, pf.Values)
		waves = append(waves, series.Signal{RateHz: smooth.RateHz, StartS: smooth.StartS, Values: pf.Values})
	}
	return waves, instfreq.PulseShares(values, smooth, pulseHz), nil
}

// Describe gives the methods text of the whole estimator.
func Describe() describe.Step {
	decomposition := lmd.Describe(settings)
	return describe.Step{
		Name: "Pulse rate by LMD",
		Text: fmt.Sprintf("The pulse was resampled to %g Hz and low-passed at %g times the local pulse rate. "+
			"This filter is our addition to the published method; without it the dicrotic wave scatters the pulse over several components. "+
			"%s In each block of up to %g s, the product function with the most power at the pulse frequency was taken as the pulse. %s",
			workingRateHz, cutInPulseRates, decomposition.Text, decompositionLayout.LongestS, instfreq.Describe(instfreq.Hilbert).Text),
		References: decomposition.References,
	}
}
