package data_test

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"reproduce/data"
	"reproduce/internal/testkit"
)

// beating is 20 s at 100 Hz of a bump at 75 a minute.
func beating(widthS float64) string {
	return rows(2000, func(i int) string {
		return fmt.Sprintf("%.4f", math.Exp(-math.Pow((math.Mod(float64(i)/100, 0.8)-0.4)/widthS, 2))+0.005*math.Sin(float64(i*i)))
	})
}

func TestChannelsAreJudgedByTheirValues(t *testing.T) {
	spikes, waves := beating(0.012), beating(0.15)
	for _, c := range []struct {
		header, samples, asked string
		kind                   data.Kind
		refusal                string
	}{
		{"", spikes, "", data.Pulse, "none is marked as pulse"},
		{"", spikes, "", data.ECG, ""},
		{"A1\n", spikes, "A1", data.Pulse, "spikes of an ECG"},
		{"cardiac\n", spikes, "", data.ECG, ""},
		{"", waves, "", data.Pulse, ""},
		{"", waves, "", data.ECG, "smooth pulse wave"},
		{"ECG\n", waves, "ECG", data.Pulse, ""},
		{"ECG\n", waves, "", data.ECG, ""},
		{"V\n", waves, "", data.Pulse, ""},
		{"EDA\n", waves, "", data.Pulse, "none is marked as pulse"},
		{"EDA\n", waves, "EDA", data.Pulse, ""},
		{"RED,IR\n", strings.ReplaceAll(waves, "\n", ",1\n"), "", data.Pulse, ""},
	} {
		rec := mustOpen(t, save(t, "a.csv", c.header+c.samples), data.Options{RateHz: 100})
		i, err := rec.Find(c.asked, c.kind)
		if c.asked != "" { // A name insists, and leaves only a doubt.
			if doubt := rec.Mismatch(i, c.kind); err != nil || (doubt == "") != (c.refusal == "") || !strings.Contains(doubt, c.refusal) {
				t.Errorf("%q by name as %s: got %q, %v", c.header, c.kind, doubt, err)
			}
			continue
		}
		if (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%q as %s: got %v, want %q", c.header, c.kind, err, c.refusal)
		}
	}
	if rec := mustOpen(t, save(t, "a.csv", "PPG\n"+spikes), data.Options{RateHz: 100}); !warned(rec, "spikes of an ECG") || rec.Channels[0].Kind != data.ECG {
		t.Errorf("an ECG named PPG: %q", rec.Warnings)
	}
	lateStart := rows(15000, func(i int) string { return fmt.Sprint(9e4 * math.Exp(-float64(i)/300)) }) + spikes + spikes + spikes
	if rec := mustOpen(t, save(t, "a.csv", "Sample\n"+lateStart), data.Options{RateHz: 100}); rec.Channels[0].Kind != data.ECG {
		t.Errorf("an ECG that starts after 150 s of settling: %+v", rec.Channels)
	}
	if rec := mustOpen(t, save(t, "a.edf", strings.Replace(gappedEDF, "Pleth", "Pulse", 1)), data.Options{}); rec.Channels[0].Kind != data.HeartRate {
		t.Errorf("Pulse at 2 Hz: %+v", rec.Channels)
	}
}

// Arterial pressure has the steepest pulses.
func TestNoRealPulseIsTakenForAnECG(t *testing.T) {
	headers, _ := filepath.Glob(filepath.Join(testkit.Data(t, "excerpts"), "*", "*.hea"))
	monitors, _ := filepath.Glob(filepath.Join(testkit.Data(t, "bidmc"), "bidmc??.hea"))
	if len(headers) < 30 || len(monitors) != 53 {
		t.Fatalf("%d excerpts and %d BIDMC records", len(headers), len(monitors))
	}
	for _, path := range append(headers, monitors...) {
		if rec := mustOpen(t, path, data.Options{}); warned(rec, "spikes") {
			t.Errorf("%s: %q", path, rec.Warnings)
		}
	}
}

func TestSpikesWhileASensorIsOffMakeNoECGOfAPulse(t *testing.T) {
	spikes, waves := strings.Repeat(beating(0.012), 4), strings.Repeat(beating(0.15), 4)
	for samples, want := range map[string]data.Kind{spikes + waves + waves: data.Pulse, spikes + spikes + spikes: data.ECG} {
		if got := mustOpen(t, save(t, "a.csv", "PPG\n"+samples), data.Options{RateHz: 100}).Channels[0].Kind; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
