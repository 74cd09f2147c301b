package spectrum

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// A taper keeps slow power out of the faster bands, but it also chooses which seconds count, and
// leaving some out then changes the weight of the rest. So the even spectrum tapers nothing that was
// measured. The series is carried on past both ends by the model that fills its gaps, and only that is tapered.
const (
	runOnS    = 30 // over a cycle at the lower edge of LF
	evenDraws = 12
)

// even gives every valid sample of x the same weight.
func (t *transformer) even(x series.Signal, s Settings) (Density, error) {
	parts := worthUsing(splitAtLongGaps(x))
	if len(parts) == 0 {
		return Density{}, errTooShort
	}
	residuals, _ := withoutLine(x.Values, s.Detrend == "linear")
	runOn := int(runOnS * min(x.RateHz, series.GridHz))
	values := withRunOn(residuals, runOn)
	window := slices.Repeat([]float64{1}, len(values))
	for i := range runOn {
		window[i] = 0.5 - 0.5*math.Cos(math.Pi*(float64(i)+0.5)/float64(runOn))
		window[len(window)-1-i] = window[i]
	}
	windowPower := floats.Dot(window, window)

	// The periodogram is smoothed through its autocovariance: by 0.003 Hz in a short series, and less in a long one.
	const fewestLags, mostLags = 1 << 11, 1 << 15
	lags := max(fewestLags, min(1<<bits.Len(uint(len(values)/4)), mostLags))
	n := 2 * dsp.FastLength((len(values)+lags+1)/2)
	d, err := expected(values, evenDraws, func(filled []float64) Density {
		padded, d := t.zeroed(n), Density{MS2PerHz: make([]float64, n/2+1)}
		for i, value := range filled {
			padded[i] = window[i] * value
		}
		for k, c := range t.transform() {
			d.MS2PerHz[k] = (real(c)*real(c) + imag(c)*imag(c)) / (windowPower * float64(n))
		}
		return d
	})
	if err != nil {
		return Density{}, err
	}
	for k, power := range d.MS2PerHz {
		t.coefficients[k] = complex(power, 0)
	}
	d = t.ofCovariance(t.fft.Sequence(nil, t.coefficients)[:lags], x)
	d.LongestS = 0
	for _, part := range parts {
		d.LongestS = max(d.LongestS, part.durationS)
	}
	return d, nil
}

// withRunOn puts so many NaN at each end of x, and shortens each gap to as many. The model remembers less than that.
func withRunOn(x []float64, runOn int) []float64 {
	gap := slices.Repeat([]float64{math.NaN()}, runOn)
	var values []float64
	last := -runOn
	for _, run := range series.Ranges(x, func(v float64) bool { return !math.IsNaN(v) }) {
		values, last = append(append(values, gap[:min(runOn, run.First-last)]...), x[run.First:run.End]...), run.End
	}
	return append(values, gap...)
}
