package stats

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

func normal(rng *rand.Rand, n int, mean, sd float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = mean + sd*rng.NormFloat64()
	}
	return x
}

// plus is x + weight·y.
func plus(x []float64, weight float64, y []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(x)), x, weight, y)
}

func excludes(r Result, value float64) bool { return value < r.Low || value > r.High }

// Each design draws from a population whose true value is known in closed form.
func TestIntervalsCoverTheTruth(t *testing.T) {
	const trials = 1000
	rng := rand.New(rand.NewPCG(1, 2))
	draw := func(n int, mean float64) []float64 { return normal(rng, n, mean, 1) }
	two := func() [][]float64 { return [][]float64{draw(8, 1), draw(12, 0)} }
	pairs := func() [][]float64 { base := draw(12, 0); return [][]float64{plus(draw(12, 1), 1, base), base} }
	three := func() [][]float64 { return [][]float64{draw(12, -0.5), draw(12, 0), draw(12, 0.5)} }
	confounded := func() [][]float64 {
		xa, xb := draw(10, 2), draw(10, 0)
		return [][]float64{plus(draw(10, 1), 3, xa), plus(draw(10, 0), 3, xb), xa, xb}
	}
	// For means −½, 0 and ½ with SD 1, the variance between is 1/6. An outer group's
	// mean rank lies `lead` from the centre, on a scale from 0 to 1 of variance 1/12.
	phi := distuv.UnitNormal.CDF
	lead := (phi(0.5/math.Sqrt2) + phi(1/math.Sqrt2) - 1) / 3
	for _, c := range []struct {
		test    string
		truth   float64
		samples func() [][]float64
		atMost  float64 // coverage; the rank methods are conservative
	}{
		{"Student", 1, two, 0.97},
		{"Welch", 1, func() [][]float64 { return [][]float64{normal(rng, 8, 1, 4), draw(20, 0)} }, 0.97},
		{"MannWhitney", 1, two, 0.98},
		{"Paired", 1, pairs, 0.97},
		{"Wilcoxon", 1, pairs, 0.98},
		{"Pearson", 1 / math.Sqrt2, pairs, 0.97},
		{"Spearman", 6 / math.Pi * math.Asin(1/math.Sqrt2/2), pairs, 0.98},
		{"Adjusted", 1, confounded, 0.97},
		{"AdjustedPaired", 1, confounded, 0.97},
		{"ANOVA", 1.0 / 7, three, 0.97},
		{"WelchANOVA", 1.0 / 7, three, 0.97},
		{"RepeatedANOVA", 1.0 / 7, three, 0.98},
		{"KruskalWallis", 8 * lead * lead, three, 0.995},
		{"Friedman", 9 * lead * lead, three, 0.995},
	} {
		covered := 0
		for range trials {
			r, err := tests[c.test](c.samples(), 0, 0.05)
			if err != nil {
				t.Fatal(err)
			}
			if !excludes(r, c.truth) {
				covered++
			}
		}
		coverage := float64(covered) / trials
		t.Logf("%s: %.3f", c.test, coverage)
		if coverage < 0.93 || coverage > c.atMost { // 0.95 ± 3 standard errors
			t.Errorf("%s: the 95%% interval covered the truth in %.3f of trials", c.test, coverage)
		}
	}
}

