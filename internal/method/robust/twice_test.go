package robust

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/median"
	"reproduce/internal/signal/agreement"
	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/motion"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/pulsetest"
)

func timedTwice(t *testing.T, pulse series.Signal) series.Track {
	t.Helper()
	return pulsetest.Must(TimedTwice(rateguide.NewPulse(pulse, artefact.Find(pulse)), motion.Sensor{}))(t)
}

func rmssdMS(v series.Intervals) float64 {
	var steps []float64
	for i, follows := range v.Follows {
		if follows {
			steps = append(steps, v.LengthMS[i]-v.LengthMS[i-1])
		}
	}
	return floats.Norm(steps, 2) / math.Sqrt(float64(len(steps)))
}

func TestTimedTwiceAgainstTheECG(t *testing.T) {
	for _, set := range []struct {
		name        string
		records     []pulsetest.Record
		mostPercent float64
	}{{"BIDMC", pulsetest.RegularBIDMC(t), 32}, {"cves", pulsetest.Cves(t), 11}} {
		var percents, singleMS [2][]float64 // timed twice, then by prv
		for _, r := range set.records {
			found := pulsetest.Must(beats.FromPulse(rateguide.NewPulse(r.Pulse, r.Bad), beats.Upstroke))(t)
			for i, track := range []series.Track{timedTwice(t, r.Pulse), pulsetest.Must(beats.Track(found, found.Bad, 0, r.Pulse.EndS()))(t)} {
				percents[i] = append(percents[i], 100*math.Abs(rmssdMS(track.Intervals)/rmssdMS(r.ECG.Intervals)-1))
				singleMS[i] = append(singleMS[i], pulsetest.Must(agreement.PulseArrival(track.Intervals, r.ECG.Intervals))(t).RMSSDMS)
			}
		}
		t.Logf("%s, %d records: median error in RMSSD %.1f%% (prv %.1f%%), 90th percentile %.0f%% (%.0f%%), in one interval %.1f ms (%.1f ms)", set.name, len(set.records),
			median.Of(percents[0]), median.Of(percents[1]), median.Quantile(percents[0], 0.9), median.Quantile(percents[1], 0.9), median.Of(singleMS[0]), median.Of(singleMS[1]))
		if median.Of(percents[0]) > set.mostPercent || median.Of(singleMS[0]) > median.Of(singleMS[1]) {
			t.Errorf("%s: want at most %g%%, and single intervals no worse than prv's", set.name, set.mostPercent)
		}
	}
}

func TestTimedTwiceKeepsDeepSinusArrhythmia(t *testing.T) {
	const durationS, stepS = 120, 0.0005
	worst := 0.0
	for _, shape := range pulsetest.Shapes {
		for _, c := range []struct{ bpm, toBPM, hz, depth float64 }{{60, 60, 0.25, 0.1}, {60, 60, 0.1, 0.15}, {75, 75, 0.3, 0.08}, {65, 65, 0.33, 0.07}, {55, 120, 0.2, 0.08}} {
			periodS := func(timeS float64) float64 {
				return pulsetest.Ramp(c.bpm, c.toBPM, durationS)(timeS) * (1 + c.depth*math.Sin(2*math.Pi*c.hz*timeS))
			}
			var beatsS []float64
			for timeS, phase := 0.0, 0.0; timeS < durationS; timeS += stepS {
				if phase += stepS / periodS(timeS); phase >= 1 {
					phase, beatsS = phase-1, append(beatsS, timeS)
				}
			}
			pulse := pulsetest.Synthetic{Shape: shape, RateHz: 100, DurationS: durationS, PeriodS: periodS, BreathingHz: c.hz, Noise: 0.005}.Signal()
			ratio := rmssdMS(timedTwice(t, pulse).Intervals) / rmssdMS(series.IntervalsOf(beatsS, func(int) bool { return true }))
			if worst = max(worst, math.Abs(ratio-1)); !(math.Abs(ratio-1) <= 0.07) {
				t.Errorf("%s, %v: RMSSD is %.3f of its truth", shape.Name, c, ratio)
			}
		}
	}
	t.Logf("RMSSD is at worst %.1f%% from its truth", 100*worst)
}

// The beats are the wave's five tall upstrokes there, with ripples a fifth as steep between them.
func TestARealSlowingKeepsItsBeats(t *testing.T) {
	pulse := pulsetest.Read(t, "nr2/UFPR NR2 #2/Register/subject_18.cap", "")
	following := pulsetest.Must(Estimate(rateguide.NewPulse(pulse, artefact.Find(pulse)), motion.Sensor{}, Options{FollowSlowing: true}))(t)
	for _, track := range []series.Track{timedTwice(t, pulse), following} {
		part := track.Between(78, 82.5)
		if want := []float64{78.14, 79.05, 80.22, 81.25, 82.1}; len(part.BeatsS) != len(want) || floats.Distance(part.BeatsS, want, math.Inf(1)) > 0.03 || !slices.Equal(part.Intervals.EndS, part.BeatsS) {
			t.Errorf("beats %.2f, of which %.2f close an interval", part.BeatsS, part.Intervals.EndS)
		}
	}
}

func TestAMissedPulseIsNoSlowing(t *testing.T) {
	pulse := series.Signal{RateHz: 100, Values: make([]float64, 6000)}
	for k := range 75 {
		if k != 40 {
			pulsetest.Bells.Add(pulse, 0.8*float64(k)+0.01*math.Sin(float64(k)), 1)
		}
	}
	if longestMS := slices.Max(timedTwice(t, pulse).Intervals.LengthMS); longestMS > 830 {
		t.Errorf("an interval of %.0f ms was kept", longestMS)
	}
}
