package twin

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/median"
	"reproduce/internal/method/iprv"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/emd"
	"reproduce/internal/signal/instfreq"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/pulsetest"
)

func twinOf(t testing.TB, r pulsetest.Record) pulsetest.Record {
	t.Helper()
	pulse, bad, _, err := Steady(rateguide.NewPulse(r.Pulse, r.Bad))
	if err != nil {
		t.Fatal(r.Name, err)
	}
	if pulse.RateHz != r.Pulse.RateHz || pulse.StartS != r.Pulse.StartS || len(pulse.Values) != len(r.Pulse.Values) {
		t.Fatalf("%s: the twin's rate, start or length differs", r.Name)
	}
	return pulsetest.Record{Name: r.Name, Pulse: pulse, Bad: bad}
}

func prv(t testing.TB, r pulsetest.Record) series.Track {
	t.Helper()
	found := pulsetest.Must(beats.FromPulse(rateguide.NewPulse(r.Pulse, r.Bad), beats.Upstroke))(t)
	return pulsetest.Must(beats.Track(found, r.Bad, r.Pulse.StartS, r.Pulse.EndS()))(t)
}

func sdnnMS(t testing.TB, r pulsetest.Record) float64 {
	t.Helper()
	return stat.StdDev(prv(t, r).Intervals.LengthMS, nil)
}

func TestTheTwinOfASteadyPulseIsThatPulse(t *testing.T) {
	phase := pulsetest.Breathing(60, 71)
	phase.BreathingDepth, phase.Wander = 0, 0
	for _, rateHz := range []float64{64, 500} {
		r := pulsetest.Simulated(t, rateHz, phase)
		r.Pulse.StartS = 1234.5
		if d := floats.Distance(twinOf(t, r).Pulse.Values, r.Pulse.Values, math.Inf(1)); d > 0.02 {
			t.Errorf("%g Hz: the twin differs by %.3f of the pulse's height", rateHz, d)
		}
	}
}

func TestTimingGoesAndHeightsStay(t *testing.T) {
	r := pulsetest.Simulated(t, 200, pulsetest.Varying(200, 66))
	twin := twinOf(t, r)
	if before, after := sdnnMS(t, r), sdnnMS(t, twin); before < 30 || after > 1.5 {
		t.Errorf("SDNN went from %.1f to %.1f ms", before, after)
	}
	from, to := prv(t, r).BeatsS, prv(t, twin).BeatsS
	if len(from) != len(to) {
		t.Fatalf("%d beats became %d", len(from), len(to))
	}
	for k := 1; k < len(from); k++ {
		want, got := r.Pulse.Between(from[k-1], from[k]).Values, twin.Pulse.Between(to[k-1], to[k]).Values
		if math.Abs(floats.Max(got)-floats.Max(want)) > 0.005 || math.Abs(floats.Min(got)-floats.Min(want)) > 0.005 {
			t.Fatalf("beat %d changed its peak or trough", k)
		}
	}
}

// Beats that differ in nothing but timing must leave nothing for a method that
// also sees the phase between them.
func TestTheWarpAddsNoVHF(t *testing.T) {
	pulse := series.Signal{RateHz: 100, Values: make([]float64, 20000)}
	for i := range pulse.Values {
		turn := 2 * math.Pi * pulse.TimeS(i)
		phase := 1.1*turn + 0.5*math.Sin(0.1*turn) + 0.2*math.Sin(0.27*turn)
		pulse.Values[i] = math.Sin(phase) + 0.4*math.Sin(2*phase) + 0.15*math.Sin(3*phase)
	}
	fundamental := func(s series.Signal) series.Track {
		s = dsp.LowPass(dsp.LowPass(s, 1.7), 1.7)
		o := pulsetest.Must(instfreq.Demodulate(s, instfreq.Hilbert))(t)
		return pulsetest.Must(instfreq.Track(o, series.Signal{RateHz: 1, Values: []float64{1.1}}, nil))(t)
	}
	before, after := fundamental(pulse), fundamental(twinOf(t, pulsetest.Record{Pulse: pulse}).Pulse)
	if had, has := pulsetest.PowerMS2(before, 0.04, 0.4), pulsetest.PowerMS2(after, 0.04, 0.4); had < 1000 || has > 5 {
		t.Errorf("LF and HF went from %.0f to %.1f ms²", had, has)
	}
	if vhf := pulsetest.VHFms2(after); vhf > 5 {
		t.Errorf("the twin has %.1f ms² of VHF", vhf)
	}
}

