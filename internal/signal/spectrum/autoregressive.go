package spectrum

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// customaryHz is the sampling rate for which the field quotes a model's order and a trend's λ.
const customaryHz = 4.0

var errShortRuns = errors.New("the unbroken stretches are too short for an autoregressive model")

// autoregressive is the spectrum of a model fitted to the valid runs, by Burg's method.
func (t *transformer) autoregressive(values []float64, rateHz float64, s Settings) (Density, error) {
	x := series.Signal{RateHz: rateHz, Values: values}
	if x.RateHz > customaryHz {
		gaps := dsp.Lost(x, nil)
		x = dsp.Resample(dsp.Bridge(x, nil), customaryHz)
		x.Blank(gaps)
	}
	residuals, sd := withoutLine(x.Values, s.Detrend == "linear")
	covariance := make([]float64, modelLags)
	if sd > 0 {
		model := burg(residuals, s.Order, ditherShare*sd, rand.New(rand.NewPCG(1, 2)))
		if len(model.filter) <= s.Order {
			return Density{}, fmt.Errorf("%w of order %d", errShortRuns, s.Order)
		}
		for lag := copy(covariance, model.covariance); lag < modelLags; lag++ {
			for k := 1; k <= s.Order; k++ {
				covariance[lag] -= model.filter[k] * covariance[lag-k]
			}
		}
	}
	return t.ofCovariance(covariance, x), nil
}

const modelLags = 1 << 13

// ofCovariance transforms an autocovariance under a Gaussian taper, which blurs
// by 0.0004 Hz. σ²/|A(f)|² on a grid would miss or inflate the needle that a
// steady rhythm gives, and this keeps its area.
func (t *transformer) ofCovariance(covariance []float64, x series.Signal) Density {
	const taperSDs = 5
	n := 2 * len(covariance)
	even := t.zeroed(n)
	for lag, value := range covariance {
		z := taperSDs * float64(lag) / float64(len(covariance))
		even[lag] = value * math.Exp(-z*z/2)
		even[(n-lag)%n] = even[lag]
	}
	d := Density{StepHz: x.RateHz / float64(n), LongestS: x.DurationS()}
	for _, c := range t.transform() {
		d.MS2PerHz = append(d.MS2PerHz, max(0, 2*real(c)/x.RateHz))
	}
	return d
}

// withoutLine takes the mean, or the straight line, from the values other than NaN, and gives the SD that is left.
func withoutLine(x []float64, sloped bool) (residuals []float64, sd float64) {
	var positions, valid []float64
	for i, value := range x {
		if !math.IsNaN(value) {
			positions, valid = append(positions, float64(i)), append(valid, value)
		}
	}
	offset, slope := stat.Mean(valid, nil), 0.0
	if sloped {
		offset, slope = stat.LinearRegression(positions, valid, nil, false)
	}
	residuals = slices.Clone(x)
	for i, at := range positions {
		valid[i] -= offset + slope*at
		residuals[int(at)] = valid[i]
	}
	return residuals, stat.StdDev(valid, nil)
}
