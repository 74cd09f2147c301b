package stretch_test

import (
	"fmt"
	"strings"
	"testing"

	"reproduce/internal/plan/stretch"
	"reproduce/internal/study/spec"
)

type timed struct {
	table
	start     string
	durationS float64
}

func (r timed) DurationS() float64           { return r.durationS }
func (r timed) StartClockS() (float64, bool) { return spec.ClockTime(r.start) }

func TestTimesInCells(t *testing.T) {
	for _, c := range []struct {
		column, from, to, start string
		durationS               float64
		want                    string
	}{
		{"start (min)", "3", "4.5", "", 1000, "180–270"},
		{"onset_ms", "60000", "2m", "", 1000, "60–120"},
		{"start [h]", "0.1", "0.2", "", 1000, "360–720"},
		{"admin", "60", "120", "", 1000, "60–120"},
		{"start", "0:30", "02:10.5", "", 1000, "30–130.5"},
		{"start", "00:00:20", "0:02:20", "14:00", 1000, "20–140"},
		{"start", "75:00", "1:20:00", "14:00", 9000, "4500–4800"},
		{"start (h:mm)", "0:05", "0:10", "", 1000, "300–600"},
		{"start", "14:02:00", "14:05:30", "14:00:00", 1000, "120–330"},
		{"start", "14:02", "14:05", "14:00", 600, "120–300"},
		{"start", "2:02 pm", "2:05 PM", "14:00", 1000, "120–300"},
		{"start", "23:59:00", "00:01:00", "23:58", 1000, "60–180"},
		{"start", "11:59 pm", "12:01 am", "23:58", 1000, "60–180"},
		{"start", "2024-03-01 14:00:00", "2024-03-01 14:01:00", "14:00:00.5", 1000, "0–59.5"},
		{"start", "10:05", "10:50", "10:00", 3600, "could count from the start or be a time of day"},
		{"clock start", "10:05", "10:50", "10:00", 3600, "300–3000"},
		{"start (mm:ss)", "10:05", "10:50", "10:00", 3600, "605–650"},
		{"start", "14:02:00", "14:05:00", "", 1000, "give that in a column start_clock"},
		{"start", "15:02:00", "15:05:00", "14:00", 1000, "lasts 1000 s from 14:00:00"},
	} {
		from, fromOK := spec.TimeInCell(c.from, c.column)
		to, toOK := spec.TimeInCell(c.to, c.column)
		found, lacks := stretch.Find(spec.Named[spec.Condition]{{Value: spec.Condition{From: from, To: to}}}, timed{start: c.start, durationS: c.durationS}, 30)
		got := fmt.Sprint(lacks)
		if len(found) == 1 {
			got = fmt.Sprintf("%g–%g", found[0].FromS, found[0].ToS)
		}
		if !fromOK || !toOK || got != c.want && (len(found) > 0 || !strings.Contains(got, c.want)) {
			t.Errorf("%v: got %s", c, got)
		}
	}
	for _, cell := range []string{"1:75", "13:00 pm", "clock 25:00", "-3", "1:2:3:4", "soon"} {
		if got, ok := spec.TimeInCell(cell, "start"); ok {
			t.Errorf("%s is read as %+v", cell, got)
		}
	}
}