func TestGapsAndMissedBeatsDoNotDerailIt(t *testing.T) {
	r := pulsetest.Simulated(t, 125, pulsetest.Varying(200, 75))
	beatsS := prv(t, r).BeatsS
	r.Pulse = dsp.Bridge(r.Pulse, []series.Span{{FromS: beatsS[40] - 0.15, ToS: beatsS[41] - 0.15}}) // one pulse fails
	r.Bad = []series.Span{{FromS: 0, ToS: 6, Reason: series.Gap}, {FromS: 90, ToS: 117.3, Reason: series.Gap}}
	r.Pulse.Blank(r.Bad)
	twin := twinOf(t, r)
	track := prv(t, twin)
	if sd, bpm := sdnnMS(t, twin), pulsetest.BPM(track); sd > 2 || math.Abs(bpm-75) > 0.5 {
		t.Errorf("SDNN %.1f ms at %.1f bpm", sd, bpm)
	}
	for i, v := range twin.Pulse.Values {
		timeS := twin.Pulse.TimeS(i)
		if near := series.Clip(twin.Bad, timeS-0.01, timeS+0.01); math.IsNaN(v) && len(near) == 0 {
			t.Fatalf("the missing sample at %.2f s is outside %v", timeS, twin.Bad)
		}
	}
	if runs := twin.Pulse.Runs(); len(runs) != 2 || math.Abs(series.CoveredS(twin.Bad)-33.3) > 1 {
		t.Errorf("%d runs between the spans %v", len(runs), twin.Bad)
	}
}

func TestCyclesAllowForMissedSpuriousAndPrematureBeats(t *testing.T) {
	beatsS := []float64{0.5, 1.5, 2.5, 3.5, 5.5, 6.5, 7.5, 7.8, 8.5, 9.5, 10.5, 11.1, 12.5, 13.5, 14.5, 15.2, 15.5, 16.5, 17.5}
	timesS, cycles := countCycles(beatsS, 0, 18)
	wantS := []float64{0, 0.5, 1.5, 2.5, 3.5, 5.5, 6.5, 7.5, 8.5, 9.5, 10.5, 11.1, 12.5, 13.5, 14.5, 15.5, 16.5, 17.5, 18}
	wantCycles := slices.Clone(wantS)
	wantCycles[11] = 11.5
	if !slices.Equal(timesS, wantS) || !floats.EqualApprox(cycles, wantCycles, 1e-9) {
		t.Errorf("times %v, cycles %v", timesS, cycles)
	}
}

func TestTheWarpRisesAndInvertsForAnyBeats(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 9))
	for trial := range 200 {
		beatsS := []float64{float64(trial%3) * random.Float64()}
		for range fewestBeats + random.IntN(40) {
			beatsS = append(beatsS, beatsS[len(beatsS)-1]+math.Exp(random.NormFloat64()))
		}
		endS := beatsS[len(beatsS)-1] + float64(trial%2)*random.Float64()
		w := pulsetest.Must(newWarp(beatsS, 0, endS))(t)
		for timeS := 0.0; timeS+0.1 < endS; timeS += 0.1 {
			if sourceS := w.sourceS(timeS); !(sourceS < w.sourceS(timeS+0.1)) || math.Abs(w.twinS(sourceS)-timeS) > 1e-6 {
				t.Fatalf("trial %d: the warp falls or does not invert at %.1f s", trial, timeS)
			}
		}
	}
}

func TestLagrangeIsExactForAQuintic(t *testing.T) {
	quintic := func(x float64) float64 { return 3 + x*(1+x*(-2+x*(0.5+x*(0.1-0.03*x)))) }
	samples := make([]float64, 8)
	for i := range samples {
		samples[i] = quintic(float64(i))
	}
	if got, want := lagrange(samples, 3.37), quintic(3.37); math.Abs(got-want) > 1e-10 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestAFlatLineHasNoTwin(t *testing.T) {
	if _, _, _, err := Steady(rateguide.NewPulse(series.Signal{RateHz: 100, Values: make([]float64, 6000)}, nil)); err == nil {
		t.Error("no error")
	}
}

func TestPRVReadsAlmostNothingInRealTwins(t *testing.T) {
	var shares []float64
	for _, r := range pulsetest.Cves(t) {
		shares = append(shares, math.Pow(sdnnMS(t, twinOf(t, r))/sdnnMS(t, r), 2))
	}
	if median.Of(shares) > 0.01 || floats.Max(shares) > 0.1 {
		t.Errorf("shares of the intervals' variance that remain: %.3f", shares)
	}
}

// BenchmarkKeptVHF gives the figure in docs/validation.md.
func BenchmarkKeptVHF(b *testing.B) {
	records := pulsetest.Cves(b)
	settings := iprv.Settings{Decomposition: emd.Settings{Members: 50, Paired: true, Noise: 0.2, Sifts: 10}}
	for b.Loop() {
		shares := map[string][]float64{}
		for _, r := range records {
			twin := twinOf(b, r)
			mode := pulsetest.Must(iprv.PulseMode(b.Context(), rateguide.NewPulse(r.Pulse, r.Bad), settings))(b)
			twinMode := pulsetest.Must(iprv.PulseMode(b.Context(), rateguide.NewPulse(twin.Pulse, twin.Bad), settings))(b)
			for _, frequency := range []string{instfreq.NDQ, instfreq.NHT} {
				had := pulsetest.VHFms2(pulsetest.Must(iprv.Track(mode, r.Bad, frequency))(b))
				has := pulsetest.VHFms2(pulsetest.Must(iprv.Track(twinMode, twin.Bad, frequency))(b))
				shares[frequency] = append(shares[frequency], has/had)
			}
		}
		for frequency, kept := range shares {
			b.ReportMetric(median.Of(kept), "median-kept-"+frequency)
		}
	}
}
