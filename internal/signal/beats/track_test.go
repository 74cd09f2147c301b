package beats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"reproduce/internal/signal/series"
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/testkit/property"
)

// timesOf starts at time 0.
func timesOf(lengthsS ...[]float64) []float64 {
	timesS := append([]float64{0}, slices.Concat(lengthsS...)...)
	return floats.CumSum(timesS, timesS)
}

func steady(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func TestClassifyPatterns(t *testing.T) {
	// One letter for the beat that closes each interval: normal, ectopic or doubtful.
	for _, c := range []struct {
		name    string
		lengthS []float64
		want    string
	}{
		{"premature, full pause", []float64{0.7, 1.3}, "en"},
		{"premature, reset", []float64{0.7, 1}, "en"},
		{"couplet", []float64{0.6, 0.7, 1.5}, "een"},
		{"extra", []float64{0.4, 0.6}, "en"},
		{"misplaced late", []float64{1.25, 0.75}, "en"},
		{"missed", []float64{2}, "d"},
		{"every second beat missed", slices.Repeat([]float64{2}, 9), "ddddddddd"},
		{"standing up", []float64{0.88, 0.87, 0.86, 0.88, 1.02}, "nnnnn"},
		{"fainting", []float64{1.1, 1.3, 1.6, 1.8, 1.9, 1.9, 1.8, 1.6, 1.3, 1.1}, "nnnnnnnnnn"},
	} {
		b := Classify(timesOf(steady(40), c.lengthS, steady(40)))
		var got strings.Builder
		for i, normal := range b.Normal {
			got.WriteString(map[[2]bool]string{{true, false}: "n", {true, true}: "d", {false, false}: "e"}[[2]bool{normal, b.Doubtful[i]}])
		}
		if got.String() != strings.Repeat("n", 41)+c.want+strings.Repeat("n", 40) {
			t.Errorf("%s: got %s", c.name, got.String())
		}
	}
}

func TestHolesAreBridgedOrExcluded(t *testing.T) {
	b := Classify(timesOf(steady(20), []float64{0.75, 1.25}, steady(18), []float64{10}, steady(50)))
	track := must(Track(b, []series.Span{{FromS: 70.2, ToS: 70.4, Reason: series.Clipped}}, 0, 101))
	if want := []series.Span{{FromS: 20, ToS: 22, Reason: series.Ectopic}}; !slices.Equal(track.Corrected, want) {
		t.Errorf("corrected %v", track.Corrected)
	}
	if want := []series.Span{
		{FromS: 0, ToS: 0.5, Reason: series.Edge}, {FromS: 39.5, ToS: 50.5, Reason: series.Untracked},
		{FromS: 69.5, ToS: 71.5, Reason: series.Clipped}, {FromS: 99.5, ToS: 101, Reason: series.Edge},
	}; !slices.Equal(track.Excluded, want) {
		t.Errorf("excluded %v", track.Excluded)
	}
	var opensRunS []float64
	for i, follows := range track.Intervals.Follows {
		if !follows {
			opensRunS = append(opensRunS, track.Intervals.EndS[i])
		}
	}
	if !slices.Equal(opensRunS, []float64{1, 23, 51, 72}) || !slices.Equal(track.EctopicS, []float64{20.75}) || track.Quality[series.ResolvableHz] != 0.5 {
		t.Errorf("runs open at %v; ectopic %v; quality %v", opensRunS, track.EctopicS, track.Quality)
	}
	if ms := track.PeriodMS.Values[21*series.GridHz]; math.Abs(ms-1000) > 1e-6 {
		t.Errorf("the bridge reads %g ms", ms)
	}
}

func TestPeriodIsMissingExactlyWhereExcluded(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		timesS := timesOf(rapid.SliceOfN(rapid.OneOf(rapid.Float64Range(0.7, 0.9), rapid.Float64Range(0.01, 4)), 30, 200).Draw(t, "intervals"))
		fromS, badS := rapid.Float64Range(-5, 10).Draw(t, "from"), rapid.Float64Range(0, 60).Draw(t, "bad")
		track, err := Track(Classify(timesS), []series.Span{{FromS: badS, ToS: badS + 1, Reason: series.Flat}}, fromS, fromS+80)
		if err != nil {
			t.Skip(err)
		}
		want := track.PeriodMS
		want.Values = make([]float64, len(want.Values))
		want.Blank(track.Excluded)
		for i, ms := range track.PeriodMS.Values {
			if math.IsNaN(ms) != math.IsNaN(want.Values[i]) || ms <= 0 {
				t.Fatalf("%g ms at %g s, with %v excluded", ms, want.TimeS(i), track.Excluded)
			}
		}
	})
}

