package agreement

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/series"
)

func trackOf(fromS, toS float64, periodMS func(timeS float64) float64) series.Track {
	s := series.Signal{RateHz: series.GridHz, StartS: fromS, Values: make([]float64, int((toS-fromS)*series.GridHz))}
	for i := range s.Values {
		s.Values[i] = periodMS(s.TimeS(i))
	}
	return series.Track{PeriodMS: s}
}

func tone(amplitude, hz, timeS float64) float64 { return amplitude * math.Sin(2*math.Pi*hz*timeS) }

func truth(timeS float64) float64 { return 1000 + tone(40, 0.1, timeS) }

func TestKnownLagBiasAndError(t *testing.T) {
	// The 0.05 Hz tone is an error of 200 ms² beside 800 ms² of signal; the 1 Hz tone is filtered out.
	estimate := trackOf(3.125, 250, func(s float64) float64 { return truth(s-0.375) + 50 + tone(20, 0.05, s) + tone(100, 1, s) })
	reference := trackOf(0, 223.125, truth)
	r, err := Compare(estimate, reference)
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string][2]float64{
		"r":              {r.R, math.Sqrt(0.8)},
		"lag":            {r.LagS, 0.375},
		"MSE":            {r.MSEs2, (2500 + 200) / 1e6},
		"relative error": {r.RelativeError, 50.0 / 1050},
		"bias":           {r.BiasMS, 50},
		"lower limit":    {r.LowerLimitMS, 50 - 1.96*math.Sqrt(200)},
		"upper limit":    {r.UpperLimitMS, 50 + 1.96*math.Sqrt(200)},
	} {
		if math.Abs(c[0]/c[1]-1) > 0.005 {
			t.Errorf("%s: got %g, want %g", name, c[0], c[1])
		}
	}
	if a, b := pairs(lowPassed(estimate.PeriodMS), reference.PeriodMS, r.LagS); len(a) != 800 || stat.Correlation(a, b, nil) != r.R {
		t.Errorf("the %d pairs are not the ones scored", len(a))
	}
}

func TestNothingCrossesAGap(t *testing.T) {
	step := func(s float64) float64 { return 600 + 500*math.Floor(s/50) }
	estimate, reference := trackOf(0, 100, step), trackOf(0, 100, step)
	estimate.PeriodMS.Blank([]series.Span{{FromS: 49.75, ToS: 50.25}, {FromS: 50.375, ToS: 50.75}})
	reference.PeriodMS.Blank([]series.Span{{FromS: 70, ToS: 75}})
	a, b := pairs(lowPassed(estimate.PeriodMS), reference.PeriodMS, 0)
	if want := 4*75 - 3; len(a) != want {
		t.Errorf("%d pairs, want %d", len(a), want)
	}
	for i := range a {
		if math.Abs(a[i]-b[i]) > 0.01 {
			t.Fatalf("pair %d is %g and %g", i, a[i], b[i])
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		estimate series.Track
		want     string
	}{
		{series.Track{}, "in common"},
		{trackOf(80, 200, truth), "in common"},
		{trackOf(0, 100, func(float64) float64 { return 800 }), "constant"},
	} {
		if _, err := Compare(c.estimate, trackOf(0, 100, truth)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
