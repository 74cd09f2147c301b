// Package emd is empirical mode decomposition and its noise-assisted forms,
// EEMD and CEEMD. docs/methods/decomposition.md describes the method.
//
// The result is the same to the bit on every processor. To keep it so, every
// product that feeds a sum goes through mul, and nothing here calls a math
// function that is not exactly rounded.
package emd

import (
	"context"
	"fmt"
	"math"
)

// minSamples is the shortest signal accepted.
const minSamples = 4

// Decompose splits x into modes, fastest first, and the residue left after them.
// It returns exactly s.Modes modes, if that is set; those for which the signal
// has no oscillation left are zero.
//
// For EMD and CEEMD the modes and residue add up to x. For EEMD they add up to
// x plus the members' mean noise, whose SD is Noise × SD(x) / √Members.
func Decompose(ctx context.Context, x []float64, s Settings) (modes [][]float64, residue []float64, err error) {
	return decompose(ctx, x, s, fastest)
}

func decompose(ctx context.Context, x []float64, s Settings, k *kernels) ([][]float64, []float64, error) {
	if err := s.Validate(); err != nil {
		return nil, nil, err
	}
	if len(x) < minSamples {
		return nil, nil, fmt.Errorf("cannot decompose %d samples: at least %d are needed", len(x), minSamples)
	}
	unit, err := unitOf(x)
	if err != nil {
		return nil, nil, err
	}
	if s.Modes == 0 {
		s.Modes = ModesFor(len(x))
	}
	sums, err := newEnsemble(x, 1/unit, s, k).run(ctx)
	if err != nil {
		return nil, nil, err
	}
	for _, sum := range sums {
		for i := range sum {
			sum[i] = sum[i] / float64(s.Members) * unit
		}
	}
	return sums[:s.Modes:s.Modes], sums[s.Modes], nil
}

// unitOf is a power of two near the largest |x|. Dividing by it is exact, and
// keeps squares and cubics clear of overflow whatever units x is in.
func unitOf(x []float64) (float64, error) {
	const largestValue, smallestExponent = 1e290, -1000
	peak := 0.0
	for i, v := range x {
		size := math.Abs(v)
		if !(size <= largestValue) {
			return 0, fmt.Errorf("cannot decompose a signal whose sample %d is %g: replace or cut out that stretch first", i, v)
		}
		if size > peak {
			peak = size
		}
	}
	_, exponent := math.Frexp(peak)
	return math.Ldexp(1, max(exponent, smallestExponent)), nil
}

// standardDeviation is the sample SD of scale·x. It is exactly 0 for a flat signal.
func standardDeviation(x []float64, scale float64) float64 {
	origin := mul(x[0], scale)
	var mean, squares float64
	for _, v := range x {
		mean += mul(v, scale) - origin
	}
	mean /= float64(len(x))
	for _, v := range x {
		deviation := mul(v, scale) - origin - mean
		squares += mul(deviation, deviation)
	}
	return math.Sqrt(squares / float64(len(x)-1))
}

// mul is a·b, rounded. The conversion stops the compiler from fusing the
// product into a following sum, which it would do on some processors only.
func mul(a, b float64) float64 { return float64(a * b) }
