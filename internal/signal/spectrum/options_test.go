package spectrum

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/property"
	"reproduce/internal/testkit/pulsetest"
)

func TestWelchReachesBothEndsAtAnyLength(t *testing.T) {
	for _, durationS := range []float64{300, 359, 601, 1800} {
		for _, fromS := range []float64{0, durationS - 90} {
			// An LF burst fills the first or last 90 s, of which the outer half-window weighs about half.
			x := pulsetest.Sampled(8, 0, durationS, func(s float64) float64 {
				if s < fromS || s >= fromS+90 {
					return 800
				}
				return 800 + sine(30, 0.1, s)
			})
			d, err := OfSignal(x, Settings{Method: "welch"})
			if share := d.Power(0.04, 0.15) / (450 * 90 / durationS); err != nil || share < 0.6 || share > 1 {
				t.Errorf("of a burst at %g of %g s, %.2f is counted, %v", fromS, durationS, share, err)
			}
		}
	}
}

func TestWelchOfAShortStretchIsItsPeriodogram(t *testing.T) {
	x := broadband(rand.New(rand.NewPCG(4, 4)), 121)
	for durationS, tolerance := range map[float64]float64{12: 0, 60: 0, 120: 0, 120.5: 0.02} {
		track := series.Track{PeriodMS: x.Between(0, durationS)}
		got, want := estimate(t, track, Settings{Method: "welch"}).Power(0.15, 0.4), estimate(t, track, Settings{}).Power(0.15, 0.4)
		if math.Abs(got/want-1) > tolerance {
			t.Errorf("%g s: HF is %g, want %g", durationS, got, want)
		}
	}
}

func TestAutoregressiveSpectrumOfAKnownProcess(t *testing.T) {
	// Poles of radius 0.9 at 0.25 Hz, and innovations of variance 1.
	a1, a2 := 2*0.9*math.Cos(2*math.Pi*0.25/4), -0.81
	random, last, before := rand.New(rand.NewPCG(5, 5)), 0.0, 0.0
	x := pulsetest.Sampled(4, 0, 20000, func(float64) float64 {
		last, before = a1*last+a2*before+random.NormFloat64(), last
		return 800 + last
	})
	for s := 50.0; s < 20000; s += 100 {
		x.Blank([]series.Span{{FromS: s, ToS: s + 5}})
	}
	d := estimate(t, series.Track{PeriodMS: x}, Settings{Method: "ar"})
	for _, hz := range []float64{0.05, 0.15, 0.25, 0.4, 0.8} {
		z := cmplx.Rect(1, -2*math.Pi*hz/4)
		want := 2.0 / 4 / math.Pow(cmplx.Abs(1-complex(a1, 0)*z-complex(a2, 0)*z*z), 2)
		if got := d.Power(hz-0.005, hz+0.005) / 0.01; math.Abs(got/want-1) > 0.08 {
			t.Errorf("%g Hz: got %g, want %g", hz, got, want)
		}
	}
}

func TestAutoregressiveSpectrumKeepsThePowerOfTones(t *testing.T) {
	track := trackOf(300, func(s float64) float64 { return 800 + s/10 + sine(30, 0.1, s) + sine(20, 0.27, s) })
	d := estimate(t, track, Settings{Method: "ar"})
	peakHz, err := d.PeakHz(0.15, 0.4)
	if lf, hf := d.Power(0.04, 0.15), d.Power(0.15, 0.4); math.Abs(lf/450-1) > 0.03 || math.Abs(hf/200-1) > 0.03 || err != nil || math.Abs(peakHz-0.27) > 0.002 {
		t.Errorf("LF %g, HF %g, peak %g, %v", lf, hf, peakHz, err)
	}
	if _, err := OfSignal(track.PeriodMS.Between(0, 15), Settings{Method: "ar"}); err == nil || !strings.Contains(err.Error(), "order 16") {
		t.Errorf("15 s gave %v", err)
	}
	if power := estimate(t, trackOf(60, func(float64) float64 { return 800 }), Settings{Method: "ar"}).Power(0, 2); !(power < 1e-12) {
		t.Errorf("a steady period has the power %g", power)
	}
}

