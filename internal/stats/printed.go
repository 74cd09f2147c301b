package stats

import (
	"cmp"
	"fmt"
	"math"
)

// StudentFromSummary is Student from each group's Mean, SD and N.
func StudentFromSummary(a, b Summary, alpha float64) (Result, error) {
	if err := cmp.Or(checkPrinted(a, b), checkAlpha(alpha)); err != nil {
		return Result{}, err
	}
	return pooled(a, b).test(StudentName, alpha), nil
}

// WelchFromSummary is Welch from each group's Mean, SD and N.
func WelchFromSummary(a, b Summary, alpha float64) (Result, error) {
	if err := cmp.Or(checkPrinted(a, b), checkAlpha(alpha)); err != nil {
		return Result{}, err
	}
	return unpooled(a, b).test(WelchName, alpha), nil
}

// OneSampleFromSummary is OneSample from a Mean, SD and N.
func OneSampleFromSummary(s Summary, mu, alpha float64) (Result, error) {
	if err := cmp.Or(checkPrinted(s, s), checkAlpha(alpha)); err != nil {
		return Result{}, err
	}
	s.Mean -= mu
	return single(s, "Cohen's d").test(OneSampleName, alpha), nil
}

// PairedSummary describes the differences a − b, if a and b have correlation r.
func PairedSummary(a, b Summary, r float64) Summary {
	return Summary{Mean: a.Mean - b.Mean, SD: math.Sqrt(square(a.SD-b.SD) + 2*(1-r)*a.SD*b.SD), N: a.N}
}

// LogSummary describes the logarithms of log-normal values, from their own mean and SD. The mean must be positive.
func LogSummary(s Summary) Summary {
	variance := math.Log1p(square(s.SD / s.Mean))
	return Summary{Mean: math.Log(s.Mean) - variance/2, SD: math.Sqrt(variance), N: s.N}
}

// PairedBounds is the range of p that a paired t-test can give for two
// summaries whose correlation r is unknown. The differences have variance
// sa² + sb² − 2·r·sa·sb, so their SD runs from |sa − sb| at r = 1 to sa + sb at r = −1.
func PairedBounds(a, b Summary) (smallestP, largestP float64, err error) {
	if err := checkPrinted(a, b); err != nil {
		return 0, 0, err
	}
	if a.N != b.N {
		return 0, 0, fmt.Errorf("a paired test needs the same subjects on both sides, but they number %d and %d", a.N, b.N)
	}
	if a.Mean == b.Mean {
		return 1, 1, nil // t = 0 at every r
	}
	scaled, df := (a.Mean-b.Mean)*math.Sqrt(float64(a.N)), float64(a.N-1)
	return twoSidedP(scaled/math.Abs(a.SD-b.SD), df), twoSidedP(scaled/(a.SD+b.SD), df), nil
}

func checkPrinted(a, b Summary) error {
	for _, s := range []Summary{a, b} {
		if err := checkValues([]float64{s.Mean, s.SD}); err != nil {
			return err
		}
		if s.N < 2 {
			return fmt.Errorf("the test needs at least 2 subjects in each group, and one group has %d", s.N)
		}
		if s.SD < 0 {
			return fmt.Errorf("a standard deviation cannot be negative, as %g is", s.SD)
		}
	}
	if negligible(a.SD+b.SD, []float64{a.Mean, b.Mean}) {
		return errNoSpread
	}
	return nil
}
