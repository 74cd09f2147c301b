package stats

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"reproduce/internal/lists"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// ANOVA tests whether independent groups of equal variance share a mean.
// Estimate is ω², the share of the variance that lies between groups.
func ANOVA(groups [][]float64, alpha float64) (Result, error) {
	if err := checkSeveral(checkGroups, groups, alpha); err != nil {
		return Result{}, err
	}
	all := slices.Concat(groups...)
	grand := stat.Mean(all, nil)
	var between, within float64
	for _, g := range groups {
		s := moments(g)
		between += float64(s.N) * square(s.Mean-grand)
		within += s.sumOfSquares()
	}
	df, errorDF := float64(len(groups)-1), float64(len(all)-len(groups))
	if negligible(math.Sqrt(within/errorDF), all) {
		return Result{}, errNoSpread
	}
	ratio := fRatio{f: between / df / (within / errorDF), df: df, errorDF: errorDF, values: len(all), sphericity: 1}
	return ratio.test(ANOVAName, "ω²", sizes(groups), alpha), nil
}

// WelchANOVA is ANOVA for groups of any variance (Welch 1951).
func WelchANOVA(groups [][]float64, alpha float64) (Result, error) {
	if err := checkSeveral(checkGroups, groups, alpha); err != nil {
		return Result{}, err
	}
	var means, weights []float64
	values := 0
	for _, g := range groups {
		s := moments(g)
		if negligible(s.SD, g) {
			return Result{}, errors.New("the values of one group do not vary, so it has no spread to be weighted by")
		}
		means, weights = append(means, s.Mean), append(weights, float64(s.N)/square(s.SD))
		values += s.N
	}
	k, grand, total := float64(len(groups)), stat.Mean(means, weights), floats.Sum(weights)
	var between, imbalance float64
	for i, g := range groups {
		between += weights[i] * square(means[i]-grand)
		imbalance += square(1-weights[i]/total) / float64(len(g)-1) / (k*k - 1)
	}
	ratio := fRatio{
		f: between / (k - 1) / (1 + 2*(k-2)*imbalance), df: k - 1, errorDF: 1 / (3 * imbalance),
		values: values, sphericity: 1,
	}
	return ratio.test(WelchANOVAName, "ω²", sizes(groups), alpha), nil
}

// RepeatedANOVA tests whether conditions share a mean; conditions[c][i] is
// subject i in condition c. Both degrees of freedom carry Greenhouse and
// Geisser's correction. Estimate is partial ω².
func RepeatedANOVA(conditions [][]float64, alpha float64) (Result, error) {
	if err := checkSeveral(checkMatched, conditions, alpha); err != nil {
		return Result{}, err
	}
	k, n := float64(len(conditions)), len(conditions[0])
	subjectMeans := make([]float64, n)
	for _, c := range conditions {
		floats.AddScaled(subjectMeans, 1/k, c)
	}
	var between, within, crossProducts float64
	residuals := make([][]float64, len(conditions))
	for i, c := range conditions {
		own := differences(c, subjectMeans)
		between += float64(n) * square(stat.Mean(own, nil))
		residuals[i] = centred(own)
		within += floats.Dot(residuals[i], residuals[i])
	}
	df, errorDF := k-1, (k-1)*float64(n-1)
	if negligible(math.Sqrt(within/errorDF), conditions...) {
		return Result{}, errSameDifference
	}
	// ε = tr(S)² / ((k − 1)·tr(S²)), with S the residuals' covariance.
	for _, p := range residuals {
		for _, q := range residuals {
			crossProducts += square(floats.Dot(p, q))
		}
	}
	ratio := fRatio{
		f: between / df / (within / errorDF), df: df, errorDF: errorDF,
		values: n * len(conditions), sphericity: square(within) / (df * crossProducts),
	}
	return ratio.test(RepeatedANOVAName, "partial ω²", []int{n}, alpha), nil
}

