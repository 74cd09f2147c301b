package emd

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func draw(n int, seed uint64, stream int) []float64 {
	x := make([]float64, n)
	newNoise(seed, stream).add(x, x, 0, 1)
	return x
}

// A chi-square test on bins 0.1 wide, out to beyond the start of the tail.
func TestNoiseIsStandardNormal(t *testing.T) {
	const draws, half = 8_000_000, 44
	var observed, expected [2 * half]float64
	for stream := range 80 {
		for _, v := range draw(draws/80, 1, stream) {
			observed[min(max(int(math.Floor(v*10))+half, 0), 2*half-1)]++
		}
	}
	below := 0.0
	for bin := range expected {
		upTo := distuv.UnitNormal.CDF(float64(bin-half+1) / 10)
		if bin == len(expected)-1 {
			upTo = 1
		}
		expected[bin], below = draws*(upTo-below), upTo
	}
	if p := (distuv.ChiSquared{K: 2*half - 1}).Survival(stat.ChiSquare(observed[:], expected[:])); !(p > 0.001) {
		t.Errorf("p = %g", p)
	}
}

func TestNoiseIsUncorrelated(t *testing.T) {
	const n = 200_000
	x := draw(n+1, 1, 2)
	for name, other := range map[string][]float64{
		"next sample": x[1:], "next member": draw(n, 1, 3), "next seed": draw(n, 2, 2), "swapped": draw(n, 2, 1),
	} {
		if r := stat.Correlation(x[:n], other, nil); !(math.Abs(r) < 4/math.Sqrt(n)) {
			t.Errorf("%s: r = %g", name, r)
		}
	}
}

func TestSeedChoosesTheNoise(t *testing.T) {
	x, reseeded := pulseWave(500), eemd
	reseeded.Seed++
	if slices.Equal(parts(t, x, eemd)[0], parts(t, x, reseeded)[0]) {
		t.Error("two seeds gave the same mode")
	}
}

func TestZigguratLayersSitOnTheCurveAndFillIt(t *testing.T) {
	for i := 1; i <= layers; i++ {
		if want := math.Exp(-layerWidth[i] * layerWidth[i] / 2); !(math.Abs(layerFloor[i]/want-1) < 1e-14) {
			t.Fatalf("layer %d starts at %g, and the curve is at %g", i, layerFloor[i], want)
		}
	}
	top := layerWidth[layers-1] * (1 - layerFloor[layers-1])
	base := tailStart*tailHeight + math.Sqrt(math.Pi/2)*math.Erfc(tailStart/math.Sqrt2)
	if !(math.Abs(top/layerArea-1) < 1e-9 && math.Abs(base/layerArea-1) < 1e-9) {
		t.Errorf("the top layer's area is %g and the lowest's %g, want %g", top, base, layerArea)
	}
}
