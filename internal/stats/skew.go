package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Skew is the skewness G1 of the values about their own groups' means. It is bad
// if it is beyond ±1, and further from 0 than 99% of normal samples of that size are.
func Skew(groups ...[]float64) (skewness float64, bad bool) {
	var residuals []float64
	for _, group := range groups {
		residuals = append(residuals, centred(group)...)
	}
	n := float64(len(residuals))
	if n < 4 || negligible(moments(residuals).SD, groups...) {
		return 0, false
	}
	const z99 = 2.576
	skewness = stat.Skew(residuals, nil)
	return skewness, math.Abs(skewness) > max(1, z99*math.Sqrt(6*n*(n-1)/((n-2)*(n+1)*(n+3))))
}
