package dsp

import (
	"math"
	"slices"

	"reproduce/internal/signal/series"
)

// Blur averages s under a bell-shaped window whose standard deviation is
// widthS. Unlike LowPass it never overshoots, so it suits envelopes.
func Blur(s series.Signal, widthS float64) series.Signal {
	// Three box averages of 2·half+1 samples have variance half·(half+1).
	half := int(min(math.Round(widthS*s.RateHz-0.5), float64(len(s.Values))))
	s.Values = slices.Clone(s.Values)
	if half < 1 {
		return s
	}
	sums := make([]float64, len(s.Values)+1)
	for range 3 {
		for i, v := range s.Values {
			sums[i+1] = sums[i] + v
		}
		for i := range s.Values {
			first, end := max(0, i-half), min(len(s.Values), i+half+1)
			s.Values[i] = (sums[end] - sums[first]) / float64(end-first)
		}
	}
	return s
}

// At interpolates s linearly at timeS, and holds its end values beyond it. s must not be empty.
func At(s series.Signal, timeS float64) float64 {
	position := max(0, (timeS-s.StartS)*s.RateHz)
	last := len(s.Values) - 1
	if !(position < float64(last)) {
		return s.Values[last]
	}
	i := int(position)
	return s.Values[i] + (position-float64(i))*(s.Values[i+1]-s.Values[i])
}
