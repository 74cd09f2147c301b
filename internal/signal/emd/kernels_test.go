package emd

import (
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func requireSameBits(t testing.TB, label string, got, want [][]float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: %d parts, want %d", label, len(got), len(want))
	}
	for m := range want {
		for i := range want[m] {
			if math.Float64bits(got[m][i]) != math.Float64bits(want[m][i]) {
				t.Fatalf("%s: part %d, sample %d of %d is %v, want %v", label, m, i, len(want[m]), got[m][i], want[m][i])
			}
		}
	}
}

func requireKernelsAgree(t testing.TB, x []float64, s Settings) {
	t.Helper()
	want := partsWith(t, x, s, portable)
	for _, k := range available[1:] {
		requireSameBits(t, k.name, partsWith(t, x, s, k), want)
	}
}

func needVectorKernels(t testing.TB) {
	t.Helper()
	if len(available) == 1 {
		t.Skip("only the portable kernels run here")
	}
}

func TestKernelsAgreeAtEveryShortLength(t *testing.T) {
	needVectorKernels(t)
	for n := minSamples; n < 450; n++ {
		requireKernelsAgree(t, whiteNoise(n, uint64(n)), plain)
	}
}

func TestKernelsAgreeOnALongEnsemble(t *testing.T) {
	needVectorKernels(t)
	requireKernelsAgree(t, pulseWave(30_011), ceemd)
}

// avo hands out registers 16 to 31 when it runs short. They exist only with
// AVX-512, so on a processor that has it no other test would notice.
func TestAVX2RoutinesUseNoAVX512Register(t *testing.T) {
	source, err := os.ReadFile("vector_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	wide := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|[ZK]\d+)\b`)
	checked := 0
	for routine := range strings.SplitSeq(string(source), "\nTEXT ·") {
		if name, body, _ := strings.Cut(routine, "(SB)"); strings.HasSuffix(name, "AVX2") {
			checked++
			if register := wide.FindString(body); register != "" {
				t.Errorf("%s uses %s", name, register)
			}
		}
	}
	if checked == 0 {
		t.Fatal("found no AVX2 routine")
	}
}

// awkwardSignal joins stretches of noise, steps, flats, ramps and slow waves.
func awkwardSignal(t *rapid.T) []float64 {
	x := make([]float64, minSamples)
	for range rapid.IntRange(1, 5).Draw(t, "stretches") {
		n := rapid.IntRange(1, 2500).Draw(t, "samples")
		period := rapid.Float64Range(2, 3000).Draw(t, "period")
		kind := rapid.IntRange(0, 6).Draw(t, "kind")
		for i, v := range whiteNoise(n, rapid.Uint64().Draw(t, "seed")) {
			wave := math.Sin(2 * math.Pi * float64(i) / period)
			x = append(x, []float64{v, math.Round(v), 1, float64(i) / period, wave, math.Round(20 * wave), float64(i % 2)}[kind])
		}
	}
	return x[rapid.IntRange(0, min(minSamples, len(x)-minSamples)).Draw(t, "skipped"):]
}

func TestKernelsAgreeOnAwkwardSignals(t *testing.T) {
	needVectorKernels(t)
	signals := rapid.Custom(awkwardSignal)
	for seed := range 150 {
		x := signals.Example(seed)
		s := []Settings{plain, {Members: 1, Sifts: 12, SNumber: 2}, {Members: 2, Noise: 0.1, Sifts: 2}}[seed%3]
		requireKernelsAgree(t, x, s)
		if gap := largestGap(sumOf(parts(t, x, plain)...), x, 0); !(gap < 1e-8) {
			t.Errorf("signal %d: the parts miss it by %g", seed, gap)
		}
	}
}

// Vector code reads past the data, and workspaces are reused.
func TestStaleWorkspaceContentsDoNotMatter(t *testing.T) {
	x := pulseWave(2999)
	want := loadedSifter(x, portable)
	want.sift(t.Context(), 3, 0)
	for _, k := range available {
		s := borrowSifter(len(x), k)
		p := &s.pieces
		for _, buffer := range [][]float64{
			s.mode, s.knots.t, s.knots.y, s.knots.z, s.scratch.upper[:], s.scratch.rhs[:], p.a[:], p.b[:], p.c[:], p.d[:],
		} {
			copy(buffer[:cap(buffer)], slices.Repeat([]float64{math.NaN()}, cap(buffer)))
		}
		copy(s.mode, x)
		s.sift(t.Context(), 3, 0)
		requireSameBits(t, k.name, [][]float64{s.mode}, [][]float64{want.mode})
	}
}
