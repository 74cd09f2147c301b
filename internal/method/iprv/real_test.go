package iprv

import (
	"fmt"
	"math"
	"testing"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/instfreq"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/pulsetest"
)

// rateMisses counts the records whose mean rate is over 2 bpm from the ECG's, and lists those that carry no warning.
func rateMisses(t testing.TB, records []pulsetest.Record, s Settings) (misses map[string]int, silent []string) {
	t.Helper()
	misses = map[string]int{}
	for _, r := range records {
		mode := modeOf(t, r, s)
		for _, frequency := range frequencies {
			track := trackOf(t, r, mode, frequency)
			if got, want := pulsetest.BPM(track), pulsetest.BPM(r.ECG); math.Abs(got-want) > 2 {
				misses[frequency]++
				if len(track.Warnings) == 0 {
					silent = append(silent, fmt.Sprintf("%s %s: %.1f bpm, ECG %.1f", r.Name, frequency, got, want))
				}
			}
		}
	}
	return misses, silent
}

func meanR(t testing.TB, records []pulsetest.Record, s Settings) map[string]float64 {
	t.Helper()
	means := map[string]float64{}
	for _, r := range records {
		mode := modeOf(t, r, s)
		for _, frequency := range frequencies {
			means[frequency] += r.Score(t, trackOf(t, r, mode, frequency)).R / float64(len(records))
		}
	}
	return means
}

func TestMeanRateOnBIDMC(t *testing.T) {
	records := pulsetest.RegularBIDMC(t)
	misses, silent := rateMisses(t, records, ceemd(10, 0))
	if len(records) < 30 || 10*max(misses[instfreq.NDQ], misses[instfreq.NHT]) > len(records) || len(silent) > 0 {
		t.Errorf("of %d records, %v miss by over 2 bpm; without a warning: %q", len(records), misses, silent)
	}
}

func TestAgreementWithECGOnCves(t *testing.T) {
	const publishedR = 0.67 // the method's authors, on their own recordings
	records := pulsetest.Cves(t)
	for k := range records { // the authors' rate, and quicker than 500 Hz
		records[k].Pulse = dsp.Resample(records[k].Pulse, 200)
	}
	for frequency, r := range meanR(t, records, ceemd(10, 0)) {
		if r < publishedR {
			t.Errorf("%s: mean r = %.3f", frequency, r)
		}
	}
}

// The benchmarks give the figures in docs/validation.md.

func BenchmarkCves(b *testing.B) {
	records := pulsetest.Cves(b)
	for name, rateHz := range map[string]float64{"chosen-rate": 0, "200Hz": 200} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for frequency, r := range meanR(b, records, ceemd(50, rateHz)) {
					b.ReportMetric(r, "r-"+frequency)
				}
			}
		})
	}
}

func BenchmarkBIDMC(b *testing.B) {
	records := pulsetest.RegularBIDMC(b)
	for b.Loop() {
		misses, silent := rateMisses(b, records, ceemd(50, 0))
		for _, frequency := range frequencies {
			b.ReportMetric(float64(misses[frequency]), "misses-"+frequency)
		}
		b.ReportMetric(float64(len(silent)), "silent-misses")
		b.ReportMetric(float64(len(records)), "records")
	}
}

func BenchmarkSplit(b *testing.B) {
	r := pulsetest.Simulated(b, 200, pulsetest.Varying(300, 66))
	for _, samplesPerBeat := range []float64{24, 32, 38, 50, 68, 84, 110, 180} {
		b.Run(fmt.Sprint(samplesPerBeat, "-a-beat"), func(b *testing.B) { reportVHF(b, r, samplesPerBeat*66/60) })
	}
}

func BenchmarkSteadyPulse(b *testing.B) {
	for _, bpm := range []float64{54, 63, 72, 81, 90, 114} {
		r := pulsetest.Simulated(b, 200, pulsetest.Breathing(300, bpm))
		b.Run(fmt.Sprint(bpm, "bpm/200Hz"), func(b *testing.B) { reportVHF(b, r, 200) })
		b.Run(fmt.Sprint(bpm, "bpm/chosen-rate"), func(b *testing.B) { reportVHF(b, r, 0) })
	}
}

func reportVHF(b *testing.B, r pulsetest.Record, workingRateHz float64) {
	b.Helper()
	for b.Loop() {
		track := trackOf(b, r, modeOf(b, r, ceemd(50, workingRateHz)), instfreq.NDQ)
		b.ReportMetric(track.Quality[series.ModePower], "mode-power")
		b.ReportMetric(pulsetest.VHFms2(track), "VHF-ms²")
	}
}