// KruskalWallis compares independent groups by rank, corrected for ties.
// Estimate is rank η² = (H − k + 1)/(N − k).
func KruskalWallis(groups [][]float64, alpha float64) (Result, error) {
	if err := checkSeveral(checkGroups, groups, alpha); err != nil {
		return Result{}, err
	}
	all := slices.Concat(groups...)
	if allEqual(all) {
		return Result{}, errAllEqual
	}
	ranks, _ := rank(all)
	overall := moments(ranks)
	between := 0.0
	for _, g := range groups {
		between += float64(len(g)) * square(stat.Mean(ranks[:len(g)], nil)-overall.Mean)
		ranks = ranks[len(g):]
	}
	h := chiSquare{x: between / square(overall.SD), df: float64(len(groups) - 1), top: float64(len(all) - 1)}
	return h.test(KruskalWallisName, "rank η²", sizes(groups), alpha), nil
}

// Friedman compares conditions by their ranks within each subject, corrected for
// ties. Estimate is Kendall's W less its chance level: (n·W − 1)/(n − 1).
func Friedman(conditions [][]float64, alpha float64) (Result, error) {
	if err := checkSeveral(checkMatched, conditions, alpha); err != nil {
		return Result{}, err
	}
	n, df := len(conditions[0]), float64(len(conditions)-1)
	row, sums := make([]float64, len(conditions)), make([]float64, len(conditions))
	spread := 0.0
	for subject := range n {
		for i, c := range conditions {
			row[i] = c[subject]
		}
		ranks, _ := rank(row)
		ranks = centred(ranks)
		floats.Add(sums, ranks)
		spread += floats.Dot(ranks, ranks)
	}
	if spread == 0 {
		return Result{}, errors.New("every subject has the same value in all conditions, so they cannot be ranked")
	}
	q := chiSquare{x: df * floats.Dot(sums, sums) / spread, df: df, top: float64(n) * df}
	return q.test(FriedmanName, "chance-corrected Kendall's W", []int{n}, alpha), nil
}

func checkSeveral(check func(float64, int, ...[]float64) error, samples [][]float64, alpha float64) error {
	if len(samples) < 2 {
		return fmt.Errorf("the test needs at least 2 groups or conditions, not %d", len(samples))
	}
	return check(alpha, 2, samples...)
}

func sizes(groups [][]float64) []int {
	return lists.Map(groups, func(g []float64) int { return len(g) })
}

func square(x float64) float64 { return x * x }

// fRatio is an F statistic on `values` values, before the sphericity correction.
type fRatio struct {
	f, df, errorDF, sphericity float64
	values                     int
}

// test takes ω² as λ/(λ + N), where the noncentrality λ is estimated by df·(F − 1).
func (r fRatio) test(name, effectName string, n []int, alpha float64) Result {
	df, errorDF, values := r.df*r.sphericity, r.errorDF*r.sphericity, float64(r.values)
	lambda := max(0, r.df*(r.f-1))
	effect := lambda / (lambda + values)
	low, high := effectInterval(effect, alpha, func(share float64) float64 {
		return noncentralF(r.f, df, errorDF, r.sphericity*values*share/(1-share))
	})
	return Result{
		Test: name, Estimate: effect, Low: low, High: high, Level: 1 - alpha,
		P: mathext.RegIncBeta(errorDF/2, df/2, errorDF/(errorDF+df*r.f)), Statistic: r.f, DF: df, ErrorDF: errorDF, Epsilon: r.sphericity,
		EffectSize: effect, EffectName: effectName, N: n,
	}
}

// chiSquare is a rank statistic x, which is df on average by chance and at most top.
type chiSquare struct{ x, df, top float64 }

// test takes the effect as the share of the way from df to top.
func (c chiSquare) test(name, effectName string, n []int, alpha float64) Result {
	effect := max(0, min(1, (c.x-c.df)/(c.top-c.df)))
	low, high := effectInterval(effect, alpha, func(share float64) float64 {
		return noncentralChiSquare(c.x, c.df, share*(c.top-c.df))
	})
	return Result{
		Test: name, Estimate: effect, Low: low, High: high, Level: 1 - alpha,
		P: distuv.ChiSquared{K: c.df}.Survival(c.x), Statistic: c.x, DF: c.df,
		EffectSize: effect, EffectName: effectName, N: n,
	}
}
