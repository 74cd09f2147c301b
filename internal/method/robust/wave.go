package robust

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

const (
	workingRateHz = 64.0
	highestHz     = 14.0 // leaves out mains hum, and is within reach of a 50 Hz recording
	harmonics     = 8
	ticksPerBeat  = 4 * harmonics
)

// guide is the smooth pulse frequency, in Hz.
type guide series.Signal

func (g guide) periodS(timeS float64) float64 { return 1 / dsp.At(series.Signal(g), timeS) }

// clock returns the times at which the guide's phase passes each 1/perBeat of
// a cycle. Its own time is in beats.
func (g guide) clock(perBeat float64) series.Signal {
	out := series.Signal{RateHz: perBeat}
	for timeS, endS := g.StartS, series.Signal(g).EndS(); timeS < endS; timeS += g.periodS(timeS) / perBeat {
		out.Values = append(out.Values, timeS)
	}
	return out
}

// atTicks samples x at the clock's ticks. The result's time is in beats.
func atTicks(x, clock series.Signal) series.Signal {
	even := series.Signal{RateHz: clock.RateHz, Values: make([]float64, len(clock.Values))}
	for i, timeS := range clock.Values {
		even.Values[i] = cubicAt(x, timeS)
	}
	return even
}

// inPhase filters x in place by resampling it at the clock's ticks, so that the
// filter's frequencies are in cycles a beat and follow the pulse rate.
func inPhase(x, clock series.Signal, filter func(series.Signal) series.Signal) {
	even := filter(atTicks(x, clock))
	k := 0
	for i := range x.Values {
		timeS := x.TimeS(i)
		for k+2 < len(clock.Values) && clock.Values[k+1] <= timeS {
			k++
		}
		ticks := float64(k) + (timeS-clock.Values[k])/(clock.Values[k+1]-clock.Values[k])
		x.Values[i] = cubicAt(even, ticks/even.RateHz)
	}
}

// keepPulse removes what lies above the harmonics, and the baseline: all that
// one sample a beat can hold. That cut is sharp, because breathing may lie just
// below half the pulse rate and its sidebands just above.
func keepPulse(even series.Signal) series.Signal {
	const belowFundamental = 0.7 // keeps the pulse itself from pinning the baseline's ends
	baseline := dsp.Resample(dsp.Resample(dsp.LowPass(even, belowFundamental), 1), even.RateHz)
	even = dsp.LowPass(even, harmonics)
	for i := range even.Values {
		even.Values[i] -= baseline.Values[i]
	}
	return even
}

// prepare returns the pulse at the working rate, filtered, with its upstroke rising.
func prepare(pulse series.Signal, bad []series.Span, g guide) series.Signal {
	wave := dsp.LowPass(dsp.Resample(dsp.Bridge(pulse, bad), workingRateHz), highestHz)
	inPhase(wave, g.clock(ticksPerBeat), keepPulse)
	if upsideDown(dsp.Slope(wave, wave.RateHz)) {
		floats.Scale(-1, wave.Values)
	}
	return wave
}

// upsideDown tells whether the steepest edges fall. Each few seconds has one
// vote, its skewness, so that a jolt cannot decide.
func upsideDown(slope series.Signal) bool {
	const blockS = 4
	votes := 0.0
	for block := range slices.Chunk(slope.Values, blockS*workingRateHz) {
		var squares, cubes float64
		for _, v := range block {
			squares += v * v
			cubes += v * v * v
		}
		if skewness := cubes / squares * math.Sqrt(float64(len(block))/squares); !math.IsNaN(skewness) {
			votes += max(-1, min(skewness, 1))
		}
	}
	return votes < 0
}

// cubicAt interpolates s through its four nearest samples (Lagrange).
func cubicAt(s series.Signal, timeS float64) float64 {
	position := (timeS - s.StartS) * s.RateHz
	i := int(position)
	if i < 1 || i+2 >= len(s.Values) {
		return dsp.At(s, timeS)
	}
	u, x := position-float64(i), s.Values[i-1:i+3]
	return (u+1)*(u-2)*((u-1)*x[1]-u*x[2])/2 + u*(u-1)*((u+1)*x[3]-(u-2)*x[0])/6
}
