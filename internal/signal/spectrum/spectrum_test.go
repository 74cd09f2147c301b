package spectrum

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/property"
	"reproduce/internal/testkit/pulsetest"
)

// trackOf has the period f, on the grid and at the middle of each interval.
func trackOf(durationS float64, f func(timeS float64) float64) series.Track {
	t := series.Track{PeriodMS: pulsetest.Sampled(series.GridHz, 0, durationS, f)}
	for timeS := 0.0; timeS < durationS; {
		ms := f(timeS)
		for range 5 {
			ms = f(timeS + ms/2000)
		}
		timeS += ms / 1000
		t.Intervals.EndS = append(t.Intervals.EndS, timeS)
		t.Intervals.LengthMS = append(t.Intervals.LengthMS, ms)
	}
	return t
}

func sine(amplitude, hz, timeS float64) float64 { return amplitude * math.Sin(2*math.Pi*hz*timeS+1) }

func estimate(t *testing.T, track series.Track, s Settings) Density {
	t.Helper()
	d, err := Estimate(track, s)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestSineGivesHalfItsSquaredAmplitude(t *testing.T) {
	for _, durationS := range []float64{97, 300, 1009} {
		track := trackOf(durationS, func(s float64) float64 { return 800 + sine(30, 0.1, s) + sine(20, 0.27, s) })
		for _, method := range Methods[:3] {
			for _, window := range Windows {
				d := estimate(t, track, Settings{Method: method, Window: window})
				lf, hf := d.Power(0.04, 0.15), d.Power(0.15, 0.4)
				peakHz, err := d.PeakHz(0.15, 0.4)
				tolerance := map[bool]float64{true: 0.01, false: 0.07}[window == "hann"]
				if math.Abs(lf/450-1) > tolerance || math.Abs(hf/200-1) > tolerance || err != nil || math.Abs(peakHz-0.27) > 0.001 {
					t.Errorf("%g s, %s, %s: LF %.1f, HF %.1f, peak %.4f, %v", durationS, method, window, lf, hf, peakHz, err)
				}
			}
		}
	}
}

func TestSineAtAnyLengthAndRate(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		hz := rapid.Float64Range(0.2, 0.8).Draw(t, "hz")
		x := pulsetest.Sampled(rapid.Float64Range(2, 50).Draw(t, "rate"), 0, rapid.Float64Range(40, 300).Draw(t, "duration"),
			func(s float64) float64 { return 900 + 3*s + sine(10, hz, s) })
		d, err := OfSignal(x, Settings{})
		if got := d.Power(0, hz) + d.Power(hz, math.Inf(1)); err != nil || math.Abs(got-50) > 0.5 {
			t.Fatalf("got %g, %v", got, err)
		}
	})
}

func TestUnwindowedPowerIsTheVariance(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	x := pulsetest.Sampled(8, 0, 123, func(float64) float64 { return 5 + random.NormFloat64() })
	d := estimate(t, series.Track{PeriodMS: x}, Settings{Window: "none", Detrend: "mean"})
	if got, want := d.Power(0, 4), stat.PopVariance(x.Values, nil); math.Abs(got-want) > 1e-9 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestLombMatchesItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var v series.Intervals
	var midS []float64
	for timeS := 0.0; timeS < 100; {
		ms := 800 + 80*random.NormFloat64()
		if timeS += ms / 1000; random.Float64() > 0.1 {
			v.EndS, v.LengthMS, midS = append(v.EndS, timeS), append(v.LengthMS, ms), append(midS, timeS-ms/2000)
		}
	}
	d := estimate(t, series.Track{Intervals: v}, Settings{Method: "lomb", Window: "none", Detrend: "mean"})
	mean := stat.Mean(v.LengthMS, nil)
	for k := 5; k < len(d.MS2PerHz); k += 7 {
		omega := 2 * math.Pi * float64(k) * d.StepHz
		var sin2, cos2, yc, ys, cc, ss float64
		for _, s := range midS {
			sin2, cos2 = sin2+math.Sin(2*omega*s), cos2+math.Cos(2*omega*s)
		}
		for i, s := range midS {
			sin, cos := math.Sincos(omega*s - math.Atan2(sin2, cos2)/2)
			yc, ys, cc, ss = yc+(v.LengthMS[i]-mean)*cos, ys+(v.LengthMS[i]-mean)*sin, cc+cos*cos, ss+sin*sin
		}
		if want := mean / 1000 * (yc*yc/cc + ys*ys/ss); math.Abs(d.MS2PerHz[k]/want-1) > 1e-3 {
			t.Errorf("bin %d: got %g, want %g", k, d.MS2PerHz[k], want)
		}
	}
}

var bands = [][2]float64{{0.04, 0.15}, {0.15, 0.4}, {0.4, 0.9}}

// broadband falls steeply, as real spectra do, so any leak from a gap shows in HF and VHF.
func broadband(random *rand.Rand, durationS float64) series.Signal {
	x := pulsetest.Sampled(8, 0, durationS, func(float64) float64 { return 900 })
	for hz := 0.005; hz < 0.9; hz += 0.002 {
		amplitude, radians := 0.4/(hz+0.02)*math.Exp(-2*hz)*random.NormFloat64(), 2*math.Pi*random.Float64()
		for i := range x.Values {
			x.Values[i] += amplitude * math.Sin(2*math.Pi*hz*x.TimeS(i)+radians)
		}
	}
	return x
}