func TestIntervalAndPAgreeAndSwappingMirrorsThem(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		n, alpha := 3+rng.IntN(60), []float64{0.1, 0.05, 0.005}[rng.IntN(3)]
		x := [][]float64{normal(rng, n, 3/math.Sqrt(float64(n)), 1), normal(rng, n, 0, 1), normal(rng, n, 0, 1), normal(rng, n, 0, 1)}
		for _, name := range []string{"Student", "Welch", "Paired", "MannWhitney", "Wilcoxon", "Adjusted", "AdjustedPaired"} {
			r, err := tests[name](x, 0, alpha)
			if err != nil || excludes(r, 0) != (r.P < alpha) {
				t.Fatalf("%s at %v: %+v, %v", name, alpha, r, err)
			}
			m, _ := tests[name]([][]float64{x[1], x[0], x[3], x[2]}, 0, alpha)
			if !near(m.P, r.P, 1e-9) || !near(m.Low, -r.High, 1e-9) || !near(m.Estimate, -r.Estimate, 1e-9) || math.Abs(m.EffectSize+r.EffectSize) > 1e-9 {
				t.Fatalf("%s: %+v, but swapped %+v", name, r, m)
			}
		}
		for _, name := range []string{"Equivalence", "EquivalencePaired"} {
			if r, err := tests[name](x, 1, alpha); err != nil || (r.Low > -1 && r.High < 1) != (r.P < alpha) {
				t.Fatalf("%s at %v: %+v, %v", name, alpha, r, err)
			}
		}
	}
}

func TestSummariesGiveWhatTheValuesGive(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		n := 3 + rng.IntN(20)
		b := normal(rng, n, 0, 1)
		a := plus(normal(rng, n, 0.5, rng.Float64()), rng.NormFloat64(), b)
		sa, _ := Summarise(a)
		sb, _ := Summarise(b)
		welch, _ := Welch(a, b, 0.05)
		if r, err := WelchFromSummary(sa, sb, 0.05); err != nil || !reflect.DeepEqual(r, welch) {
			t.Fatalf("%+v, %v; want %+v", r, err, welch)
		}
		r, _ := Paired(a, b, 0.05)
		if low, high, err := PairedBounds(sa, sb); err != nil || r.P < low || r.P > high {
			t.Fatalf("p = %v, outside %v to %v (%v)", r.P, low, high, err)
		}
	}
}

func TestSeveralSampleTestsReduceToTwoSampleOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	x := [][]float64{normal(rng, 9, 1, 1), normal(rng, 9, 0, 3)}
	for several, two := range map[string]string{"ANOVA": "Student", "WelchANOVA": "Welch", "RepeatedANOVA": "Paired"} {
		f, _ := tests[several](x, 0, 0.05)
		r, err := tests[two](x, 0, 0.05)
		if err != nil || !near(f.P, r.P, 1e-9) || !near(f.Statistic, square(r.Statistic), 1e-9) {
			t.Errorf("%+v, but %+v, %v", f, r, err)
		}
	}
}

// Small samples of few distinct values, at any scale, reach the corners: ties, zeros, perfect fits and huge effects.
func TestEveryResultIsUsableOrAnError(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	answered := 0
	for range 600 {
		n, scale, step := 2+rng.IntN(6), math.Pow(10, float64(rng.IntN(120)-80)), []float64{0, 0, 3, 1e3, 1e9}[rng.IntN(5)]
		x, before := make([][]float64, 4), make([][]float64, 4)
		for i := range x {
			for range n {
				x[i] = append(x[i], scale*(float64(rng.IntN(3))+step*float64(i)))
			}
			before[i] = slices.Clone(x[i])
		}
		for name, test := range tests {
			r, err := test(x, scale, 0.05)
			if !reflect.DeepEqual(x, before) {
				t.Fatalf("%s changed its input", name)
			}
			if err != nil {
				continue
			}
			answered++
			sum := r.Estimate + r.Statistic + r.DF + r.ErrorDF + r.EffectSize
			if name != "MannWhitney" && name != "Wilcoxon" {
				sum += r.Low + r.High
			}
			ordered := r.P >= 0 && r.P <= 1 && r.Low <= r.Estimate && r.Estimate <= r.High
			if math.IsNaN(sum) || math.IsInf(sum, 0) || !ordered {
				t.Fatalf("%s on %v: %+v", name, x, r)
			}
		}
	}
	if answered < 300*len(tests) {
		t.Errorf("only %d calls gave a result", answered)
	}
}
