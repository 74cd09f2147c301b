package robust

import (
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// FillPeriod writes the instantaneous period between the first and last of a
// run of beats. The beats sample time as a function of phase, t(φ), once a
// cycle. Its band-limited interpolation is differentiated: period = dt/dφ.
// An interval is the mean of that over a beat, and so hides part of any quick change.
func FillPeriod(periodMS series.Signal, timesS []float64) {
	const stepsPerBeat, shortestPeriodS = 16, 0.2
	firstS, lastS := timesS[0], timesS[len(timesS)-1]
	meanS := (lastS - firstS) / float64(len(timesS)-1)
	// Interpolating only the departure from an even rhythm keeps the numbers small.
	leads := series.Signal{RateHz: 1, Values: make([]float64, len(timesS))}
	for k, timeS := range timesS {
		leads.Values[k] = timeS - firstS - float64(k)*meanS
	}
	fine := dsp.Resample(leads, stepsPerBeat)
	slope := dsp.Slope(fine, fine.RateHz)
	slope.Values[0] = slope.Values[1]
	timeAt := func(step int) float64 { return firstS + fine.TimeS(step)*meanS + fine.Values[step] }

	inside, step := periodMS.Between(firstS, lastS), 0
	for i := range inside.Values {
		timeS := inside.TimeS(i)
		for step+2 < len(fine.Values) && timeAt(step+1) <= timeS {
			step++
		}
		steps := float64(step) + (timeS-timeAt(step))/(timeAt(step+1)-timeAt(step))
		// The floor only matters when wild intervals make the interpolation ring.
		inside.Values[i] = 1000 * max(shortestPeriodS, meanS+dsp.At(slope, steps/stepsPerBeat))
	}
}
