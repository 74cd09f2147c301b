package instfreq

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/pulsetest"
)

var methods = []string{NDQ, NHT, Hilbert}

func steadyHz(hz float64) series.Signal { return series.Signal{RateHz: 1, Values: []float64{hz}} }

func trueHz(t float64) float64    { return 1.2 + 0.1*math.Cos(2*math.Pi*0.1*t) }
func truePhase(t float64) float64 { return 2*math.Pi*1.2*t + math.Sin(2*math.Pi*0.1*t) }
func modulated(t float64) float64 {
	return 7 * (1 + 0.3*math.Sin(2*math.Pi*0.07*t)) * math.Cos(truePhase(t))
}

func trackOf(t *testing.T, wave series.Signal, method string, bad ...series.Span) series.Track {
	t.Helper()
	o, err := Demodulate(wave, method)
	if err != nil {
		t.Fatal(err)
	}
	track, err := Track(o, steadyHz(1.2), bad)
	if err != nil {
		t.Fatal(err)
	}
	return track
}

func TestPeriodAndBeatsOfAKnownWave(t *testing.T) {
	for _, method := range methods {
		for _, rateHz := range []float64{25, 64, 200} {
			track := trackOf(t, pulsetest.Sampled(rateHz, 100.03, 120, modulated), method)
			if len(track.Warnings) > 0 || track.Quality[series.InvalidShare] != 0 {
				t.Errorf("%s at %g Hz: %v, %v", method, rateHz, track.Warnings, track.Quality)
			}
			inner := track.Between(115, 205)
			for i, ms := range inner.PeriodMS.Values {
				if want := 1000 / trueHz(inner.PeriodMS.TimeS(i)); !(math.Abs(ms-want) < 6) {
					t.Fatalf("%s at %g Hz: period %.1f ms, want %.1f", method, rateHz, ms, want)
				}
			}
			for _, timeS := range inner.BeatsS {
				if off := math.Remainder(truePhase(timeS)+math.Pi/2, 2*math.Pi); math.Abs(off) > 0.01 {
					t.Fatalf("%s at %g Hz: the beat at %.2f s is %.3f rad from the upstroke", method, rateHz, timeS, off)
				}
			}
			if got := len(inner.Intervals.EndS); got != 108 {
				t.Errorf("%s at %g Hz: %d intervals in 90 s at 72 bpm", method, rateHz, got)
			}
		}
	}
}

func TestHilbertBlocksJoinWithoutAStep(t *testing.T) {
	o, err := Demodulate(pulsetest.Sampled(64, 100.03, 4500, modulated), Hilbert)
	if err != nil {
		t.Fatal(err)
	}
	inner := o.FrequencyHz.Between(400, 4300)
	for i, f := range inner.Values {
		if want := trueHz(inner.TimeS(i)); math.Abs(f-want) > 0.01 {
			t.Fatalf("%.3f Hz at %.1f s, want %.3f", f, inner.TimeS(i), want)
		}
	}
}

// The papers' spectra show a peak at the pulse rate, so the grid must keep it.
func TestPeriodKeepsAFastRippleAndFoldsNoneBack(t *testing.T) {
	for rippleHz, want := range map[float64]float64{2.9: 50, 7.4: 0} {
		frequency := pulsetest.Sampled(64, 100.03, 60, func(t float64) float64 { return 1000 / (800 + 50*math.Sin(2*math.Pi*rippleHz*t)) })
		inner := period(frequency, nil).Between(110, 150).Values
		if got := (floats.Max(inner) - floats.Min(inner)) / 2; math.Abs(got-want) > 1 {
			t.Errorf("a 50 ms ripple at %g Hz reads %.1f ms, want %g", rippleHz, got, want)
		}
	}
}

