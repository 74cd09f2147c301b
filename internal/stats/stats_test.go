package stats

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
)

func printed(mean, sd float64, n int) Summary { return Summary{Mean: mean, SD: sd, N: n} }

// Huang et al., fever against control (iPRV, percent). The p-values are SciPy's ttest_ind_from_stats.
func TestStudentFromPrintedTable(t *testing.T) {
	for name, c := range map[string][5]float64{
		"nLF b":  {62.5, 12.8, 46.5, 16.4, 0.0059},
		"nLF a":  {32.5, 11.7, 26.4, 10.9, 0.1507},
		"nHF a":  {18.8, 7.4, 30.5, 11.5, 0.0026},
		"nVHF a": {48.7, 13.6, 43.1, 10.4, 0.2157},
		"LF/HF":  {207.5, 136.2, 109.9, 86.9, 0.0267},
	} {
		r, err := StudentFromSummary(printed(c[0], c[1], 15), printed(c[2], c[3], 15), 0.05)
		if err != nil || math.Abs(r.P-c[4]) > 0.00005 {
			t.Errorf("%s: p = %.5f, %v; want %v", name, r.P, err, c[4])
		}
	}
}

// Lin et al. (2016), Table II: VHF power in 26 subjects.
func TestPairedBoundsOfPrintedTable(t *testing.T) {
	baseline, tilt, raised := printed(573.96, 756.36, 26), printed(348, 434.92, 26), printed(718.92, 973.70, 26)
	low, high, err := PairedBounds(tilt, baseline)
	if err != nil || math.Abs(low-0.0014) > 0.00005 || math.Abs(high-0.34) > 0.005 {
		t.Errorf("tilt against baseline: %v to %v, %v", low, high, err)
	}
	for iprv, hrv := range map[Summary]Summary{
		baseline: printed(22.38, 27.75, 26), tilt: printed(16, 10.87, 26), raised: printed(28.27, 30.34, 26),
	} {
		if _, high, err := PairedBounds(iprv, hrv); err != nil || high >= 0.002 {
			t.Errorf("%v against %v: up to %v, %v", iprv, hrv, high, err)
		}
	}
	if low, high, err := PairedBounds(printed(1, 2, 9), printed(0, 2, 9)); err != nil || low != 0 || !near(high, 0.47473, 1e-4) {
		t.Errorf("equal SDs: %v to %v, %v", low, high, err)
	}
}

func TestPrintedValuesAreChecked(t *testing.T) {
	good := printed(1, 0, 5)
	for want, bad := range map[string]Summary{
		"at least 2": printed(1, 1, 1), "negative": printed(1, -1, 5), "missing": printed(math.NaN(), 1, 5), "do not vary": printed(2, 0, 5),
	} {
		_, student := StudentFromSummary(good, bad, 0.05)
		_, welch := WelchFromSummary(bad, good, 0.05)
		_, _, bounds := PairedBounds(good, bad)
		for _, err := range []error{student, welch, bounds} {
			wantError(t, want, err)
		}
	}
	_, _, err := PairedBounds(good, printed(1, 1, 6))
	wantError(t, "same subjects", err)
}

func wantError(t *testing.T, want string, err error) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error = %v, want one with %q", err, want)
	}
}

