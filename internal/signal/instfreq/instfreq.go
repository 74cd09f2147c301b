// Package instfreq turns one oscillating component of a pulse signal into its
// instantaneous phase, frequency and period.
package instfreq

import (
	"fmt"
	"math"
	"math/cmplx"

	"reproduce/internal/describe"
	"reproduce/internal/median"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// The ways to take a phase.
const (
	NDQ     = "ndq"     // direct quadrature of the normalised wave
	NHT     = "nht"     // Hilbert transform of the normalised wave
	Hilbert = "hilbert" // Hilbert transform of the wave as it is
)

// wellConditioned bounds |F| for the direct quadrature, whose error grows as 1/√(1 − F²).
const wellConditioned = 0.9

// Oscillation describes a wave as A(t)·cos(φ(t)).
type Oscillation struct {
	PhaseRad    series.Signal // unwrapped; a multiple of 2π at each crest
	FrequencyHz series.Signal // dφ/dt / 2π; may be negative or implausible
}

// Demodulate finds the phase and frequency of a wave that holds no NaN.
func Demodulate(wave series.Signal, method string) (Oscillation, error) {
	if len(wave.Values) < 2 {
		return Oscillation{}, fmt.Errorf("a wave of %d samples has no frequency", len(wave.Values))
	}
	o := Oscillation{PhaseRad: wave, FrequencyHz: wave}
	switch method {
	case NDQ:
		o.PhaseRad.Values = quadraturePhase(Normalise(wave.Values))
	case NHT:
		o.PhaseRad.Values = hilbertPhase(Normalise(wave.Values))
	case Hilbert:
		o.PhaseRad.Values = hilbertPhase(wave.Values)
	default:
		return Oscillation{}, fmt.Errorf("unknown frequency method %q; use %s or %s", method, NDQ, NHT)
	}
	o.FrequencyHz.Values = slope(o.PhaseRad.Values, wave.RateHz/(2*math.Pi))
	if method == NDQ {
		if f := o.FrequencyHz.Values; len(f) >= 5 {
			copy(f[2:len(f)-2], median.Running(f, 2)[2:])
		}
	}
	return o, nil
}

// quadraturePhase is arccos F where F falls and −arccos F where it rises.
// Near crests and troughs the phase is bridged by a straight line.
func quadraturePhase(fm []float64) []float64 {
	phase := make([]float64, len(fm))
	last := len(fm) - 1
	previous := -1 // the last well-conditioned sample
	for i, f := range fm {
		if math.Abs(f) > wellConditioned && i > 0 && i < last {
			continue
		}
		phase[i] = math.Acos(f)
		if fm[min(i+1, last)] > fm[max(i-1, 0)] {
			phase[i] = -phase[i]
		}
		if previous >= 0 {
			phase[i] = nearest(phase[i], phase[previous])
			drawLine(phase[previous : i+1])
		}
		previous = i
	}
	return phase
}

// hilbertPhase is the unwrapped angle of the analytic signal. A long wave goes
// in overlapping blocks, which bounds the transform's memory.
func hilbertPhase(x []float64) []float64 {
	const block, margin = 1 << 18, 1 << 14
	phase := make([]float64, len(x))
	previous := 0.0
	for first := 0; first < len(x); first += block {
		from := max(0, first-margin)
		analytic := dsp.Analytic(x[from:min(len(x), first+block+margin)])
		for i := first; i < min(len(x), first+block); i++ {
			phase[i] = nearest(cmplx.Phase(analytic[i-from]), previous)
			previous = phase[i]
		}
	}
	return phase
}

// nearest adds the whole turns that bring angle within π of reference.
func nearest(angle, reference float64) float64 {
	return angle + 2*math.Pi*math.Round((reference-angle)/(2*math.Pi))
}

// drawLine replaces the inside of x by the straight line between its ends.
func drawLine(x []float64) {
	last := len(x) - 1
	for i := 1; i < last; i++ {
		x[i] = x[0] + (x[last]-x[0])*float64(i)/float64(last)
	}
}

// slope is scale times the central difference, one-sided at the ends.
func slope(x []float64, scale float64) []float64 {
	slopes := make([]float64, len(x))
	for i := range x {
		before, after := max(i-1, 0), min(i+1, len(x)-1)
		slopes[i] = scale * (x[after] - x[before]) / float64(after-before)
	}
	return slopes
}

// Describe gives the methods text for Demodulate followed by Track.
func Describe(method string) describe.Step {
	normalised := fmt.Sprintf("The component was divided by the piecewise cubic Hermite envelope of its absolute value, up to %d times, ",
		normalisingPasses)
	step := describe.Step{References: []string{"Huang NE, Wu Z, Long SR, Arnold KC, Chen X, Blank K (2009). On instantaneous frequency. " +
		"Advances in Adaptive Data Analysis 1(2):177–229. doi:10.1142/S1793536909000096"}}
	switch method {
	case NDQ:
		step.Name = "Normalised direct quadrature"
		step.Text = normalised + fmt.Sprintf("and its phase was taken by direct quadrature (NDQ; Huang et al., 2009). "+
			"The phase was bridged linearly where the normalised wave exceeded ±%g, and the frequency passed through a five-point median. ",
			wellConditioned)
	case NHT:
		step.Name = "Normalised Hilbert transform"
		step.Text = normalised + "and its phase was taken by the Hilbert transform (NHT; Huang et al., 2009). "
	default:
		step = describe.Step{Name: "Hilbert transform", Text: "The component's phase was taken by the Hilbert transform. "}
	}
	step.Text += fmt.Sprintf("Frequencies outside %.0f–%.0f bpm were counted as invalid and bridged linearly, or excluded where they lasted over %g s. "+
		"The instantaneous period was the reciprocal of the frequency, resampled to %g Hz; beat intervals were taken once per 2π of phase, on the rise of the upright pulse.",
		60*slowestHz, 60*fastestHz, longestBridgeS, series.GridHz)
	return step
}
