package beats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"reproduce/data"
	"reproduce/internal/median"
	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

func TestClippedTipsCostOnlyThePointsThatTheyHide(t *testing.T) {
	_, _, beatsS := simulated(10, ordinary(66, 120))
	free := series.Signal{RateHz: 100, Values: make([]float64, 12000)}
	for i := range free.Values {
		timeS := free.TimeS(i)
		free.Values[i] = 0.25 * math.Sin(1.1*timeS)
		for _, beatS := range beatsS {
			if s := timeS - beatS; s > 0 && s < 0.95 { // a quick rise and a straight fall
				free.Values[i] += (1 - math.Exp(-s*s*s/0.002)) * (1 - s/0.95)
			}
		}
	}
	want := rmssdMS(prv(t, free, Upstroke).Intervals)
	for hidden, limits := range map[string][2]float64{Foot: {0.05, 1}, Peak: {0, 0.96}} {
		low, high := median.Quantile(free.Values, limits[0]), median.Quantile(free.Values, limits[1])
		clipped := series.Signal{RateHz: free.RateHz}
		for _, v := range free.Values {
			clipped.Values = append(clipped.Values, max(low, min(v, high)))
		}
		track := prv(t, clipped, Upstroke)
		if lostS := series.CoveredS(track.Excluded); lostS > 6 || len(track.Warnings) != 1 ||
			!strings.Contains(track.Warnings[0].Text, "clipped") || !near(rmssdMS(track.Intervals), want, 0.15) {
			t.Errorf("no %s: %.0f s lost, RMSSD %.1f for %.1f, warned %q", hidden, lostS, rmssdMS(track.Intervals), want, track.Warnings)
		}
		track = prv(t, clipped, hidden)
		if lostS := series.CoveredS(track.Excluded); lostS < 15 || strings.Contains(fmt.Sprint(track.Warnings), "irregular") {
			t.Errorf("timed at the hidden %s: %.0f s lost, warned %q", hidden, lostS, track.Warnings)
		}
	}
}

func TestNoiseInPlaceOfAPulseAddsNoBeats(t *testing.T) {
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 1))
		pulse, _, _ := simulated(30, ordinary(68, 90))
		want := rmssdMS(prv(t, pulse, "").Intervals)
		fromS := float64(seed%3) * 40
		noise := pulse.Between(fromS, fromS+10).Values
		for i := range noise {
			noise[i] = 0.3 * random.NormFloat64()
		}
		track := prv(t, pulse, "")
		if inside := len(track.Intervals.Between(fromS+1, fromS+9).EndS); inside > 0 || !near(rmssdMS(track.Intervals), want, 0.2) {
			t.Errorf("seed %d: %d intervals in the noise, and RMSSD %.1f for %.1f", seed, inside, rmssdMS(track.Intervals), want)
		}
	}
}

func TestNoiseIsNotCalledARhythm(t *testing.T) {
	for _, noise := range []float64{0.1, 0.15, 0.2, 0.3} {
		p := ordinary(70, 120)
		p.Noise = noise
		pulse, _, _ := simulated(25, p)
		track := prv(t, pulse, "")
		said := fmt.Sprint(track.Warnings)
		if strings.Contains(said, "irregular") || rmssdMS(track.Intervals) > 45 && !strings.Contains(said, "noisy") {
			t.Errorf("noise %g: RMSSD %.0f ms for about 20, warned %s", noise, rmssdMS(track.Intervals), said)
		}
	}
}

func TestAHalvedRateIsNamed(t *testing.T) {
	for _, c := range []struct {
		periodS, delayS, height float64 // of the second wave
		want                    string
	}{
		{1.7, 0.55, 0.35, "too late for a dicrotic wave"},
		{1.2, 0.48, 0.2, "too late for a dicrotic wave"},
		{1.7, 0.55, 0, "unknown whether the heart is that slow"},
		{1.3, 0.34, 0.45, "[]"},
		{1.3, 0.55, 0, "[]"},
	} {
		pulse := series.Signal{RateHz: 100, Values: make([]float64, 6000)}
		shape := func(s float64) float64 { return math.Pow(max(0, s)/0.12, 3) * math.Exp(3-max(0, s)/0.04) }
		for i := range pulse.Values {
			sinceS := math.Mod(pulse.TimeS(i)+0.02*math.Sin(pulse.TimeS(i)), c.periodS)
			pulse.Values[i] = shape(sinceS) + c.height*shape(sinceS-c.delayS)
		}
		if said := fmt.Sprint(HalvedRate(rateguide.NewPulse(pulse, nil))); !strings.Contains(said, c.want) {
			t.Errorf("%+v: warned %s", c, said)
		}
	}
	recorded := channel(open(t, "bidmc", "bidmc41.hea"), "PLETH") // its ECG shows runs of bigeminy
	if HalvedRate(rateguide.NewPulse(recorded, artefact.Find(recorded))) == nil {
		t.Error("bidmc41 drew no warning")
	}
}

