package stats

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// ascending lists the indices of x from its smallest value to its largest.
func ascending(x []float64) []int {
	order := make([]int, len(x))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
	return order
}

// rank numbers the values from 1; equal values share their mean rank.
// ties is Σ(t³ − t) over each run of t equal values.
func rank(x []float64) (ranks []float64, ties float64) {
	order := ascending(x)
	ranks = make([]float64, len(x))
	for from, to := 0, 0; from < len(x); from = to {
		for to < len(x) && x[order[to]] == x[order[from]] {
			to++
		}
		for _, i := range order[from:to] {
			ranks[i] = float64(from+to+1) / 2
		}
		t := float64(to - from)
		ties += t*t*t - t
	}
	return ranks, ties
}

func allEqual(x []float64) bool { return slices.Min(x) == slices.Max(x) }

// lowerTail is P(S ≤ s) for a rank statistic S when there is no effect.
type lowerTail func(s float64) float64

// countedTail is exact: ways[i] arrangements give the statistic i·step.
func countedTail(ways []float64, step float64) lowerTail {
	total := floats.Sum(ways)
	upTo := floats.CumSum(make([]float64, len(ways)), ways)
	return func(s float64) float64 { return upTo[int(s/step)] / total }
}

func normalTail(mean, variance, continuity float64) lowerTail {
	return func(s float64) float64 {
		return distuv.UnitNormal.CDF((s + continuity - mean) / math.Sqrt(variance))
	}
}

// twoSided is the p-value of s, whose distribution is symmetric from 0 to top.
func (tail lowerTail) twoSided(s, top float64) float64 { return min(1, 2*tail(min(s, top-s))) }

// pairwise is a set of differences or means of pairs, too many to list.
type pairwise struct {
	size   int
	atMost func(v float64) int // how many are ≤ v
}

// hodgesLehmann is the set's median, and the interval of shifts that a rank
// test with this tail does not reject: from the k-th smallest to the k-th largest.
func (p pairwise) hodgesLehmann(tail lowerTail, alpha float64) (estimate, low, high float64) {
	estimate = (p.smallest((p.size+1)/2) + p.smallest(p.size/2+1)) / 2
	k := sort.Search(p.size/2, func(s int) bool { return tail(float64(s)) >= alpha/2 })
	if k == 0 {
		return estimate, math.Inf(-1), math.Inf(1)
	}
	return estimate, p.smallest(k), p.smallest(p.size + 1 - k)
}

// smallest finds the k-th smallest member, from 1, exactly. Floats of one sign
// are ordered as their bits are, so bisecting the bits takes 64 counts.
func (p pairwise) smallest(k int) float64 {
	value := func(key int64) float64 {
		if key < 0 {
			return -math.Float64frombits(uint64(-key))
		}
		return math.Float64frombits(uint64(key))
	}
	high := int64(math.Float64bits(math.MaxFloat64))
	low := -high
	for low < high {
		middle := low>>1 + high>>1 + low&high&1
		if p.atMost(value(middle)) >= k {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return value(low)
}
