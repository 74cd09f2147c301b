package complexity

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"reproduce/internal/testkit"
	"reproduce/internal/testkit/property"
)

func reference(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(testkit.Data(t, "reference", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func referenceSeries(t *testing.T, name string) [][]float64 {
	t.Helper()
	var x []float64
	for _, field := range strings.Fields(reference(t, name)) {
		value, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatal(err)
		}
		x = append(x, value)
	}
	return [][]float64{x}
}

func TestSampleEntropyPrintsAsPhysioNetsDoes(t *testing.T) {
	runs := referenceSeries(t, "sampen/test.10000")
	for name, r := range map[string]float64{"r02": 0.2, "r2": 2} {
		var got strings.Builder
		for m := range 6 {
			entropy, err := Match(runs, m, r).SampleEntropy()
			if err != nil {
				t.Fatal(err)
			}
			fmt.Fprintf(&got, "SampEn(%d,%g,10000) = %f\n", m, r, entropy)
		}
		if want := reference(t, "sampen/sampen_expected_m5_"+name+".txt"); got.String() != want {
			t.Errorf("got\n%swant\n%s", &got, want)
		}
	}
}

func TestFluctuationPrintsAsPhysioNetsDoes(t *testing.T) {
	runs := referenceSeries(t, "dfa/rr-intervals")
	var got strings.Builder
	for _, size := range BoxSizes(4, 1024) {
		fmt.Fprintf(&got, "%.6g %.6g\n", math.Log10(float64(size)), math.Log10(Fluctuation(runs, size)))
	}
	if want := reference(t, "dfa/dfa.out"); got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}

func noise(n int) []float64 {
	random, x := rand.New(rand.NewPCG(1, 1)), make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

// Two independent means of s values lie within r with the probability erf(r√s / 2).
func TestEntropyOfWhiteNoiseFallsWithScale(t *testing.T) {
	runs := [][]float64{noise(20000)}
	for _, scale := range []int{1, 2, 5} {
		got, err := Match(CoarseGrained(runs, scale), 2, 0.2).SampleEntropy()
		if want := -math.Log(math.Erf(0.1 * math.Sqrt(float64(scale)))); err != nil || math.Abs(got-want) > 0.03 {
			t.Errorf("scale %d: got %g, %v, want %g", scale, got, err, want)
		}
	}
}

func TestExponentsOfNoiseAndItsSum(t *testing.T) {
	white := noise(50000)
	for want, x := range map[float64][]float64{0.5: white, 1.5: floats.CumSum(make([]float64, len(white)), white)} {
		if got := Scale([][]float64{x}, 16, 64).Alpha; math.Abs(got-want) > 0.03 {
			t.Errorf("got %g, want %g", got, want)
		}
	}
}

func TestEntropiesFollowTheirDefinitionsAcrossGaps(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		value := rapid.Map(rapid.IntRange(0, 5), func(i int) float64 { return float64(i) })
		runs := append(rapid.SliceOfN(rapid.SliceOfN(value, 0, 50), 1, 4).Draw(t, "runs"), []float64{1, 1, 1, 1, 1})
		m, r := rapid.IntRange(1, 3).Draw(t, "m"), rapid.SampledFrom([]float64{0.5, 1, 2}).Draw(t, "r")
		direct := func(size, compared int) (pairs, phi float64) {
			var all [][]float64
			for _, run := range runs {
				for i := 0; i+size <= len(run); i++ {
					all = append(all, run[i:i+size])
				}
			}
			for _, a := range all {
				count := 0.0
				for _, b := range all {
					if floats.Distance(a[:compared], b[:compared], math.Inf(1)) < r {
						count++
					}
				}
				pairs, phi = pairs+count-1, phi+math.Log(count/float64(len(all)))/float64(len(all))
			}
			return pairs, phi
		}
		a, longer := direct(m+1, m+1)
		b, _ := direct(m+1, m)
		_, shorter := direct(m, m)
		if got, err := Match(runs, m, r).SampleEntropy(); err != nil || math.Abs(got+math.Log(a/b)) > 1e-12 {
			t.Fatalf("sample entropy %g, %v, want %g", got, err, -math.Log(a/b))
		}
		if got := Match(runs, m, r).ApproximateEntropy(); math.Abs(got-(shorter-longer)) > 1e-12 {
			t.Fatalf("approximate entropy %g, want %g", got, shorter-longer)
		}
	})
}

func TestAStepBetweenRunsIsNoFluctuation(t *testing.T) {
	before, after := noise(100), noise(100)
	floats.AddConst(1000, after)
	if got, want := Fluctuation([][]float64{before, after}, 16), Fluctuation([][]float64{before}, 16); math.Abs(got-want) > 1e-9 {
		t.Errorf("got %g, want %g", got, want)
	}
}