func TestHolesInAnnotationsAreLeftOut(t *testing.T) {
	timesS := timesOf(steady(20), []float64{2}, steady(20), []float64{1.6}, steady(20), []float64{2.9}, steady(20), []float64{2}, steady(20))
	b := WithHoles(Beats{TimeS: timesS, Normal: slices.Repeat([]bool{true}, len(timesS))}, []float64{timesS[83] + 1})
	longMS := slices.DeleteFunc(must(Track(b, nil, 0, 110)).Intervals.LengthMS, func(ms float64) bool { return ms < 1001 })
	if got := fmt.Sprintf("%.0f", longMS); got != "[1600 2000]" { // a short pause, and one with a blocked P wave
		t.Errorf("kept %s", got)
	}
}

func TestSinusArrhythmiaInTheYoungIsKept(t *testing.T) {
	const windowS = 300
	windows, over5, least := 0, 0, 1.0
	for i := range 20 {
		b, labels := annotated(open(t, "fantasia", fmt.Sprintf("f%dy%02d.hea", 1+i/10, 1+i%10)), "ecg")
		for fromS := 0.0; fromS+windowS < b.TimeS[len(labels)-1]; fromS += windowS {
			first := slices.IndexFunc(b.TimeS, func(s float64) bool { return s >= fromS })
			end := slices.IndexFunc(b.TimeS, func(s float64) bool { return s >= fromS+windowS })
			timesS := b.TimeS[first:end]
			all := series.IntervalsOf(timesS, func(int) bool { return true })
			hole := false // an interval as long as both its neighbours
			for k := 1; k+1 < len(all.LengthMS); k++ {
				hole = hole || all.LengthMS[k] > 1.8*max(all.LengthMS[k-1], all.LengthMS[k+1])
			}
			if hole || slices.Contains(b.Normal[first:end], false) {
				continue
			}
			ratio := rmssdMS(must(Track(Classify(timesS), nil, fromS, fromS+windowS)).Intervals) / rmssdMS(all)
			if windows, least = windows+1, min(least, ratio); ratio < 0.95 {
				over5++
			}
		}
	}
	t.Logf("of %d all-normal windows, %d lose over 5%% of their RMSSD; the worst loses %.1f%%", windows, over5, 100*(1-least))
	if windows < 300 || 30*over5 > windows || least < 0.9 {
		t.Error("too much sinus arrhythmia is thrown out")
	}
}

func TestDeepQuickBreathingIsNotCalledFibrillation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	lengthS := make([]float64, 240)
	for i := range lengthS {
		lengthS[i] = 1.1 + 0.16*math.Sin(2*math.Pi*float64(i)/4.2) + 0.04*random.NormFloat64()
	}
	if track := must(Track(Classify(timesOf(lengthS)), nil, 0, 260)); len(track.Warnings) > 0 || len(track.EctopicS) > 0 {
		t.Errorf("%d ectopic beats; warned %q", len(track.EctopicS), track.Warnings)
	}
}

func TestJoltsAreNotCalledARhythmButEctopyIs(t *testing.T) {
	rec := open(t, "nr2", "UFPR NR2 #2", "Register", "subject_7.cap") // a healthy adult who moves
	moving := series.Signal{RateHz: rec.Channels[0].RateHz, Values: must(rec.Read(must(rec.Find("", data.Pulse))))}
	if said := fmt.Sprint(prv(t, moving, "").Warnings); strings.Contains(said, "irregular") {
		t.Errorf("warned %s", said)
	}
	for _, name := range []string{"bidmc29.hea", "bidmc38.hea"} { // a tenth of their ECGs' beats are ectopic
		if said := fmt.Sprint(prv(t, channel(open(t, "bidmc", name), "PLETH"), "").Warnings); !strings.Contains(said, "irregular") {
			t.Errorf("%s: warned %s", name, said)
		}
	}
}
