package beats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"reproduce/internal/signal/agreement"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/testkit/property"
)

func TestKnownPowersAreRecovered(t *testing.T) {
	for _, bpm := range []float64{54, 63, 72, 90, 114, 150} {
		pulse, ecg, _ := simulated(200, ordinary(bpm, 300))
		for name, track := range map[string]series.Track{"hrv": hrv(t, ecg), "prv": prv(t, pulse, Upstroke)} {
			for _, method := range spectrum.Methods {
				d := must(spectrum.Estimate(track, spectrum.Settings{Method: method}))
				lf, hf := d.Power(0.04, 0.15), d.Power(0.15, 0.4)
				t.Logf("%s, %s, %g bpm: LF %+.1f%%, HF %+.1f%%", name, method, bpm, lf/3-100, hf/2-100)
				if !near(lf, 300, 0.1) || !near(hf, 200, 0.1) || len(track.Warnings) > 0 {
					t.Errorf("%s, %s, %g bpm: off by over 10%%, or warned %q", name, method, bpm, track.Warnings)
				}
			}
		}
	}
}

func TestPulsesAtAnyRateAndPolarity(t *testing.T) {
	for _, rateHz := range []float64{25, 64, 1000} {
		for _, bpm := range []float64{40, 75, 130, 200} {
			p := ordinary(bpm, 60)
			p.LFms2, p.HFms2, p.Dicrotic, p.Noise = 50, 20, 0.5, 0.005
			pulse, _, trueS := simulated(rateHz, p)
			floats.AddConst(0.3, trueS) // the foot comes 0.2 s after the beat
			lastMS := math.Inf(-1)
			for _, fiducial := range []string{Foot, Upstroke, Peak} {
				upright := must(FromPulse(rateguide.NewPulse(pulse, nil), fiducial))
				f1, errorsMS := match(upright.TimeS, trueS)
				mean, sd := stat.MeanStdDev(errorsMS, nil)
				if f1 < 0.97 || sd > map[string]float64{Foot: 4, Upstroke: 4, Peak: 8}[fiducial] || mean < lastMS+15 {
					t.Errorf("%g Hz, %g bpm, %s: F1 %.3f, error %.1f ± %.1f ms", rateHz, bpm, fiducial, f1, mean, sd)
				}
				lastMS = mean
				floats.Scale(-3, pulse.Values)
				if !floats.EqualApprox(must(FromPulse(rateguide.NewPulse(pulse, nil), fiducial)).TimeS, upright.TimeS, 1e-6) {
					t.Errorf("%g Hz, %g bpm, %s: inverting and scaling moved the beats", rateHz, bpm, fiducial)
				}
			}
		}
	}
}

func TestPulsesThroughExerciseWithMotion(t *testing.T) {
	p := ordinary(60, 300)
	p.EndBPM, p.LFms2, p.HFms2, p.Motion = 180, 100, 40, 1
	pulse, ecg, _ := simulated(100, p)
	track := prv(t, pulse, "")
	r := must(agreement.Compare(track, hrv(t, ecg)))
	if excludedS := series.CoveredS(track.Excluded); r.RelativeError > 0.005 || excludedS > 30 {
		t.Errorf("relative error %.4f with %.0f s excluded", r.RelativeError, excludedS)
	}
}

func TestPulseAgreesWithECGOnCves(t *testing.T) {
	var rs, f1s, excluded []float64
	for _, row := range rows(t, "excerpts", "cves", "records.csv") {
		if row[1] != "regular" {
			continue
		}
		rec := open(t, "excerpts", "cves", row[0]+".hea")
		ecg, pulse := hrv(t, channel(rec, "ecg")), prv(t, channel(rec, "abp"), "")
		f1, _ := match(ecg.BeatsS, sampleTimes(rows(t, "excerpts", "cves", row[0]+".rpeaks.txt"), 500))
		rs, f1s = append(rs, must(agreement.Compare(pulse, ecg)).R), append(f1s, f1)
		excluded = append(excluded, series.CoveredS(pulse.Excluded)/rec.DurationS())
	}
	t.Logf("mean r %.4f, lowest %.3f, %.1f%% excluded; lowest R-peak F1 %.3f", stat.Mean(rs, nil), floats.Min(rs), 100*stat.Mean(excluded, nil), floats.Min(f1s))
	if len(rs) != 30 || stat.Mean(rs, nil) < 0.97 || stat.Mean(excluded, nil) > 0.05 || floats.Min(f1s) < 0.99 {
		t.Errorf("agreement on %d records is too low", len(rs))
	}
}

