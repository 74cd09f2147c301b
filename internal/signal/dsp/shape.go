package dsp

import "reproduce/internal/signal/series"

// Peaks lists the samples that exceed the one before and are no less than the
// one after. NaN is no peak, and nor is its neighbour.
func Peaks(x []float64) []int {
	var peaks []int
	for i := 1; i < len(x)-1; i++ {
		if x[i] > x[i-1] && x[i] >= x[i+1] {
			peaks = append(peaks, i)
		}
	}
	return peaks
}

// Vertex is the offset, within half a sample, of the top of the parabola through x[i] and its neighbours.
func Vertex(x []float64, i int) float64 {
	if i < 1 || i > len(x)-2 {
		return 0
	}
	curvature := x[i-1] - 2*x[i] + x[i+1]
	if curvature == 0 {
		return 0
	}
	return max(-0.5, min((x[i-1]-x[i+1])/(2*curvature), 0.5))
}

// Slope is the central difference of s, times scale, and 0 at the ends. A scale of s.RateHz gives the change a second.
func Slope(s series.Signal, scale float64) series.Signal {
	x := s.Values
	s.Values = make([]float64, len(x))
	for i := 1; i+1 < len(x); i++ {
		s.Values[i] = (x[i+1] - x[i-1]) * scale / 2
	}
	return s
}
