package beats

import (
	"encoding/csv"
	"math"
	"os"
	"sort"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat"

	"reproduce/data"
	"reproduce/data/simulate"
	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit"
)

// must is for steps that are not under test; a panic fails the test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(t testing.TB, parts ...string) *data.Recording {
	t.Helper()
	return must(data.Open(testkit.Data(t, parts...), data.Options{}))
}

func channel(rec *data.Recording, name string) series.Signal {
	i := must(rec.Find(name, data.Other))
	return series.Signal{RateHz: rec.Channels[i].RateHz, Values: must(rec.Read(i))}
}

func rows(t *testing.T, parts ...string) [][]string {
	t.Helper()
	file := must(os.Open(testkit.Data(t, parts...)))
	all := must(csv.NewReader(file).ReadAll())
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	return all
}

// sampleTimes reads a first column of sample numbers, passing over a heading.
func sampleTimes(table [][]string, rateHz float64) (timesS []float64) {
	for _, row := range table {
		if sample, err := strconv.ParseFloat(row[0], 64); err == nil {
			timesS = append(timesS, sample/rateHz)
		}
	}
	return timesS
}

func annotated(rec *data.Recording, annotator string) (b Beats, labels []string) {
	for _, a := range must(rec.Annotations(annotator)) {
		if a.Beat {
			b.TimeS, b.Normal, labels = append(b.TimeS, a.TimeS), append(b.Normal, a.Label == "N"), append(labels, a.Label)
		}
	}
	return b, labels
}

// match gives F1 at a tolerance of 150 ms, and the errors of the beats that match.
func match(foundS, trueS []float64) (f1 float64, errorsMS []float64) {
	for _, timeS := range trueS {
		if i := sort.SearchFloat64s(foundS, timeS-0.15); i < len(foundS) && foundS[i] <= timeS+0.15 {
			errorsMS = append(errorsMS, 1000*(foundS[i]-timeS))
		}
	}
	return 2 * float64(len(errorsMS)) / float64(len(foundS)+len(trueS)), errorsMS
}

func simulated(rateHz float64, p simulate.Phase) (pulse, ecg series.Signal, beatsS []float64) {
	r := must(simulate.Generate(simulate.Config{RateHz: rateHz, Seed: 3, ECG: true, Phases: []simulate.Phase{p}}))
	return series.Signal{RateHz: rateHz, Values: r.Pulse}, series.Signal{RateHz: rateHz, Values: r.ECG}, r.BeatsS
}

func ordinary(bpm, durationS float64) simulate.Phase {
	return simulate.Phase{
		DurationS: durationS, PulseBPM: bpm, LFms2: 300, HFms2: 200, BreathingHz: 0.3,
		BreathingDepth: 0.1, Wander: 0.2, Dicrotic: 0.35, Noise: 0.02,
	}
}

func hrv(t *testing.T, ecg series.Signal) series.Track {
	t.Helper()
	b, bad, err := FromECG(ecg)
	if err != nil {
		t.Fatal(err)
	}
	return must(Track(b, bad, ecg.StartS, ecg.EndS()))
}

func prv(t *testing.T, pulse series.Signal, fiducial string) series.Track {
	t.Helper()
	b, err := FromPulse(rateguide.NewPulse(pulse, artefact.Find(pulse)), fiducial)
	if err != nil {
		t.Fatal(err)
	}
	return must(Track(b, b.Bad, pulse.StartS, pulse.EndS()))
}

func meanBPM(t series.Track) float64 { return 60000 / stat.Mean(t.Intervals.LengthMS, nil) }

func near(got, want, share float64) bool { return math.Abs(got/want-1) <= share }
