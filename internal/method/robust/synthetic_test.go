package robust

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"reproduce/data/simulate"
	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/motion"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/testkit/property"
	"reproduce/internal/testkit/pulsetest"
)

func estimate(t testing.TB, pulse series.Signal) series.Track {
	t.Helper()
	track, err := Estimate(rateguide.NewPulse(pulse, artefact.Find(pulse)), motion.Sensor{}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return track
}

// baseline is the estimator to beat: a fixed band-pass at 0.45 to 1.55 times
// the pulse rate, then the Hilbert phase. It leaves out the same artefacts.
func baseline(t testing.TB, pulse series.Signal) series.Track {
	t.Helper()
	bad := artefact.Find(pulse)
	hz, err := pulsetest.TypicalHz(pulse, bad)
	if err != nil {
		t.Fatal(err)
	}
	wave := dsp.BandPass(dsp.Resample(dsp.Bridge(pulse, bad), 32), 0.45*hz, 1.55*hz)
	z := dsp.Analytic(wave.Values)
	for i := range z {
		before, after := max(0, i-1), min(i+1, len(z)-1)
		turn := z[after] / z[before]
		frequency := math.Atan2(imag(turn), real(turn)) / (2 * math.Pi) * wave.RateHz / float64(after-before)
		wave.Values[i] = 1000 / max(0.4, min(frequency, 4))
	}
	period := dsp.OnGrid(wave)
	period.Blank(append(bad, series.Span{ToS: pulse.StartS + 3}, series.Span{FromS: pulse.EndS() - 3, ToS: pulse.EndS()}))
	return series.Track{PeriodMS: period}
}

// bands gives LF, HF and VHF power in ms².
func bands(t testing.TB, track series.Track) [3]float64 {
	t.Helper()
	d, err := spectrum.Estimate(track, spectrum.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return [3]float64{d.Power(0.04, 0.15), d.Power(0.15, 0.4), d.Power(0.4, 0.9)}
}

func excludedShare(track series.Track) float64 {
	return series.CoveredS(track.Excluded) / track.PeriodMS.DurationS()
}

func TestASteadyPulseHasNoVariability(t *testing.T) {
	var worst, worstBaseline float64
	for _, shape := range pulsetest.Shapes {
		for _, bpm := range []float64{54, 63, 81, 114, 150} {
			for _, breathingHz := range []float64{0.2, 0.3, 0.4} {
				pulse := pulsetest.Synthetic{
					Shape: shape, RateHz: 100, DurationS: 120, PeriodS: pulsetest.Steady(bpm), BreathingHz: breathingHz, Noise: 0.02,
				}.Signal()
				track := estimate(t, pulse)
				got, plain := bands(t, track), bands(t, baseline(t, pulse))
				worst, worstBaseline = max(worst, slices.Max(got[:])), max(worstBaseline, slices.Max(plain[:]))
				meanBPM := 60000 / stat.Mean(track.Intervals.LengthMS, nil)
				if slices.Max(got[:]) >= 25 || math.Abs(meanBPM-bpm) > 0.1 || excludedShare(track) > 0.04 || len(track.Warnings) > 0 {
					t.Errorf("%s, %g bpm, breathing %g Hz: %.1f ms², %.1f bpm, %v, %q",
						shape.Name, bpm, breathingHz, got, meanBPM, track.Excluded, track.Warnings)
				}
				if resolvable := track.Quality[series.ResolvableHz]; math.Abs(resolvable-bpm/120) > 0.01 {
					t.Errorf("%g bpm resolves %g Hz", bpm, resolvable)
				}
			}
		}
	}
	t.Logf("largest band power: %.1f ms²; baseline %.0f ms²", worst, worstBaseline)
}

func TestKnownModulationIsRecovered(t *testing.T) {
	const lfMS, fastMS = 30, 25 // amplitudes; a sine's power is A²/2
	cases := []struct {
		bpm, fastHz, breathingHz float64
		band                     int
		tolerance                float64
	}{{54, 0.2, 0.2, 1, 0.05}, {60, 0.25, 0.25, 1, 0.05}, {75, 0.3, 0.3, 1, 0.05}, {120, 0.35, 0.35, 1, 0.05}, {90, 0.5, 0.3, 2, 0.15}}
	var worst, worstBaseline [3]float64
	for _, shape := range pulsetest.Shapes {
		for _, c := range cases {
			pulse := pulsetest.Synthetic{
				Shape: shape, RateHz: 100, DurationS: 300, BreathingHz: c.breathingHz, Noise: 0.01,
				PeriodS: func(s float64) float64 {
					return 60/c.bpm + (lfMS*math.Sin(2*math.Pi*0.1*s)+fastMS*math.Sin(2*math.Pi*c.fastHz*s))/1000
				},
			}.Signal()
			got, plain := bands(t, estimate(t, pulse)), bands(t, baseline(t, pulse))
			for band, want := range map[int][2]float64{0: {lfMS * lfMS / 2, 0.05}, c.band: {fastMS * fastMS / 2.0, c.tolerance}} {
				miss := math.Abs(got[band]/want[0] - 1)
				worst[band], worstBaseline[band] = max(worst[band], miss), max(worstBaseline[band], math.Abs(plain[band]/want[0]-1))
				if miss > want[1] {
					t.Errorf("%s, %+v: band %d has %.0f ms², want %.0f", shape.Name, c, band, got[band], want[0])
				}
			}
		}
	}
	t.Logf("largest error in LF, HF and at 0.5 Hz: %.3f; baseline %.3f", worst, worstBaseline)
}

func TestTheSimulatorsPeriodIsRecovered(t *testing.T) {
	for _, bpm := range []float64{60, 110} {
		r, err := simulate.Generate(simulate.Config{RateHz: 200, Seed: 1, Phases: []simulate.Phase{{
			DurationS: 300, PulseBPM: bpm, LFms2: 500, HFms2: 300, BreathingDepth: 0.1, Wander: 0.2, Dicrotic: 0.3, Noise: 0.02,
		}}})
		if err != nil {
			t.Fatal(err)
		}
		got := bands(t, estimate(t, series.Signal{RateHz: 200, Values: r.Pulse}))
		want := bands(t, series.Track{PeriodMS: series.Signal{RateHz: series.GridHz, Values: r.PeriodMS}})
		if math.Abs(got[0]/want[0]-1) > 0.05 || math.Abs(got[1]/want[1]-1) > 0.05 {
			t.Errorf("%g bpm: %.0f ms², want %.0f", bpm, got, want)
		}
	}
}

// worstMiss is the largest relative error of the period. The upstroke comes a little after the beat.
func worstMiss(track series.Track, periodS func(float64) float64) float64 {
	worst := 0.0
	for i, ms := range track.PeriodMS.Values {
		if !math.IsNaN(ms) {
			worst = max(worst, math.Abs(ms/1000/periodS(track.PeriodMS.TimeS(i)-0.05)-1))
		}
	}
	return worst
}

func TestFollowsLargeChangesOfRate(t *testing.T) {
	for name, periodS := range map[string]func(float64) float64{
		"ramp":           pulsetest.Ramp(60, 170, 120),
		"deep breathing": func(s float64) float64 { return 0.95 + 0.2*math.Sin(2*math.Pi*0.1*s) },
		"standing up":    func(s float64) float64 { return 0.85 - 0.25*math.Tanh((s-60)/3) },
		"slowest":        pulsetest.Ramp(40, 31, 120),
	} {
		for _, shape := range pulsetest.Shapes {
			for _, rateHz := range []float64{25, 200} {
				pulse := pulsetest.Synthetic{Shape: shape, RateHz: rateHz, DurationS: 120, PeriodS: periodS, BreathingHz: 0.2, Noise: 0.005}.Signal()
				track := estimate(t, pulse)
				if miss := worstMiss(track, periodS); miss > 0.05 || excludedShare(track) > 0.05 {
					t.Errorf("%s, %s, %g Hz: out by %.3f; excluded %v", name, shape.Name, rateHz, miss, track.Excluded)
				}
			}
		}
	}
}

func TestMarksWhatItCannotFollow(t *testing.T) {
	periodS := func(s float64) float64 { return 0.8 + 0.03*math.Sin(2*math.Pi*0.1*s) }
	for _, shape := range pulsetest.Shapes {
		pulse := pulsetest.Synthetic{Shape: shape, RateHz: 100, DurationS: 180, PeriodS: periodS, BreathingHz: 0.25, Noise: 0.01}.Signal()
		copy(pulse.Between(40, 60).Values, pulsetest.Noise(100, 20, 0.9, 1).Values)
		pulse.Blank([]series.Span{{FromS: 100, ToS: 110}, {FromS: 130, ToS: 130.02}})
		track := estimate(t, pulse)
		for _, want := range []series.Span{{FromS: 40, ToS: 60, Reason: series.Untracked}, {FromS: 100, ToS: 110, Reason: series.Gap}} {
			inside := series.Clip(track.Excluded, want.FromS, want.ToS)
			if inside = slices.DeleteFunc(inside, func(s series.Span) bool { return s.Reason != want.Reason }); series.CoveredS(inside) < 0.95*(want.ToS-want.FromS) {
				t.Errorf("%s: want %v, got %v", shape.Name, want, track.Excluded)
			}
		}
		if miss := worstMiss(track, periodS); miss > 0.05 || series.CoveredS(track.Excluded) > 42 || !pulsetest.Warns(track, "excluded") {
			t.Errorf("%s: out by %.3f; %v; %q", shape.Name, miss, track.Excluded, track.Warnings)
		}
	}
}

func TestBeatsLostToClippingAreExcludedAsSuch(t *testing.T) {
	for _, shape := range pulsetest.Shapes {
		pulse := pulsetest.Synthetic{Shape: shape, RateHz: 100, DurationS: 60, PeriodS: pulsetest.Steady(70), Noise: 0.01}.Signal()
		copy(pulse.Between(30, 31.5).Values, slices.Repeat([]float64{2}, 150))
		track := estimate(t, pulse)
		if series.Overlapping(track.Excluded, 30.7, 30.8) != series.Clipped || worstMiss(track, pulsetest.Steady(70)) > 0.03 {
			t.Errorf("%s: out by %.3f; %v", shape.Name, worstMiss(track, pulsetest.Steady(70)), track.Excluded)
		}
	}
}

// placed has a pulse at the end of each interval.
func placed(count int, intervalS func(k int) float64) (pulse series.Signal, beatsS []float64) {
	beatsS = []float64{0}
	for k := range count {
		beatsS = append(beatsS, beatsS[k]+intervalS(k))
	}
	pulse = pulsetest.Mapped(pulsetest.Noise(100, beatsS[count], 0, 1), func(v float64) float64 { return v / 200 })
	for _, beatS := range beatsS {
		pulsetest.Decay.Add(pulse, beatS, 1)
	}
	return pulse, beatsS
}

func TestAnEctopicBeatIsLeftOut(t *testing.T) {
	pulse, beatsS := placed(120, func(k int) float64 { return 0.9 + map[int]float64{50: -0.25, 51: 0.25}[k] })
	track := estimate(t, pulse)
	if len(track.EctopicS) != 1 || math.Abs(track.EctopicS[0]-beatsS[51]) > 0.1 || worstMiss(track, pulsetest.Steady(60/0.9)) > 0.02 {
		t.Errorf("ectopic beats at %v, want %.2f; out by %.3f", track.EctopicS, beatsS[51], worstMiss(track, pulsetest.Steady(60/0.9)))
	}
}

func TestIrregularRhythmsCarryAWarning(t *testing.T) {
	jitter := pulsetest.Noise(1, 300, 0, 1).Values
	pulse, _ := placed(300, func(k int) float64 { return 0.8 * math.Exp(0.15*jitter[k]) })
	if track := estimate(t, pulse); !pulsetest.Warns(track, "irregular") {
		t.Errorf("fibrillation: %q", track.Warnings)
	}
	pulse, _ = placed(160, func(k int) float64 { return 0.7 * float64(1+k/100) })
	if track := estimate(t, pulse); !pulsetest.Warns(track, "halves or doubles") {
		t.Errorf("halved rate: %q", track.Warnings)
	}
}

func TestAnyTrackIsConsistent(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		pulse := pulsetest.Synthetic{
			Shape:     rapid.SampledFrom(pulsetest.Shapes).Draw(t, "shape"),
			RateHz:    rapid.Float64Range(8, 130).Draw(t, "rate"),
			DurationS: rapid.Float64Range(0, 60).Draw(t, "duration"),
			PeriodS:   pulsetest.Steady(rapid.Float64Range(25, 260).Draw(t, "bpm")),
			Noise:     rapid.SampledFrom([]float64{0, 0.05, 0.4}).Draw(t, "noise"),
		}.Signal()
		pulse.StartS = rapid.Float64Range(-10, 1e5).Draw(t, "start")
		for range rapid.IntRange(0, 3).Draw(t, "faults") {
			fromS := pulse.StartS + rapid.Float64Range(0, 60).Draw(t, "from")
			part := pulse.Between(fromS, fromS+rapid.Float64Range(0, 20).Draw(t, "length")).Values
			copy(part, slices.Repeat([]float64{rapid.SampledFrom([]float64{0, 1e6, 1e300, math.NaN(), math.Inf(1)}).Draw(t, "value")}, len(part)))
		}
		before := slices.Clone(pulse.Values)
		track, err := Estimate(rateguide.NewPulse(pulse, nil), motion.Sensor{}, Options{})
		if !slices.EqualFunc(before, pulse.Values, func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }) {
			t.Fatal("the input changed")
		}
		if err != nil {
			return
		}
		blanked := pulsetest.Mapped(track.PeriodMS, func(float64) float64 { return 1 })
		blanked.Blank(track.Excluded)
		for i, ms := range track.PeriodMS.Values {
			if math.IsNaN(ms) != math.IsNaN(blanked.Values[i]) || ms <= 0 || math.IsInf(ms, 0) {
				t.Fatalf("%g ms at %g s; excluded %v", ms, blanked.TimeS(i), track.Excluded)
			}
		}
		if !slices.IsSorted(track.BeatsS) || slices.Min(track.Intervals.LengthMS) <= 0 || math.Mod(blanked.StartS*series.GridHz, 1) != 0 {
			t.Fatalf("beats %v; grid from %g s", track.BeatsS, blanked.StartS)
		}
	})
}

func BenchmarkEstimate(b *testing.B) {
	for name, size := range map[string][2]float64{"10min-200Hz": {600, 200}, "24h-250Hz": {86400, 250}} {
		b.Run(name, func(b *testing.B) {
			pulse := pulsetest.Synthetic{Shape: pulsetest.Harmonics, DurationS: size[0], RateHz: size[1], PeriodS: pulsetest.Steady(70), Noise: 0.02}.Signal()
			b.ReportAllocs()
			for b.Loop() {
				estimate(b, pulse)
			}
		})
	}
}
