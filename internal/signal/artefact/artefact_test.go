package artefact_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/property"
	"reproduce/internal/testkit/pulsetest"
)

func clean(shape pulsetest.Shape, bpm, rateHz, breathingHz, noise float64) series.Signal {
	return pulsetest.Synthetic{
		Shape: shape, RateHz: rateHz, DurationS: 40, PeriodS: pulsetest.Steady(bpm), BreathingHz: breathingHz, Noise: noise,
	}.Signal()
}

func only(spans []series.Span, reason string) []series.Span {
	return slices.DeleteFunc(slices.Clone(spans), func(s series.Span) bool { return s.Reason != reason })
}

func TestCleanPulsesRaiseNoAlarm(t *testing.T) {
	for _, shape := range append(pulsetest.Shapes, pulsetest.Sine) {
		for _, bpm := range []float64{31, 45, 70, 180} {
			for _, rateHz := range []float64{25, 200} {
				for _, breathingHz := range []float64{0, 0.25} {
					s := clean(shape, bpm, rateHz, breathingHz, 0)
					for _, levels := range []float64{6, 16, 64, 1000, 1e12} {
						if found := artefact.Find(pulsetest.Mapped(s, func(v float64) float64 { return math.Round(v * levels) })); len(found) > 0 {
							t.Errorf("%s, %g bpm, %g Hz, breathing %g Hz, %g levels: %v", shape.Name, bpm, rateHz, breathingHz, levels, found[0])
						}
					}
				}
			}
		}
	}
}

func TestEachKindIsFoundWhereItWasPut(t *testing.T) {
	cases := []struct {
		name, reason string
		lengthS      float64
		value        func(sinceS float64) float64
	}{
		{"missing", series.Gap, 1, func(float64) float64 { return math.NaN() }},
		{"infinite", series.Gap, 1, func(float64) float64 { return math.Inf(1) }},
		{"held", series.Flat, 0.8, func(float64) float64 { return 0.4 }},
		{"zeros", series.Flat, 5, func(float64) float64 { return 0 }},
		{"hum alone", series.Flat, 5, func(s float64) float64 { return 0.4 + 0.003*math.Sin(300*s) }},
		{"saturated", series.Clipped, 0.7, func(float64) float64 { return 2 }},
		{"square wave", series.Calibration, 5, func(s float64) float64 { return 2 * math.Mod(math.Floor(2*s), 2) }},
		{"staircase", series.Calibration, 2.4, func(s float64) float64 { return 0.3 + 0.2*math.Floor(s/0.8) + 0.005*math.Sin(300*s) }},
	}
	for _, c := range cases {
		for _, rateHz := range []float64{32, 125, 1000} {
			for _, gain := range []float64{1, -4e4} {
				s := clean(pulsetest.Decay, 70, rateHz, 0.25, 0.005)
				s.StartS = 100
				part := s.Between(120, 120+c.lengthS)
				for i := range part.Values {
					part.Values[i] = c.value(float64(i) / rateHz)
				}
				found := artefact.Find(pulsetest.Mapped(s, func(v float64) float64 { return gain * (v + 30) }))
				inside := series.CoveredS(series.Clip(only(found, c.reason), 120, 120+c.lengthS))
				if inside < 0.95*c.lengthS || series.CoveredS(found) > c.lengthS+1.2 {
					t.Errorf("%s at %g Hz, gain %g: %v", c.name, rateHz, gain, found)
				}
			}
		}
	}
}

func TestClippedPeaksAreFoundInEveryBeat(t *testing.T) {
	s := pulsetest.Mapped(clean(pulsetest.Decay, 60, 100, 0, 0.002), func(v float64) float64 { return min(v, 0.7) })
	if found := artefact.Find(s); len(only(found, series.Clipped)) != len(found) || len(found) < 39 || len(found) > 40 {
		t.Errorf("40 clipped beats gave %v", found)
	}
}

