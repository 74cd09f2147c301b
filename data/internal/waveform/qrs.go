package waveform

import (
	"math"
	"slices"

	"reproduce/internal/median"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// HasBursts reports whether most of x's two-second windows hold a burst at 10 to 25 Hz that stands
// out from the noise and is large beside the slow wave. It finds the wide and notched complexes
// that ShapeOf leaves unclear. In real ECGs that size is over 0.18, and in the sharpest pressure pulses under 0.08.
func HasBursts(x []float64, rateHz float64) bool {
	const ofSlowWave, overNoise, most = 0.12, 6, 0.6
	if rateHz < slowestShapeHz {
		return false
	}
	stride := max(1, int(rateHz/coarseShapeHz))
	coarse := series.Signal{RateHz: rateHz / float64(stride), Values: blockMeans(x, stride)}
	size := int(windowS * coarse.RateHz)
	if len(coarse.Values) < fewestWindows*size {
		return false
	}
	bridged := dsp.Bridge(coarse, nil)
	fast, slow := dsp.BandPass(bridged, 10, 25).Values, dsp.BandPass(bridged, 0.7, 5).Values
	for i, v := range fast {
		fast[i] = math.Abs(v)
	}
	var windows, bursts float64
	for first := 0; first+size <= len(fast); first += size {
		if raw := coarse.Values[first : first+size]; !(slices.Max(raw) > slices.Min(raw)) {
			continue // flat, or partly missing
		}
		fast, slow := fast[first:first+size], slow[first:first+size]
		if windows++; slices.Max(fast) > max(ofSlowWave*(slices.Max(slow)-slices.Min(slow)), overNoise*median.Upper(fast)) {
			bursts++
		}
	}
	return windows >= fewestWindows && bursts >= most*windows
}
