package stats

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// effectInterval finds the effect sizes from 0 to 1 under which the observed
// statistic lies in neither α/2 tail (Steiger 2004). cdf gives the probability
// of a statistic no larger than the observed one, and falls as the effect grows.
func effectInterval(estimate, alpha float64, cdf func(effect float64) float64) (low, high float64) {
	solve := func(target float64) float64 {
		if cdf(0) <= target {
			return 0
		}
		below, above := 0.0, 1.0
		for range 40 {
			if middle := (below + above) / 2; cdf(middle) > target {
				below = middle
			} else {
				above = middle
			}
		}
		if above == 1 {
			return 1
		}
		return below
	}
	return min(solve(1-alpha/2), estimate), max(solve(alpha/2), estimate)
}

// noncentralF is the distribution function of F with noncentrality lambda.
func noncentralF(f, df, errorDF, lambda float64) float64 {
	if f == 0 {
		return 0
	}
	if lambda > 1e7 {
		// The numerator is as good as constant, and only the denominator varies.
		return distuv.ChiSquared{K: errorDF}.Survival(errorDF * (lambda + df) / (df * f))
	}
	x := df * f / (df*f + errorDF)
	return poissonMixture(lambda/2, func(j float64) float64 { return mathext.RegIncBeta(df/2+j, errorDF/2, x) })
}

// noncentralChiSquare is the distribution function of χ² with noncentrality lambda.
func noncentralChiSquare(x, df, lambda float64) float64 {
	return poissonMixture(lambda/2, func(j float64) float64 { return mathext.GammaIncReg(df/2+j, x/2) })
}

// poissonMixture is the mean of term(j) over a Poisson variable j. The terms
// change no faster than the weights do, so four to a standard deviation suffice.
func poissonMixture(mean float64, term func(j float64) float64) float64 {
	poisson, sd := distuv.Poisson{Lambda: mean}, math.Sqrt(mean)
	var sum, weights float64
	for j := max(0, math.Floor(mean-8*sd)); j <= mean+8*sd+8; j += max(1, math.Floor(sd/4)) {
		weight := poisson.Prob(j)
		sum += weight * term(j)
		weights += weight
	}
	return sum / weights
}
