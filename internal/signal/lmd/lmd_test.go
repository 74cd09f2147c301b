package lmd

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func sampled(n int, f func(t float64) float64) []float64 {
	const rateHz = 200
	x := make([]float64, n)
	for i := range x {
		x[i] = f(float64(i) / rateHz)
	}
	return x
}

func decompose(t testing.TB, x []float64, s Settings) ([]PF, []float64) {
	t.Helper()
	pfs, residue, err := Decompose(x, s)
	if err != nil {
		t.Fatal(err)
	}
	return pfs, residue
}

// innerError is the RMS difference away from the ends.
func innerError(got, want []float64) float64 {
	from, to := len(got)/10, len(got)*9/10
	return floats.Distance(got[from:to], want[from:to], 2) / math.Sqrt(float64(to-from))
}

func envelope(t float64) float64 { return 1 + 0.4*math.Cos(2*math.Pi*0.1*t) }
func carrier(t float64) float64  { return math.Cos(2*math.Pi*3*t + 2*math.Sin(2*math.Pi*0.2*t)) }
func slow(t float64) float64     { return 0.8 * math.Sin(2*math.Pi*0.35*t) }
func mixture(t float64) float64  { return envelope(t)*carrier(t) + slow(t) + 5 }

func TestRecoversEnvelopeCarrierAndSlowWave(t *testing.T) {
	const n = 12000
	pfs, _ := decompose(t, sampled(n, mixture), Settings{})
	for name, pair := range map[string][2][]float64{
		"envelope":  {pfs[0].Envelope, sampled(n, envelope)},
		"carrier":   {pfs[0].FM, sampled(n, carrier)},
		"slow wave": {pfs[1].Values, sampled(n, slow)},
	} {
		if e := innerError(pair[0], pair[1]); e > 0.06 {
			t.Errorf("%s: RMS error %.3f", name, e)
		}
	}
}

func TestADropoutSpoilsOnlyItsNeighbourhood(t *testing.T) {
	const n = 24000
	x := sampled(n, mixture)
	for i := 16000; i < 20000; i++ {
		x[i] = x[15999]
	}
	pfs, _ := decompose(t, x, Settings{PFs: 1})
	if e := innerError(pfs[0].FM[:15000], sampled(15000, carrier)); e > 0.06 {
		t.Errorf("RMS error %.3f before the dropout", e)
	}
}

func TestRandomSignalsAddUpAndScale(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		x := make([]float64, 1+random.IntN(600))
		walk := 0.0
		for i := range x {
			walk += random.NormFloat64()
			x[i] = []float64{walk, math.Round(walk / 3), random.NormFloat64(), math.Exp(3 * walk / 4)}[trial%4]
		}
		original, peak := slices.Clone(x), floats.Norm(x, math.Inf(1))
		pfs, residue := decompose(t, x, Settings{})
		if !slices.Equal(x, original) {
			t.Fatal("the input changed")
		}
		const scale = -1.0 / (1 << 40) // a power of two rounds alike
		scaled, _ := decompose(t, floats.ScaleTo(original, scale, x), Settings{})
		if len(scaled) != len(pfs) {
			t.Fatalf("trial %d: %d product functions, but %d when scaled", trial, len(pfs), len(scaled))
		}
		for k, pf := range pfs {
			floats.Add(residue, pf.Values)
			if got := floats.Norm(pf.Values, math.Inf(1)); !(got <= 5*peak) {
				t.Fatalf("trial %d: product function %d diverges to %g times the signal", trial, k, got/peak)
			}
			if !(floats.Min(pf.Envelope) > 0) {
				t.Fatalf("trial %d: envelope %d reaches %g", trial, k, floats.Min(pf.Envelope))
			}
			if !(floats.Distance(floats.ScaleTo(original, 1/scale, scaled[k].Values), pf.Values, 2) <= 1e-9*peak) {
				t.Fatalf("trial %d: product function %d depends on the scale", trial, k)
			}
		}
		if d := floats.Distance(residue, x, math.Inf(1)); !(d <= 1e-9*peak) {
			t.Fatalf("trial %d: the parts miss the signal by %g", trial, d)
		}
	}
}

func TestSignalsThatDoNotOscillateAreAllResidue(t *testing.T) {
	for _, x := range [][]float64{{3}, {0, 0, 0, 0}, {1, 2, 3, 4, 5}, {0, 1, 2, 1, 0}} {
		if pfs, residue := decompose(t, x, Settings{}); len(pfs) > 0 || !slices.Equal(residue, x) {
			t.Errorf("%v gave %d product functions and residue %v", x, len(pfs), residue)
		}
	}
}

func TestExtremaSitAtTheCentreOfPlateaus(t *testing.T) {
	got := appendExtrema(nil, []float64{1, 1 - 1e-15, 2, 2 - 1e-15, 2, 0, 1, 1, 3, 2, 2 + 1e-15}, slices.Repeat([]float64{1}, 11), 1e-12)
	if want := []int{3, 5, 8}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBadInputIsExplained(t *testing.T) {
	for _, c := range []struct {
		x    []float64
		s    Settings
		want string
	}{
		{nil, Settings{}, "empty"},
		{[]float64{1, math.NaN()}, Settings{}, "sample 1 is missing"},
		{[]float64{1}, Settings{PFs: -1}, "product functions is -1"},
		{[]float64{1}, Settings{Iterations: -1}, "iterations is -1"},
		{[]float64{1}, Settings{Tolerance: math.NaN()}, "tolerance"},
	} {
		if _, _, err := Decompose(c.x, c.s); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
