package waveform_test

import (
	"path/filepath"
	"testing"

	"reproduce/data"
	"reproduce/data/internal/waveform"
	"reproduce/internal/testkit"
	"reproduce/internal/testkit/pulsetest"
)

// The channels' names are the truth. The set has bundle-branch block, pacing, and pressure pulses as sharp as any.
func TestBurstsTellRealECGsFromRealPulses(t *testing.T) {
	seen, missed := map[data.Kind]int{}, 0
	for _, pattern := range []string{"mitdb/*.hea", "bidmc/bidmc??.hea", "excerpts/*/*.hea", "wrist/*.edf"} {
		for _, path := range pulsetest.Must(filepath.Glob(filepath.Join(testkit.Data(t), pattern)))(t) {
			file := pulsetest.Must(data.Open(path, data.Options{}))(t)
			for i, c := range file.Channels {
				if c.Kind != data.ECG && c.Kind != data.Pulse {
					continue
				}
				x := pulsetest.Must(file.Read(i))(t)
				switch bursts := waveform.HasBursts(x[:min(len(x), int(60*c.RateHz))], c.RateHz); {
				case bursts && c.Kind == data.Pulse:
					t.Errorf("%s of %s is taken for an ECG", c.Name, path)
				case !bursts && c.Kind == data.ECG:
					missed++
				}
				seen[c.Kind]++
			}
		}
	}
	if t.Logf("%d of %d leads are not known by their first minute; %d pulses", missed, seen[data.ECG], seen[data.Pulse]); seen[data.Pulse] < 100 || 100*missed > seen[data.ECG] {
		t.Error("want at most one in a hundred")
	}
}
