package emd

import (
	"crypto/sha256"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

var (
	plain = Settings{Members: 1, Sifts: 10}
	eemd  = Settings{Members: 6, Noise: 0.2, Sifts: 10, Seed: 7}
	ceemd = Settings{Members: 6, Paired: true, Noise: 0.2, Sifts: 10, Seed: 7}
)

func tone(n int, periodSamples, amplitude float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = amplitude * math.Sin(2*math.Pi*float64(i)/periodSamples+0.3)
	}
	return x
}

func whiteNoise(n int, seed uint64) []float64 {
	random := rand.New(rand.NewPCG(seed, 1))
	x := make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

func sumOf(parts ...[]float64) []float64 {
	sum := make([]float64, len(parts[0]))
	for _, part := range parts {
		for i, v := range part {
			sum[i] += v
		}
	}
	return sum
}

// largestGap is the largest |a − b|, leaving out margin samples at each end.
func largestGap(a, b []float64, margin int) float64 {
	gap := 0.0
	for i := margin; i < len(a)-margin; i++ {
		gap = max(gap, math.Abs(a[i]-b[i]))
	}
	return gap
}

// parts is the modes, then the residue.
func parts(t testing.TB, x []float64, s Settings) [][]float64 {
	t.Helper()
	return partsWith(t, x, s, fastest)
}

func partsWith(t testing.TB, x []float64, s Settings, k *kernels) [][]float64 {
	t.Helper()
	modes, residue, err := decompose(t.Context(), x, s, k)
	if err != nil {
		t.Fatal(err)
	}
	return append(modes, residue)
}

func TestSeparatesTwoTones(t *testing.T) {
	fast, slow := tone(6000, 41.3, 1), tone(6000, 307, 2)
	got := parts(t, sumOf(fast, slow), plain)
	for i, want := range [][]float64{fast, slow} {
		if gap := largestGap(got[i], want, 1500); !(gap < 0.005) {
			t.Errorf("mode %d is up to %g from its tone", i+1, gap)
		}
	}
}

func TestPartsAddUp(t *testing.T) {
	x := sumOf(whiteNoise(5001, 1), tone(5001, 90, 3))
	for _, s := range []Settings{plain, ceemd, {Members: 1, SNumber: 4}} {
		if gap := largestGap(sumOf(parts(t, x, s)...), x, 0); !(gap < 1e-12) {
			t.Errorf("%+v: the parts miss the signal by %g", s, gap)
		}
	}
}

func TestEEMDPartsAddUpToTheSignalPlusMeanNoise(t *testing.T) {
	x := tone(20_000, 90, 30)
	excess := sumOf(append(parts(t, x, eemd), scaled(x, -1))...)
	want := eemd.Noise * stat.StdDev(x, nil) / math.Sqrt(float64(eemd.Members))
	if got := stat.StdDev(excess, nil); !(math.Abs(got/want-1) < 0.02) {
		t.Errorf("the noise left has SD %g, want %g", got, want)
	}
}

// Bursts on the crests of a slow wave. Plain EMD
// puts both in its first mode; the ensemble keeps the slow wave out of it.
func TestEnsembleCuresModeMixing(t *testing.T) {
	slow, bursts := tone(4000, 200, 1), tone(4000, 8, 0.1)
	for i := range bursts {
		if slow[i] < 0.9 || i/200%3 != 0 {
			bursts[i] = 0
		}
	}
	x := sumOf(slow, bursts)
	if mixed := stat.StdDev(parts(t, x, plain)[0], nil); mixed < 0.3 {
		t.Fatalf("plain EMD's first mode has SD %g, so the example shows no mixing", mixed)
	}
	got := parts(t, x, Settings{Members: 50, Paired: true, Noise: 0.1, Sifts: 10})
	if r := stat.Correlation(sumOf(got[:3]...), bursts, nil); !(r > 0.95) {
		t.Errorf("the fast modes follow the bursts with r = %g", r)
	}
	if gap := largestGap(sumOf(got[3:]...), slow, 0); !(gap < 0.05) {
		t.Errorf("the slow modes are up to %g from the slow wave", gap)
	}
}

// White noise splits into modes whose periods about double.
func TestWhiteNoiseGivesADyadicFilterBank(t *testing.T) {
	got := parts(t, whiteNoise(40_000, 3), plain)
	for m := range 6 {
		ratio := float64(countTurnsAndCrossings(got[m])[1]) / float64(countTurnsAndCrossings(got[m+1])[1])
		if !(ratio > 1.85 && ratio < 2.15) {
			t.Errorf("mode %d is %g times as fast as the next", m+1, ratio)
		}
	}
}

func TestASignalThatDoesNotOscillateIsAllResidue(t *testing.T) {
	zeros, ramp := make([]float64, 100), make([]float64, 100)
	for i := range ramp {
		ramp[i] = float64(i * i)
	}
	for _, c := range []struct {
		x []float64
		s Settings
	}{{zeros, plain}, {zeros, eemd}, {slices.Repeat([]float64{0.1}, 100), eemd}, {ramp, plain}} {
		got := parts(t, c.x, c.s)
		if len(got) != 6 {
			t.Fatalf("100 samples gave %d parts, want 5 modes and a residue", len(got))
		}
		if !slices.Equal(slices.Concat(got[:5]...), make([]float64, 500)) || !(largestGap(got[5], c.x, 0) < 1e-16) {
			t.Errorf("%v gave %v", c.x, got)
		}
	}
}

func scaled(x []float64, factor float64) []float64 {
	return floats.ScaleTo(make([]float64, len(x)), factor, x)
}

func TestScalingTheSignalScalesTheModes(t *testing.T) {
	x := pulseWave(3000)
	for _, s := range []Settings{plain, ceemd, {Members: 1, SNumber: 4}} {
		s.Modes = 5
		want := parts(t, x, s)
		for _, factor := range []float64{1e-250, 1e-6, -3, 1e250} {
			for m, got := range parts(t, scaled(x, factor), s) {
				if gap := largestGap(scaled(got, 1/factor), want[m], 0); !(gap < 1e-9) {
					t.Errorf("%+v, scaled by %g: part %d is off by %g", s, factor, m, gap)
				}
			}
		}
	}
}

func TestReversingTheSignalReversesTheModes(t *testing.T) {
	x := pulseWave(2001)
	want := parts(t, x, plain)
	slices.Reverse(x)
	for m, got := range parts(t, x, plain) {
		slices.Reverse(got)
		if gap := largestGap(got, want[m], 0); !(gap < 1e-9) {
			t.Errorf("part %d is off by %g", m, gap)
		}
	}
}

func TestFirstModesDoNotDependOnHowManyAreAskedFor(t *testing.T) {
	x, s := pulseWave(2000), eemd
	all := parts(t, x, s)
	for _, s.Modes = range []int{1, 4, 30} {
		got := parts(t, x, s)
		if len(got) != s.Modes+1 {
			t.Fatalf("asked for %d modes, got %d", s.Modes, len(got)-1)
		}
		shared := min(len(got), len(all)) - 1
		requireSameBits(t, "first modes", got[:shared], all[:shared])
	}
}

func TestInputIsLeftAlone(t *testing.T) {
	x := pulseWave(1000)
	parts(t, x[:900], eemd)
	if !slices.Equal(x, pulseWave(1000)) {
		t.Error("the input, or its spare capacity, was written to")
	}
}

// The hash is the same on amd64, arm64 and 386.
func TestBitsAreTheSameOnEveryProcessor(t *testing.T) {
	x := make([]float64, 6007)
	for i := range x {
		x[i] = float64(i%97*(i%97)%61 + i%401)
	}
	hash := sha256.New()
	for _, part := range slices.Concat(parts(t, x, eemd), parts(t, x, plain)) {
		hash.Write(encode(part))
	}
	if got, want := fmt.Sprintf("%.8x", hash.Sum(nil)), "d8e48d8eeab07186"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSNumberIgnoresRoundingError(t *testing.T) {
	s := Settings{Members: 1, SNumber: 4, Modes: 4}
	for seed := range uint64(200) {
		x := whiteNoise(300, seed)
		if gap := largestGap(scaled(parts(t, x, s)[4], 3), parts(t, scaled(x, 3), s)[4], 0); !(gap < 1e-9) {
			t.Errorf("seed %d: tripling the signal moves the residue by %g", seed, gap)
		}
	}
}
