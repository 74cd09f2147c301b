package iprv

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/emd"
	"reproduce/internal/signal/instfreq"
	"reproduce/internal/signal/instfreq/blockwise"
	"reproduce/internal/signal/series"
)

// With added noise the decomposition acts as a dyadic filter bank tied to the
// sampling rate, and at some rates the pulse falls between two of its filters.
const (
	wholePower         = 0.9  // a mode with less of the pulse's power is split
	bestSamplesPerBeat = 50.0 // puts the pulse well inside one filter

	// The method calls for a mode whose peaks match the pulses. One that holds
	// the whole fundamental may still take in the second harmonic, and peak twice.
	mostStrayPeaks = 0.02

	pilotS = 60.0

	// With fewer, the pulse shares the first modes with most of the added noise.
	fewestSamplesPerBeat = 20.0

	// Above this rate the cost grows and the pulse gains no detail.
	fastestOwnRateHz = 512.0
	reducedRateHz    = 200.0
)

var errNoMode = errors.New("no mode of the decomposition carries the pulse")

// candidate is the best mode at one working rate. Its Power is 0 if there is none.
type candidate struct {
	Choice
	wave series.Signal // at waveRateHz
}

func blockMode(ctx context.Context, b blockwise.Block, bad []series.Span, pulseHz series.Signal, s Settings) (candidate, error) {
	pulse := dsp.Bridge(b.Input, bad)
	const goldenRatio = 0x9e3779b97f4a7c15 // spreads the block numbers over all 64 bits
	s.Decomposition.Seed ^= uint64(b.Index) * goldenRatio

	meanHz := instfreq.MeanHz(pulseHz, b.FromS, b.ToS)
	bestRateHz := math.Round(bestSamplesPerBeat * meanHz)
	rateHz := cmp.Or(s.WorkingRateHz, firstRateHz(pulse.RateHz, meanHz, bestRateHz))
	try := func(part series.Signal, rateHz float64) (candidate, error) {
		found, err := bestMode(ctx, part, pulseHz, rateHz, s.Decomposition)
		found.FromS, found.ToS, found.StrayPeaks = b.FromS, b.ToS, strayPeaks(found.wave, pulseHz, bad)
		return found, err
	}
	if s.WorkingRateHz > 0 || rateHz == bestRateHz {
		return try(pulse, rateHz)
	}
	second := sync.OnceValues(func() (candidate, error) { return try(pulse, bestRateHz) })

	// The first try is the dearest step of all, and one in two is rejected.
	// A minute of it shows a split at a tenth of the cost.
	if middleS := (b.FromS + b.ToS) / 2; pulse.DurationS() > 4*pilotS {
		if pilot, err := try(pulse.Between(middleS-pilotS/2, middleS+pilotS/2), rateHz); err == nil && !pilot.whole() {
			if found, err := second(); err != nil || found.whole() {
				return found.replacing(rateHz, pilot), err
			}
		}
	}
	first, err := try(pulse, rateHz)
	if err != nil || first.whole() {
		return first, err
	}
	found, err := second()
	if err != nil || found.fault() >= first.fault() {
		return first, err
	}
	return found.replacing(rateHz, first), nil
}

// whole reports whether the mode holds all of the pulse and nothing else that peaks.
func (c candidate) whole() bool { return c.Power >= wholePower && c.StrayPeaks <= mostStrayPeaks }

func (c candidate) replacing(rateHz float64, rejected candidate) candidate {
	c.RejectedRateHz, c.RejectedPower = rateHz, rejected.Power
	return c
}

// firstRateHz is the recording's own rate, unless that is very fast or very slow.
func firstRateHz(ownHz, pulseHz, bestRateHz float64) float64 {
	switch {
	case ownHz > fastestOwnRateHz:
		return reducedRateHz
	case ownHz < fewestSamplesPerBeat*pulseHz:
		return bestRateHz
	}
	return ownHz
}

// fault adds up a mode's two shortcomings, each in units of its limit.
func (c candidate) fault() float64 {
	if c.Power == 0 {
		return math.Inf(1)
	}
	return (1-c.Power)/(1-wholePower) + c.StrayPeaks/mostStrayPeaks
}

// strayPeaks is the share of the wave's peaks that do not come about one beat after the last.
func strayPeaks(wave, pulseHz series.Signal, bad []series.Span) float64 {
	const slackBeats = 0.4
	wave.Values = slices.Clone(wave.Values)
	wave.Blank(bad)
	stray, all := 0, 0
	for _, run := range wave.Runs() {
		previous := 0
		for _, i := range dsp.Peaks(run.Values) {
			if previous > 0 {
				all++
				if beats := float64(i-previous) / run.RateHz * dsp.At(pulseHz, run.TimeS(i)); math.Abs(beats-1) > slackBeats {
					stray++
				}
			}
			previous = i
		}
	}
	return float64(stray) / float64(max(all, 1))
}

// bestMode decomposes at one rate. It asks for just the modes that should
// reach the pulse; the residue then stands for all slower ones, and if it holds
// more of the pulse than any mode, the decomposition is taken further.
func bestMode(ctx context.Context, pulse, pulseHz series.Signal, rateHz float64, s emd.Settings) (candidate, error) {
	if floats.Min(pulse.Values) == floats.Max(pulse.Values) {
		return candidate{}, nil
	}
	if rateHz != pulse.RateHz {
		pulse = dsp.Resample(pulse, rateHz)
		if s.Noise == 0 {
			level(pulse.Values)
		}
	}
	expected := modesToReach(rateHz / instfreq.MeanHz(pulseHz, pulse.StartS, pulse.EndS()))
	for _, s.Modes = range []int{expected, expected + 2} {
		modes, residue, err := emd.Decompose(ctx, pulse.Values, s)
		if err != nil {
			return candidate{}, err
		}
		shares := instfreq.PulseShares(append(modes, residue), pulse, pulseHz)
		if shares == nil {
			break
		}
		if best := floats.MaxIdx(shares); best < len(modes) {
			pulse.Values = modes[best]
			return candidate{Choice{WorkingRateHz: rateHz, Number: best + 1, Power: shares[best]}, dsp.Resample(pulse, waveRateHz)}, nil
		}
	}
	return candidate{}, nil
}

// level makes flat stretches exactly flat again after resampling. With no added
// noise to drown it, their rounding error would give extrema that differ by processor.
func level(x []float64) {
	jitter := 1e-12 * floats.Norm(x, math.Inf(1))
	for i := 1; i < len(x); i++ {
		if math.Abs(x[i]-x[i-1]) <= jitter {
			x[i] = x[i-1]
		}
	}
}

// modesToReach is the number of the mode expected to hold a wave of this
// period, or of the slower one where it falls between two. Mode k holds
// periods near 3.5·2^k samples.
func modesToReach(samplesPerBeat float64) int {
	return max(1, int(math.Ceil(math.Log2(samplesPerBeat/4))))
}
