package beats

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/series"
)

func TestRPeaksMatchLabelledRecords(t *testing.T) {
	check := func(name string, ecg series.Signal, trueS []float64) {
		f1, errorsMS := match(hrv(t, ecg).BeatsS, trueS)
		t.Logf("%s: F1 %.4f, timing SD %.1f ms", name, f1, stat.StdDev(errorsMS, nil))
		if f1 < 0.99 {
			t.Errorf("%s: F1 is too low", name)
		}
	}
	rec := open(t, "formats", "wfdb", "sample-data", "100.hea")
	labelled, _ := annotated(rec, "atr")
	check("100 MLII", channel(rec, "MLII"), labelled.TimeS)
	check("100 V5", channel(rec, "V5"), labelled.TimeS)
	for _, name := range []string{"f2o02x", "f2y02x"} {
		ecg := channel(open(t, "excerpts", "fantasia", name+".hea"), "ECG")
		check(name, ecg, sampleTimes(rows(t, "excerpts", "fantasia", name+".beats.csv"), ecg.RateHz))
	}
}

func TestRPeaksAtAnyRateAndPolarity(t *testing.T) {
	for _, rateHz := range []float64{100, 128, 250, 1000} {
		for _, bpm := range []float64{35, 75, 200} {
			p := ordinary(bpm, 60)
			p.LFms2, p.HFms2 = 50, 20
			_, ecg, trueS := simulated(rateHz, p)
			upright := hrv(t, ecg)
			f1, errorsMS := match(upright.BeatsS, trueS)
			if mean, sd := stat.MeanStdDev(errorsMS, nil); f1 < 0.98 || math.Abs(mean) > 1 || sd > 0.4 || len(upright.EctopicS) > 0 {
				t.Errorf("%g Hz, %g bpm: F1 %.3f, error %.2f ± %.2f ms, %d ectopic", rateHz, bpm, f1, mean, sd, len(upright.EctopicS))
			}
			floats.Scale(-300, ecg.Values)
			if !floats.EqualApprox(hrv(t, ecg).BeatsS, upright.BeatsS, 1e-6) {
				t.Errorf("%g Hz, %g bpm: inverting and scaling moved the beats", rateHz, bpm)
			}
		}
	}
}

func TestRPeaksAmongOtherWaves(t *testing.T) {
	bump := func(mV, offsetS, sdS float64) func(_, sinceBeatS float64) float64 {
		return func(_, s float64) float64 { return mV * math.Exp(-(s-offsetS)*(s-offsetS)/(2*sdS*sdS)) }
	}
	for name, add := range map[string]func(timeS, sinceBeatS float64) float64{
		"tall T waves":  bump(1.5, 0.26, 0.035),
		"pacing spikes": bump(2, -0.06, 0.001),
		"hum and wander": func(s, _ float64) float64 {
			return 0.5*math.Sin(2*math.Pi*50*s) + 2*math.Sin(2*math.Pi*0.4*s)
		},
	} {
		_, ecg, trueS := simulated(500, ordinary(70, 90))
		k := 0
		for i := range ecg.Values {
			if k < len(trueS)-1 && ecg.TimeS(i) > trueS[k+1]-0.3 {
				k++
			}
			ecg.Values[i] += add(ecg.TimeS(i), ecg.TimeS(i)-trueS[k])
		}
		if f1, errorsMS := match(hrv(t, ecg).BeatsS, trueS); f1 < 0.99 || stat.StdDev(errorsMS, nil) > 1.5 {
			t.Errorf("%s: F1 %.3f, timing SD %.1f ms", name, f1, stat.StdDev(errorsMS, nil))
		}
	}
}

func TestDamagedECGComesBackAsSpans(t *testing.T) {
	for seed := range uint64(30) {
		checkDamagedECG(t, seed)
	}
}

func checkDamagedECG(t *testing.T, seed uint64) {
	var random *rand.Rand
	for name, damage := range map[string]func(float64) float64{
		"missing":  func(float64) float64 { return math.NaN() },
		"flat":     func(float64) float64 { return 0 },
		"lead off": func(float64) float64 { return 0.01 * random.NormFloat64() },
		"noise":    func(mV float64) float64 { return mV + 2*random.NormFloat64() },
	} {
		random = rand.New(rand.NewPCG(seed, 1))
		_, ecg, trueS := simulated(250, ordinary(70, 120))
		damaged := ecg.Between(41, 71).Values
		for i := range damaged {
			damaged[i] = damage(damaged[i])
		}
		b, bad, err := FromECG(ecg)
		if err != nil {
			t.Fatal(err)
		}
		if inside, all := series.CoveredS(series.Clip(bad, 41, 71)), series.CoveredS(bad); inside < 27 || all > 36 {
			t.Errorf("%s: spans %v", name, bad)
		}
		usedS := must(Track(b, bad, 0, 120)).Intervals.EndS
		if _, hits := match(trueS, usedS); len(hits) < len(usedS) || len(usedS) < 95 {
			t.Errorf("%s: %d of the %d beats used are true", name, len(hits), len(usedS))
		}
	}
}

func TestWhatIsNoECGIsRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	noise := make([]float64, 250*300)
	for i := range noise {
		noise[i] = random.NormFloat64()
	}
	for _, c := range []struct {
		ecg  series.Signal
		want string
	}{
		{series.Signal{RateHz: 25, Values: noise}, "at least 50"},
		{series.Signal{RateHz: 250}, "lasts 0.0 s"},
		{series.Signal{RateHz: 250, Values: slices.Repeat([]float64{3}, 5000)}, "flat"},
		{series.Signal{RateHz: 250, Values: slices.Repeat([]float64{math.NaN()}, 5000)}, "flat"},
		{series.Signal{RateHz: 250, Values: noise}, "no heartbeats"},
	} {
		if b, _, err := FromECG(c.ecg); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %d beats and %v, want %q", len(b.TimeS), err, c.want)
		}
	}
}

func BenchmarkFromECGOneHour(b *testing.B) {
	_, ecg, _ := simulated(250, ordinary(70, 3600))
	b.ReportAllocs()
	for b.Loop() {
		found, bad, err := FromECG(ecg)
		if err != nil {
			b.Fatal(err)
		}
		must(Track(found, bad, 0, 3600))
	}
}
