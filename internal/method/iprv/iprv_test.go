package iprv

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/emd"
	"reproduce/internal/signal/instfreq"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/pulsetest"
)

var frequencies = []string{instfreq.NDQ, instfreq.NHT}

func ceemd(members int, workingRateHz float64) Settings {
	return Settings{emd.Settings{Members: members, Paired: true, Noise: 0.2, Sifts: 10, Seed: 7}, workingRateHz}
}

func modeOf(t testing.TB, r pulsetest.Record, s Settings) Mode {
	t.Helper()
	return pulsetest.Must(PulseMode(t.Context(), rateguide.NewPulse(r.Pulse, r.Bad), s))(t)
}

func trackOf(t testing.TB, r pulsetest.Record, m Mode, frequency string) series.Track {
	t.Helper()
	return pulsetest.Must(Track(m, r.Bad, frequency))(t)
}

func TestRecoversKnownVariabilityAtAnySamplingRate(t *testing.T) {
	for _, c := range []struct{ rateHz, bpm, workingRateHz float64 }{
		{25, 110, 92}, {32, 72, 32}, {64, 72, 64}, {125, 72, 125}, {200, 110, 200}, {1000, 110, 200},
	} {
		r := pulsetest.Simulated(t, c.rateHz, pulsetest.Varying(150, c.bpm))
		mode := modeOf(t, r, ceemd(20, 0))
		for _, frequency := range frequencies {
			track := trackOf(t, r, mode, frequency)
			if got := track.Quality[series.WorkingRateHz]; math.Abs(got-c.workingRateHz) > 1 || len(track.Warnings) > 0 {
				t.Errorf("%v: decomposed at %g Hz; warnings %q", c, got, track.Warnings)
			}
			if got := pulsetest.BPM(track); math.Abs(got-pulsetest.BPM(r.ECG)) > 0.2 {
				t.Errorf("%v %s: %.2f bpm", c, frequency, got)
			}
			// NDQ's period swings within each beat, by more in longer beats, and that inflates its LF.
			if got := pulsetest.PowerMS2(track, 0.04, 0.15); got < 0.85*800 || frequency == instfreq.NHT && got > 1.15*800 {
				t.Errorf("%v %s: LF %.0f ms², want 800", c, frequency, got)
			}
			if got, want := stat.StdDev(track.Intervals.LengthMS, nil), math.Sqrt(800+300); math.Abs(got/want-1) > 0.15 {
				t.Errorf("%v %s: SDNN %.1f ms, want %.1f", c, frequency, got, want)
			}
			if got := r.Score(t, track).R; got < 0.9 {
				t.Errorf("%v %s: r = %.2f", c, frequency, got)
			}
		}
	}
}

func TestThePulseSplitsAtSomeWorkingRates(t *testing.T) {
	r := pulsetest.Simulated(t, 200, pulsetest.Varying(120, 60))
	whole := pulsetest.VHFms2(trackOf(t, r, modeOf(t, r, ceemd(20, 50)), instfreq.NDQ))
	for samplesPerBeat, split := range map[float64]bool{24: false, 38: true, 52: false, 84: true, 110: false, 180: true} {
		track := trackOf(t, r, modeOf(t, r, ceemd(20, samplesPerBeat)), instfreq.NDQ)
		power := track.Quality[series.ModePower]
		if split && power > 0.75 || !split && power < 0.95 || split != pulsetest.Warns(track, "split between modes") {
			t.Errorf("%g samples a beat: power %.2f, warnings %q", samplesPerBeat, power, track.Warnings)
		}
		if vhf := pulsetest.VHFms2(track); split && vhf < 1.5*whole {
			t.Errorf("%g samples a beat: VHF %.0f ms², against %.0f for a whole mode", samplesPerBeat, vhf, whole)
		}
	}
}

func TestASplitPulseIsDecomposedAgain(t *testing.T) {
	r := pulsetest.Simulated(t, 200, pulsetest.Varying(120, 66))
	mode := modeOf(t, r, ceemd(20, 0))
	if c := mode.Choices[0]; c.RejectedRateHz != 200 || c.RejectedPower > 0.75 || c.WorkingRateHz != 55 || c.Power < 0.95 {
		t.Errorf("choice %+v", c)
	}
}

func TestAModeThatPeaksTwiceABeatIsDecomposedAgain(t *testing.T) {
	r := pulsetest.Record{Pulse: series.Signal{RateHz: 75, Values: make([]float64, 6000)}}
	for i := range r.Pulse.Values {
		phase := 2 * math.Pi * 1.1 * r.Pulse.TimeS(i)
		r.Pulse.Values[i] = math.Sin(phase) + 0.65*math.Cos(2*phase)
	}
	if forced := modeOf(t, r, ceemd(20, 75)); forced.Choices[0].Power < wholePower || !pulsetest.Warns(trackOf(t, r, forced, instfreq.NDQ), "peaks match no") {
		t.Errorf("at the recording's own rate: %+v", forced.Choices)
	}
	if c := modeOf(t, r, ceemd(20, 0)).Choices[0]; c.RejectedRateHz != 75 || c.StrayPeaks > 0 {
		t.Errorf("choice %+v", c)
	}
}

