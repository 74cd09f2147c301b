package dsp

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/property"
)

func sine(hz, rateHz, startS, durationS float64) series.Signal {
	s := series.Signal{RateHz: rateHz, StartS: startS, Values: make([]float64, int(durationS*rateHz))}
	for i := range s.Values {
		s.Values[i] = math.Sin(2 * math.Pi * hz * s.TimeS(i))
	}
	return s
}

// worstError compares the middle half of s with gain·sin(2π·hz·t).
func worstError(s series.Signal, hz, gain float64) float64 {
	worst := 0.0
	for i := len(s.Values) / 4; i < len(s.Values)*3/4; i++ {
		worst = max(worst, math.Abs(s.Values[i]-gain*math.Sin(2*math.Pi*hz*s.TimeS(i))))
	}
	return worst
}

func TestResampleKeepsThePassBandAndStopsAliases(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		from, to := rapid.Float64Range(8, 500).Draw(t, "from"), rapid.Float64Range(8, 500).Draw(t, "to")
		hz := rapid.Float64Range(0, 0.4).Draw(t, "share") * min(from, to)
		in := sine(hz, from, 3.3, 10)
		out := Resample(in, to)
		if e := worstError(out, hz, 1); !(e < 3e-4) || out.StartS != 3.3 || math.Abs(out.EndS()-in.EndS()) > 1/to {
			t.Fatalf("error %g, from %g to %g s", e, out.StartS, out.EndS())
		}
		if alias := 0.61 * to; alias < 0.4*from {
			if e := worstError(Resample(sine(alias, from, 0, 10), to), alias, 0); !(e < 2e-4) {
				t.Fatalf("alias of amplitude %g", e)
			}
		}
	})
}

func TestOnGridFallsOnMultiples(t *testing.T) {
	for startS, want := range map[float64]float64{0: 0, 1.01: 1.125, 2.5: 2.5} {
		out := OnGrid(sine(0.7, 125, startS, 30))
		if e := worstError(out, 0.7, 1); out.StartS != want || math.Signbit(out.StartS) || !(e < 2e-4) {
			t.Errorf("start %g, want %g; error %g", out.StartS, want, e)
		}
	}
}

func TestFiltersHaveButterworthGainAndNoDelay(t *testing.T) {
	low := func(hz, cutHz float64) float64 { return 1 / (1 + math.Pow(hz/cutHz, 8)) }
	for _, hz := range []float64{0.2, 0.5, 1, 2, 4} {
		s := sine(hz, 500, 0, 60)
		worst := max(
			worstError(LowPass(s, 1), hz, low(hz, 1)),
			worstError(HighPass(s, 1), hz, 1-low(hz, 1)),
			worstError(BandPass(s, 0.5, 2), hz, (1-low(hz, 0.5))*low(hz, 2)))
		if !(worst < 1e-3) {
			t.Errorf("%g Hz: error %g", hz, worst)
		}
	}
}

func TestAConstantOfAnyLengthStaysConstant(t *testing.T) {
	for n := range 40 {
		s := series.Signal{RateHz: 50, Values: slices.Repeat([]float64{7}, n)}
		for _, out := range []series.Signal{Resample(s, 7), Resample(s, 333), OnGrid(s), LowPass(s, 0), LowPass(s, 2), LowPass(s, 90)} {
			if slices.ContainsFunc(out.Values, func(v float64) bool { return !(math.Abs(v-7) < 1e-9) }) {
				t.Fatalf("%d samples gave %v", n, out.Values)
			}
		}
		if got := len(Analytic(s.Values)); got != n {
			t.Fatalf("%d samples gave %d", n, got)
		}
	}
}

func TestAnalyticTurnsASineIntoACircle(t *testing.T) {
	for _, n := range []int{10007, blockLength + 1001} {
		z := Analytic(sine(0.031, 1, 0, float64(n)).Values)
		for i := 2000; i < n-2000; i++ {
			if want := cmplx.Rect(1, 2*math.Pi*0.031*float64(i)-math.Pi/2); !(cmplx.Abs(z[i]-want) < 5e-3) {
				t.Fatalf("sample %d of %d is %v, want %v", i, n, z[i], want)
			}
		}
	}
}

func TestFastLengthMatchesASearch(t *testing.T) {
	want := 0
	for n := 4096; n > 0; n-- {
		rest := n
		for _, p := range []int{2, 3, 5} {
			for rest%p == 0 {
				rest /= p
			}
		}
		if rest == 1 {
			want = n
		}
		if got := FastLength(n); got != want {
			t.Fatalf("FastLength(%d) = %d, want %d", n, got, want)
		}
	}
}

func TestBridge(t *testing.T) {
	nan := math.NaN()
	s := series.Signal{RateHz: 1, StartS: 10, Values: []float64{nan, 1, math.Inf(1), 3, 99, 99, 6, nan}}
	got := Bridge(s, []series.Span{{FromS: 14, ToS: 16}}).Values
	if want := []float64{1, 1, 2, 3, 4, 5, 6, 6}; !slices.Equal(got, want) || s.Values[4] != 99 {
		t.Errorf("got %v, want %v; input %v", got, want, s.Values)
	}
	if got := Bridge(s, []series.Span{{ToS: 99}}).Values; !slices.Equal(got, make([]float64, 8)) {
		t.Errorf("with nothing good: %v", got)
	}
}

func BenchmarkResampleTenMinutes(b *testing.B) {
	s := sine(1, 200, 0, 600)
	for b.Loop() {
		Resample(s, 32)
	}
}

func TestBlurSpreadsAnImpulseByItsWidth(t *testing.T) {
	s := series.Signal{RateHz: 50, StartS: -10, Values: make([]float64, 1001)}
	s.Values[500] = 1
	var sum, variance float64
	out := Blur(s, 1.01)
	for i, v := range out.Values {
		sum, variance = sum+v, variance+v*s.TimeS(i)*s.TimeS(i)
	}
	if math.Abs(sum-1) > 1e-9 || math.Abs(math.Sqrt(variance)-1.01) > 0.01 || slices.Min(out.Values) < 0 {
		t.Errorf("area %g, width %g s, least %g", sum, math.Sqrt(variance), slices.Min(out.Values))
	}
}

func TestAtInterpolatesAndHoldsTheEnds(t *testing.T) {
	s := series.Signal{RateHz: 2, StartS: 1, Values: []float64{10, 20, 40}}
	for timeS, want := range map[float64]float64{0: 10, 1.25: 15, 1.75: 30, 2: 40, 9: 40} {
		if got := At(s, timeS); got != want {
			t.Errorf("At(%g) = %g, want %g", timeS, got, want)
		}
	}
}

func TestLostJoinsGapsAndBadSpans(t *testing.T) {
	s := series.Signal{RateHz: 1, Values: []float64{1, math.NaN(), math.Inf(1), 1, 1, 1}}
	got := Lost(s, []series.Span{{FromS: 5, ToS: 99, Reason: series.Flat}})
	if want := []series.Span{{FromS: 1, ToS: 3, Reason: series.Gap}, {FromS: 5, ToS: 6, Reason: series.Flat}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
