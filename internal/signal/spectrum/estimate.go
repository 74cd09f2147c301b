package spectrum

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/series"
)

const (
	maxGapS     = 15 // a longer gap splits the series
	minStretchS = 10
	enoughS     = 60 // a stretch this long is used, however long the others
)

var errTooShort = fmt.Errorf("a spectrum needs a stretch of at least %d s that is mostly valid, and there is none", minStretchS)

// Estimate gives the spectrum of the track's period, or for lomb of its intervals.
func Estimate(t series.Track, s Settings) (Density, error) {
	switch {
	case s.Method != "lomb" && s.Spline:
		return OfSignal(splined(t.Intervals), s)
	case s.Method != "lomb":
		return OfSignal(t.PeriodMS, s)
	}
	if err := s.Validate(); err != nil {
		return Density{}, err
	}
	if s = s.withDefaults(); s.Detrend == SmoothnessPriors {
		t.Intervals = DetrendedIntervals(t, s.Lambda)
	}
	return lombOfIntervals(t.Intervals, s)
}

// OfSignal gives the spectrum of an evenly sampled series, in its unit² per Hz.
// NaN marks excluded samples; gaps.go says how they are treated.
func OfSignal(x series.Signal, s Settings) (Density, error) {
	if err := s.Validate(); err != nil {
		return Density{}, err
	}
	s = s.withDefaults()
	if s.Method == "lomb" {
		return Density{}, errors.New("the Lomb–Scargle method needs beat intervals; use periodogram, welch or ar for an evenly sampled series")
	}
	if s.Detrend == SmoothnessPriors {
		x = detrended(x, s.Lambda)
	}
	var scratch transformer
	if s.Method == Even {
		return scratch.even(x, s)
	}
	var mean average
	estimator := scratch.gappySpectrum
	if s.Method == "ar" {
		estimator = scratch.autoregressive
	}
	lack := errTooShort
	for _, part := range worthUsing(splitAtLongGaps(x)) {
		switch d, err := estimator(x.Values[part.First:part.End], x.RateHz, s); {
		case errors.Is(err, errShortRuns): // one broken minute must not cost a whole day its spectrum
			lack = err
		case err != nil:
			return Density{}, err
		default:
			mean.add(d, part.validS)
		}
	}
	if mean.weight == 0 {
		return Density{}, lack
	}
	return mean.density(), nil
}

// stretch is part of a series, with no long gap in it.
type stretch struct {
	series.Range
	durationS, validS float64
}

// worthUsing drops stretches that are mostly gaps, and those so short beside
// the longest that they would blur its bands.
func worthUsing(all []stretch) []stretch {
	usable := func(s stretch) bool {
		return s.durationS >= minStretchS && s.validS >= s.durationS/3 && s.End-s.First >= 4
	}
	longestS := 0.0
	for _, s := range all {
		if usable(s) {
			longestS = max(longestS, s.durationS)
		}
	}
	var kept []stretch
	for _, s := range all {
		if usable(s) && s.durationS >= min(enoughS, longestS/2) {
			kept = append(kept, s)
		}
	}
	return kept
}

// transformer keeps its FFT between segments of like length.
type transformer struct {
	fft          *fourier.FFT
	padded       []float64
	coefficients []complex128
}

// zeroed returns a buffer of n zeros for transform.
func (t *transformer) zeroed(n int) []float64 {
	if len(t.padded) != n {
		*t = transformer{fourier.NewFFT(n), make([]float64, n), make([]complex128, n/2+1)}
	}
	clear(t.padded)
	return t.padded
}

func (t *transformer) transform() []complex128 { return t.fft.Coefficients(t.coefficients, t.padded) }

// paddedLength is a power of two. Short series are padded at least twofold, so
// that peaks and band edges fall between the natural bins.
func paddedLength(n int) int {
	const long = 1 << 15
	return 1 << bits.Len(uint(n+min(n, long)-1))
}

// spectrum is the mean periodogram of segments spread evenly over x, which has
// no NaN: S(f) = 2|Σ w x e^(−2πift)|² / (rate × Σw²).
func (t *transformer) spectrum(x []float64, rateHz float64, s Settings) Density {
	length, segments := len(x), 1
	if s.Method == "welch" && s.SegmentS*rateHz < float64(len(x)) {
		length = max(4, int(math.Round(s.SegmentS*rateHz)))
		segments = 1 + int(math.Ceil(2*float64(len(x)-length)/float64(length)))
	}
	positions := make([]float64, length)
	for i := range positions {
		positions[i] = (float64(i) + 0.5) / float64(length)
	}
	window, windowPower := weights(s.Window, positions)
	n := paddedLength(length)
	d := Density{StepHz: rateHz / float64(n), MS2PerHz: make([]float64, n/2+1), LongestS: float64(length) / rateHz}
	scale := 2 / (rateHz * windowPower * float64(segments))
	for segment := range segments {
		first := segment * (len(x) - length) / max(1, segments-1)
		prepare(t.zeroed(n), x[first:first+length], positions, window, s.Detrend)
		for k, c := range t.transform() {
			d.MS2PerHz[k] += scale * (real(c)*real(c) + imag(c)*imag(c))
		}
	}
	return d
}

// prepare writes x, detrended and windowed, to dst.
func prepare(dst, x, positions, window []float64, detrend string) {
	offset, slope := stat.Mean(x, nil), 0.0
	if detrend == "linear" {
		offset, slope = stat.LinearRegression(positions, x, nil, false)
	}
	for i, value := range x {
		dst[i] = window[i] * (value - offset - slope*positions[i])
	}
}

// weights evaluates a window at positions in [0, 1], which need not be even,
// and sums its squares.
func weights(name string, positions []float64) (window []float64, power float64) {
	window = make([]float64, len(positions))
	for i, x := range positions {
		w := 1.0
		switch name {
		case "hann":
			w = 0.5 - 0.5*math.Cos(2*math.Pi*x)
		case "hamming":
			w = 0.54 - 0.46*math.Cos(2*math.Pi*x)
		}
		window[i] = w
		power += w * w
	}
	return window, power
}
