package rateguide

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"

	"reproduce/internal/signal/series"
)

const (
	windowS   = 8.0
	hopS      = 2.0
	fftLength = 512
	binHz     = workingRateHz / fftLength
	highestHz = 9.0
	// Below this the spectrum is tilted as by a derivative, which favours the
	// pulse over breathing and sway. Above it a tilt would only raise noise.
	tiltHz = 3.0
)

// harmonics are the first and the primes. Half the true rate then collects
// only one true harmonic, and a third of it likewise.
var harmonics = []struct{ number, weight float64 }{{1, 1}, {2, 0.45}, {3, 0.3}, {5, 0.15}}

// spectrum is a reusable workspace for one frame.
type spectrum struct {
	fft          *fourier.FFT
	window, tilt []float64
	frame        []float64
	coefficients []complex128
	power        []float64
	// levels are the square roots of the tilted amplitudes, scaled to unit norm.
	// The root lets a weak pulse hold its own beside a strong footfall.
	levels []float64
}

func newSpectrum() *spectrum {
	s := &spectrum{
		fft:          fourier.NewFFT(fftLength),
		window:       make([]float64, int(windowS*workingRateHz)+1),
		tilt:         make([]float64, int(math.Ceil(highestHz/binHz))),
		frame:        make([]float64, fftLength),
		coefficients: make([]complex128, fftLength/2+1),
	}
	s.power, s.levels = make([]float64, len(s.tilt)), make([]float64, len(s.tilt))
	for i := range s.window {
		s.window[i] = 0.5 - 0.5*math.Cos(2*math.Pi*float64(i)/float64(len(s.window)-1))
	}
	for k := range s.tilt {
		s.tilt[k] = float64(k) * binHz / math.Hypot(float64(k)*binHz, tiltHz)
	}
	return s
}

// load analyses the given frame, and reports whether enough of it is present.
// Frames at the ends slide inwards so as to stay whole.
func (s *spectrum) load(wave series.Signal, frame int) bool {
	first := int(float64(frame)*hopS*workingRateHz) - len(s.window)/2
	first = max(0, min(first, len(wave.Values)-len(s.window)))
	clear(s.frame)
	present := 0.0
	for i, v := range wave.Values[first:min(first+len(s.window), len(wave.Values))] {
		if !math.IsNaN(v) {
			s.frame[i] = v * s.window[i]
			present += s.window[i]
		}
	}
	if present < 0.6*float64(len(s.window))/2 {
		return false
	}
	s.fft.Coefficients(s.coefficients, s.frame)
	total := 0.0
	for k, tilt := range s.tilt {
		c := s.coefficients[k]
		s.power[k] = real(c)*real(c) + imag(c)*imag(c)
		s.levels[k] = tilt * math.Sqrt(s.power[k])
		total += s.levels[k]
	}
	if !(total > 0) {
		return false
	}
	// A pure tone's peak becomes 1: the Hann window's spectrum has an area of 2/windowS.
	scale := 2 / windowS / binHz / total
	for k, amplitude := range s.levels {
		s.levels[k] = math.Sqrt(scale * amplitude)
	}
	return true
}

func at(bins []float64, hz float64) float64 {
	position := hz * (1 / binHz)
	k := int(position)
	if k+1 >= len(bins) {
		return 0
	}
	return bins[k] + (position-float64(k))*(bins[k+1]-bins[k])
}

// score is the level at the harmonics of hz, less that midway between them.
// At twice the true rate, the odd harmonics fall midway and count against it.
func (s *spectrum) score(hz float64) float64 {
	sum := 0.0
	for _, h := range harmonics {
		if (h.number+0.5)*hz < highestHz {
			sum += h.weight * s.contrast(hz, h.number)
		}
	}
	return sum
}

// doubt is taken from a candidate's score when the path is chosen.
func (s *spectrum) doubt(hz float64) float64 {
	// Where the spectrum says little, a very slow pulse is less likely than sway.
	const restingHz, slowDoubt = 1.1, 0.12
	// A narrow pulse's third or fifth harmonic can outscore its first, but is
	// given away by the peaks of its other harmonics.
	return slowDoubt*max(0, restingHz-hz) + max(s.comb(hz/3, 2, 4, 5), s.comb(hz/5, 3, 4, 6))
}

// comb is the least contrast among some harmonics of hz, or 0 if one is absent.
func (s *spectrum) comb(hz float64, numbers ...float64) float64 {
	if hz < slowestHz {
		return 0
	}
	least := math.Inf(1)
	for _, number := range numbers {
		if least = min(least, s.contrast(hz, number)); least <= 0 {
			return 0
		}
	}
	return least
}

// contrast is the level at a harmonic of hz, less that midway to the next on each side.
func (s *spectrum) contrast(hz, number float64) float64 {
	return at(s.levels, number*hz) - (at(s.levels, (number-0.5)*hz)+at(s.levels, (number+0.5)*hz))/2
}

// centre moves hz to the centre of the power around it. The path misses that a
// little, because the scores are tilted and a change of rate costs. The centre,
// unlike the peak, is the mean of a rate that varies within the frame.
func (s *spectrum) centre(hz float64) float64 {
	const passes, widestHz = 4, 0.35
	for range passes {
		reachHz := min(widestHz, 0.3*hz)
		var moment, total float64
		for k := int((hz-reachHz)/binHz) + 1; float64(k)*binHz < hz+reachHz && k < len(s.power); k++ {
			away := (float64(k)*binHz - hz) / reachHz
			weight := s.power[k] * (1 - away*away)
			moment, total = moment+weight*away, total+weight
		}
		if total > 0 {
			hz += reachHz * moment / total
		}
	}
	return hz
}
