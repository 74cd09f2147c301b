package pulsetest

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"reproduce/data"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit"
)

// Moving is a pulse with an accelerometer's axes, in g, and the heartbeats behind it.
type Moving struct {
	Name   string
	Pulse  series.Signal
	AxesG  []series.Signal
	BeatsS []float64
}

// Wrist is the 16 records of wrist PPG in exercise.
func Wrist(t testing.TB) (records []Moving) {
	t.Helper()
	const pulse, firstAxis, gravity = 1, 5, 9.81
	for _, path := range Must(filepath.Glob(filepath.Join(testkit.Data(t, "wrist"), "*.edf")))(t) {
		file := Must(data.Open(path, data.Options{}))(t)
		read := func(i int) series.Signal {
			return series.Signal{RateHz: file.Channels[i].RateHz, Values: Must(file.Read(i))(t)}
		}
		r := Moving{Name: filepath.Base(path), Pulse: read(pulse)}
		for i := range 3 {
			r.AxesG = append(r.AxesG, Mapped(read(firstAxis+i), func(v float64) float64 { return v / gravity }))
		}
		for line := range strings.Lines(string(Must(os.ReadFile(strings.TrimSuffix(path, "edf") + "txt"))(t))) {
			if cells := strings.Fields(line); len(cells) > 2 && cells[2] == "N" {
				r.BeatsS = append(r.BeatsS, Number(t, cells[1])/r.Pulse.RateHz)
			}
		}
		records = append(records, r)
	}
	if len(records) != 16 {
		t.Fatalf("%d wrist records, want 16", len(records))
	}
	return records
}

// Running is two minutes of a pulse at bpm under an artefact of the given size,
// which repeats with every stride and rings at each of its two steps.
func Running(bpm, stepsPerMinute, size float64) Moving {
	const rateHz, durationS = 64, 120
	limb := func(delayS, stride, step, ring float64) series.Signal {
		return Sampled(rateHz, 0, durationS, func(timeS float64) float64 {
			timeS -= delayS
			strides := timeS*stepsPerMinute/120 + 0.3*math.Sin(timeS/7)
			return stride*cosine(strides, 0) + step*cosine(2*strides, 1) + ring*cosine(4*strides, 2)
		})
	}
	r := Moving{
		Pulse: Synthetic{Shape: Harmonics, RateHz: rateHz, DurationS: durationS, PeriodS: Steady(bpm), Noise: 0.02}.Signal(),
		AxesG: []series.Signal{limb(0, 0.5, 0.2, 0.1), limb(0, 0.1, 0.8, 0.2), Mapped(limb(0.1, 0.2, 0.1, 0.1), func(g float64) float64 { return 1 + g })},
	}
	for i, v := range limb(0.08, 0.3, 0.5, 0.2).Values {
		r.Pulse.Values[i] += size * v
	}
	for timeS := 0.0; timeS < durationS; timeS += 60 / bpm {
		r.BeatsS = append(r.BeatsS, timeS)
	}
	return r
}

// Windows scores a track in 8 s windows, one every 2 s. A window is kept if the
// track covers half of it, and wrong if its rate is then over 10 bpm from the heart's.
func (r Moving) Windows(track series.Track) (all, kept, wrong int) {
	const windowS, hopS = 8, 2
	heart := series.IntervalsOf(r.BeatsS, func(int) bool { return true })
	for fromS := 0.0; fromS+windowS <= r.Pulse.EndS(); fromS += hopS {
		truth, part := series.Track{Intervals: heart.Between(fromS, fromS+windowS)}, track.Between(fromS, fromS+windowS)
		if len(truth.Intervals.EndS) == 0 {
			continue
		}
		if all++; part.PeriodMS.PresentS() >= windowS/2 {
			if kept++; math.Abs(BPM(part)-BPM(truth)) > 10 {
				wrong++
			}
		}
	}
	return all, kept, wrong
}
