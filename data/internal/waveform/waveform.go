// Package waveform judges what a channel holds from its values. Each test
// answers true only in a plain case.
package waveform

import (
	"math"
	"slices"

	"reproduce/internal/median"
)

// Plausible heart rates.
const (
	SlowestBPM = 25
	FastestBPM = 250
	// SlowestHz is the rate below which a series cannot hold a pulse wave.
	SlowestHz = 5
)

// Present copies the values that are neither missing nor 0, which devices write when they have no reading.
func Present(x []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(x), func(v float64) bool { return math.IsNaN(v) || v == 0 })
}

// Differences returns each value less the one before.
func Differences(x []float64) []float64 {
	d := make([]float64, max(0, len(x)-1))
	for i := range d {
		d[i] = x[i+1] - x[i]
	}
	return d
}

// Share is the part of x that passes the test.
func Share(x []float64, test func(float64) bool) float64 {
	n := 0
	for _, v := range x {
		if test(v) {
			n++
		}
	}
	return float64(n) / float64(max(1, len(x)))
}

// Repeats is the share of values that equal the one before.
func Repeats(x []float64) float64 {
	return Share(Differences(x), func(d float64) bool { return d == 0 })
}

// MostlyWithin reports whether nine values in ten lie in the range.
func MostlyWithin(x []float64, low, high float64) bool {
	return Share(x, func(v float64) bool { return v >= low && v <= high }) >= 0.9
}

// Autocorrelation of x about its mean, at one lag.
func Autocorrelation(x []float64, lag int) float64 {
	mean, product, power := 0.0, 0.0, 0.0
	for _, v := range x {
		mean += v / float64(len(x))
	}
	for i, v := range x {
		if power += (v - mean) * (v - mean); i >= lag {
			product += (v - mean) * (x[i-lag] - mean)
		}
	}
	if power == 0 {
		return 0
	}
	return product / power
}

// Pulsatile reports whether the slope of the first half-minute repeats at a pulse's period.
func Pulsatile(x []float64, rateHz float64) bool {
	const coarseHz = 20
	stride := max(1, int(rateHz/coarseHz))
	var coarse []float64
	for i := 0; i < len(x) && len(coarse) < 30*coarseHz; i += stride {
		coarse = append(coarse, x[i])
	}
	slope, perS := Differences(coarse), rateHz/float64(stride)
	dipped := false // A slow trend correlates at every lag.
	for lag := 1; float64(lag) <= 2*perS; lag++ {
		r := Autocorrelation(slope, lag)
		if dipped = dipped || r < -0.15; dipped && r > 0.3 && float64(lag) > perS/4 {
			return Repeats(coarse) < 0.5
		}
	}
	return false
}

// HeartRates reports whether the values could be beats a minute, and show no pulse wave.
func HeartRates(present []float64, rateHz float64) bool {
	return MostlyWithin(present, SlowestBPM, FastestBPM) && (rateHz < SlowestHz || !Pulsatile(present, rateHz))
}

// Shape is what a waveform plainly looks like.
type Shape int

// The shapes.
const (
	Unclear Shape = iota
	ECG
	Pulse
)

// Shapes are judged in windows that hold a beat, at about coarseShapeHz.
const (
	slowestShapeHz, coarseShapeHz = 50, 100
	windowS, fewestWindows        = 2, 5
)

// ShapeOf looks for a QRS complex in each two seconds: a spike that rises and
// falls back within 60 ms, makes up much of the signal's range, and stands far
// above the noise. A pulse wave has none, and repeats.
func ShapeOf(x []float64, rateHz float64) Shape {
	const (
		halfWidthS   = 0.03
		qrsOfRange   = 0.5
		pulseOfRange = 0.15
		qrsOverNoise = 6
		agreeing     = 0.8
	)
	if rateHz < slowestShapeHz {
		return Unclear
	}
	stride := max(1, int(rateHz/coarseShapeHz))
	x, rateHz = blockMeans(x, stride), rateHz/float64(stride)
	half, size := int(math.Round(halfWidthS*rateHz)), int(windowS*rateHz)
	var windows, spiked, smooth float64
	for window := range slices.Chunk(x, size) {
		span := slices.Max(window) - slices.Min(window)
		if len(window) < size || !(span > 0) {
			continue
		}
		bends, tallest := make([]float64, size-2*half), 0.0
		for i := range bends {
			before, after := window[i+half]-window[i], window[i+half]-window[i+2*half]
			bends[i], tallest = math.Abs(before+after)/2, max(tallest, min(before, after), min(-before, -after))
		}
		switch {
		case tallest > qrsOfRange*span && tallest > qrsOverNoise*median.Upper(bends):
			spiked++
		case tallest < pulseOfRange*span:
			smooth++
		}
		windows++
	}
	switch {
	case windows < fewestWindows:
	case spiked >= agreeing*windows:
		return ECG
	case smooth >= agreeing*windows && Pulsatile(Present(x), rateHz):
		return Pulse
	}
	return Unclear
}

func blockMeans(x []float64, size int) []float64 {
	means := make([]float64, len(x)/size)
	for i, v := range x[:len(means)*size] {
		means[i/size] += v / float64(size)
	}
	return means
}
