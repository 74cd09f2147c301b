package rateguide

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"

	"reproduce/internal/median"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

const (
	fastestHz       = 4.25 // the top candidate
	fastestAnimalHz = 14.0 // a mouse
)

// tooFast finds a pulse above the candidates, which the path would follow at a
// half or a third of its rate, or leave for the breathing. It returns that
// pulse's frequency if most of a few windows show one, and otherwise 0.
func tooFast(pulse, followedHz series.Signal) float64 {
	const mostWindows = 5
	windows := min(mostWindows, int(pulse.DurationS()/windowS))
	fft := fourier.NewFFT(1 << bits.Len(uint(windowS*pulse.RateHz)))
	var foundHz []float64
	for i := range windows {
		middleS := pulse.StartS + (float64(i)+0.5)/float64(windows)*pulse.DurationS()
		s := newLines(fft, pulse.Between(middleS-windowS/2, middleS+windowS/2))
		if hz := s.strongest(fastestHz, fastestAnimalHz); s.outranks(hz, dsp.At(followedHz, middleS)) {
			foundHz = append(foundHz, hz)
		}
	}
	if 2*len(foundHz) <= windows {
		return 0
	}
	return median.Lower(foundHz)
}

// lines is a power spectrum, searched for narrow peaks.
type lines struct {
	power []float64
	binHz float64
}

func newLines(fft *fourier.FFT, s series.Signal) lines {
	frame := make([]float64, fft.Len())
	copy(frame, window.Hann(dsp.HighPass(dsp.Bridge(s, nil), baselineHz).Values))
	l := lines{binHz: s.RateHz / float64(len(frame))}
	for _, c := range fft.Coefficients(nil, frame) {
		l.power = append(l.power, real(c)*real(c)+imag(c)*imag(c))
	}
	return l
}

func (l lines) band(lowHz, highHz float64) []float64 {
	bin := func(hz float64) int { return max(0, min(int(math.Ceil(hz/l.binHz)), len(l.power))) }
	return l.power[bin(lowHz):bin(highHz)]
}

// strongest is the frequency with the most power in a band, or 0 if the band is past the Nyquist frequency.
func (l lines) strongest(lowHz, highHz float64) float64 {
	band := l.band(lowHz, highHz)
	if len(band) == 0 {
		return 0
	}
	return (math.Ceil(lowHz/l.binHz) + float64(slices.Index(band, slices.Max(band)))) * l.binHz
}

func (l lines) powerAt(hz float64) float64 {
	const reachHz = 1 / windowS
	return slices.Max(append([]float64{0}, l.band(hz-reachHz, hz+reachHz)...))
}

func (l lines) standsOut(hz float64) bool {
	const times = 20
	return l.powerAt(hz) > times*median.Of(l.band(0.6*hz, 1.4*hz))
}

// outranks tells whether the line at fastHz is more of a pulse than the one
// followed. Hum or tremor beside a true pulse is not: that pulse has harmonics of its own.
func (l lines) outranks(fastHz, followedHz float64) bool {
	const times, slackHz = 10, 2 / windowS
	if fastHz == 0 || !l.standsOut(fastHz) {
		return false
	}
	faint := func(hz float64) bool { return times*l.powerAt(hz) < l.powerAt(fastHz) }
	if harmonic := math.Round(fastHz / followedHz); harmonic <= 3 && math.Abs(fastHz-harmonic*followedHz) < slackHz && faint(followedHz) {
		return harmonic < 3 || faint(2*followedHz)
	}
	if !l.standsOut(followedHz) && faint(followedHz) {
		return l.standsOut(2 * fastHz)
	}
	// Breathing is close to a sine, and a pulse is not.
	isSine := !l.standsOut(2*followedHz) || times*times*l.powerAt(2*followedHz) < l.powerAt(followedHz)
	return isSine && faint(2*followedHz) && l.standsOut(2*fastHz)
}
