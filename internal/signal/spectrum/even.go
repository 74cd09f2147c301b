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
	runOnS      = 30         // over a cycle at the lower edge of LF
	longestGapS = 2 * runOnS // across a longer one, each side has a spectrum of its own
	evenDraws   = 12
)

// even gives every valid sample of x the same weight.
func (t *transformer) even(x series.Signal, s Settings) (Density, error) {
	pieces, longestS := splitAtLongGaps(x), 0.0
	for _, part := range worthUsing(pieces) {
		longestS = max(longestS, part.durationS)
	}
	if longestS == 0 {
		return Density{}, errTooShort
	}
	kept := slices.Repeat([]float64{math.NaN()}, len(x.Values))
	var blocks []stretch
	for _, piece := range pieces {
		if piece.durationS < minStretchS || piece.validS < piece.durationS/3 {
			continue
		}
		copy(kept[piece.First:], x.Values[piece.First:piece.End])
		if last := len(blocks) - 1; last >= 0 && float64(piece.First-blocks[last].End) <= longestGapS*min(x.RateHz, series.GridHz) {
			blocks[last].End, blocks[last].validS = piece.End, blocks[last].validS+piece.validS
		} else {
			blocks = append(blocks, piece)
		}
	}
	var mean average
	for _, block := range blocks {
		if float64(block.End-block.First)/x.RateHz < min(enoughS, longestS/2) {
			continue
		}
		d, err := t.evenBlock(series.Signal{RateHz: x.RateHz, Values: kept[block.First:block.End]}, s)
		if err != nil {
			return Density{}, err
		}
		d.LongestS = longestS
		mean.add(d, block.validS)
	}
	return mean.density(), nil
}

// evenBlock is even for a series that starts and ends on valid samples, and whose gaps the model can span.
func (t *transformer) evenBlock(x series.Signal, s Settings) (Density, error) {
	residuals, _ := withoutLine(x.Values, s.Detrend == "linear")
	runOn := int(runOnS * min(x.RateHz, series.GridHz))
	unknown := slices.Repeat([]float64{math.NaN()}, runOn)
	values := slices.Concat(unknown, residuals, unknown)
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
	return t.ofCovariance(t.fft.Sequence(nil, t.coefficients)[:lags], x), nil
}
