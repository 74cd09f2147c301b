package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

const (
	// fitS is long enough to part a pulse from a step 5 bpm away, and short enough to follow a change of gait.
	fitS = 24.0
	// Tissue and blood lag the limb by up to a quarter of a second.
	lags, lagS = 4, 1 / (2 * highHz)
	// ridge, a share of the regressors' mean power, keeps the accelerometer's noise from being fitted to the pulse.
	ridge = 0.01
)

// Cancel returns the pulse less the part that follows from the acceleration.
// Each axis passes through a short filter, fitted by least squares in
// overlapping Hann windows. Any fit takes a little of the pulse with it, so
// the wave is left alone in the clean spans and wherever the sensor is at rest.
func (s Sensor) Cancel(pulse series.Signal, bad, clean []series.Span) (_ series.Signal, changed bool) {
	disturbed := s.disturbed(pulse, clean)
	if len(disturbed) == 0 {
		return pulse, false
	}
	wave := inBand(pulse, bad)
	wave.Blank(dsp.Lost(pulse, bad))
	fitted, gate := zeros(wave), zeros(wave)
	const overlap, fadeS = 4, 0.5
	for fromS := wave.StartS - fitS + fitS/overlap; fromS < wave.EndS(); fromS += fitS / overlap {
		if series.Overlapping(disturbed, fromS, fromS+fitS) != "" {
			s.fit(wave.Between(fromS, fromS+fitS), fromS, 2.0/overlap, fitted.Between(fromS, fromS+fitS).Values)
		}
	}
	for _, span := range disturbed {
		floats.AddConst(1, gate.Between(span.FromS, span.ToS).Values)
	}
	floats.Mul(fitted.Values, dsp.Blur(gate, fadeS).Values)
	fitted = dsp.Resample(fitted, pulse.RateHz)
	pulse.Values = slices.Clone(pulse.Values)
	for i := range min(len(pulse.Values), len(fitted.Values)) {
		pulse.Values[i] -= dsp.At(fitted, pulse.TimeS(i))
	}
	return pulse, true
}

// disturbed is the time in which the sensor moved and the pulse was not clean.
func (s Sensor) disturbed(pulse series.Signal, clean []series.Span) (spans []series.Span) {
	fromS := pulse.StartS
	for _, next := range append(slices.Clone(clean), series.Span{FromS: pulse.EndS()}) {
		spans, fromS = append(spans, series.Clip(s.moving, fromS, next.FromS)...), next.ToS
	}
	return spans
}

// fit adds to sum a share of the windowed fit to one part of the wave. The window opens at fromS.
func (s Sensor) fit(part series.Signal, fromS, share float64, sum []float64) {
	if len(part.Values) == 0 {
		return
	}
	var columns [][]float64
	roots := make([]float64, len(part.Values)) // of the window's weights
	target := make([]float64, len(part.Values))
	for i, v := range part.Values {
		if !math.IsNaN(v) {
			roots[i] = math.Sin(math.Pi * (part.TimeS(i) - fromS) / fitS)
			target[i] = roots[i] * v
		}
	}
	for _, axis := range s.axes {
		for lag := -lags; lag <= lags; lag++ {
			column := make([]float64, len(roots))
			for i, root := range roots {
				column[i] = root * dsp.At(axis, part.TimeS(i)+float64(lag)*lagS)
			}
			columns = append(columns, column)
		}
	}
	n := len(columns)
	normal, moments := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for j, column := range columns {
		moments.SetVec(j, floats.Dot(column, target))
		for k := j; k < n; k++ {
			normal.SetSym(j, k, floats.Dot(column, columns[k]))
		}
	}
	penalty := ridge * normal.Trace() / float64(n)
	for j := range n {
		normal.SetSym(j, j, normal.At(j, j)+penalty)
	}
	var factor mat.Cholesky
	var gains mat.VecDense
	if !factor.Factorize(normal) || factor.SolveVecTo(&gains, moments) != nil {
		return
	}
	for j, column := range columns {
		floats.Mul(column, roots)
		floats.AddScaled(sum, share*gains.AtVec(j), column)
	}
}