func TestGapsDoNotBiasPower(t *testing.T) {
	const trials = 16
	for _, gaps := range []struct{ everyS, lengthS, maxSpread float64 }{{100, 3, 0.06}, {25, 3, 0.15}, {25, 7, 0.25}, {130, 25, 0.4}} {
		random := rand.New(rand.NewPCG(3, 3))
		ratios := make([][]float64, len(bands))
		for range trials {
			x := broadband(random, 300)
			whole := estimate(t, series.Track{PeriodMS: x}, Settings{})
			for s := gaps.everyS * random.Float64(); s < 300; s += gaps.everyS * (0.8 + 0.4*random.Float64()) {
				x.Blank([]series.Span{{FromS: s, ToS: s + gaps.lengthS}})
			}
			gappy := estimate(t, series.Track{PeriodMS: x}, Settings{})
			for b, band := range bands {
				ratios[b] = append(ratios[b], gappy.Power(band[0], band[1])/whole.Power(band[0], band[1]))
			}
		}
		for b, band := range bands {
			mean, sd := stat.MeanStdDev(ratios[b], nil)
			t.Logf("%g s every %g s, %v Hz: ratio %.3f ± %.3f", gaps.lengthS, gaps.everyS, band, mean, sd)
			if math.Abs(mean-1) > gaps.maxSpread/2 || sd > gaps.maxSpread {
				t.Errorf("%g s every %g s bias %v Hz", gaps.lengthS, gaps.everyS, band)
			}
		}
	}
}

func TestTonesSurviveAnyGaps(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		x := pulsetest.Sampled(8, 0, 240, func(s float64) float64 { return 800 + sine(30, 0.1, s) + sine(20, 0.27, s) })
		for _, s := range rapid.SliceOfN(rapid.Float64Range(0, 240), 1, 8).Draw(t, "gaps") {
			x.Blank([]series.Span{{FromS: s, ToS: s + 4}})
		}
		before := slices.Clone(x.Values)
		d, err := OfSignal(x, Settings{Method: rapid.SampledFrom(Methods[:2]).Draw(t, "method")})
		if lf, hf, vhf := d.Power(0.04, 0.15), d.Power(0.15, 0.4), d.Power(0.4, 0.9); err != nil || math.Abs(lf/450-1) > 0.03 || math.Abs(hf/200-1) > 0.03 || vhf > 0.5 {
			t.Fatalf("LF %g, HF %g, VHF %g, %v", lf, hf, vhf, err)
		}
		if !slices.EqualFunc(before, x.Values, func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }) {
			t.Fatal("the input changed")
		}
	})
}

func TestLongGapSplitsTheSeries(t *testing.T) {
	x := pulsetest.Sampled(8, 0, 300, func(s float64) float64 { return 700 + 200*math.Floor(s/200) + sine(20, 0.27, s) })
	x.Blank([]series.Span{{FromS: 90, ToS: 210}})
	d := estimate(t, series.Track{PeriodMS: x}, Settings{})
	if d.LongestS != 90 || !d.TooShortFor(0.04) || d.TooShortFor(0.15) || math.Abs(d.Power(0, 4)-200) > 1 {
		t.Errorf("longest %g s, power %g", d.LongestS, d.Power(0, 4))
	}
}

func TestProminence(t *testing.T) {
	for name, c := range map[string]struct {
		density               func(hz float64) float64
		lowHz, highHz, wantDB float64
	}{
		"1/f":           {func(hz float64) float64 { return 1 / hz }, 0.7, 0.8, 0},
		"1/f, wide":     {func(hz float64) float64 { return 1 / hz }, 0.04, 0.15, 0},
		"tenfold bump":  {func(hz float64) float64 { return map[bool]float64{true: 10, false: 1}[hz > 0.7 && hz < 0.8] }, 0.7, 0.8, 10},
		"tenfold notch": {func(hz float64) float64 { return map[bool]float64{true: 1, false: 10}[hz > 0.7 && hz < 0.8] }, 0.7, 0.8, -10},
	} {
		d := Density{StepHz: 1e-4, MS2PerHz: pulsetest.Sampled(1e4, 0, 2, c.density).Values}
		if got, err := d.ProminenceDB(c.lowHz, c.highHz); err != nil || math.Abs(got-c.wantDB) > 0.15 {
			t.Errorf("%s: %g dB, %v", name, got, err)
		}
		if _, err := d.ProminenceDB(1.8, 1.95); err == nil {
			t.Errorf("%s: judged a band whose flank is beyond the spectrum", name)
		}
	}
	if hz, err := (Density{StepHz: 0.1, MS2PerHz: []float64{5, 4, 3, 2, 1}}).PeakHz(0.1, 0.3); err == nil {
		t.Errorf("a slope has a peak at %g Hz", hz)
	}
}

func TestRefusals(t *testing.T) {
	short := trackOf(5, func(float64) float64 { return 800 })
	for s, want := range map[Settings]string{
		{}:                              "at least 10 s",
		{Method: "lomb"}:                "at least 10 s",
		{Method: "fft"}:                 "periodogram, welch, lomb",
		{Method: "lomb", Window: "box"}: `unknown window "box"`,
		{SegmentS: -1}:                  "too short",
	} {
		for _, track := range []series.Track{short, {}} {
			if _, err := Estimate(track, s); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%+v: got %v, want %q", s, err, want)
			}
		}
	}
}
