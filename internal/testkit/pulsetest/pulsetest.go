// Package pulsetest gives tests their pulse waves: real and simulated ones with
// their true beats, and synthetic ones of unrelated shapes with a known period.
package pulsetest

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"reproduce/data/simulate"
	"reproduce/internal/median"
	"reproduce/internal/signal/agreement"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

// Record is a pulse and the track of the heartbeats behind it.
type Record struct {
	Name  string
	Pulse series.Signal
	Bad   []series.Span
	ECG   series.Track
}

// Must returns a function that ends the test on an error: Must(f())(t).
func Must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// Breathing is a pulse with no variability, a dicrotic wave and ordinary breathing at 0.3 Hz.
func Breathing(durationS, bpm float64) simulate.Phase {
	return simulate.Phase{DurationS: durationS, PulseBPM: bpm, BreathingHz: 0.3, BreathingDepth: 0.1, Wander: 0.1, Dicrotic: 0.3}
}

// Varying is Breathing with 800 ms² of LF power and 300 ms² of HF power.
func Varying(durationS, bpm float64) simulate.Phase {
	phase := Breathing(durationS, bpm)
	phase.LFms2, phase.HFms2 = 800, 300
	return phase
}

// Simulated plays the phases.
func Simulated(t testing.TB, rateHz float64, phases ...simulate.Phase) Record {
	t.Helper()
	made := Must(simulate.Generate(simulate.Config{RateHz: rateHz, Seed: 1, Phases: phases}))(t)
	r := Record{Name: "simulated", Pulse: series.Signal{RateHz: rateHz, Values: made.Pulse}}
	r.ECG = Must(beats.Track(beats.Classify(made.BeatsS), nil, 0, r.Pulse.EndS()))(t)
	return r
}

// Score compares a track with the record's heartbeats.
func (r Record) Score(t testing.TB, track series.Track) agreement.Result {
	t.Helper()
	return Must(agreement.Compare(track, r.ECG))(t)
}

// TypicalHz is the median of the followed pulse frequency.
func TypicalHz(pulse series.Signal, bad []series.Span) (float64, error) {
	rate, err := rateguide.Follow(pulse, bad)
	return median.Of(rate.Values), err
}

// BPM is the mean rate of a track's intervals.
func BPM(track series.Track) float64 { return 60000 / stat.Mean(track.Intervals.LengthMS, nil) }

// PowerMS2 is the power of a track's period in a band, from a Hann periodogram with the gaps bridged.
func PowerMS2(track series.Track, lowHz, highHz float64) float64 {
	x := dsp.Bridge(track.PeriodMS, nil).Values
	n := float64(len(x))
	floats.AddConst(-floats.Sum(x)/n, x)
	const hannPower = 3.0 / 8
	power := 0.0
	for k, c := range fourier.NewFFT(len(x)).Coefficients(nil, window.Hann(x)) {
		if hz := float64(k) * series.GridHz / n; hz >= lowHz && hz < highHz {
			power += 2 * math.Pow(cmplx.Abs(c)/n, 2) / hannPower
		}
	}
	return power
}

// VHFms2 is the power from 0.4 to 0.9 Hz.
func VHFms2(track series.Track) float64 { return PowerMS2(track, 0.4, 0.9) }

// Warns tells whether one of the track's warnings holds the text.
func Warns(track series.Track, text string) bool {
	return strings.Contains(fmt.Sprint(track.Warnings), text)
}
