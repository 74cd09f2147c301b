package stats

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"reflect"
	"testing"
)

// anyTest gives every test one signature; extra is a margin or a hypothesised mean.
type anyTest func(x [][]float64, extra, alpha float64) (Result, error)

func ofTwo(f func(a, b []float64, alpha float64) (Result, error)) anyTest {
	return func(x [][]float64, _, alpha float64) (Result, error) { return f(x[0], x[1], alpha) }
}

func ofMargin(f func(a, b []float64, alpha float64) (Result, error)) anyTest {
	return func(x [][]float64, margin, alpha float64) (Result, error) {
		r, err := f(x[0], x[1], alpha)
		if err != nil {
			return r, err
		}
		return Equivalence(r, margin, alpha)
	}
}

func ofFour(f func(a, b []float64, c, d [][]float64, alpha float64) (Result, error)) anyTest {
	return func(x [][]float64, _, alpha float64) (Result, error) { return f(x[0], x[1], x[2:3], x[3:4], alpha) }
}

func ofSeveral(f func([][]float64, float64) (Result, error)) anyTest {
	return func(x [][]float64, _, alpha float64) (Result, error) { return f(x, alpha) }
}

var tests = map[string]anyTest{
	"Student": ofTwo(Student), "Welch": ofTwo(Welch), "Paired": ofTwo(Paired),
	"MannWhitney": ofTwo(MannWhitney), "Wilcoxon": ofTwo(Wilcoxon),
	"Pearson": ofTwo(Pearson), "Spearman": ofTwo(Spearman),
	"Equivalence": ofMargin(Welch), "EquivalencePaired": ofMargin(Paired),
	"Adjusted": ofFour(Adjusted), "AdjustedPaired": ofFour(AdjustedPaired),
	"ANOVA": ofSeveral(ANOVA), "WelchANOVA": ofSeveral(WelchANOVA), "KruskalWallis": ofSeveral(KruskalWallis),
	"RepeatedANOVA": ofSeveral(RepeatedANOVA), "Friedman": ofSeveral(Friedman),
	"OneSample": func(x [][]float64, mu, alpha float64) (Result, error) { return OneSample(x[0], mu, alpha) },
}

func near(got, want, relative float64) bool {
	return got == want || math.Abs(got-want) <= relative*math.Abs(want)
}

// The values come from testdata/scipy_values.py.
func TestAgreesWithSciPy(t *testing.T) {
	text, err := os.ReadFile("testdata/scipy.json")
	if err != nil {
		t.Fatal(err)
	}
	var reference struct {
		Cases []struct {
			Test         string
			Alpha, Extra float64
			Samples      [][]float64
			Want         map[string]float64
		}
	}
	if err := json.Unmarshal(text, &reference); err != nil {
		t.Fatal(err)
	}
	checked := map[string]bool{}
	for i, c := range reference.Cases {
		checked[c.Test] = true
		t.Run(fmt.Sprint(c.Test, i), func(t *testing.T) {
			r, err := tests[c.Test](c.Samples, c.Extra, c.Alpha)
			if err != nil {
				t.Fatal(err)
			}
			for field, want := range c.Want {
				if got := reflect.ValueOf(r).FieldByName(field).Float(); !near(got, want, 1e-6) {
					t.Errorf("%s = %.12g, want %.12g", field, got, want)
				}
			}
		})
	}
	if len(checked) != len(tests) {
		t.Errorf("only %d of %d tests have reference values", len(checked), len(tests))
	}
}
