package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Pearson is the linear correlation of a and b, with Fisher's z interval.
func Pearson(a, b []float64, alpha float64) (Result, error) {
	if err := checkCorrelation(a, b, alpha); err != nil {
		return Result{}, err
	}
	r := correlation(PearsonName, "r", a, b, alpha)
	r.Low, r.High = fisherInterval(r.Estimate, square(r.SE), alpha)
	return r, nil
}

// Spearman is the correlation of the ranks of a and b. The interval is
// Fisher's, with Bonett and Wright's variance (1 + ρ²/2)/(n − 3).
func Spearman(a, b []float64, alpha float64) (Result, error) {
	if err := checkCorrelation(a, b, alpha); err != nil {
		return Result{}, err
	}
	ranksA, _ := rank(a)
	ranksB, _ := rank(b)
	r := correlation(SpearmanName, "ρ", ranksA, ranksB, alpha)
	n, rho := float64(len(a)), r.Estimate
	r.SE *= math.Sqrt(1 + rho*rho/2)

	// The approximations call a perfect order certain, though 4 subjects fall
	// into one by chance once in 12. Count the orders instead, and centre the
	// interval halfway to the next ρ that n subjects can give.
	nearlyPerfect := 1 - 6/(n*(n*n-1))
	if math.Abs(rho) > nearlyPerfect {
		r.P = min(1, 2*max(chanceOfOrder(a), chanceOfOrder(b)))
		if r.P >= alpha {
			r.Low, r.High = -1, 1
			return r, nil
		}
		rho = math.Copysign(nearlyPerfect, rho)
	}
	low, high := fisherInterval(rho, (1+rho*rho/2)/(n-3), alpha)
	r.Low, r.High = min(low, r.Estimate), max(high, r.Estimate)
	return r, nil
}

func checkCorrelation(a, b []float64, alpha float64) error {
	if err := checkMatched(alpha, 4, a, b); err != nil {
		return err
	}
	if negligible(moments(a).SD, a) || negligible(moments(b).SD, b) {
		return errNoSpread
	}
	return nil
}

// correlation tests r by t = r·√(df/(1 − r²)), and leaves the interval unset.
func correlation(name, symbol string, a, b []float64, alpha float64) Result {
	r, df := max(-1, min(1, stat.Correlation(a, b, nil))), float64(len(a)-2)
	return Result{
		Test: name, Estimate: r, Level: 1 - alpha,
		P: twoSidedP(r*math.Sqrt(df/((1-r)*(1+r))), df), Statistic: r, DF: df,
		SE: 1 / math.Sqrt(df-1), Weight: df - 1,
		EffectSize: r, EffectName: symbol, N: []int{len(a)},
	}
}

func fisherInterval(r, variance, alpha float64) (low, high float64) {
	z, reach := math.Atanh(r), -distuv.UnitNormal.Quantile(alpha/2)*math.Sqrt(variance)
	return math.Tanh(z - reach), math.Tanh(z + reach)
}

// chanceOfOrder is the probability that a shuffle sorts x: Π t!/n! over runs of t equal values.
func chanceOfOrder(x []float64) float64 {
	x = sorted(x)
	chance, run := 1.0, 1.0
	for i := 1; i < len(x); i++ {
		run++
		if x[i] != x[i-1] {
			run = 1
		}
		chance *= run / float64(i+1)
	}
	return chance
}