// Tarvainen et al. (2002) give the trend as (I + λ²D₂ᵀD₂)⁻¹x.
func TestTrendMatchesItsDefinition(t *testing.T) {
	const n, lambda = 200, 500
	random := rand.New(rand.NewPCG(6, 6))
	x := pulsetest.Sampled(4, 0, n/4, func(s float64) float64 { return 800 + s*s/20 + 30*random.NormFloat64() })
	second := mat.NewDense(n-2, n, nil)
	for i := range n - 2 {
		copy(second.RawRowView(i)[i:], []float64{lambda, -2 * lambda, lambda})
	}
	var normal mat.Dense
	normal.Mul(second.T(), second)
	for i := range n {
		normal.Set(i, i, normal.At(i, i)+1)
	}
	var want mat.VecDense
	if err := want.SolveVec(&normal, mat.NewVecDense(n, x.Values)); err != nil {
		t.Fatal(err)
	}
	if got := mat.NewVecDense(n, trendOf(x, lambda)); !mat.EqualApprox(got, &want, 1e-8) {
		t.Errorf("the trend starts at %g, want %g", got.AtVec(0), want.AtVec(0))
	}
}

func TestSmoothnessPriorsPassHalfThePowerAtTheCutoff(t *testing.T) {
	hz := cutoffHz(500)
	if math.Abs(hz-0.035) > 0.001 {
		t.Errorf("the cut-off is %g Hz", hz)
	}
	track := trackOf(1800, func(s float64) float64 { return 800 + sine(100, 0.004, s) + sine(20, hz, s) + sine(20, 0.25, s) })
	track.PeriodMS.Blank([]series.Span{{FromS: 300, ToS: 302}})
	for _, method := range []string{"periodogram", "lomb"} {
		d := estimate(t, track, Settings{Method: method, Detrend: SmoothnessPriors})
		if slow, edge, hf := d.Power(0, 0.02), d.Power(0.02, 0.06), d.Power(0.15, 0.4); slow > 1 || math.Abs(edge/100-1) > 0.03 || math.Abs(hf/200-1) > 0.03 {
			t.Errorf("%s: powers %g, %g and %g, want 0, 100 and 200", method, slow, edge, hf)
		}
	}
	mean, variance := stat.MeanVariance(DetrendedIntervals(track, 500).LengthMS, nil)
	if math.Abs(mean-stat.Mean(track.Intervals.LengthMS, nil)) > 1e-6 || math.Abs(variance/300-1) > 0.03 {
		t.Errorf("the detrended intervals have the mean %g and the variance %g, want 300", mean, variance)
	}
}

func TestAMovingSpectrumSkipsNothingOfALongSeries(t *testing.T) {
	x := pulsetest.Sampled(8, 0, 3000, func(s float64) float64 { return 800 + sine(20, 0.1+0.2*math.Floor(s/1500), s) })
	x.Blank([]series.Span{{FromS: 600, ToS: 900}})
	moving, err := OverTime(x, 10)
	if err != nil || len(moving.Densities) != 10 || moving.StartS != 150 || moving.StepS != 300 {
		t.Fatalf("%d spectra from %g s every %g s, %v", len(moving.Densities), moving.StartS, moving.StepS, err)
	}
	for i, want := range map[int][2]float64{0: {200, 0}, 2: {0, 0}, 4: {200, 0}, 5: {0, 200}, 9: {0, 200}} {
		if d := moving.Densities[i]; math.Abs(d.Power(0.04, 0.15)-want[0]) > 4 || math.Abs(d.Power(0.15, 0.4)-want[1]) > 4 {
			t.Errorf("spectrum %d: LF %g and HF %g, want %v", i, d.Power(0.04, 0.15), d.Power(0.15, 0.4), want)
		}
	}
	if _, err := OverTime(x.Between(0, 30), 10); err == nil {
		t.Error("30 s gave a moving spectrum")
	}
}

func TestNoGapsUpsetTheModelTheTrendOrTheSpline(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		period := func(s float64) float64 { return 800 + sine(20, 0.2, s) }
		track := trackOf(300, period)
		var gaps []series.Span
		for _, fromS := range rapid.SliceOfN(rapid.Float64Range(100, 300), 0, 12).Draw(t, "gaps") {
			gaps = append(gaps, series.Span{FromS: fromS, ToS: fromS + rapid.SampledFrom([]float64{0.2, 3, 20}).Draw(t, "length")})
		}
		gaps = series.Union(gaps)
		beatsS := append([]float64{0}, track.Intervals.EndS...)
		track.Intervals = series.IntervalsOf(beatsS, func(k int) bool { return series.Overlapping(gaps, beatsS[k-1], beatsS[k]) == "" })
		track.PeriodMS.Blank(gaps)
		s := Settings{Method: rapid.SampledFrom(Methods[1:]).Draw(t, "method"), Detrend: SmoothnessPriors, Spline: rapid.Bool().Draw(t, "spline")}
		if d, err := Estimate(track, s); err != nil || math.Abs(d.Power(0.1, 0.3)/200-1) > 0.15 {
			t.Fatalf("the power is %g, %v", d.Power(0.1, 0.3), err)
		}
	})
}
