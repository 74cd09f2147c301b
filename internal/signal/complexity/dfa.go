package complexity

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// BoxSizes are those of PhysioNet's dfa that lie in a range: from 4, eight to an octave.
func BoxSizes(from, to int) (sizes []int) {
	for step := 0.0; ; step++ {
		n := int(math.Round(4 * math.Exp2(step/8)))
		if n > to {
			return sizes
		}
		if n >= from && !slices.Contains(sizes, n) {
			sizes = append(sizes, n)
		}
	}
}

// Boxes counts the boxes of a size that fit in the runs, end to end.
func Boxes(runs [][]float64, size int) (count int) {
	for _, run := range runs {
		count += len(run) / size
	}
	return count
}

// Fluctuation is F(n) of detrended fluctuation analysis (Peng et al., 1995): the
// root mean square of the running sum about a straight line fitted in each box.
func Fluctuation(runs [][]float64, size int) float64 {
	positions, sums := make([]float64, size), make([]float64, size)
	for i := range positions {
		positions[i] = float64(i)
	}
	squares := 0.0
	for _, run := range runs {
		for box := range slices.Chunk(run[:len(run)-len(run)%size], size) {
			// The line absorbs any constant taken from the values, and small sums keep their digits.
			sum := 0.0
			for i, value := range box {
				sum += value - box[0]
				sums[i] = sum
			}
			offset, slope := stat.LinearRegression(positions, sums, nil, false)
			for i, sum := range sums {
				residual := sum - offset - slope*positions[i]
				squares += residual * residual
			}
		}
	}
	return math.Sqrt(squares / float64(size*Boxes(runs, size)))
}

// Scaling is F(n) over a range of box sizes, and the line F = Factor × n^Alpha fitted to the logarithms.
type Scaling struct {
	Sizes, Fluctuations []float64
	Factor, Alpha       float64
}

// Scale fits the box sizes from one to another, of which the largest must fit in a run.
func Scale(runs [][]float64, from, to int) Scaling {
	var s Scaling
	var logSizes, logFluctuations []float64
	for _, size := range BoxSizes(from, to) {
		n, f := float64(size), Fluctuation(runs, size)
		s.Sizes, s.Fluctuations = append(s.Sizes, n), append(s.Fluctuations, f)
		logSizes, logFluctuations = append(logSizes, math.Log(n)), append(logFluctuations, math.Log(f))
	}
	offset, slope := stat.LinearRegression(logSizes, logFluctuations, nil, false)
	s.Factor, s.Alpha = math.Exp(offset), slope
	return s
}
