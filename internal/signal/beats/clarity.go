package beats

import (
	"gonum.org/v1/gonum/floats"

	"reproduce/internal/median"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// Clarity scores a stretch of one ECG lead, from 0 to 1. It is the share of the time that usable
// intervals cover, less a little for the noise between complexes, which ranks the leads that lose none.
func Clarity(ecg series.Signal) float64 {
	const noiseWeight = 0.25
	found, bad, err := FromECG(ecg)
	if err != nil {
		return 0
	}
	track, err := Track(found, bad, ecg.StartS, ecg.EndS())
	if err != nil {
		return 0
	}
	envelope := qrsEnvelope(dsp.Resample(dsp.Bridge(ecg, nil), ecgRateHz))
	noise := min(1, median.Of(envelope.Values)/median.Of(beatLevels(envelope)))
	return max(0, floats.Sum(track.Intervals.LengthMS)/1000/ecg.DurationS()-noiseWeight*noise)
}
