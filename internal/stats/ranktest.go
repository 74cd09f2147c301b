package stats

import (
	"errors"
	"math"
	"slices"

	"reproduce/internal/lists"

	"gonum.org/v1/gonum/floats"
)

// The largest samples that get an exact p-value, as in SciPy.
const (
	exactSmallerGroup = 8
	exactPairs        = 50
	exactTiedPairs    = 13
)

// MannWhitney compares two independent samples by rank. P is exact when there
// are no ties and a group has at most 8 values; otherwise it is normal, with
// corrections for ties and continuity. Estimate is the median of all
// a[i] − b[j] (Hodges–Lehmann). Its interval ignores ties, which only widens it.
func MannWhitney(a, b []float64, alpha float64) (Result, error) {
	if err := checkGroups(alpha, 2, a, b); err != nil {
		return Result{}, err
	}
	all := slices.Concat(a, b)
	if allEqual(all) {
		return Result{}, errAllEqual
	}
	ranks, ties := rank(all)
	na, pairs := float64(len(a)), float64(len(a))*float64(len(b))
	u := floats.Sum(ranks[:len(a)]) - na*(na+1)/2
	r := Result{
		Test: MannWhitneyName, Level: 1 - alpha,
		P: rankSumTail(len(a), len(b), ties).twoSided(u, pairs), Statistic: u,
		EffectSize: 2*u/pairs - 1, EffectName: "rank-biserial r",
		N: []int{len(a), len(b)},
	}
	r.Estimate, r.Low, r.High = crossDifferences(a, b).hodgesLehmann(rankSumTail(len(a), len(b), 0), alpha)
	return r, nil
}

func rankSumTail(na, nb int, ties float64) lowerTail {
	small, large := min(na, nb), max(na, nb)
	if ties > 0 || small > exactSmallerGroup {
		n, pairs := float64(na+nb), float64(na)*float64(nb)
		return normalTail(pairs/2, pairs/12*(n+1-ties/(n*(n-1))), 0.5)
	}
	// U's generating function is Π (1 − q^(large+i)) / (1 − q^i) for i = 1…small.
	ways := make([]float64, small*large+1)
	ways[0] = 1
	for i := 1; i <= small; i++ {
		for u := len(ways) - 1; u >= large+i; u-- {
			ways[u] -= ways[u-large-i]
		}
		for u := i; u < len(ways); u++ {
			ways[u] += ways[u-i]
		}
	}
	return countedTail(ways, 1)
}

// crossDifferences is every a[i] − b[j].
func crossDifferences(a, b []float64) pairwise {
	a, b = sorted(a), sorted(b)
	return pairwise{len(a) * len(b), func(v float64) int {
		count, j := 0, 0
		for _, x := range a {
			for j < len(b) && x-b[j] > v {
				j++
			}
			count += len(b) - j
		}
		return count
	}}
}

// Wilcoxon tests a[i] − b[i] by signed rank, leaving out zero differences.
// P is exact for up to 50 pairs, or 13 when there are ties or zeros; otherwise
// it is normal, corrected for ties. Statistic is the sum of the positive ranks.
// Estimate is the median of the differences' pairwise means (Hodges–Lehmann).
// It and its interval keep the zeros, which are evidence of a small shift.
func Wilcoxon(a, b []float64, alpha float64) (Result, error) {
	if err := checkMatched(alpha, 2, a, b); err != nil {
		return Result{}, err
	}
	all := differences(a, b)
	nonzero := slices.DeleteFunc(slices.Clone(all), func(d float64) bool { return d == 0 })
	if len(nonzero) == 0 {
		return Result{}, errors.New("every subject's two values are equal, so there are no differences to rank")
	}
	sizes := lists.Map(nonzero, math.Abs)
	ranks, ties := rank(sizes)
	positive, total := 0.0, floats.Sum(ranks)
	for i, d := range nonzero {
		if d > 0 {
			positive += ranks[i]
		}
	}
	exactUpTo := exactPairs
	if ties > 0 || len(nonzero) < len(all) {
		exactUpTo = exactTiedPairs
	}
	r := Result{
		Test: WilcoxonName, Level: 1 - alpha,
		P: signedRankTail(ranks, len(all) <= exactUpTo).twoSided(positive, total), Statistic: positive,
		EffectSize: 2*positive/total - 1, EffectName: "rank-biserial r",
		N: []int{len(all)},
	}
	untied := floats.Span(make([]float64, len(all)), 1, float64(len(all)))
	r.Estimate, r.Low, r.High = walshAverages(all).hodgesLehmann(signedRankTail(untied, len(all) <= exactPairs), alpha)
	return r, nil
}

// signedRankTail is the distribution of a sum that takes each rank with probability ½.
func signedRankTail(ranks []float64, exact bool) lowerTail {
	total := floats.Sum(ranks)
	if !exact {
		return normalTail(total/2, floats.Dot(ranks, ranks)/4, 0)
	}
	ways := make([]float64, int(2*total)+1) // in half ranks, for ties
	ways[0] = 1
	for _, r := range ranks {
		step := int(2 * r)
		for s := len(ways) - 1; s >= step; s-- {
			ways[s] += ways[s-step]
		}
	}
	return countedTail(ways, 0.5)
}

// walshAverages is every (d[i] + d[j])/2 with i ≤ j.
func walshAverages(d []float64) pairwise {
	d = sorted(d)
	return pairwise{len(d) * (len(d) + 1) / 2, func(v float64) int {
		count, j := 0, len(d)-1
		for i := 0; i <= j; i++ {
			for j >= i && (d[i]+d[j])/2 > v {
				j--
			}
			count += j - i + 1
		}
		return count
	}}
}
