// Package dsp resamples and filters evenly sampled signals without delaying
// them. Every function returns new storage, and all but Bridge expect no NaN.
package dsp

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/signal/series"
)

// The kernel is a Kaiser-windowed sinc. In units of the slower of the two
// rates it is flat up to 0.4 and at least 80 dB down from 0.6.
const (
	kernelHalfWidth = 14 // samples of the slower rate
	kernelBeta      = 8.5
	kernelPhases    = 128 // tabulated offsets in each sample of the slower rate
)

// Resample returns s at rateHz, with the same start and, to within a sample,
// the same duration. Frequencies below 0.4 of the slower rate are kept whole.
func Resample(s series.Signal, rateHz float64) series.Signal {
	return resampleFrom(s, rateHz, s.StartS)
}

// OnGrid resamples s onto the multiples of 1/series.GridHz that it spans.
func OnGrid(s series.Signal) series.Signal {
	const roundingSlack = 1e-6 // samples
	first := int64(math.Ceil(s.StartS*series.GridHz - roundingSlack))
	return resampleFrom(s, series.GridHz, float64(first)/series.GridHz)
}

func resampleFrom(s series.Signal, rateHz, startS float64) series.Signal {
	out := series.Signal{RateHz: rateHz, StartS: startS}
	count := math.Ceil((s.EndS()-startS)*rateHz - 1e-6)
	if len(s.Values) == 0 || !(count > 0) {
		return out
	}
	if rateHz == s.RateHz && startS == s.StartS {
		out.Values = slices.Clone(s.Values)
		return out
	}
	step, offset := s.RateHz/rateHz, max(0, (startS-s.StartS)*s.RateHz)
	k := interpolator()
	if step > 1 {
		k = newKernel(step)
	}
	edge := make([]float64, 2*k.half)
	out.Values = make([]float64, int(count))
	for i := range out.Values {
		position := offset + float64(i)*step
		first := int(position) - k.half + 1
		window := edge
		if first >= 0 && first+len(edge) <= len(s.Values) {
			window = s.Values[first : first+len(edge)]
		} else {
			for j := range edge {
				edge[j] = continued(s.Values, first+j)
			}
		}
		out.Values[i] = k.apply(window, position-float64(int(position)))
	}
	return out
}

// continued extends x by point reflection, which keeps its slope at the ends.
func continued(x []float64, i int) float64 {
	last := len(x) - 1
	switch {
	case i < 0:
		return 2*x[0] - x[min(-i, last)]
	case i > last:
		return 2*x[last] - x[max(2*last-i, 0)]
	}
	return x[i]
}

// kernel holds a row of weights for each tabulated offset, made on first use.
type kernel struct {
	stretch float64 // input samples in one sample of the slower rate
	half    int
	rows    [][]float64
}

func newKernel(stretch float64) kernel {
	phases := int(math.Ceil(kernelPhases / stretch))
	return kernel{stretch, int(math.Ceil(kernelHalfWidth * stretch)), make([][]float64, phases+1)}
}

// interpolator serves every change to a faster rate. Its rows cost more than
// a short signal does, so they are all made once and then only read.
var interpolator = sync.OnceValue(func() kernel {
	k := newKernel(1)
	for phase := range k.rows {
		k.row(phase)
	}
	return k
})

// apply gives the value that lies a fraction of a sample after window[half-1].
func (k kernel) apply(window []float64, fraction float64) float64 {
	position := float64(fraction * float64(len(k.rows)-1)) // rounded here, so that no processor fuses it below
	phase := int(position)
	value := dot(window, k.row(phase))
	if between := position - float64(phase); between > 0 {
		value += between * (dot(window, k.row(phase+1)) - value)
	}
	return value
}

func (k kernel) row(phase int) []float64 {
	if k.rows[phase] != nil {
		return k.rows[phase]
	}
	row := make([]float64, 2*k.half)
	centre := float64(k.half-1) + float64(phase)/float64(len(k.rows)-1)
	sum := 0.0
	for j := range row {
		row[j] = windowedSinc((float64(j) - centre) / k.stretch)
		sum += row[j]
	}
	floats.Scale(1/sum, row)
	k.rows[phase] = row
	return row
}

// dot sums in an order that depends on neither the machine nor the slices'
// alignment, unlike the assembly behind floats.Dot.
func dot(x, y []float64) float64 {
	var a, b, c, d float64
	i, y := 0, y[:len(x)]
	for ; i < len(x)-3; i += 4 {
		a += x[i] * y[i]
		b += x[i+1] * y[i+1]
		c += x[i+2] * y[i+2]
		d += x[i+3] * y[i+3]
	}
	for ; i < len(x); i++ {
		a += x[i] * y[i]
	}
	return (a + b) + (c + d)
}

func windowedSinc(t float64) float64 {
	u := t / kernelHalfWidth
	if math.Abs(u) >= 1 {
		return 0
	}
	window := besselI0(kernelBeta * math.Sqrt(1-u*u))
	if t == 0 {
		return window
	}
	return window * math.Sin(math.Pi*t) / (math.Pi * t)
}

// besselI0 sums the series Σ ((x/2)^k / k!)².
func besselI0(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-12*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}
