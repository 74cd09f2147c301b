package motion

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

const (
	reach     = 20 // beats on each side that are averaged with a beat
	points    = 24 // across a beat
	harmonics = 6
	leadBeats = 0.3 // how long before its time a beat opens
)

// basis holds the cosine and sine of each harmonic across a beat.
var basis = func() (rows [2 * harmonics][points]float64) {
	for h := range harmonics {
		for j := range points {
			rows[2*h+1][j], rows[2*h][j] = math.Sincos(2 * math.Pi * float64((h+1)*j) / points)
		}
	}
	return rows
}()

// cycles are the beats to be judged, each with the usual interval around it.
type cycles struct{ timeS, periodS []float64 }

func (c cycles) cut(x series.Signal, k int) (values [points]float64) {
	for j := range values {
		values[j] = dsp.At(x, c.timeS[k]+((float64(j)+0.5)/points-leadBeats)*c.periodS[k])
	}
	return values
}

// shapes gives each beat's Fourier coefficients in the signals.
func (c cycles) shapes(signals ...series.Signal) [][]float64 {
	shapes := table(len(c.timeS), len(signals)*len(basis))
	for k, shape := range shapes {
		for i, x := range signals {
			values := c.cut(x, k)
			for h := range basis {
				shape[i*len(basis)+h] = floats.Dot(values[:], basis[h][:])
			}
		}
	}
	return shapes
}

// swings gives the change from the beat before in the level of each half of a
// beat, with every other sign turned. It is steady only if the beats alternate.
func (c cycles) swings(wave series.Signal) [][]float64 {
	swings, sign := table(len(c.timeS), 2), 1.0
	var last [2]float64
	for k, swing := range swings {
		values := c.cut(wave, k)
		levels := [2]float64{floats.Sum(values[:points/2]), floats.Sum(values[points/2:])}
		if k > 0 {
			swing[0], swing[1] = sign*(levels[0]-last[0]), sign*(levels[1]-last[1])
		}
		last, sign = levels, -sign
	}
	return swings
}

// eachMean visits the mean of the vectors within reach of each, and its squared
// length. They are first scaled, in place, to length 1, so that no jolt outweighs
// the rest and that square is the share of their power which they have in common.
// Vectors that are zero or not finite do not count.
func eachMean(vectors [][]float64, visit func(k int, mean []float64, common float64)) {
	weights := make([]float64, len(vectors))
	for k, v := range vectors {
		if size := floats.Norm(v, 2); size > 1e-300 && !series.Missing(size) {
			weights[k] = 1
			floats.Scale(1/size, v)
		} else {
			clear(v)
		}
	}
	sum, mean, count := make([]float64, len(vectors[0])), make([]float64, len(vectors[0])), 0.0
	first, end := 0, 0
	for k := range vectors {
		// At the ends the window slides inwards, so as to stay whole.
		for ; end < min(len(vectors), max(k, reach)+reach+1); end++ {
			floats.Add(sum, vectors[end])
			count += weights[end]
		}
		for ; first < end-2*reach-1; first++ {
			floats.Sub(sum, vectors[first])
			count -= weights[first]
		}
		floats.ScaleTo(mean, 1/max(1, count), sum)
		visit(k, mean, floats.Dot(mean, mean))
	}
}

// fundamentalShare is the first harmonic's share of a wave's power, given the coefficients of its slope.
func fundamentalShare(slope []float64) float64 {
	var powers [harmonics]float64
	for h := range powers {
		powers[h] = (slope[2*h]*slope[2*h] + slope[2*h+1]*slope[2*h+1]) / float64((h+1)*(h+1))
	}
	return powers[0] / floats.Sum(powers[:])
}

// skewness is that of the curve with these coefficients, without its sign.
func skewness(coefficients []float64) float64 {
	var curve [points]float64
	for h, size := range coefficients {
		floats.AddScaled(curve[:], size, basis[h][:])
	}
	var squares, cubes float64
	for _, v := range curve {
		squares, cubes = squares+v*v, cubes+v*v*v
	}
	return math.Abs(cubes) / squares * math.Sqrt(points/squares)
}

func table(rows, columns int) [][]float64 {
	cells, t := make([]float64, rows*columns), make([][]float64, rows)
	for i := range t {
		t[i] = cells[i*columns : (i+1)*columns]
	}
	return t
}
