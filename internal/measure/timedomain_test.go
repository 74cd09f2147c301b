package measure

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/signal/series"
)

func TestWorkedExample(t *testing.T) {
	// The step from 810 to 1000 spans a gap. That leaves the differences
	// 60, −50, −10 and the sums 1660, 1670, 1990.
	r, err := spreadOf(series.Intervals{
		LengthMS: []float64{800, 860, 810, 1000, 990},
		Follows:  []bool{false, true, true, false, true},
	})
	got := []float64{r.meanRateBPM, r.sdnnMS, r.rmssdMS, r.pnn50Percent, r.sd1MS, r.sd2MS}
	want := []float64{60000.0 / 892, math.Sqrt(37480.0 / 4), math.Sqrt(6200.0 / 3), 100.0 / 3, math.Sqrt(6200.0 / 4), math.Sqrt(211400.0 / 3 / 4)}
	if err != nil || !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestIsolatedIntervalsAreRefused(t *testing.T) {
	for _, v := range []series.Intervals{{}, {LengthMS: []float64{800, 900, 700}, Follows: make([]bool, 3)}} {
		if r, err := spreadOf(v); err == nil {
			t.Errorf("got %+v from %+v", r, v)
		}
	}
}
