// Package complexity measures how irregular a series is, and how its fluctuation
// grows with scale. A series comes as its unbroken runs, and no template, mean
// or box reaches from one run into the next.
package complexity

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Templates counts the sequences of so many successive values.
func Templates(runs [][]float64, length int) (count int) {
	for _, run := range runs {
		count += max(0, len(run)-length+1)
	}
	return count
}

// Matches says how often each template of m values recurs, and how often the next value then matches too.
type Matches []tally

// Match compares all templates of m values. Values match when they differ by less than r > 0.
func Match(runs [][]float64, m int, r float64) Matches {
	var templates [][]float64
	for _, run := range runs {
		for i := 0; i+max(m, 1) <= len(run); i++ {
			templates = append(templates, run[i:min(i+m+1, len(run))])
		}
	}
	return neighbours(templates, m, r)
}

// SampleEntropy is −ln(A/B) (Richman and Moorman, 2000). Among the templates that
// have a next value, B pairs match, and A of them in that too. None is paired with itself.
func (m Matches) SampleEntropy() (float64, error) {
	var a, b float64
	for _, t := range m {
		if t.longer > 0 {
			a, b = a+float64(t.longer-1), b+float64(t.continued-1)
		}
	}
	if a == 0 {
		return 0, errors.New("no two sequences match, so the entropy is unbounded")
	}
	return math.Log(b / a), nil
}

// ApproximateEntropy is Φ(m) − Φ(m + 1) (Pincus, 1991), where Φ is the mean log
// share of the templates that match each one, itself among them.
func (m Matches) ApproximateEntropy() float64 {
	phi := func(count func(tally) int) float64 {
		var n, logs float64
		for _, t := range m {
			if count(t) > 0 {
				n, logs = n+1, logs+math.Log(float64(count(t)))
			}
		}
		return logs/n - math.Log(n)
	}
	return phi(func(t tally) int { return t.all }) - phi(func(t tally) int { return t.longer })
}

// CoarseGrained replaces each scale successive values by their mean (Costa et al., 2002).
func CoarseGrained(runs [][]float64, scale int) [][]float64 {
	coarse := make([][]float64, len(runs))
	for i, run := range runs {
		for values := range slices.Chunk(run[:len(run)-len(run)%scale], scale) {
			coarse[i] = append(coarse[i], stat.Mean(values, nil))
		}
	}
	return coarse
}
