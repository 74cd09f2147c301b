package stats

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

// Plan is a t-test yet to be run.
type Plan struct {
	Effect, SD float64 // the true difference, and the SD within a group or of the paired differences
	TwoGroups  bool
	Margin     float64 // above 0 for a test of equivalence
	Alpha      float64 // two-sided, or of each one-sided test of equivalence
}

// MostSubjects is where the search for a sample size ends.
const MostSubjects = 1_000_000

// Subjects is the least number, in each group, that gives the power. ok is false if MostSubjects do not.
func (p Plan) Subjects(power float64) (n int, ok bool) {
	n = sort.Search(MostSubjects+1, func(n int) bool { return n >= 2 && p.Power(n) >= power })
	return n, n <= MostSubjects
}

// Power is the chance that n subjects, in each group, give an interval wholly on
// the effect's side of zero, or within the margin. It is the normal probability
// for a given sample SD, averaged over that SD's distribution.
func (p Plan) Power(n int) float64 {
	se, df := p.SD/math.Sqrt(float64(n)), float64(n-1)
	if p.TwoGroups {
		se, df = se*math.Sqrt2, 2*df
	}
	return Precision{se, df}.Power(p.Effect, p.Margin, p.Alpha)
}

// Precision is the standard error of an estimate, with its degrees of freedom.
type Precision struct{ SE, DF float64 }

// PrecisionOf is that of a t interval.
func PrecisionOf(low, high, level, df float64) Precision {
	return Precision{(low - high) / 2 / studentsT(df).Quantile((1-level)/2), df}
}

// Detectable is the effect that is found with the power.
func (p Precision) Detectable(power, alpha float64) float64 {
	low, high := 0.0, 1e4*p.SE
	for range 50 {
		if middle := (low + high) / 2; p.Power(middle, 0, alpha) < power {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// Power is Plan.Power at this precision.
func (p Precision) Power(effect, margin, alpha float64) float64 {
	effect, margin = math.Abs(effect)/p.SE, margin/p.SE
	df, tail := p.DF, alpha/2
	if margin > 0 {
		tail = alpha
	}
	critical, normal := -studentsT(df).Quantile(tail), distuv.UnitNormal
	const spreads, nodes = 9, 96
	from, to := max(0, 1-spreads/math.Sqrt(2*df)), 1+spreads/math.Sqrt(2*df)
	if margin > 0 {
		to = max(from, min(to, margin/critical)) // a wider interval cannot fit
	}
	return quad.Fixed(func(s float64) float64 { // s is the sample SD over the true one
		chance := normal.CDF(effect - critical*s)
		if margin > 0 {
			chance = normal.CDF(margin-effect-critical*s) - normal.CDF(-margin-effect+critical*s)
		}
		return chance * 2 * df * s * distuv.ChiSquared{K: df}.Prob(df*s*s)
	}, from, to, nodes, nil, 0)
}

// CorrelationSubjects is how many subjects detect a correlation r with the power, by Fisher's z.
func CorrelationSubjects(r, alpha, power float64) int {
	normal := distuv.UnitNormal
	return int(math.Ceil(3 + square((normal.Quantile(power)-normal.Quantile(alpha/2))/math.Atanh(r))))
}

// ShareInterval is Clopper and Pearson's exact interval for k of n.
func ShareInterval(k, n int, alpha float64) (low, high float64) {
	if high = 1; k > 0 {
		low = distuv.Beta{Alpha: float64(k), Beta: float64(n - k + 1)}.Quantile(alpha / 2)
	}
	if k < n {
		high = distuv.Beta{Alpha: float64(k + 1), Beta: float64(n - k)}.Quantile(1 - alpha/2)
	}
	return low, high
}
