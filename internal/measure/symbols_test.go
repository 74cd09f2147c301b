package measure

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"reproduce/internal/signal/series"
)

func unbroken(lengthMS []float64) series.Intervals {
	follows := slices.Repeat([]bool{true}, len(lengthMS))
	follows[0] = false
	return series.Intervals{LengthMS: lengthMS, Follows: follows}
}

func TestKnownEntropies(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	independent := make([]float64, 50000)
	for i := range independent {
		independent[i] = 800 + 30*random.NormFloat64()
	}
	alternating := slices.Repeat([]float64{799, 801}, 500)
	for name, c := range map[string]struct {
		lengthMS                      []float64
		resolutionMS, bits, tiedShare float64
	}{
		// Of the six orders of three values, one rises twice and one falls twice.
		"independent":           {independent, 0, math.Log2(6)/3 + 2*math.Log2(3)/3, 0},
		"alternating":           {alternating, 1, 1, 0},
		"within the resolution": {alternating, 4, 0, 1},
		"half-way between":      {slices.Repeat([]float64{804 - 1e-9, 804 + 1e-9}, 50), 8, 0, 1},
	} {
		r, err := symbolSequence(unbroken(c.lengthMS), 2, c.resolutionMS)
		if err != nil || math.Abs(r.Bits-c.bits) > 0.005 || r.TiedShare != c.tiedShare || r.Words != len(c.lengthMS)-2 {
			t.Errorf("%s: got %+v, %v; want %g bits", name, r, err, c.bits)
		}
	}
}

func TestWordsDoNotSpanGaps(t *testing.T) {
	v := unbroken(slices.Repeat([]float64{800, 810, 820, 830}, 10))
	for i := range v.Follows {
		v.Follows[i] = i%4 != 0
	}
	if r, err := symbolSequence(v, 2, 1); err != nil || r != (symbolResult{Words: 20}) {
		t.Errorf("got %+v, %v; want only rises", r, err)
	}
}

func TestRefusals(t *testing.T) {
	v := unbroken(make([]float64, 20))
	for _, c := range []struct {
		wordLength   int
		resolutionMS float64
	}{{0, 1}, {40, 1}, {2, -1}, {2, math.NaN()}, {3, 1}} {
		if r, err := symbolSequence(v, c.wordLength, c.resolutionMS); err == nil {
			t.Errorf("%+v gave %+v", c, r)
		}
	}
}
