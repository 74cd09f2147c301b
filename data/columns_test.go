package data_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"reproduce/data"
)

func clockAt(s float64) string { return fmt.Sprintf("10:%02d:%06.3f", int(s/60), math.Mod(s, 60)) }

// longTable has a heart rate after every other beat, and a count of steps now and then.
func longTable(h heart, header string) string {
	return header + rows(len(h.endS), func(i int) string {
		text := fmt.Sprintf("%s;HEART_RATE_VARIABILITY;%g", clockAt(h.endS[i]), h.lengthMS[i])
		if i%2 == 1 {
			text += fmt.Sprintf("\n%s;HEART_RATE;%.0f", clockAt(h.endS[i]+0.1), 60000/h.lengthMS[i])
		}
		if i%20 == 1 {
			text += fmt.Sprintf("\n%s;STEPS;%d", clockAt(h.endS[i]+0.2), 700+i)
		}
		return text
	})
}

func TestBeatsAreFoundAmongOtherColumnsAndRows(t *testing.T) {
	for seed, meanMS := range []float64{480, 750, 1150} {
		h, r := newHeart(meanMS, uint64(seed)), rand.New(rand.NewPCG(uint64(seed), 7))
		rated := h.perBeat(func(ms, _ float64) string { return fmt.Sprintf("%.1f,%g", 60000/meanMS+r.Float64(), ms) })
		heights := func(level float64) string {
			return fmt.Sprintf("%s,%g\n", clockAt(0), level) + h.perBeat(func(_, s float64) string { return fmt.Sprintf("%s,%.4f", clockAt(s), level*(1+0.05*r.NormFloat64())) })
		}
		labelled := func(label func(i int) string) string {
			return "time,type,RR\n" + rows(200, func(i int) string { return fmt.Sprintf("%.3f,%s,%g", h.endS[i], label(i), h.lengthMS[i]) })
		}
		for name, c := range map[string]struct{ text, warning string }{
			"words run together":       {"Average,RRData\n" + rated, ""},
			"in lower case":            {"avg,ibivalues\n" + rated, ""},
			"beside the heart rate":    {"Mittel,Abstand\n" + rated, "going by its values"},
			"times and heights":        {heights(40), "spaced as heartbeats"},
			"heights like intervals":   {heights(meanMS / 1000), "spaced as heartbeats"},
			"a long table":             {longTable(h, ""), "only those of HEART_RATE_VARIABILITY"},
			"a long table with names":  {longTable(h, "time;type;value\n"), "several kinds"},
			"a long table and a total": {longTable(h, "") + "Total;;150000\n", "several kinds"},
			"a label not known":        {strings.ReplaceAll(longTable(h, ""), "HEART_RATE_VARIABILITY", "Abstand"), "going by its values"},
			"labels of beats":          {labelled(func(i int) string { return []string{"N", "V", "N", "I"}[i%4] }), ""},
			"labels of conditions":     {labelled(func(i int) string { return []string{"HRV", "paced breathing"}[i/20%2] }), ""},
		} {
			rec := mustOpen(t, save(t, "a.csv", c.text), data.Options{})
			_, lengthMS, err := rec.Intervals(0)
			if !slices.EqualFunc(lengthMS, h.lengthMS, func(a, b float64) bool { return math.Abs(a-b) < 0.01 }) || !warned(rec, c.warning) || c.warning == "" && len(rec.Warnings) > 0 {
				t.Errorf("%s at %g ms: got %d intervals, %v, %q", name, meanMS, len(lengthMS), err, rec.Warnings)
			}
		}
	}
}

func TestALoggersStampsAreNoBeats(t *testing.T) {
	for seed := range uint64(20) {
		r, sleptS := rand.New(rand.NewPCG(seed, 7)), 0.0
		for name, stampS := range map[string]func(i int) float64{
			"late at random":  func(i int) float64 { return float64(i) + 0.1*r.Float64() },
			"sleeping a time": func(int) float64 { sleptS += 0.8 + 0.1*r.Float64(); return sleptS },
		} {
			rec := mustOpen(t, save(t, "a.csv", rows(200, func(i int) string { return fmt.Sprintf("%s,%d", clockAt(stampS(i)), 20+r.IntN(4)) })), data.Options{})
			if rec.Channels[0].Kind == data.Intervals {
				t.Errorf("%s, seed %d: %+v", name, seed, rec.Channels)
			}
		}
	}
}

