package robust

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"reproduce/data"
	"reproduce/internal/signal/agreement"
	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit"
	"reproduce/internal/testkit/pulsetest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func trackOf(t *testing.T, b beats.Beats, bad []series.Span, pulse series.Signal) series.Track {
	t.Helper()
	return pulsetest.Must(beats.Track(b, bad, pulse.StartS, pulse.EndS()))(t)
}

func fromECG(t *testing.T, ecg series.Signal) series.Track {
	t.Helper()
	b, bad, err := beats.FromECG(ecg)
	must(t, err)
	return trackOf(t, b, bad, ecg)
}

func score(t *testing.T, track, reference series.Track) agreement.Result {
	t.Helper()
	return pulsetest.Must(agreement.Compare(track, reference))(t)
}

// scores holds each record's r against the ECG.
type scores struct{ robust, prv, baseline, excluded []float64 }

func (s *scores) add(t *testing.T, pulse series.Signal, track, reference series.Track) {
	t.Helper()
	bad := artefact.Find(pulse)
	pulses, err := beats.FromPulse(rateguide.NewPulse(pulse, bad), "")
	must(t, err)
	s.robust = append(s.robust, score(t, track, reference).R)
	s.prv = append(s.prv, score(t, trackOf(t, pulses, bad, pulse), reference).R)
	s.baseline = append(s.baseline, score(t, baseline(t, pulse), reference).R)
	s.excluded = append(s.excluded, excludedShare(track))
}

// check logs the means, and wants robust to lead.
func (s *scores) check(t *testing.T) (r, excluded float64) {
	t.Helper()
	r, excluded = stat.Mean(s.robust, nil), stat.Mean(s.excluded, nil)
	prv, plain := stat.Mean(s.prv, nil), stat.Mean(s.baseline, nil)
	t.Logf("%d records: mean r %.4f, prv %.4f, baseline %.4f; %.1f%% excluded, at most %.1f%%",
		len(s.robust), r, prv, plain, 100*excluded, 100*slices.Max(s.excluded))
	if r < prv || r < plain {
		t.Error("robust is not the best")
	}
	return r, excluded
}

func TestAgreesWithTheECGOnFingerPressure(t *testing.T) {
	var s scores
	for _, r := range pulsetest.Cves(t) {
		s.add(t, r.Pulse, estimate(t, r.Pulse), r.ECG)
	}
	if r, excluded := s.check(t); len(s.robust) != 30 || r < 0.96 || excluded > 0.05 {
		t.Error("want 30 records with r of at least 0.96 and at most 5% excluded")
	}
}

func TestAgreesWithTheECGInIntensiveCare(t *testing.T) {
	var s scores
	near := 0
	for record := 1; record <= 53; record++ {
		path := fmt.Sprintf("bidmc/bidmc%02d.hea", record)
		pulse := pulsetest.Read(t, path, "PLETH")
		track, reference := estimate(t, pulse), fromECG(t, pulsetest.Read(t, path, "II"))
		missBPM := math.Abs(pulsetest.BPM(track) - pulsetest.BPM(reference))
		if missBPM > 2 && len(track.Warnings) == 0 {
			t.Errorf("%s is out by %.1f bpm with no warning", path, missBPM)
		}
		if !pulsetest.Warns(reference, "irregular") {
			s.add(t, pulse, track, reference)
			if missBPM <= 2 {
				near++
			}
		}
	}
	s.check(t)
	t.Logf("%d are within 2 bpm", near)
	if len(s.robust) < 35 || 10*near < 9*len(s.robust) {
		t.Error("want nine in ten of at least 35 regular records within 2 bpm")
	}
}

func TestSameAnswerAtAnySamplingRateAndPolarity(t *testing.T) {
	worst := 0.0
	for path, channel := range map[string]string{
		"bidmc/bidmc01.hea": "PLETH", "bidmc/bidmc40.hea": "PLETH", "excerpts/fantasia/f2y02x.hea": "BP",
		"excerpts/cves/xs0154_sit_stand.hea": "abp", "excerpts/prcp/x12726.hea": "ABP",
	} {
		pulse := pulsetest.Read(t, path, channel)
		want := bands(t, estimate(t, pulse))
		for name, variant := range map[string]series.Signal{
			"50 Hz": dsp.Resample(pulse, 50), "125 Hz": dsp.Resample(pulse, 125),
			"200 Hz": dsp.Resample(pulse, 200), "500 Hz": dsp.Resample(pulse, 500),
			"inverted": pulsetest.Mapped(pulse, func(v float64) float64 { return 5 - v/1000 }),
		} {
			got := bands(t, estimate(t, variant))
			change := max(math.Abs(got[0]/want[0]-1), math.Abs(got[1]/want[1]-1))
			if worst = max(worst, change); change >= 0.05 {
				t.Errorf("%s, %s: %.1f ms², want %.1f", path, name, got, want)
			}
		}
	}
	t.Logf("largest change in LF or HF: %.2f%%", 100*worst)
}

// Two excerpts have ECG beats. In the rest, the reference is the beat-by-beat pulse rate.
func tiltReference(t *testing.T, record string, pulse series.Signal) series.Track {
	t.Helper()
	switch record {
	case "xtilt":
		return fromECG(t, pulsetest.Read(t, "excerpts/prcp/xtilt.hea", "ECG"))
	case "x12726":
		const excerptStartS = 39.996
		whole, err := data.Open(testkit.Data(t, "prcp", "12726.hea"), data.Options{})
		must(t, err)
		marks, err := whole.Annotations("wqrs")
		must(t, err)
		var peaksS []float64
		for _, mark := range marks {
			peaksS = append(peaksS, mark.TimeS-excerptStartS)
		}
		return trackOf(t, beats.Classify(peaksS), nil, pulse)
	}
	bad := artefact.Find(pulse)
	pulses, err := beats.FromPulse(rateguide.NewPulse(pulse, bad), beats.Foot)
	must(t, err)
	return trackOf(t, pulses, bad, pulse)
}

func TestFollowsEveryTilt(t *testing.T) {
	events := pulsetest.Rows(t, "excerpts/prcp/events.csv")
	for _, record := range []string{"x12726", "x12754", "x12755", "x13960", "xtilt"} {
		pulse := pulsetest.Read(t, "excerpts/prcp/"+record+".hea", "ABP")
		track, reference := estimate(t, pulse), tiltReference(t, record, pulse)
		t.Logf("%s: r %.3f, %.1f%% excluded", record, score(t, track, reference).R, 100*excludedShare(track))
		for _, event := range events {
			if event[0] != record || event[2] != "event" {
				continue
			}
			atS := pulsetest.Number(t, event[1])
			around := track.Between(atS-30, atS+60)
			if result := score(t, around, reference); result.RelativeError > 0.015 || excludedShare(around) > 0.2 {
				t.Errorf("%s, %q at %g s: %+v; excluded %v", record, event[3], atS, result, around.Excluded)
			}
		}
	}
}
