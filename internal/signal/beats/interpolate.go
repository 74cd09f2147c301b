package beats

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"reproduce/internal/signal/series"
)

const sincReach = 12 // beats

// interpolate writes the run onto the grid, from its first middle to its last.
// A cubic spline would lose an eighth of the power at 0.3 Hz and 54 bpm; a
// windowed sinc over beat numbers keeps it up to 0.4 cycles a beat.
func (r run) interpolate(period series.Signal, predictor []float64) {
	paddedMS := padded(r.lengthMS, predictor)
	last := len(r.midS) - 1
	grid := period.Between(r.midS[0], r.midS[last])
	k := 0
	for i := range grid.Values {
		timeS := grid.TimeS(i)
		for k < last-1 && r.midS[k+1] <= timeS {
			k++
		}
		fraction := (timeS - r.midS[k]) / (r.midS[k+1] - r.midS[k])
		fraction = max(1e-9, min(fraction, 1-1e-9))
		sum, weights, sign := 0.0, 0.0, 1.0
		for j := 1 - sincReach; j <= sincReach; j++ {
			// The sinc's sine is the same at every tap but for its sign, and cancels.
			x := fraction - float64(j)
			window := 1 - x*x/(sincReach*sincReach)
			weight := sign * window * window * window / x
			sum, weights, sign = sum+weight*paddedMS[sincReach+k+j], weights+weight, -sign
		}
		// The floor only matters when wild intervals make the kernel ring.
		grid.Values[i] = max(sum/weights, min(r.lengthMS[k], r.lengthMS[k+1])/2)
	}
}

// padded continues a run by sincReach predicted intervals at each end, for the
// kernel to rest on. Mirroring would flatten the ends, and so lose HF power in
// a record with many gaps.
func padded(lengthMS, predictor []float64) []float64 {
	x := slices.Clone(lengthMS)
	for range 2 {
		for range sincReach {
			n := len(x)
			nextMS := x[n-1]
			for lag := 0; lag < len(predictor) && lag < n-1; lag++ {
				nextMS += predictor[lag] * (x[n-1-lag] - x[n-2-lag])
			}
			x = append(x, nextMS)
		}
		slices.Reverse(x)
	}
	return x
}

// fitSteps solves the Yule–Walker equations for the steps between intervals.
// The weights predict a step from those before it, in either direction of time.
// They are nil if the intervals never change.
func fitSteps(runs []run) []float64 {
	const order = 6
	covariance := make([]float64, order+1)
	for _, r := range runs {
		steps := differences(r.lengthMS)
		for lag := range min(order+1, len(steps)) {
			covariance[lag] += floats.Dot(steps[lag:], steps[:len(steps)-lag])
		}
	}
	toeplitz := mat.NewDense(order, order, nil)
	toeplitz.Apply(func(i, j int, _ float64) float64 { return covariance[max(i-j, j-i)] }, toeplitz)
	var weights mat.VecDense
	if err := weights.SolveVec(toeplitz, mat.NewVecDense(order, covariance[1:])); err != nil {
		return nil
	}
	return weights.RawVector().Data
}
