package spectrum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/series"
)

// cutoffHz is where the smoothness-priors filter, whose gain is g/(1 + g) with
// g = λ²(2 sin(ω/2))⁴, passes half the power.
func cutoffHz(lambda float64) float64 {
	return customaryHz / math.Pi * math.Asin(math.Pow((1+math.Sqrt2)/(lambda*lambda), 0.25)/2)
}

// DetrendedIntervals takes the period's smoothness-priors trend from a track's intervals, and keeps their mean.
func DetrendedIntervals(t series.Track, lambda float64) series.Intervals {
	v, trend := t.Intervals, trendOf(t.PeriodMS, lambda)
	if len(trend) == 0 || len(v.LengthMS) == 0 {
		return v
	}
	v.LengthMS = slices.Clone(v.LengthMS)
	for i, endS := range v.EndS {
		v.LengthMS[i] -= trend[min(t.PeriodMS.Index(endS-v.LengthMS[i]/2000), len(trend)-1)]
	}
	floats.AddConst(stat.Mean(t.Intervals.LengthMS, nil)-stat.Mean(v.LengthMS, nil), v.LengthMS)
	return v
}

func detrended(x series.Signal, lambda float64) series.Signal {
	x.Values = floats.SubTo(make([]float64, len(x.Values)), x.Values, trendOf(x, lambda))
	return x
}

// trendOf smooths each part between long gaps. In those gaps the trend keeps its nearest value.
func trendOf(x series.Signal, lambda float64) []float64 {
	// A second difference shrinks as the square of the rate, so this keeps the cut-off.
	lambda *= x.RateHz * x.RateHz / (customaryHz * customaryHz)
	trend, done := make([]float64, len(x.Values)), 0
	parts := splitAtLongGaps(x)
	for i, part := range parts {
		smooth, until := smoothed(x.Values[part.First:part.End], lambda), len(trend)
		if i+1 < len(parts) {
			until = (part.End + parts[i+1].First) / 2
		}
		for ; done < until; done++ {
			trend[done] = smooth[max(0, min(done-part.First, len(smooth)-1))]
		}
	}
	return trend
}

// smoothed is the z that minimises Σ(x − z)² + λ²Σ(second difference of z)²
// (Tarvainen et al., 2002), with the first sum over the values other than NaN. x[0] is not NaN.
func smoothed(x []float64, lambda float64) []float64 {
	const stride = 3
	n := len(x)
	normal := blas64.SymmetricBand{Uplo: blas.Upper, N: n, K: stride - 1, Stride: stride, Data: make([]float64, stride*n)}
	z := make([]float64, n)
	for i, value := range x {
		if !math.IsNaN(value) {
			normal.Data[stride*i], z[i] = 1, value-x[0]
		}
	}
	difference := [stride]float64{lambda, -2 * lambda, lambda}
	for i := range n - 2 {
		for row, a := range difference {
			for column, b := range difference[row:] {
				normal.Data[stride*(i+row)+column] += a * b
			}
		}
	}
	factor, _ := lapack64.Pbtrf(normal) // positive definite, as both ends are valid
	lapack64.Pbtrs(factor, blas64.General{Rows: n, Cols: 1, Stride: 1, Data: z})
	floats.AddConst(x[0], z)
	return z
}