func TestLongTablesOfWaveforms(t *testing.T) {
	mixed := func(header, a, b string) string {
		return save(t, "a.csv", header+rows(100, func(i int) string {
			return fmt.Sprintf("%.2f,%s,%d\n%.2f,%s,%d", float64(i)/50, a, -i%7, float64(i)/50, b, i%5)
		}))
	}
	for want, path := range map[string]string{
		"PPG||pulse|50|100 [0 1 2]": mixed("time,sensor,value\n", "EDA", "PPG"),
		"I||ECG|50|100 [0 -1 -2]":   mixed("time,lead,value\n", "I", "II"),
	} {
		if got := summary(t, mustOpen(t, path, data.Options{})); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := summary(t, mustOpen(t, mixed("", "ECG", "PPG"), data.Options{IntervalColumn: "ecg"})); got != "ECG||ECG|50|100 [0 -1 -2]" {
		t.Errorf("asked for the ECG: got %s", got)
	}
	if _, err := data.Open(mixed("", "EDA", "TEMP"), data.Options{}); err == nil || !strings.Contains(err.Error(), "several kinds (EDA, TEMP)") {
		t.Errorf("no beats: got %v", err)
	}
}

func TestTimedRemarksAreAnnotations(t *testing.T) {
	h := newHeart(750, 1)
	table := func(remark string) string {
		return save(t, "a.txt", "Time SYS HR IBI\n"+rows(200, func(i int) string {
			row := fmt.Sprintf("%.3f 120 80 %g", h.endS[i], h.lengthMS[i])
			if i == 49 {
				return fmt.Sprintf("%s\n%.3f %s", row, h.endS[i]-0.1, remark)
			}
			return row
		}))
	}
	for _, remark := range []string{"[Por] MARK", "[Por] cuff 2 of 2 on", "stood up"} {
		rec := mustOpen(t, table(remark), data.Options{})
		notes, _ := rec.Annotations("")
		if _, lengthMS := mustIntervals(t, rec); !slices.Equal(lengthMS, h.lengthMS) || len(notes) != 1 || notes[0].Text != remark || math.Abs(notes[0].TimeS-h.endS[49]) > 0.01 || !warned(rec, "line 52") {
			t.Errorf("%s: got %d intervals, %+v, %q", remark, len(lengthMS), notes, rec.Warnings)
		}
	}
	if _, err := data.Open(table("high 80 750"), data.Options{}); err == nil || !strings.Contains(err.Error(), `line 52: "high" in "SYS"`) {
		t.Errorf("a faulty cell: got %v", err)
	}
}

func TestWhichColumnIsTimeAndInWhatUnit(t *testing.T) {
	for _, c := range []struct {
		header             string // of a pulse at 125 Hz, then a column that rises by step
		step               float64
		declaredHz, wantHz float64
		said               string
	}{
		{"PPG,board_ts", 8, 0, 125, `"board_ts" states no unit`},
		{"PPG,boardTs", 8, 100, 125, "the declared rate of 100 Hz disagrees"},
		{"PPG,uptime_us", 8000, 0, 125, ""},
		{"PPG,x", 8, 0, 0, `"x" rises like a clock, which in ms would give 125 Hz`},
		{"PPG,x", 8, 100, 100, `"x" rises like a clock`},
		{"PPG,x", 8, 125, 125, ""},
		{"PPG,tick", 1, 125, 125, ""},
		{"PPG,EDA_uS", 0.0000001, 125, 125, ""},
		{"PPG,time_h", 0.008 / 3600, 0, 125, ""},
		{"PPG,elapsed_h", 0.008, 0, 125, "it is taken as time in s"},
		{"PPG,time_min", 0.008, 0, 125, "it is taken as time in s"},
		{"PPG,time_ms", 0.008, 0, 125, "it is taken as time in s"},
		{"PPG,time (s)", 8, 0, 125, "it is taken as time in ms"},
		{"HR,time_min", 0.008, 0, 1 / 0.48, ""},
	} {
		text := c.header + "\n" + rows(2500, func(i int) string { return fmt.Sprintf("%.3f,%.10g", 70+math.Sin(float64(i)*0.06), c.step*float64(i)) })
		rec, err := data.Open(save(t, "a.csv", text), data.Options{RateHz: c.declaredHz})
		switch {
		case err != nil:
			if c.wantHz > 0 || !strings.Contains(err.Error(), c.said) {
				t.Errorf("%+v: %v", c, err)
			}
		case math.Abs(rec.Channels[0].RateHz-c.wantHz) > 1e-3, !warned(rec, c.said), c.said == "" && len(rec.Warnings) > 0:
			t.Errorf("%+v: got %+v, %q", c, rec.Channels, rec.Warnings)
		}
	}
}
