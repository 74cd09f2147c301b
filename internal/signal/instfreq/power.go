package instfreq

import (
	"math"
	"math/cmplx"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// MeanHz is the mean of a smooth frequency track over [fromS, toS].
func MeanHz(frequencyHz series.Signal, fromS, toS float64) float64 {
	steps := max(1, int(math.Ceil((toS-fromS)*frequencyHz.RateHz)))
	sum := 0.0
	for k := range steps {
		sum += dsp.At(frequencyHz, fromS+(toS-fromS)*(float64(k)+0.5)/float64(steps))
	}
	return sum / float64(steps)
}

// PulseShares gives each component's share of the power that all of them
// together hold at the pulse frequency, which may change in time. A pulse split
// evenly between two components gives 0.5 to each. The components share the
// rate and start of like. The result is nil if none has any such power.
//
// Each component is mixed down by the pulse's phase and averaged under Hann
// windows of eight beats. That passes about ±9% of the pulse frequency, and
// has nulls at the baseline and at every harmonic.
func PulseShares(components [][]float64, like, pulseHz series.Signal) []float64 {
	const hopBeats = 4
	shares := make([]float64, len(components))
	closing, opening := make([]complex128, len(components)), make([]complex128, len(components))
	beats, hops, total := 0.0, 0, 0.0
	for i := range like.Values {
		step := dsp.At(pulseHz, like.TimeS(i)) / like.RateHz
		if beats += step; beats >= hopBeats {
			for k, sum := range closing {
				if hops > 0 { // the first window lacks its opening half
					power := real(sum * cmplx.Conj(sum))
					shares[k] += power
					total += power
				}
			}
			closing, opening = opening, closing
			clear(opening)
			beats -= hopBeats
			hops++
		}
		rise := (1 - math.Cos(math.Pi*beats/hopBeats)) / 2
		in, out := cmplx.Rect(step*rise, -2*math.Pi*beats), cmplx.Rect(step*(1-rise), -2*math.Pi*beats)
		for k, component := range components {
			value := complex(component[i]-component[0], 0) // an offset would leak through rounding
			opening[k] += value * in
			closing[k] += value * out
		}
	}
	if !(total > 0) {
		return nil
	}
	for k := range shares {
		shares[k] /= total
	}
	return shares
}
