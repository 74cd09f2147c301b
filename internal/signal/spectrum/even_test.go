package spectrum_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"reproduce/data"
	"reproduce/internal/median"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/testkit"
	"reproduce/internal/testkit/pulsetest"
)

func evenBands(t *testing.T, x series.Signal, method string) (lf, hf float64) {
	t.Helper()
	d := pulsetest.Must(spectrum.OfSignal(x, spectrum.Settings{Method: method}))(t)
	return d.Power(0.04, 0.15), d.Power(0.15, 0.4)
}

func TestEvenGivesASineItsPowerWhateverIsLeftOut(t *testing.T) {
	random, worst := rand.New(rand.NewPCG(5, 1)), 0.0
	for trial := range 40 {
		durationS, lfHz, hfHz, phase := 120+600*random.Float64(), 0.06+0.07*random.Float64(), 0.18+0.2*random.Float64(), 6*random.Float64()
		x := pulsetest.Sampled(series.GridHz, 0, durationS, func(timeS float64) float64 {
			return 800 + 0.1*timeS + 40*math.Sin(2*math.Pi*lfHz*timeS+phase) + 20*math.Sin(2*math.Pi*hfHz*timeS)
		})
		switch fromS := durationS * random.Float64(); trial % 4 {
		case 1:
			x.Blank([]series.Span{{FromS: fromS, ToS: fromS + 20}})
		case 2:
			x.Blank([]series.Span{{FromS: fromS, ToS: fromS + durationS/4}})
		case 3: // it ends in scraps
			for fromS = max(120, durationS/2); fromS < durationS; fromS += 34 {
				x.Blank([]series.Span{{FromS: fromS, ToS: fromS + 30}})
			}
		}
		lf, hf := evenBands(t, x, spectrum.Even)
		if worst = max(worst, math.Abs(lf/800-1), math.Abs(hf/200-1)); !(worst < 0.03) {
			t.Fatalf("trial %d, %.0f s: LF %.1f for 800, HF %.1f for 200", trial, durationS, lf, hf)
		}
	}
	t.Logf("at worst %.1f%% out", 100*worst)
}

func TestEvenKeepsVLFOutOfLF(t *testing.T) {
	worst := 0.0
	for _, hz := range []float64{0.002, 0.005, 0.01, 0.02} {
		for _, phase := range []float64{0, 0.8, 1.6, 2.4} {
			x := pulsetest.Sampled(series.GridHz, 0, 120, func(timeS float64) float64 { return 50*math.Sin(2*math.Pi*hz*timeS+phase) + 10*math.Sin(1.6*timeS) })
			lf, _ := evenBands(t, x, spectrum.Even)
			worst = max(worst, lf/1250)
		}
	}
	if t.Logf("at most %.2f%% of a VLF sine's power is in LF", 100*worst); worst > 0.01 {
		t.Error("want under 1%")
	}
}

// A burst counts the same wherever it falls, and noise has its known power.
func TestEvenWeighsEverySecondAlike(t *testing.T) {
	var bursts, noises []float64
	for _, atS := range []float64{15, 40, 60, 105} {
		_, hf := evenBands(t, pulsetest.Sampled(series.GridHz, 0, 120, func(timeS float64) float64 {
			return 30*math.Exp(-(timeS-atS)*(timeS-atS)/36)*math.Sin(1.6*(timeS-atS)) + 10*math.Sin(0.6*timeS)
		}), spectrum.Even)
		bursts = append(bursts, hf)
	}
	if slices.Max(bursts) > 1.15*slices.Min(bursts) {
		t.Errorf("one burst gives HF of %.1f", bursts)
	}
	for seed := range uint64(60) {
		_, hf := evenBands(t, dsp.LowPass(pulsetest.Noise(series.GridHz, 100+float64(seed), 0, seed), 1), spectrum.Even)
		noises = append(noises, hf/(0.25/4))
	}
	if mean := stat.Mean(noises, nil); math.Abs(mean-1) > 0.05 {
		t.Errorf("white noise has %.3f of its HF power", mean)
	}
}

func TestLeavingOutTwentySecondsMovesLFOverHFLittle(t *testing.T) {
	var periods []series.Signal
	for _, path := range pulsetest.Must(filepath.Glob(filepath.Join(testkit.Data(t, "fantasia"), "f1*.hea")))(t) {
		var b beats.Beats
		for _, a := range pulsetest.Must(pulsetest.Must(data.Open(path, data.Options{}))(t).Annotations("ecg"))(t) {
			if a.Beat {
				b.TimeS, b.Normal = append(b.TimeS, a.TimeS), append(b.Normal, a.Label == "N")
			}
		}
		periods = append(periods, pulsetest.Must(beats.Track(beats.WithHoles(b, nil), nil, 0, 3600))(t).PeriodMS)
	}
	for _, c := range []struct{ durationS, most float64 }{{120, 1.25}, {300, 1.12}} {
		factors, random := map[string][]float64{}, rand.New(rand.NewPCG(1, 1))
		for _, period := range periods {
			for fromS := 300.0; fromS < 3000; fromS += 600 {
				whole := period.Between(fromS, fromS+c.durationS)
				cut, cutS := whole, fromS+random.Float64()*(c.durationS-20)
				cut.Values = slices.Clone(whole.Values)
				cut.Blank([]series.Span{{FromS: cutS, ToS: cutS + 20}})
				for _, method := range []string{spectrum.Even, "welch"} {
					if whole.PresentS() == c.durationS {
						lf, hf := evenBands(t, whole, method)
						cutLF, cutHF := evenBands(t, cut, method)
						factors[method] = append(factors[method], math.Exp(math.Abs(math.Log(cutLF/cutHF*hf/lf))))
					}
				}
			}
		}
		even := factors[spectrum.Even]
		t.Logf("%g s, %d windows: median factor %.2f, 90th percentile %.2f; by Welch %.2f and %.2f", c.durationS, len(even),
			median.Of(even), median.Quantile(even, 0.9), median.Of(factors["welch"]), median.Quantile(factors["welch"], 0.9))
		if len(even) < 50 || median.Of(even) > c.most {
			t.Errorf("want a median of at most %g", c.most)
		}
	}
}
