package beats_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/pulsetest"
)

func trackOfList(t *testing.T, lengthMS []float64) series.Track {
	endS := floats.CumSum(make([]float64, len(lengthMS)), lengthMS)
	floats.Scale(0.001, endS)
	return pulsetest.Must(beats.TrackIntervals(endS, lengthMS))(t)
}

func TestRunsOfSplitOrMergedIntervalsAreLeftOut(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 60 {
		meanMS, length := 600+500*random.Float64(), 2*(6+random.IntN(40))
		first := []int{0, 400 - length, 20 + random.IntN(360-length)}[min(2, trial%6)]
		var truth, listed []float64
		for k := range 400 {
			truth = append(truth, math.Round(meanMS*(1+0.04*math.Sin(1.3*float64(k))+0.01*random.NormFloat64())))
			switch ms := truth[k]; {
			case k < first || k >= first+length:
				listed = append(listed, ms)
			case trial%4 < 2:
				listed = append(listed, 0.48*ms, 0.52*ms)
			case (k-first)%2 == 1:
				listed = append(listed, truth[k-1]+ms)
			}
		}
		track := trackOfList(t, listed)
		if got, want := stat.StdDev(track.Intervals.LengthMS, nil), stat.StdDev(truth, nil); math.Abs(got/want-1) > 0.1 || !strings.Contains(fmt.Sprint(track.Warnings), "half or twice") {
			t.Errorf("trial %d, %d beats from %d: SDNN %.1f for %.1f, with %q", trial, length, first, got, want, track.Warnings)
		}
	}
}

func TestARateThatDoublesByDegreesIsKept(t *testing.T) {
	var lengthMS []float64
	for k := range 400 {
		lengthMS = append(lengthMS, 1000-500*max(0, min(1, float64(k-150)/15))+10*math.Sin(float64(k)))
	}
	if track := trackOfList(t, lengthMS); len(track.Intervals.LengthMS) != len(lengthMS) {
		t.Errorf("%d of %d intervals are kept: %q", len(track.Intervals.LengthMS), len(lengthMS), track.Warnings)
	}
}
