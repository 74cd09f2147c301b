package lmdrate

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/pulsetest"
)

func trackOf(t testing.TB, r pulsetest.Record) series.Track {
	t.Helper()
	track, _, err := Estimate(rateguide.NewPulse(r.Pulse, r.Bad))
	if err != nil {
		t.Fatal(r.Name, err)
	}
	return track
}

func TestRecoversKnownVariabilityAtAnyRate(t *testing.T) {
	for _, c := range []struct{ rateHz, bpm float64 }{{25, 72}, {125, 45}, {333, 60}, {1000, 120}} {
		r := pulsetest.Simulated(t, c.rateHz, pulsetest.Varying(300, c.bpm))
		track := trackOf(t, r)
		if got := pulsetest.PowerMS2(track, 0.04, 0.15); math.Abs(got/800-1) > 0.15 {
			t.Errorf("%v: LF %.0f ms², want 800", c, got)
		}
		if got := pulsetest.BPM(track); math.Abs(got-pulsetest.BPM(r.ECG)) > 0.2 || len(track.Warnings) > 0 {
			t.Errorf("%v: %.2f bpm, warnings %q", c, got, track.Warnings)
		}
	}
}

func TestFollowsARampFrom60To170(t *testing.T) {
	ramp := pulsetest.Breathing(200, 60)
	ramp.EndBPM = 170
	r := pulsetest.Simulated(t, 100, ramp)
	track := trackOf(t, r)
	if got := r.Score(t, track); got.R < 0.99 || got.RelativeError > 0.02 || len(track.Warnings) > 0 {
		t.Errorf("%+v, warnings %q", got, track.Warnings)
	}
}

func TestKeepsEveryBeatOfTwoHoursWithAGap(t *testing.T) {
	drift := pulsetest.Varying(7200, 50)
	drift.EndBPM, drift.Noise = 95, 0.02
	r := pulsetest.Simulated(t, 50, drift)
	r.Bad = []series.Span{{FromS: 3000, ToS: 3400, Reason: series.Gap}}
	r.Pulse.Blank(r.Bad)
	track := trackOf(t, r)
	for _, part := range [][2]float64{{10, 2990}, {3410, 7190}} {
		got, want := track.Between(part[0], part[1]), r.ECG.Between(part[0], part[1])
		if extra := len(got.BeatsS) - len(want.BeatsS); extra < -1 || extra > 1 || len(got.Excluded)+len(got.Corrected) > 0 {
			t.Errorf("%v s: %d beats too many, excluded %v, corrected %v", part, extra, got.Excluded, got.Corrected)
		}
	}
	if inside := track.Between(3000, 3400); len(inside.PeriodMS.Runs())+len(inside.BeatsS) > 0 || len(track.Warnings) > 0 {
		t.Errorf("the gap holds a period or beats, or there are warnings: %q", track.Warnings)
	}
}

func scores(t testing.TB, records []pulsetest.Record) (rs, relativeErrors []float64) {
	t.Helper()
	for _, r := range records {
		score := r.Score(t, trackOf(t, r))
		rs, relativeErrors = append(rs, score.R), append(relativeErrors, score.RelativeError)
	}
	return rs, relativeErrors
}

func mean(x []float64) float64 { return floats.Sum(x) / float64(len(x)) }

func TestAgreementWithECG(t *testing.T) {
	const publishedError = 0.06
	rs, relativeErrors := scores(t, pulsetest.Cves(t))
	if mean(rs) < 0.88 || floats.Max(relativeErrors) >= publishedError {
		t.Errorf("cves: mean r %.3f, relative errors %.3f", mean(rs), relativeErrors)
	}
	if _, relativeErrors = scores(t, pulsetest.Fantasia(t)); floats.Max(relativeErrors) >= publishedError {
		t.Errorf("Fantasia: relative errors %.3f", relativeErrors)
	}
}

func TestMeanRateOnBIDMC(t *testing.T) {
	records, misses := pulsetest.RegularBIDMC(t), 0
	for _, r := range records {
		track := trackOf(t, r)
		if got, want := pulsetest.BPM(track), pulsetest.BPM(r.ECG); math.Abs(got-want) > 2 {
			if misses++; len(track.Warnings) == 0 {
				t.Errorf("%s: %.1f bpm against the ECG's %.1f, and no warning", r.Name, got, want)
			}
		}
	}
	if len(records) < 30 || 10*misses > len(records) {
		t.Errorf("%d of %d records miss by over 2 bpm", misses, len(records))
	}
}

func TestComponentsSeparateThePulseFromBreathing(t *testing.T) {
	r := pulsetest.Simulated(t, 200, pulsetest.Breathing(60, 72))
	components := pulsetest.Must(Components(rateguide.NewPulse(r.Pulse, nil)))(t)
	peakHz := func(c Component) float64 { return c.MarginalHz[floats.MaxIdx(c.Marginal)] }
	k := slices.IndexFunc(components, func(c Component) bool { return c.Pulse })
	if pulse, next := peakHz(components[k]), peakHz(components[k+1]); math.Abs(pulse-1.2) > 0.07 || math.Abs(next-0.3) > 0.05 {
		t.Errorf("the pulse peaks at %.2f Hz and the next component at %.2f; want 1.2 and 0.3", pulse, next)
	}
	if _, wave, _ := Estimate(rateguide.NewPulse(r.Pulse, nil)); !floats.EqualApprox(wave.Values, components[k].Wave.Values, 1e-9) {
		t.Error("the figure's pulse component is not the one that Estimate uses")
	}
}

func TestFailuresAreExplained(t *testing.T) {
	for want, samples := range map[string]int{"lasts 2.0 s": 200, "pulse": 6000} {
		flat := series.Signal{RateHz: 100, Values: make([]float64, samples)}
		if _, _, err := Estimate(rateguide.NewPulse(flat, nil)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// BenchmarkAgreement gives the figures in docs/validation.md.
func BenchmarkAgreement(b *testing.B) {
	for name, records := range map[string][]pulsetest.Record{"cves": pulsetest.Cves(b), "fantasia": pulsetest.Fantasia(b)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				rs, relativeErrors := scores(b, records)
				b.ReportMetric(mean(rs), "mean-r")
				b.ReportMetric(mean(relativeErrors), "mean-error")
				b.ReportMetric(floats.Max(relativeErrors), "worst-error")
			}
		})
	}
}