func TestPulseAgreesWithECGThroughATilt(t *testing.T) {
	rec := open(t, "excerpts", "prcp", "xtilt.hea")
	r := must(agreement.Compare(prv(t, channel(rec, "ABP"), ""), hrv(t, channel(rec, "ECG"))))
	if r.R < 0.97 {
		t.Errorf("r is %.3f", r.R)
	}
}

func TestMeanRateMatchesECGOnBIDMC(t *testing.T) {
	var regular, regularClose, allClose int
	for i := 1; i <= 53; i++ {
		rec := open(t, "bidmc", fmt.Sprintf("bidmc%02d.hea", i))
		ecg, pulse := hrv(t, channel(rec, "II")), prv(t, channel(rec, "PLETH"), "")
		isRegular := !strings.Contains(fmt.Sprint(ecg.Warnings), "irregular")
		if isRegular {
			regular++
		}
		if math.Abs(meanBPM(pulse)-meanBPM(ecg)) <= 2 {
			if allClose++; isRegular {
				regularClose++
			}
		} else if len(pulse.Warnings) == 0 {
			t.Errorf("record %d: %.1f bpm against the ECG's %.1f, with no warning", i, meanBPM(pulse), meanBPM(ecg))
		}
	}
	t.Logf("within 2 bpm: %d of %d regular records, %d of all 53", regularClose, regular, allClose)
	if regular < 38 || 10*regularClose < 9*regular {
		t.Error("too few records agree")
	}
}

func TestUnknownFiducialIsRefused(t *testing.T) {
	if _, err := FromPulse(rateguide.NewPulse(series.Signal{}, nil), "notch"); err == nil || !strings.Contains(err.Error(), "upstroke, peak, foot") {
		t.Errorf("got %v", err)
	}
}

func TestAnySignalGivesAnErrorOrOrderedBeats(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		p := ordinary(rapid.Float64Range(30, 200).Draw(t, "bpm"), rapid.Float64Range(4, 30).Draw(t, "duration"))
		p.Noise, p.Motion = rapid.Float64Range(0, 1).Draw(t, "noise"), rapid.Float64Range(0, 10).Draw(t, "motion")
		pulse, ecg, _ := simulated(rapid.Float64Range(50, 300).Draw(t, "rate"), p)
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		for _, s := range []series.Signal{pulse, ecg} {
			s.StartS = 1000 * random.Float64()
			for range random.IntN(6) {
				fromS := s.StartS + 30*random.Float64()
				s.Blank([]series.Span{{FromS: fromS, ToS: fromS + random.ExpFloat64()}})
			}
			fromECG, _, _ := FromECG(s)
			fromPulse, _ := FromPulse(rateguide.NewPulse(s, nil), Fiducials[random.IntN(3)])
			for _, b := range []Beats{fromECG, fromPulse} {
				if err := b.validate(); err != nil {
					t.Fatal(err)
				}
				if n := len(b.TimeS); n > 0 && (b.TimeS[0] < s.StartS-0.1 || b.TimeS[n-1] > s.EndS()+0.1) {
					t.Fatalf("beats from %g to %g s lie outside the signal", b.TimeS[0], b.TimeS[n-1])
				}
			}
		}
	})
}

func BenchmarkFromPulseOneHour(b *testing.B) {
	pulse, _, _ := simulated(250, ordinary(70, 3600))
	b.ReportAllocs()
	for b.Loop() {
		must(Track(must(FromPulse(rateguide.NewPulse(pulse, nil), "")), nil, 0, 3600))
	}
}
