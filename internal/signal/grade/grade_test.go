package grade_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/method/robust"
	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/grade"
	"reproduce/internal/signal/motion"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/testkit"
	"reproduce/internal/testkit/pulsetest"
)

func TestGradesOfKnownRhythms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	sinus := func(k int) float64 { return 800 + 30*math.Sin(float64(k)) }
	ectopicEvery := func(n int) func(int) float64 {
		return func(k int) float64 { return sinus(k) + map[int]float64{n - 2: -300, n - 1: 300}[k%n] }
	}
	for _, c := range []struct {
		lengthMS     func(int) float64
		gapS         float64
		word, reason string
		setAside     float64
	}{
		{sinus, 0, "good", "set aside", 0},
		{ectopicEvery(50), 0, "good", "set aside", 2},
		{ectopicEvery(10), 0, "fair", "set aside", 10},
		{sinus, 160, "poor", "set aside", 33},
		{func(int) float64 { return 500 + 600*random.Float64() }, 0, "poor", "irregular", 0},
	} {
		var endS, lengthMS []float64
		for k, timeS := 0, 0.0; k < 400; k++ {
			if lengthMS = append(lengthMS, c.lengthMS(k)); k == 200 {
				timeS += c.gapS
			}
			timeS += lengthMS[k] / 1000
			endS = append(endS, timeS)
		}
		var tally grade.Tally
		tally.Add(pulsetest.Must(beats.TrackIntervals(endS, lengthMS))(t), endS[len(endS)-1])
		if g := tally.Grade(); g.Word != c.word || !strings.Contains(g.Reason, c.reason) || math.Abs(g.SetAsidePercent-c.setAside) > 1 || int(3*g.Doubt) != slices.Index(grade.Words, c.word) {
			t.Errorf("got %+v, want %s with %g%% set aside", g, c.word, c.setAside)
		}
	}
}

func TestAPulseInBigeminyIsPoor(t *testing.T) {
	pulse := series.Signal{RateHz: 100, Values: make([]float64, 12000)}
	for k := range 72 {
		pulsetest.Decay.Add(pulse, 1.66*float64(k), 1)
		pulsetest.Decay.Add(pulse, 1.66*float64(k)+0.7, 0.2)
	}
	p := rateguide.NewPulse(pulse, nil)
	track := pulsetest.Must(robust.TimedTwice(p, motion.Sensor{}))(t)
	track.Warnings = append(track.Warnings, beats.HalvedRate(p)...)
	var tally grade.Tally
	if tally.Add(track, 120); tally.Grade().Word != "poor" {
		t.Errorf("%+v at %.0f bpm", tally.Grade(), pulsetest.BPM(track))
	}
}

// graded gives a pulse's grade and HF power. One that is refused is poor.
func graded(pulse series.Signal) (word string, hf float64) {
	track, err := robust.TimedTwice(rateguide.NewPulse(pulse, artefact.Find(pulse)), motion.Sensor{})
	if err != nil {
		return "poor", math.NaN()
	}
	var tally grade.Tally
	tally.Add(track, pulse.DurationS())
	d, _ := spectrum.Estimate(track, spectrum.Settings{Method: spectrum.Even})
	return tally.Grade().Word, d.Power(0.15, 0.4)
}

func TestAGoodGradeVouchesForHF(t *testing.T) {
	sets := map[string][]series.Signal{}
	for _, path := range pulsetest.Must(filepath.Glob(filepath.Join(testkit.Data(t, "nr2"), "*", "Register", "*.cap")))(t) {
		sets["nr2"] = append(sets["nr2"], pulsetest.Read(t, pulsetest.Must(filepath.Rel(testkit.Data(t), path))(t), ""))
	}
	for _, r := range pulsetest.Cves(t) {
		sets["cves"] = append(sets["cves"], dsp.Resample(r.Pulse, 125))
	}
	for name, pulses := range sets {
		clean, noisy, near := 0, map[string]int{}, map[string]int{}
		for i, pulse := range pulses {
			word, cleanHF := graded(pulse)
			if word == "good" {
				clean++
			}
			for _, share := range []float64{0.1, 0.25, 0.45} { // of the wave's SD, at 0.5 to 6 Hz
				noise := dsp.BandPass(pulsetest.Noise(pulse.RateHz, pulse.DurationS()+1, 0, uint64(100+i)), 0.5, 6)
				noise.Values = noise.Values[:len(pulse.Values)]
				floats.AddScaledTo(noise.Values, pulse.Values, share*stat.StdDev(dsp.Bridge(pulse, nil).Values, nil)/stat.StdDev(noise.Values, nil), noise.Values)
				word, hf := graded(noise)
				if noisy[word]++; math.Abs(math.Log(hf/cleanHF)) <= math.Log(1.5) {
					near[word]++
				}
			}
		}
		t.Logf("%s: %d of %d clean recordings are good; with noise, HF is within 1.5 times its clean value in %v of %v", name, clean, len(pulses), near, noisy)
		if 4*clean < 3*len(pulses) || 10*near["good"] < 9*noisy["good"] || noisy["good"] < 20 {
			t.Errorf("%s: want three quarters good when clean, and HF near in nine of ten that are good with noise", name)
		}
	}
}