func TestHolm(t *testing.T) {
	got := Holm([]float64{0.04, 0.01, 0.6, 0.035, 0.01, 0.7})
	want := []float64{0.14, 0.06, 1, 0.14, 0.06, 1} // 6·0.01, 5·0.01, 4·0.035, 3·0.04, 2·0.6, 0.7, never falling
	if !slices.EqualFunc(got, want, func(g, w float64) bool { return near(g, w, 1e-12) }) || len(Holm(nil)) != 0 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSummarise(t *testing.T) {
	s, err := Summarise([]float64{9, 2, 4, 4, 4, 5, 5, 7})
	if err != nil || s.Mean != 5 || s.Median != 4.5 || s.N != 8 || !near(s.SD, math.Sqrt(32.0/7), 1e-12) {
		t.Errorf("got %+v, %v", s, err)
	}
	_, err = Summarise([]float64{1})
	wantError(t, "at least 2", err)
}

// The smallest two-sided p is 2/2ⁿ for n pairs, and 2/C(n+m, n) for two groups.
func TestRankIntervalIsUnboundedUntilPCanBeBelowAlpha(t *testing.T) {
	a, b, inf := []float64{11, 22, 33, 44, 55, 66}, []float64{1, 2, 3, 4, 5, 6}, math.Inf(1)
	for _, c := range []struct {
		test         string
		n            int
		p, low, high float64
	}{
		{"Wilcoxon", 5, 2.0 / 32, -inf, inf}, {"Wilcoxon", 6, 2.0 / 64, 10, 60},
		{"MannWhitney", 3, 2.0 / 20, -inf, inf}, {"MannWhitney", 4, 2.0 / 70, 7, 43},
	} {
		r, err := tests[c.test]([][]float64{a[:c.n], b[:c.n]}, 0, 0.05)
		if err != nil || !near(r.P, c.p, 1e-12) || r.Low != c.low || r.High != c.high || r.EffectSize != 1 {
			t.Errorf("%+v: got %+v, %v", c, r, err)
		}
	}
}

// Here the counts pass 2⁵³ and lose digits. The distribution is symmetric, so
// its middle is known, and U = 0 happens in one of C(2008, 8) arrangements.
func TestExactRankSumStaysAccurateBesideALargeGroup(t *testing.T) {
	tail := rankSumTail(8, 2000, 0)
	if middle := tail(7999) + tail(8000); !near(middle, 1, 1e-9) || !near(tail(0), 1/combin.GeneralizedBinomial(2008, 8), 1e-9) {
		t.Errorf("the two halves sum to %v, and P(U = 0) = %v", middle, tail(0))
	}
}

func TestPerfectOrderIsNotCertainty(t *testing.T) {
	for _, c := range []struct {
		a, b []float64
		p    float64
	}{
		{[]float64{1, 2, 3, 4}, []float64{1, 4, 9, 16}, 2.0 / 24},
		{[]float64{1, 2, 3, 4, 5}, []float64{9, 7, 4, 2, 1}, 2.0 / 120},
		{[]float64{1, 1, 2, 3}, []float64{5, 5, 6, 7}, 2 * 2.0 / 24},
		{[]float64{1, 2, 3, 4}, []float64{5, 5, 6, 7}, 2 * 2.0 / 24},
		{[]float64{0, 0, 0, 0, 0, 1}, []float64{0, 0, 0, 0, 0, 1}, 2.0 / 6},
	} {
		r, err := Spearman(c.a, c.b, 0.05)
		if err != nil || !near(r.P, c.p, 1e-12) || excludes(r, 0) != (c.p < 0.05) {
			t.Errorf("%+v: got %+v, %v", c, r, err)
		}
	}
}

// The example in the manual of R's statpsych::ci.spear.
func TestSpearmanIntervalAgreesWithStatpsych(t *testing.T) {
	r, err := Spearman([]float64{21, 4, 9, 12, 35, 18, 10, 22, 24, 1, 6, 8, 13, 16, 19},
		[]float64{67, 28, 30, 28, 52, 40, 25, 37, 44, 10, 14, 20, 28, 40, 51}, 0.05)
	if err != nil || !near(r.Estimate, 0.8699639, 1e-6) || !near(r.Low, 0.5840951, 1e-6) || !near(r.High, 0.9638297, 1e-6) {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestDegenerateInputIsExplained(t *testing.T) {
	x, y, flat := []float64{1, 5, 2, 8, 3}, []float64{2, 1, 7, 4, 9}, []float64{0.1, 0.1, 0.1, 0.1, 0.1}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			fails := func(want string, first []float64, alpha float64) {
				t.Helper()
				_, err := test([][]float64{first, y, y, x}, 1, alpha)
				wantError(t, want, err)
			}
			fails("missing", []float64{1, 2, math.NaN(), 4, 5}, 0.05)
			fails("too large", []float64{1, 2, math.Inf(-1), 4, 5}, 0.05)
			fails("subject", []float64{1}, 0.05)
			fails("subject", nil, 0.05)
			fails("alpha", x, 0)
			fails("alpha", x, math.NaN())
			_, err := test([][]float64{flat, flat, flat, flat}, 1, 0.05)
			wantError(t, ", so ", err)
		})
	}
	shifted := []float64{1.1, 5.1, 2.1, 8.1, 3.1} // x + 0.1, but for rounding
	for _, c := range []struct {
		test, want string
		samples    [][]float64
		extra      float64
	}{
		{"Paired", "same difference", [][]float64{shifted, x}, 0},
		{"RepeatedANOVA", "same difference", [][]float64{shifted, x, x}, 0},
		{"ANOVA", "at least 2 groups", [][]float64{x}, 0},
		{"WelchANOVA", "one group", [][]float64{x, y, flat}, 0},
		{"Equivalence", "margin", [][]float64{x, y}, -1},
		{"Adjusted", "covariate does not vary", [][]float64{x, y, flat, flat}, 0},
		{"Adjusted", "accounts for all", [][]float64{x, y, x, y}, 0},
		{"AdjustedPaired", "same amount", [][]float64{x, y, shifted, x}, 0},
		{"AdjustedPaired", "accounts for all", [][]float64{x, y, x, y}, 0},
	} {
		_, err := tests[c.test](c.samples, c.extra, 0.05)
		wantError(t, c.want, err)
	}
}

func TestDescribeCoversEveryTest(t *testing.T) {
	samples := [][]float64{{1, 5, 2, 8, 3}, {2, 1, 7, 4, 9}, {3, 3, 1, 9, 2}, {7, 1, 1, 2, 5}}
	for name, test := range tests {
		r, err := test(samples, 1, 0.05)
		step := Describe(r.Test, r.Test)
		if err != nil || step.Text == Describe().Text {
			t.Errorf("%s is not described (%v)", name, err)
		}
		for _, reference := range step.References {
			if author := strings.Fields(reference)[0]; strings.Count(step.Text, "("+author) != 1 {
				t.Errorf("%s does not cite %s once: %s", name, author, step.Text)
			}
		}
	}
}
