// Package iprv is instantaneous pulse rate variability: the pulse signal is
// split into empirical modes, and the one that carries the pulse gives an
// instantaneous period. The method is kept as published, with no filter of our
// own, but at the sampling rate that suits it best.
package iprv

import (
	"context"
	"fmt"
	"math"

	"reproduce/internal/describe"
	"reproduce/internal/signal/emd"
	"reproduce/internal/signal/instfreq"
	"reproduce/internal/signal/instfreq/blockwise"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

const (
	// waveRateHz holds the fastest pulse at 16 samples a beat.
	waveRateHz = 64.0

	// A working rate must hold the second harmonic of the fastest pulse, and must not exhaust memory.
	slowestWorkingHz = 16.0
	fastestWorkingHz = 2000.0

	worryingStrayPeaks = 0.1
)

// A ten-minute condition with its margins is one block.
var layout = blockwise.Layout{LongestS: 720, MarginS: 16}

// Settings are those of PulseMode.
type Settings struct {
	// Decomposition goes to emd.Decompose whole, except for Modes.
	Decomposition emd.Settings
	// WorkingRateHz forces the rate at which the signal is decomposed. With 0 it
	// is the recording's own, unless no mode there holds the pulse alone and whole.
	WorkingRateHz float64
}

// Mode is the empirical mode that carries the pulse.
type Mode struct {
	Wave    series.Signal // at 64 Hz, whatever the working rate
	PulseHz series.Signal // the smooth pulse frequency by which it was chosen
	Choices []Choice      // one for each block that holds a pulse
}

// Choice records how one block's mode was found.
type Choice struct {
	FromS, ToS    float64
	WorkingRateHz float64
	Number        int     // of the mode, from 1
	Power         float64 // its share of the power at the pulse frequency
	StrayPeaks    float64 // the share of its peaks that match no pulse

	// The first try, where a second one replaced it; otherwise 0.
	RejectedRateHz, RejectedPower float64
}

// Validate says which setting is out of range.
func (s Settings) Validate() error {
	if s.WorkingRateHz != 0 && !(s.WorkingRateHz >= slowestWorkingHz && s.WorkingRateHz <= fastestWorkingHz) {
		return fmt.Errorf("the working rate is %g Hz; give %g to %g Hz, or leave it out to have it chosen",
			s.WorkingRateHz, slowestWorkingHz, fastestWorkingHz)
	}
	return s.Decomposition.Validate()
}

// PulseMode decomposes the pulse and returns the mode with the most power at
// the pulse frequency. Missing samples and bad spans are bridged by straight lines.
func PulseMode(ctx context.Context, p rateguide.Pulse, s Settings) (Mode, error) {
	pulse, bad := p.Wave, p.Bad
	if err := s.Validate(); err != nil {
		return Mode{}, err
	}
	if pulse.DurationS() < instfreq.ShortestS {
		return Mode{}, fmt.Errorf("the pulse lasts %.1f s; finding its mode takes at least %g s", pulse.DurationS(), instfreq.ShortestS)
	}
	pulseHz, err := p.RateHz()
	if err != nil {
		return Mode{}, err
	}
	mode := Mode{PulseHz: pulseHz}
	mode.Wave, err = blockwise.Apply(pulse, waveRateHz, layout, func(b blockwise.Block) (series.Signal, error) {
		found, err := blockMode(ctx, b, bad, pulseHz, s)
		if found.Power > 0 {
			mode.Choices = append(mode.Choices, found.Choice)
		}
		return found.wave, err
	})
	if err != nil {
		return Mode{}, err
	}
	if len(mode.Choices) == 0 {
		return Mode{}, errNoMode
	}
	return mode, nil
}

// Track gives the mode's instantaneous period, by frequency "ndq" or "nht".
func Track(m Mode, bad []series.Span, frequency string) (series.Track, error) {
	if frequency != instfreq.NDQ && frequency != instfreq.NHT {
		return series.Track{}, fmt.Errorf("unknown frequency method %q; use %s or %s", frequency, instfreq.NDQ, instfreq.NHT)
	}
	if len(m.Choices) == 0 {
		return series.Track{}, errNoMode
	}
	oscillation, err := instfreq.Demodulate(m.Wave, frequency)
	if err != nil {
		return series.Track{}, err
	}
	track, err := instfreq.Track(oscillation, m.PulseHz, bad)
	if err != nil {
		return series.Track{}, err
	}
	var power, rateHz, stray float64
	for _, choice := range m.Choices { // blocks are equally long
		power, rateHz, stray = power+choice.Power, rateHz+choice.WorkingRateHz, stray+choice.StrayPeaks
	}
	blocks := float64(len(m.Choices))
	track.Quality[series.ModePower], track.Quality[series.WorkingRateHz] = power/blocks, rateHz/blocks
	track.Warnings = append(track.Warnings, splitWarning(m.Choices)...)
	if stray /= blocks; stray > worryingStrayPeaks {
		track.Warnings = append(track.Warnings, series.OfDecomposition.Warn("%.0f%% of the pulse mode's peaks match no regular pulse: "+
			"the mode takes in the dicrotic wave, or the rhythm is irregular", 100*stray))
	}
	return track, nil
}

func splitWarning(choices []Choice) []series.Warning {
	split, worst := 0, choices[0]
	for _, choice := range choices {
		if choice.Power < wholePower {
			split++
		}
		if choice.Power < worst.Power {
			worst = choice
		}
	}
	if split == 0 {
		return nil
	}
	where := ""
	if len(choices) > 1 {
		where = fmt.Sprintf(" in %d of %d blocks, worst from %.0f s", split, len(choices), worst.FromS)
	}
	return []series.Warning{series.OfDecomposition.Warn("the pulse is split between modes%s: at %.4g Hz the best one holds %.0f%% of its power, which can inflate the variability",
		where, worst.WorkingRateHz, math.Floor(100*worst.Power))}
}

// Describe gives the methods text for the choice of the pulse mode. The step
// before it is emd.Describe, and the one after it instfreq.Describe.
func Describe(s Settings) describe.Step {
	text := "The pulse mode was the mode with the most power at the pulse frequency. "
	if s.WorkingRateHz > 0 {
		text += fmt.Sprintf("Signals were decomposed at %g Hz. ", s.WorkingRateHz)
	} else {
		text += fmt.Sprintf("Signals were decomposed at their own sampling rate (at %g Hz if sampled faster than %g Hz). "+
			"Where the best mode held less than %g of the pulse's power, or over %g%% of its peaks matched no pulse, "+
			"the signal was decomposed again at about %g samples a beat "+
			"and the better mode was kept. Signals with fewer than %g samples a beat went straight to that rate, "+
			"as did long ones whose middle minute failed those limits, provided that the new mode met them. ",
			reducedRateHz, fastestOwnRateHz, wholePower, 100*mostStrayPeaks, bestSamplesPerBeat, fewestSamplesPerBeat)
	}
	text += fmt.Sprintf("Stretches longer than %g min were decomposed in overlapping blocks.", layout.LongestS/60)
	return describe.Step{Name: "Pulse mode", Text: text}
}
