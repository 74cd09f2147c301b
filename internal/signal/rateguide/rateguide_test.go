package rateguide_test

import (
	"math"
	"strings"
	"testing"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/pulsetest"
)

func TestSteadyRatesFromThirtyToTwoHundredAndForty(t *testing.T) {
	for _, shape := range append(pulsetest.Shapes, pulsetest.Sine) {
		for bpm, breathingHz := range map[float64]float64{30: 0.2, 42: 0.25, 54: 0.4, 75: 0.3, 100: 0.55, 150: 0.75, 240: 0.8} {
			for _, rateHz := range []float64{25, 200} {
				s := pulsetest.Synthetic{
					Shape: shape, RateHz: rateHz, DurationS: 40, PeriodS: pulsetest.Steady(bpm), BreathingHz: breathingHz, Noise: 0.03,
				}.Signal()
				if hz, err := pulsetest.TypicalHz(s, nil); err != nil || math.Abs(60*hz-bpm) > 1 {
					t.Errorf("%s, %g bpm at %g Hz: %.1f bpm, %v", shape.Name, bpm, rateHz, 60*hz, err)
				}
			}
		}
	}
}

func TestFollowsARampThroughAGapAndAJolt(t *testing.T) {
	periodS := pulsetest.Ramp(60, 170, 180)
	for _, shape := range pulsetest.Shapes {
		s := pulsetest.Synthetic{Shape: shape, RateHz: 64, DurationS: 180, PeriodS: periodS, BreathingHz: 0.3, Noise: 0.03}.Signal()
		s.Blank([]series.Span{{FromS: 50, ToS: 70}})
		pulsetest.Bells.Add(s, 120, 30)
		s.StartS = 1000
		rate, err := rateguide.Follow(s, nil)
		if err != nil || rate.StartS != s.StartS || rate.EndS() < s.EndS() {
			t.Fatalf("%s: from %g to %g s, %v", shape.Name, rate.StartS, rate.EndS(), err)
		}
		for i, hz := range rate.Values {
			if timeS := rate.TimeS(i) - s.StartS; !(math.Abs(hz*periodS(timeS)-1) < 0.06) {
				t.Fatalf("%s at %g s: %.1f bpm, want %.1f", shape.Name, timeS, 60*hz, 60/periodS(timeS))
			}
		}
	}
}

func TestSaysWhyThereIsNoPulse(t *testing.T) {
	pulse := pulsetest.Synthetic{Shape: pulsetest.Decay, RateHz: 100, DurationS: 60, PeriodS: pulsetest.Steady(70)}.Signal()
	check := func(name string, s series.Signal, bad []series.Span, want string) {
		t.Helper()
		if _, err := rateguide.Follow(s, bad); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
	check("empty", series.Signal{}, nil, "too short")
	check("short", pulse.Between(0, 5), nil, "too short")
	check("slow", dsp.Resample(pulse, 1), nil, "too slow")
	check("constant", pulsetest.Mapped(pulse, func(float64) float64 { return 3 }), nil, "flat")
	check("missing", pulsetest.Mapped(pulse, func(float64) float64 { return math.NaN() }), nil, "flat or empty")
	check("spoilt", pulse, []series.Span{{FromS: 3, ToS: 60}}, "only 3.0 s")
	for seed := range uint64(10) {
		for _, rateHz := range []float64{25, 200} {
			check("white noise", pulsetest.Noise(rateHz, 60, 0, seed), nil, "no pulse")
			check("random walk", pulsetest.Noise(rateHz, 120, 1, seed), nil, "no pulse")
		}
	}
	breathing := pulsetest.Synthetic{Shape: pulsetest.Sine, RateHz: 100, DurationS: 120, PeriodS: pulsetest.Steady(15), Noise: 0.02}
	check("breathing alone", breathing.Signal(), nil, "no pulse")
}

// A plain spectral peak lands on this record's second harmonic. Its ECG gives 84 bpm.
func TestSecondHarmonicOfBIDMC47(t *testing.T) {
	rate, err := rateguide.Follow(pulsetest.Read(t, "bidmc/bidmc47.hea", "PLETH"), nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, hz := range rate.Values {
		if math.Abs(60*hz-84) > 15 {
			t.Fatalf("%.1f bpm at %g s", 60*hz, rate.TimeS(i))
		}
	}
}

func BenchmarkFollowTenMinutes(b *testing.B) {
	s := pulsetest.Synthetic{Shape: pulsetest.Decay, RateHz: 200, DurationS: 600, PeriodS: pulsetest.Steady(70), Noise: 0.01}.Signal()
	for b.Loop() {
		if _, err := rateguide.Follow(s, nil); err != nil {
			b.Fatal(err)
		}
	}
}

// The wrist rates are the devices' own; the first is HeartPy's published result for the file.
func TestDeviceRecordings(t *testing.T) {
	for _, c := range []struct {
		path, channel string
		bpm, slackBPM float64
	}{
		{"formats/heartpy/data2.csv", "hr", 62, 4},  // its third harmonic outweighs its first
		{"formats/empatica-e4/BVP.csv", "", 74, 10}, // mostly movement
		{"formats/polar/Polar_Sense_PPG.txt", "channel 0", 52, 4},
	} {
		if hz, err := pulsetest.TypicalHz(pulsetest.Read(t, c.path, c.channel), nil); err != nil || math.Abs(60*hz-c.bpm) > c.slackBPM {
			t.Errorf("%s: %.1f bpm, %v; want %g", c.path, 60*hz, err, c.bpm)
		}
	}
}