func TestInvalidFrequenciesAreCountedAndNeverInverted(t *testing.T) {
	o := Oscillation{
		PhaseRad:    pulsetest.Sampled(64, 100.03, 100, func(t float64) float64 { return 2 * math.Pi * 1.2 * t }),
		FrequencyHz: pulsetest.Sampled(64, 100.03, 100, func(float64) float64 { return 1.2 }),
	}
	for _, fault := range []struct{ fromS, toS, hz float64 }{{120, 120.05, 1e-9}, {140, 141, -3}, {160, 165, 40}} {
		part := o.FrequencyHz.Between(fault.fromS, fault.toS).Values
		floats.AddConst(fault.hz-1.2, part)
	}
	track, err := Track(o, steadyHz(1.2), nil)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := track.Quality[series.InvalidShare], 6.05/(100-4/1.2); math.Abs(got-want) > 0.001 {
		t.Errorf("invalid share %.4f, want %.4f", got, want)
	}
	if len(track.Corrected) != 1 || len(track.Excluded) != 3 || len(track.Warnings) != 1 {
		t.Errorf("corrected %v, excluded %v, warnings %v", track.Corrected, track.Excluded, track.Warnings)
	}
	inner := track.PeriodMS.Between(102, 198)
	for i, ms := range inner.Values {
		timeS := inner.TimeS(i)
		if excluded := timeS > 160 && timeS <= 165; excluded != math.IsNaN(ms) || math.Abs(ms-1000/1.2) > 0.01 {
			t.Fatalf("period %.2f ms at %.3f s", ms, timeS)
		}
	}
}

func TestNoIntervalSpansABadStretch(t *testing.T) {
	track := trackOf(t, pulsetest.Sampled(64, 100.03, 60, modulated), NHT, series.Span{FromS: 130, ToS: 133, Reason: series.Gap})
	breaks := 0
	for k, endS := range track.Intervals.EndS {
		if endS > 130 && endS-track.Intervals.LengthMS[k]/1000 < 133 {
			t.Errorf("the interval closing at %.2f s spans the gap", endS)
		}
		if !track.Intervals.Follows[k] {
			breaks++
		}
	}
	if breaks != 2 {
		t.Errorf("%d intervals follow no other, want the first and the one after the gap", breaks)
	}
}

func TestARateThatDisagreesWithTheSpectrumIsFlagged(t *testing.T) {
	track := trackOf(t, pulsetest.Sampled(64, 100.03, 60, func(t float64) float64 { return math.Sin(2 * math.Pi * 1.25 * t) }), NDQ)
	if len(track.Warnings) != 1 || !strings.Contains(track.Warnings[0].Text, "75.0 bpm but the signal's spectrum shows 72.0") {
		t.Errorf("warnings: %q", track.Warnings)
	}
}

func TestAnyWaveGivesAPlausiblePeriodOrAnError(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for trial := range 150 {
		walk, noise := 0.0, float64(trial%5) // no noise gives all zeros
		wave := pulsetest.Sampled(32, 100.03, 40*random.Float64(), func(float64) float64 {
			walk = 0.9*walk + noise*random.NormFloat64()
			return math.Round(walk)
		})
		if fm := Normalise(wave.Values); floats.HasNaN(fm) || floats.Norm(fm, math.Inf(1)) > 1 {
			t.Fatalf("trial %d: the normalised wave leaves [-1, 1]", trial)
		}
		o, err := Demodulate(wave, methods[trial%3])
		if err != nil {
			continue
		}
		track, err := Track(o, steadyHz(1.2), nil)
		if err == nil && noise == 0 {
			t.Fatalf("trial %d: zeros gave a track", trial)
		}
		for i, ms := range track.PeriodMS.Values {
			if timeS := track.PeriodMS.TimeS(i); !(ms >= 200 && ms <= 2500) && series.Overlapping(track.Excluded, timeS-1e-6, timeS+1e-6) == "" {
				t.Fatalf("trial %d: period %g ms at %g s", trial, ms, timeS)
			}
		}
	}
}

func TestPulseSharesFollowARampAndIgnoreOtherPower(t *testing.T) {
	phase := func(t float64) float64 { return 2 * math.Pi * (t + (t-100)*(t-100)/200) }
	pulseHz := pulsetest.Sampled(2, 100.03, 121, func(t float64) float64 { return 1 + (t-100)/100 })
	strong := pulsetest.Sampled(50, 100.03, 120, func(t float64) float64 { return 2 * math.Sin(phase(t)) })
	weak := pulsetest.Sampled(50, 100.03, 120, func(t float64) float64 { return math.Cos(phase(t)) })
	other := pulsetest.Sampled(50, 100.03, 120, func(t float64) float64 { return 900 + 9*math.Sin(2*phase(t)) + 9*math.Sin(t) })
	got := PulseShares([][]float64{other.Values, strong.Values, weak.Values}, strong, pulseHz)
	if !floats.EqualApprox(got, []float64{0, 0.8, 0.2}, 0.005) {
		t.Errorf("shares %.3f, want 0, 0.8 and 0.2", got)
	}
}