func TestFrequentGapsKeepThePower(t *testing.T) {
	for _, bpm := range []float64{55, 70, 110} {
		_, _, beatsS := simulated(10, ordinary(bpm, 1200))
		var bad []series.Span
		for s := 20.0; s < 1200; s += 25.3 {
			bad = append(bad, series.Span{FromS: s, ToS: s + 2, Reason: series.Calibration})
		}
		d := must(spectrum.Estimate(must(Track(Classify(beatsS), bad, 0, 1200)), spectrum.Settings{}))
		lf, hf := d.Power(0.04, 0.15), d.Power(0.15, 0.4)
		t.Logf("%g bpm: LF %+.1f%%, HF %+.1f%%", bpm, lf/3-100, hf/2-100)
		if !near(lf, 300, 0.05) || !near(hf, 200, 0.05) {
			t.Errorf("%g bpm: off by over 5%%", bpm)
		}
	}
}

func TestFibrillationKeepsItsMeanRateAndIsFlagged(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	lengthS := make([]float64, 600)
	for i := range lengthS {
		lengthS[i] = 0.3 + 0.35*math.Exp(0.4*random.NormFloat64())
	}
	track := must(Track(Classify(timesOf(lengthS)), nil, 0, floats.Sum(lengthS)))
	if want := 60 * 600 / floats.Sum(lengthS); math.Abs(meanBPM(track)-want) > 1 || !strings.Contains(fmt.Sprint(track.Warnings), "fibrillation") {
		t.Errorf("%.1f bpm, want %.1f; warnings %q", meanBPM(track), want, track.Warnings)
	}
}

func TestTrackIntervals(t *testing.T) {
	// Stamps in whole seconds lag the beats; one interval is 0, and later the device skips 20 s.
	lengthMS := slices.Repeat([]float64{1010, 990}, 30)
	lengthMS[10] = 0
	endS := make([]float64, len(lengthMS))
	for i := range endS {
		endS[i] = float64(5 + i + 20*(i/40))
	}
	track := must(TrackIntervals(endS, lengthMS))
	if want := slices.Delete(slices.Clone(lengthMS), 10, 11); !floats.EqualApprox(track.Intervals.LengthMS, want, 1e-9) {
		t.Fatalf("intervals %v", track.Intervals.LengthMS)
	}
	for i, follows := range track.Intervals.Follows {
		if follows == (i == 0 || i == 10 || i == 39) {
			t.Errorf("interval %d follows: %v", i, follows)
		}
	}
	if gapS := series.CoveredS(track.Excluded); math.Abs(gapS-22) > 0.5 || len(track.Warnings) != 1 {
		t.Errorf("%g s excluded; warnings %q", gapS, track.Warnings)
	}
}

func TestBadBeatsAreRefused(t *testing.T) {
	for want, b := range map[string]Beats{
		"only 0 usable":  {},
		"one label each": {TimeS: []float64{1, 2}},
		"sort the beats": Classify([]float64{1, 3, 2, 4, 5}),
		"has no time":    Classify([]float64{1, 2, math.NaN(), 4, 5}),
	} {
		if _, err := Track(b, nil, 0, 10); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
