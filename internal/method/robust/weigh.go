package robust

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"reproduce/internal/median"
)

// noisyError is the usual timing error, in beats, beyond which the change from
// one interval to the next says more about the noise than about the heart.
const noisyError = 0.02

// usualErrors is the timing error around each beat, in beats.
func usualErrors(beats []beat) []float64 {
	return median.Running(column(beats, func(b beat) float64 { return b.errorS / b.periodS }), 8)
}

// weigh moves each doubtful beat towards where its neighbours put it, and
// returns the moves in beats. It minimises
//
//	Σ move²/timing variance + Σ bend²/bend variance
//
// over each run of usable intervals. A clean beat has no timing variance, and stays.
func weigh(beats []beat, rise float64, v verdicts) []float64 {
	n := len(beats)
	timing := timingVariances(beats, rise)
	bends := bendsS(beats)
	allowed := bendVariances(beats, bends, timing)

	normal := blas64.SymmetricBand{Uplo: blas.Upper, N: n, K: 2, Stride: 3, Data: make([]float64, 3*n)}
	moves := make([]float64, n)
	stencil := [3]float64{1, -2, 1}
	for k := range beats {
		normal.Data[3*k] += 1 / timing[k]
		if k == 0 || k == n-1 || v[k-1] != "" || v[k] != "" {
			continue
		}
		for i, ci := range stencil {
			moves[k-1+i] -= ci * bends[k] / allowed[k]
			for j, cj := range stencil[i:] {
				normal.Data[3*(k-1+i)+j] += ci * cj / allowed[k]
			}
		}
	}
	factor, ok := lapack64.Pbtrf(normal)
	if !ok {
		return make([]float64, n)
	}
	lapack64.Pbtrs(factor, blas64.General{Rows: n, Cols: 1, Stride: 1, Data: moves})
	for k := range beats {
		beats[k].timeS += moves[k]
		moves[k] = math.Abs(moves[k]) / beats[k].periodS
	}
	return moves
}

// timingVariances are in s². A little misfit is a healthy pulse changing shape,
// and the rest is doubled because a disturbance that looks just like a delay
// leaves no misfit.
func timingVariances(beats []beat, rise float64) []float64 {
	const harmless, leastS = 0.025, 1e-5 // harmless is a share of the rise
	return column(beats, func(b beat) float64 {
		errorS := max(leastS, 2*(b.errorS-harmless*rise*b.periodS))
		return errorS * errorS
	})
}

// bendVariances says, in s², how much the heart itself may bend the series at
// each beat. It errs high, so that real variability is not smoothed away.
func bendVariances(beats []beat, bends, timing []float64) []float64 {
	const (
		reach        = 30    // beats
		medianSquare = 0.455 // of a unit normal variable
		generosity   = 4
		certain      = 9    // a bend of three standard errors is real, such as an ectopic beat
		leastBend    = 0.01 // beats
	)
	squares, noises := make([]float64, len(beats)), make([]float64, len(beats))
	for k := 1; k+1 < len(beats); k++ {
		squares[k], noises[k] = bends[k]*bends[k], timing[k-1]+4*timing[k]+timing[k+1]
	}
	usualSquare, usualNoise, usualError := median.Running(squares, reach), median.Running(noises, reach), usualErrors(beats)
	variances := make([]float64, len(beats))
	for k, b := range beats {
		seen := generosity * max(usualSquare[k]/medianSquare-usualNoise[k], squares[k]-certain*noises[k])
		trust := 1 / (1 + math.Pow(usualError[k]/noisyError, 6))
		least := leastBend * b.periodS * leastBend * b.periodS
		variances[k] = least + trust*max(0, seen-least)
	}
	return variances
}
