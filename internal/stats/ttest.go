package stats

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// contrast is an estimate whose error, divided by se, follows Student's t.
type contrast struct {
	estimate, se, df float64
	weight           float64 // a subject's variance over the estimate's, were all variances equal
	effect           float64
	effectName       string
	n                []int
}

// Student compares two independent means, assuming equal variances.
// The effect size is Hedges' g.
func Student(a, b []float64, alpha float64) (Result, error) {
	if err := checkUnpaired(a, b, alpha); err != nil {
		return Result{}, err
	}
	return pooled(moments(a), moments(b)).test(StudentName, alpha), nil
}

// Welch compares two independent means, whatever their variances.
// The effect size is Hedges' g*, which divides by the root mean of the two variances.
func Welch(a, b []float64, alpha float64) (Result, error) {
	if err := checkUnpaired(a, b, alpha); err != nil {
		return Result{}, err
	}
	return unpooled(moments(a), moments(b)).test(WelchName, alpha), nil
}

// Paired tests the mean of a[i] − b[i]. The effect size is Cohen's dz.
func Paired(a, b []float64, alpha float64) (Result, error) {
	c, err := paired(a, b, alpha)
	if err != nil {
		return Result{}, err
	}
	return c.test(PairedName, alpha), nil
}

// OneSample estimates mean(x) − mu. The effect size is Cohen's d.
func OneSample(x []float64, mu, alpha float64) (Result, error) {
	if err := checkMatched(alpha, 2, x); err != nil {
		return Result{}, err
	}
	if err := checkValues([]float64{mu}); err != nil {
		return Result{}, err
	}
	s := moments(x)
	if negligible(s.SD, x) {
		return Result{}, errNoSpread
	}
	s.Mean -= mu
	return single(s, "Cohen's d").test(OneSampleName, alpha), nil
}

// Equivalence turns a t-test of a difference into two one-sided tests of whether
// it lies within ±margin. P is the larger of the two, and is below alpha exactly
// when the 1 − 2α interval lies inside the margin. Statistic is positive inside it.
func Equivalence(difference Result, margin, alpha float64) (Result, error) {
	if !(margin > 0 && margin <= largest) {
		return Result{}, fmt.Errorf("the equivalence margin must be a positive number, not %g", margin)
	}
	r := difference
	switch r.Test {
	case WelchName:
		r.Test = EquivalenceName
	case PairedName:
		r.Test = EquivalencePairedName
	}
	reach := -studentsT(r.DF).Quantile(alpha) * r.SE
	r.Low, r.High, r.Level = r.Estimate-reach, r.Estimate+reach, 1-2*alpha
	r.Statistic = (margin - math.Abs(r.Estimate)) / r.SE
	r.P = studentsT(r.DF).Survival(r.Statistic)
	return r, nil
}

func checkUnpaired(a, b []float64, alpha float64) error {
	if err := checkGroups(alpha, 2, a, b); err != nil {
		return err
	}
	if negligible(moments(a).SD+moments(b).SD, a, b) {
		return errNoSpread
	}
	return nil
}

func pooledSD(a, b Summary) float64 {
	return math.Sqrt((a.sumOfSquares() + b.sumOfSquares()) / float64(a.N+b.N-2))
}

func pairWeight(a, b Summary) float64 { return float64(a.N) * float64(b.N) / float64(a.N+b.N) }

func pooled(a, b Summary) contrast {
	difference, sd, df := a.Mean-b.Mean, pooledSD(a, b), float64(a.N+b.N-2)
	return contrast{
		estimate: difference, se: sd * math.Sqrt(1/float64(a.N)+1/float64(b.N)), df: df,
		effect: hedges(df) * difference / sd, effectName: "Hedges' g",
		n: []int{a.N, b.N}, weight: pairWeight(a, b),
	}
}

func unpooled(a, b Summary) contrast {
	difference, va, vb := a.Mean-b.Mean, a.SD*a.SD, b.SD*b.SD
	ea, eb := va/float64(a.N), vb/float64(b.N)
	return contrast{
		estimate: difference, se: math.Sqrt(ea + eb), df: satterthwaite(ea, eb, a.N, b.N),
		effect: hedges(satterthwaite(va, vb, a.N, b.N)) * difference / math.Sqrt((va+vb)/2), effectName: "Hedges' g*",
		n: []int{a.N, b.N}, weight: pairWeight(a, b),
	}
}

func paired(a, b []float64, alpha float64) (contrast, error) {
	if err := checkMatched(alpha, 2, a, b); err != nil {
		return contrast{}, err
	}
	s := moments(differences(a, b))
	if negligible(s.SD, a, b) {
		return contrast{}, errSameDifference
	}
	return single(s, "Cohen's dz"), nil
}

func single(s Summary, effectName string) contrast {
	return contrast{
		estimate: s.Mean, se: s.SD / math.Sqrt(float64(s.N)), df: float64(s.N - 1),
		effect: s.Mean / s.SD, effectName: effectName,
		n: []int{s.N}, weight: float64(s.N),
	}
}

// satterthwaite is the degrees of freedom of va + vb, estimated from na and nb values.
func satterthwaite(va, vb float64, na, nb int) float64 {
	share := va / (va + vb)
	return 1 / (share*share/float64(na-1) + (1-share)*(1-share)/float64(nb-1))
}

// hedges removes a standardised difference's small-sample bias: J = 1 − 3/(4·df − 1).
// One degree of freedom would give J = 0, so fewer than two count as two.
func hedges(df float64) float64 { return 1 - 3/(4*max(df, 2)-1) }

func studentsT(df float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: df} }

func twoSidedP(t, df float64) float64 { return 2 * studentsT(df).Survival(math.Abs(t)) }

func (c contrast) test(name string, alpha float64) Result {
	t := c.estimate / c.se
	reach := -studentsT(c.df).Quantile(alpha/2) * c.se
	return Result{
		Test:     name,
		Estimate: c.estimate, Low: c.estimate - reach, High: c.estimate + reach, Level: 1 - alpha,
		P: twoSidedP(t, c.df), Statistic: t, DF: c.df, SE: c.se, Weight: c.weight,
		EffectSize: c.effect, EffectName: c.effectName, N: c.n,
	}
}
