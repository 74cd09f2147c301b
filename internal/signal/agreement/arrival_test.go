package agreement

import (
	"math"
	"math/rand/v2"
	"testing"

	"reproduce/internal/signal/series"
)

func heartbeats(seed uint64, meanS float64) []float64 {
	random, timesS := rand.New(rand.NewPCG(seed, 1)), []float64{0}
	for k := range 400 {
		timesS = append(timesS, timesS[k]+meanS*(1+0.04*random.NormFloat64()))
	}
	return timesS
}

func TestArrivalTimeIsRecovered(t *testing.T) {
	// A swing of 10 ms every four beats has an SD of 10/√2, and changes by 10 at every beat.
	for _, meanS := range []float64{0.45, 0.8, 1.3} {
		for _, delayS := range []float64{0.08, 0.25, 0.79, 1.3} {
			heartS := heartbeats(1, meanS)
			pulsesS := make([]float64, len(heartS))
			for k, timeS := range heartS {
				pulsesS[k] = timeS + delayS + 0.01*math.Sin(math.Pi*float64(k)/2)
			}
			got, err := PulseArrival(series.IntervalsOf(pulsesS, func(k int) bool { return k%50 > 2 }), series.IntervalsOf(heartS, func(k int) bool { return k%70 > 4 }))
			if err != nil || math.Abs(got.MeanMS-1000*delayS) > 0.5 || math.Abs(got.SDMS-10/math.Sqrt2) > 0.2 || math.Abs(got.RMSSDMS-10) > 0.01 {
				t.Errorf("%g s apart, %g s late: %+v, %v", meanS, delayS, got, err)
			}
		}
	}
}

func TestUnrelatedBeatsHaveNoArrivalTime(t *testing.T) {
	all := func(int) bool { return true }
	heart := series.IntervalsOf(heartbeats(1, 0.9), all)
	for _, pair := range [][2]series.Intervals{{series.IntervalsOf(heartbeats(2, 0.7), all), heart}, {{}, heart}, {heart, {}}} {
		if got, err := PulseArrival(pair[0], pair[1]); err == nil {
			t.Errorf("got %+v", got)
		}
	}
}
