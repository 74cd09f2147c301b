package blockwise

import (
	"math"
	"testing"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

func TestBlocksJoinIntoTheWholeAndDropTheirEnds(t *testing.T) {
	wave := func(timeS float64) float64 { return math.Sin(2 * math.Pi * 1.3 * timeS) }
	s := series.Signal{RateHz: 117.3, StartS: 12.345, Values: make([]float64, 30011)}
	for i := range s.Values {
		s.Values[i] = wave(s.TimeS(i))
	}
	blocks := 0
	joined, err := Apply(s, 64, Layout{LongestS: 60, MarginS: 8}, func(b Block) (series.Signal, error) {
		blocks++
		result := dsp.Resample(b.Input, 64)
		result.Values[0], result.Values[len(result.Values)-1] = 1e6, 1e6
		return result, nil
	})
	if err != nil || blocks != 5 {
		t.Fatalf("%d blocks, error %v", blocks, err)
	}
	inner := joined.Between(s.StartS+1, s.EndS()-1)
	for i, v := range inner.Values {
		if want := wave(inner.TimeS(i)); math.Abs(v-want) > 1e-3 {
			t.Fatalf("%g at %.2f s, want %g", v, inner.TimeS(i), want)
		}
	}
}
