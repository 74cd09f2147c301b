package measure

import (
	"math"
	"slices"
	"testing"

	"reproduce/internal/results"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

func TestHistogramMeasuresOfATriangle(t *testing.T) {
	// The counts rise over 5 bins to 20 and fall over 10. The intervals lie on the bins' lower edges, as at 128 Hz.
	var lengthMS []float64
	for i, count := range []int{4, 8, 12, 16, 20, 18, 16, 14, 12, 10, 8, 6, 4, 2} {
		lengthMS = append(lengthMS, slices.Repeat([]float64{float64(103+i)*geometricBinMS - 1e-9}, count)...)
	}
	in := &Input{Track: series.Track{Intervals: series.Intervals{LengthMS: lengthMS}}}
	a := results.Analysis{Values: map[string]float64{}, Absent: map[string]string{}}
	for _, m := range histograms.Measures(spec.Scope{}) {
		m.store(in, &a)
	}
	// The first 6 bins, with 78 of the 150 intervals, lie from 800 to 850 ms.
	for name, want := range map[string]float64{
		"triangular_index": 150.0 / 20, "tinn": 15 * 7.8125, "stress_index": 100 * 78.0 / 150 / (2 * 0.825 * 13 * 0.0078125),
	} {
		if got := a.Values[name]; math.Abs(got/want-1) > 1e-8 {
			t.Errorf("%s is %g, want %g (%s)", name, got, want, a.Absent[name])
		}
	}
}