func TestASteadyPulseShowsVHFThatFallsAsItQuickens(t *testing.T) {
	var vhf []float64
	for _, bpm := range []float64{54, 81, 114} {
		r := pulsetest.Simulated(t, 200, pulsetest.Breathing(120, bpm))
		vhf = append(vhf, pulsetest.VHFms2(trackOf(t, r, modeOf(t, r, ceemd(20, 200)), instfreq.NDQ)))
	}
	if vhf[0] < 1000 || vhf[1] < 100 || vhf[1] > vhf[0]/2 || vhf[2] > vhf[1] {
		t.Errorf("VHF at 54, 81 and 114 bpm: %.0f ms²", vhf)
	}
}

func TestPlainEMDFindsThePulseWhereverItLands(t *testing.T) {
	r := pulsetest.Record{Pulse: series.Signal{RateHz: 200, Values: make([]float64, 12000)}}
	for i := range r.Pulse.Values {
		r.Pulse.Values[i] = math.Sin(2 * math.Pi * 1.25 * r.Pulse.TimeS(i))
	}
	mode := modeOf(t, r, Settings{Decomposition: emd.Settings{Members: 1, Sifts: 10}})
	if bpm := pulsetest.BPM(trackOf(t, r, mode, instfreq.NDQ)); mode.Choices[0].Number != 1 || math.Abs(bpm-75) > 0.01 {
		t.Errorf("a sine at 75 bpm gave %+v and %.2f bpm", mode.Choices, bpm)
	}
}

func TestBlocksFollowTheRateAndJoinWithoutASeam(t *testing.T) {
	drift := pulsetest.Varying(1500, 60)
	drift.EndBPM = 84
	r := pulsetest.Simulated(t, 50, drift)
	mode := modeOf(t, r, ceemd(16, 0))
	if len(mode.Choices) != 3 || mode.Choices[0].WorkingRateHz == mode.Choices[2].WorkingRateHz {
		t.Fatalf("want three blocks, not all at one rate: %+v", mode.Choices)
	}
	track := trackOf(t, r, mode, instfreq.NHT)
	for _, choice := range mode.Choices[1:] {
		near := track.Between(choice.FromS-30, choice.FromS+30)
		if got := r.Score(t, near).R; got < 0.9 || len(near.Excluded)+len(near.Corrected) > 0 {
			t.Errorf("join at %.0f s: r = %.2f, excluded %v, corrected %v", choice.FromS, got, near.Excluded, near.Corrected)
		}
	}
	if got, want := len(track.Between(10, 1490).BeatsS), len(r.ECG.Between(10, 1490).BeatsS); got < want-1 || got > want+1 {
		t.Errorf("%d beats, want %d", got, want)
	}
}

func TestGapsAreExcludedEvenWhenTheyFillABlock(t *testing.T) {
	r := pulsetest.Simulated(t, 32, pulsetest.Varying(1500, 72))
	r.Bad = []series.Span{{FromS: 200, ToS: 205, Reason: series.Gap}, {FromS: 450, ToS: 1050, Reason: series.Gap}}
	r.Pulse.Blank(r.Bad)
	track := trackOf(t, r, modeOf(t, r, ceemd(10, 0)), instfreq.NHT)
	if got := series.CoveredS(track.Excluded); got < 605 || got > 615 {
		t.Errorf("%.1f s excluded for 605 s of gaps: %v", got, track.Excluded)
	}
	if got := r.Score(t, track).R; got < 0.85 {
		t.Errorf("r = %.2f", got)
	}
}

func TestTheModeDependsOnTheSeedAloneAndSurvivesTheCache(t *testing.T) {
	r := pulsetest.Simulated(t, 64, pulsetest.Varying(40, 72))
	original := slices.Clone(r.Pulse.Values)
	s := ceemd(10, 0)
	var stored bytes.Buffer
	var cached Mode
	if err := errors.Join(gob.NewEncoder(&stored).Encode(modeOf(t, r, s)), gob.NewDecoder(&stored).Decode(&cached)); err != nil {
		t.Fatal(err)
	}
	s.Decomposition.Jobs = 1
	if !reflect.DeepEqual(cached, modeOf(t, r, s)) || !slices.Equal(original, r.Pulse.Values) {
		t.Error("a second run gave another mode, or the input changed")
	}
	s.Decomposition.Seed++
	if reflect.DeepEqual(cached.Wave, modeOf(t, r, s).Wave) {
		t.Error("the seed has no effect")
	}
}

func TestFailuresAreExplained(t *testing.T) {
	r := pulsetest.Simulated(t, 64, pulsetest.Varying(40, 72))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	failure := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"lasts 3.0 s":          failure(PulseMode(t.Context(), rateguide.NewPulse(r.Pulse.Between(0, 3), nil), ceemd(10, 0))),
		"pulse":                failure(PulseMode(t.Context(), rateguide.NewPulse(series.Signal{RateHz: 64, Values: make([]float64, 4000)}, nil), ceemd(10, 0))),
		"working rate is 3 Hz": failure(PulseMode(t.Context(), rateguide.NewPulse(r.Pulse, nil), ceemd(10, 3))),
		"must be even":         failure(PulseMode(t.Context(), rateguide.NewPulse(r.Pulse, nil), ceemd(11, 0))),
		"canceled":             failure(PulseMode(cancelled, rateguide.NewPulse(r.Pulse, nil), ceemd(10, 0))),
		"use ndq or nht":       failure(Track(Mode{}, nil, "teager")),
		"no mode":              failure(Track(Mode{}, nil, instfreq.NDQ)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
