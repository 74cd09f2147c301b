// Package agreement scores one method's period against a reference's.
package agreement

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/describe"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

const (
	cutHz            = 0.4
	scoreHz          = 4
	trimS            = 10
	minLagS, maxLagS = -1, 1.5
	minCommonS       = 10
	limitSDs         = 1.96
)

// Result describes the pairs at the lag with the highest correlation.
type Result struct {
	R             float64 // Pearson's
	LagS          float64 // positive when the estimate comes later
	MSEs2         float64 // mean squared difference of the periods
	RelativeError float64 // mean of |rate − reference rate| / reference rate

	// Bland–Altman: the mean of estimate − reference, and that ± 1.96 SD.
	BiasMS, LowerLimitMS, UpperLimitMS float64
}

// Compare low-passes the estimate's period and sets it against the reference's,
// at the times that are valid in both.
func Compare(estimate, reference series.Track) (Result, error) {
	smooth := lowPassed(estimate.PeriodMS)
	var best Result
	var bestA, bestB []float64
	enough := false
	for lagS := float64(minLagS); lagS <= maxLagS; lagS += 1 / series.GridHz {
		a, b := pairs(smooth, reference.PeriodMS, lagS)
		if len(a) < minCommonS*scoreHz {
			continue
		}
		enough = true
		if isConstant(a) || isConstant(b) {
			continue
		}
		if r := stat.Correlation(a, b, nil); bestA == nil || r > best.R {
			best, bestA, bestB = Result{R: min(r, 1), LagS: lagS}, a, b
		}
	}
	if !enough {
		return Result{}, fmt.Errorf("the two methods have under %d s of valid time in common, once %d s are dropped at each end", minCommonS, trimS)
	}
	if bestA == nil {
		return Result{}, errors.New("one of the two periods is constant, so they have no correlation")
	}

	differencesMS := make([]float64, len(bestA))
	for i, a := range bestA {
		differencesMS[i] = a - bestB[i]
		best.MSEs2 += differencesMS[i] * differencesMS[i] / 1e6 / float64(len(bestA))
		best.RelativeError += math.Abs(bestB[i]/a-1) / float64(len(bestA))
	}
	biasMS, sdMS := stat.MeanStdDev(differencesMS, nil)
	best.BiasMS, best.LowerLimitMS, best.UpperLimitMS = biasMS, biasMS-limitSDs*sdMS, biasMS+limitSDs*sdMS
	return best, nil
}

// pairs gives the periods, in ms, that are scored at one lag.
func pairs(estimate, reference series.Signal, lagS float64) (a, b []float64) {
	if len(estimate.Values) == 0 || len(reference.Values) == 0 {
		return nil, nil
	}
	fromS := max(estimate.StartS, reference.StartS) + trimS
	toS := min(estimate.EndS(), reference.EndS()) - trimS
	most := int(max(0, toS-fromS)*scoreHz) + 1
	a, b = make([]float64, 0, most), make([]float64, 0, most)
	for k := math.Ceil(fromS * scoreHz); k < toS*scoreHz; k++ {
		x, y := nearest(estimate, k/scoreHz+lagS), nearest(reference, k/scoreHz)
		if x > 0 && y > 0 { // false for NaN
			a, b = append(a, x), append(b, y)
		}
	}
	return a, b
}

func nearest(s series.Signal, timeS float64) float64 {
	i := math.Round((timeS - s.StartS) * s.RateHz)
	if i >= 0 && i < float64(len(s.Values)) {
		return s.Values[int(i)]
	}
	return math.NaN()
}

// lowPassed filters each valid run on its own, so nothing crosses a gap.
func lowPassed(period series.Signal) series.Signal {
	period.Values = slices.Clone(period.Values)
	for _, run := range period.Runs() {
		copy(run.Values, dsp.LowPass(run, cutHz).Values)
	}
	return period
}

// isConstant looks at the two ends first, which nearly always settles it.
func isConstant(periodMS []float64) bool {
	const slackMS = 1e-6
	return math.Abs(periodMS[0]-periodMS[len(periodMS)-1]) < slackMS && slices.Max(periodMS)-slices.Min(periodMS) < slackMS
}

// Describe gives the methods text.
func Describe() describe.Step {
	return describe.Step{
		Name: "Agreement with reference",
		Text: fmt.Sprintf("The period was low-passed at %g Hz and compared with the reference's at %d Hz, leaving out the first and last %d s "+
			"and any time excluded in either. At the lag from −%d to %g s with the highest Pearson correlation, we took the mean square error "+
			"of the period, the mean relative error of the rate, and the 95%% limits of agreement (Bland and Altman, 1986).",
			cutHz, scoreHz, trimS, -minLagS, maxLagS),
		References: []string{"Bland JM, Altman DG. Statistical methods for assessing agreement between two methods of clinical measurement. " +
			"Lancet 327(8476):307–310, 1986."},
	}
}
