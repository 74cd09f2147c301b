package instfreq

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"reproduce/internal/signal/dsp"
)

const normalisingPasses = 5

// Normalise returns the frequency-modulated part of x, within [−1, 1]. It
// divides by the envelope through the maxima of |x| until no sample exceeds 1
// (Huang et al., 2009). The envelope is a PCHIP, since a cubic spline
// overshoots and can cross zero.
func Normalise(x []float64) []float64 {
	const slack = 1e-6
	fm := slices.Clone(x)
	for range normalisingPasses {
		positions, heights := crests(fm)
		if len(positions) < 3 {
			break
		}
		var envelope interp.FritschButland
		if err := envelope.Fit(positions, heights); err != nil {
			break
		}
		for i := range fm {
			fm[i] /= envelope.Predict(float64(i))
		}
		if floats.Norm(fm, math.Inf(1)) <= 1+slack {
			break
		}
	}
	for i, v := range fm {
		fm[i] = max(-1, min(v, 1))
	}
	return fm
}

// crests finds the maxima of |x|. A parabola places each between samples:
// the highest sample alone falls short by an amount that changes from beat to
// beat, which would read as modulation.
func crests(x []float64) (positions, heights []float64) {
	sizes := make([]float64, len(x))
	for i, v := range x {
		sizes[i] = math.Abs(v)
	}
	for _, i := range dsp.Peaks(sizes) {
		before, at, after := sizes[i-1], sizes[i], sizes[i+1]
		shift := (after - before) / (2 * ((at - before) + (at - after)))
		positions = append(positions, float64(i)+shift)
		heights = append(heights, at+shift*(after-before)/4)
	}
	return positions, heights
}
