package data_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"reproduce/data"
)

func TestBrainVisionMarkersMaySkipNumbers(t *testing.T) {
	const markers = "[Marker Infos]\nMk1=New Segment,,1,1,0\nMk100=Stimulus,c,3,1,0\nMk20=Stimulus,a,2,1,0\nMk21=Stimulus,b,3,1,0\n"
	notes, err := mustOpen(t, save(t, "a.vhdr", brainVisionHeader, "a.vmrk", markers, "a.eeg", "0123456789ab"), data.Options{}).Annotations("")
	if want := []data.Annotation{{Text: "New Segment"}, {TimeS: 0.1, Text: "a"}, {TimeS: 0.2, Text: "b"}, {TimeS: 0.2, Text: "c"}}; !slices.Equal(notes, want) {
		t.Errorf("got %+v, %v", notes, err)
	}
}

func TestBrainVisionDataOfTheWrongLength(t *testing.T) {
	const points = 600
	stored := make([]int16, 2*points) // a smooth wave, then spikes
	for i := range points {
		stored[i], stored[points+i] = int16(500*math.Sin(float64(i)/2)), int16(3000*max(0, i%8-6))
	}
	whole := pack(little, stored)
	for name, c := range map[string]struct{ orientation, count, eeg, markers, refusal, warning string }{
		"whole":               {"VECTORIZED", "600", whole, "", "", ""},
		"whole, uncounted":    {"VECTORIZED", "", whole, "", "", "no DataPoints"},
		"longer than counted": {"VECTORIZED", "500", whole, "", "correct DataPoints", ""},
		"cut":                 {"VECTORIZED", "600", whole[:2000], "", "cut short", ""},
		"cut, uncounted":      {"VECTORIZED", "", whole[:2000], "", "runs on into the next", ""},
		"cut within a point":  {"VECTORIZED", "", whole[:2398], "", "middle of a point", ""},
		"cut before a marker": {"VECTORIZED", "", whole[:2380], "Mk1=Comment,end,600,1,0", "markers lie past its end", ""},
		"multiplexed and cut": {"MULTIPLEXED", "", whole[:2398], "", "", "cut short"},
	} {
		header := strings.Replace(brainVisionHeader, "MULTIPLEXED", fmt.Sprint(c.orientation, "\nDataPoints=", c.count), 1)
		rec, err := data.Open(save(t, "a.vhdr", header, "a.vmrk", "[Marker Infos]\n"+c.markers, "a.eeg", c.eeg), data.Options{})
		switch {
		case err != nil || c.refusal != "":
			if err == nil || c.refusal == "" || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("%s: got %v, want %q", name, err, c.refusal)
			}
		case !warned(rec, c.warning), c.orientation == "VECTORIZED" && !slices.Equal(mustStream(t, rec, 1, 6, 9, true), []float64{0, 3000, 0}):
			t.Errorf("%s: got %s, %q", name, summary(t, rec), rec.Warnings)
		}
	}
}
