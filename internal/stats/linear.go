package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// model is the span of a linear model's columns, as orthonormal vectors (Gram–Schmidt).
type model [][]float64

// with adds columns. One that the others already account for adds nothing.
func (m model) with(columns ...[]float64) model {
	const aliased = 1e-11
	m = slices.Clone(m)
	for _, column := range columns {
		rest := m.residuals(column)
		if size := floats.Norm(rest, 2); size > aliased*floats.Norm(column, 2) {
			floats.Scale(1/size, rest)
			m = append(m, rest)
		}
	}
	return m
}

// residuals is what least squares leaves of y. The second pass removes the first's rounding.
func (m model) residuals(y []float64) []float64 {
	rest := slices.Clone(y)
	for range 2 {
		for _, unit := range m {
			floats.AddScaled(rest, -floats.Dot(rest, unit), unit)
		}
	}
	return rest
}

// term tests a column's coefficient beside the model's own. ok is false if the model accounts for the column.
func (m model) term(column, y []float64) (c contrast, residualSD float64, ok bool) {
	full := m.with(column)
	if len(full) == len(m) {
		return c, 0, false
	}
	own := m.residuals(column)
	c.weight, c.df = floats.Dot(own, own), float64(len(y)-len(full))
	residualSD = floats.Norm(full.residuals(y), 2) / math.Sqrt(c.df)
	c.estimate, c.se = floats.Dot(own, m.residuals(y))/c.weight, residualSD/math.Sqrt(c.weight)
	return c, residualSD, true
}

func constant(n int, v float64) []float64 { return slices.Repeat([]float64{v}, n) }

func centred(x []float64) []float64 { return differences(x, constant(len(x), moments(x).Mean)) }

// stacked joins each group's columns end to end: groups[g][column][subject].
func stacked(groups ...[][]float64) [][]float64 {
	columns := make([][]float64, len(groups[0]))
	for _, group := range groups {
		for i := range columns {
			columns[i] = append(columns[i], group[i]...)
		}
	}
	return columns
}
