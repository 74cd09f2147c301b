package closeup

import (
	"math"

	"reproduce/internal/results"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/study/spec"
)

const spectrumStepHz = 0.005

// Excerpt is the middle of a stretch, at most lengthS long and starting on a whole second.
func Excerpt(fromS, toS, lengthS float64) (float64, float64) {
	startS := max(fromS, math.Floor((fromS+toS-lengthS)/2))
	return startS, min(toS, startS+lengthS)
}

// Preview is the part of a stretch that its waveform and modes show.
func Preview(fromS, toS float64) (float64, float64) { return Excerpt(fromS, toS, 12) }

// Smooth draws [fromS, toS) of a wave at no more than rateHz, keeping its gaps.
func Smooth(wave series.Signal, fromS, toS, rateHz float64) *results.Curve {
	wave = wave.Between(fromS-1, toS+1)
	if len(wave.Values) > 0 && wave.RateHz > rateHz {
		gaps := dsp.Lost(wave, nil)
		wave = dsp.Resample(dsp.Bridge(wave, nil), rateHz)
		wave.Blank(gaps)
	}
	return Curve(wave.Between(fromS, toS), math.MaxInt)
}

// Curve draws a signal with at most so many points; it is nil for an empty one.
func Curve(s series.Signal, points int) *results.Curve {
	if len(s.Values) == 0 {
		return nil
	}
	c := results.Curve{Start: s.StartS, Step: 1 / s.RateHz, Values: s.Values}.Thin(points)
	c.Start, c.Step = results.Round(c.Start, results.Digits), results.Round(c.Step, results.Digits)
	return &c
}

// SpectrumCurve averages a density over even bins up to topHz, which keeps the area under it.
func SpectrumCurve(d spectrum.Density, topHz float64) *results.Curve {
	c := &results.Curve{Start: spectrumStepHz, Step: spectrumStepHz}
	for i := 1.0; (i+0.5)*spectrumStepHz <= min(topHz+spectrumStepHz, d.TopHz()); i++ {
		c.Values = append(c.Values, d.Power((i-0.5)*spectrumStepHz, (i+0.5)*spectrumStepHz)/spectrumStepHz)
	}
	return c
}

// ShownHz is how far a method's spectrum is drawn: just past its highest band.
func ShownHz(m spec.Method) float64 {
	topHz := 0.9
	for _, band := range m.Bands {
		topHz = max(topHz, band.Value.HighHz)
	}
	return topHz + 0.1
}

// Spans converts excluded stretches for drawing.
func Spans(spans []series.Span) []results.Span {
	var drawn []results.Span
	for _, span := range spans {
		drawn = append(drawn, results.Span{From: math.Round(100*span.FromS) / 100, To: math.Round(100*span.ToS) / 100, Label: span.Reason})
	}
	return drawn
}
