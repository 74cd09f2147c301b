package robust

import (
	"math"
	"sort"
	"sync"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/median"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// The band of a pulse's first two harmonics, in cycles a beat. The higher ones vary most in their delay.
const lowCycles, highCycles = 0.75, 2.5

// twoHarmonics is the impulse response, at the clock's ticks, of a third-order Butterworth
// band-pass run both ways. Its gain is 1/(1 + x⁶), where x = (f² − low·high)/(f·(high − low)).
var twoHarmonics = sync.OnceValue(func() []float64 {
	const reach, step = 6 * ticksPerBeat, 1.0 / 64 // ticks; cycles a beat
	kernel := make([]float64, 2*reach+1)
	for f := step; f < ticksPerBeat/2; f += step {
		gain := 1 / (1 + math.Pow((f*f-lowCycles*highCycles)/(f*(highCycles-lowCycles)), 6))
		for j := range kernel {
			kernel[j] += gain * math.Cos(2*math.Pi*f*float64(j-reach)/ticksPerBeat)
		}
	}
	return kernel
})

// crestsS times the peak of each beat's first two harmonics. It is NaN for a beat with no peak near the usual place.
func crestsS(wave series.Signal, g guide, found []beat) []float64 {
	const earliest, latest, slack = -0.125, 0.45, 0.2 // beats
	clock, kernel := g.clock(ticksPerBeat), twoHarmonics()
	padding := make([]float64, len(kernel)/2)
	padded := append(append(padding, atTicks(wave, clock).Values...), padding...)
	crest := make([]float64, len(clock.Values))
	for i := range crest {
		crest[i] = floats.Dot(kernel, padded[i:i+len(kernel)])
	}
	// highest is the tick of the largest value in a part of a beat, and whether it is a peak.
	highest := func(b beat, from, to float64) (tick int, isPeak bool) {
		at := func(beats float64) int {
			return min(sort.SearchFloat64s(clock.Values, b.timeS+beats*b.periodS), len(crest)-1)
		}
		first, last := at(from), at(to)
		tick = first + floats.MaxIdx(crest[first:last+1])
		return tick, tick > first && tick < last
	}
	delays := median.RunningWhole(column(found, func(b beat) float64 {
		tick, _ := highest(b, earliest, latest)
		return (clock.Values[tick] - b.timeS) / b.periodS
	}), 2*neighbours)
	crests := make([]float64, len(found))
	for k, b := range found {
		crests[k] = math.NaN()
		if tick, isPeak := highest(b, delays[k]-slack, delays[k]+slack); isPeak {
			crests[k] = clock.Values[tick] + dsp.Vertex(crest, tick)*(clock.Values[tick+1]-clock.Values[tick-1])/2
		}
	}
	return crests
}