func TestSquareWavesInTheTiltExcerpts(t *testing.T) {
	events := pulsetest.Rows(t, "excerpts/prcp/events.csv")
	marked := 0
	for i, event := range events {
		if event[3] != "calibration square wave" {
			continue
		}
		marked++
		fromS, toS := pulsetest.Number(t, event[1]), pulsetest.Number(t, events[i+1][1])
		s := pulsetest.Read(t, "excerpts/prcp/"+event[0]+".hea", "ABP").Between(fromS-60, toS+60)
		for _, rateHz := range []float64{50, 250} {
			found := only(artefact.Find(dsp.Resample(s, rateHz)), series.Calibration)
			if missedS := toS - fromS - series.CoveredS(series.Clip(found, fromS, toS)); missedS > 0.05 {
				t.Errorf("%s at %g s, %g Hz: %.2f s missed", event[0], fromS, rateHz, missedS)
			}
		}
	}
	if marked != 7 {
		t.Errorf("%d waves are marked, want 7", marked)
	}
}

// The records with steps were model-labelled from a plot of each one's flattest stretch.
func TestCuffStepsAreFoundInTheRecordsThatHaveThem(t *testing.T) {
	stepAtS := map[string]float64{
		"0154": 234, "0164": 7, "0204": 159, "0205": 41, "0210": 138, "0213": 286,
		"0228": 95, "0230": 287, "0231": 90, "0242": 203, "0246": 53,
	}
	for _, row := range pulsetest.Rows(t, "excerpts/cves/records.csv")[1:] {
		found := artefact.Find(pulsetest.Read(t, "excerpts/cves/"+row[0]+".hea", "abp"))
		atS, stepped := stepAtS[row[0][2:6]]
		if stepped && len(series.Clip(only(found, series.Calibration), atS-0.5, atS+0.5)) == 0 || !stepped && len(found) > 0 {
			t.Errorf("%s: %v", row[0], found)
		}
	}
}

func TestCleanRecordingsRaiseNoAlarm(t *testing.T) {
	for path, channel := range map[string]string{
		"bidmc/bidmc06.hea": "PLETH", "bidmc/bidmc36.hea": "PLETH", "bidmc/bidmc47.hea": "PLETH",
		"excerpts/fantasia/f2o02x.hea": "BP", "excerpts/fantasia/f2y02x.hea": "BP", "excerpts/prcp/x12726.hea": "ABP",
	} {
		if found := artefact.Find(pulsetest.Read(t, path, channel)); len(found) > 0 {
			t.Errorf("%s: %v", path, found)
		}
	}
}

func TestAnyInputGivesOrderedSpansThatCoverItsGaps(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		s := series.Signal{RateHz: rapid.SampledFrom([]float64{0.1, 1, 10, 64, 500}).Draw(t, "rate"), StartS: 7}
		for range rapid.IntRange(0, 12).Draw(t, "runs") {
			v := rapid.SampledFrom([]float64{0, 1, -3, 1e308, math.NaN(), math.Inf(-1)}).Draw(t, "value")
			s.Values = append(s.Values, slices.Repeat([]float64{v}, rapid.IntRange(1, 90).Draw(t, "length"))...)
		}
		found, endS := artefact.Find(s), s.StartS
		for _, span := range found {
			if span.FromS < endS || span.ToS <= span.FromS || span.ToS > s.EndS()+1e-9 {
				t.Fatalf("disordered: %v", found)
			}
			endS = span.ToS
		}
		s.Blank(found)
		for i, v := range s.Values {
			if math.IsInf(v, 0) {
				t.Fatalf("sample %d is not covered by %v", i, found)
			}
		}
	})
}

func BenchmarkFindTenMinutes(b *testing.B) {
	s := pulsetest.Synthetic{Shape: pulsetest.Decay, RateHz: 200, DurationS: 600, PeriodS: pulsetest.Steady(70), Noise: 0.01}.Signal()
	for b.Loop() {
		artefact.Find(s)
	}
}
