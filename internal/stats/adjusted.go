package stats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

var (
	errExplained  = errors.New("the covariate accounts for all the variation, so there is no spread to test against")
	errConfounded = errors.New("the covariate does not vary within the groups, so its effect cannot be told from theirs")
)

func errTooManyTerms(terms, subjects int) error {
	return fmt.Errorf("with its covariates the test needs at least %d subjects, not %d", terms+1, subjects)
}

// Adjusted estimates a − b at equal covariates: the group term of a linear model
// with the same slopes for both groups (ANCOVA). covariatesA[j][i] is covariate j
// of subject i; a category is a column of 0 and 1 for each level but the first.
// The effect size is Hedges' g on the unadjusted pooled SD, so that it can stand beside Student's.
func Adjusted(a, b []float64, covariatesA, covariatesB [][]float64, alpha float64) (Result, error) {
	err := cmp.Or(
		checkUnpaired(a, b, alpha),
		checkMatched(alpha, 2, append([][]float64{a}, covariatesA...)...),
		checkMatched(alpha, 2, append([][]float64{b}, covariatesB...)...))
	if err != nil {
		return Result{}, err
	}
	y := slices.Concat(a, b)
	others := model{}.with(constant(len(y), 1)).with(stacked(covariatesA, covariatesB)...)
	if len(y) < len(others)+2 {
		return Result{}, errTooManyTerms(len(others)+1, len(y))
	}
	c, residualSD, ok := others.term(slices.Concat(constant(len(a), 1), constant(len(b), 0)), y)
	switch {
	case !ok || len(others) == 1:
		return Result{}, errConfounded
	case negligible(residualSD, a, b):
		return Result{}, errExplained
	}
	c.effect, c.effectName = hedges(float64(len(y)-2))*c.estimate/pooledSD(moments(a), moments(b)), "Hedges' g"
	c.n = []int{len(a), len(b)}
	return c.test(AdjustedName, alpha), nil
}

// AdjustedPaired estimates a[i] − b[i] for a subject whose covariates do not
// change: the intercept of the differences regressed on the covariates'
// differences. The effect size divides it by the unadjusted differences' SD.
func AdjustedPaired(a, b []float64, covariatesA, covariatesB [][]float64, alpha float64) (Result, error) {
	if err := checkMatched(alpha, 3, slices.Concat([][]float64{a, b}, covariatesA, covariatesB)...); err != nil {
		return Result{}, err
	}
	y := differences(a, b)
	sd := moments(y).SD
	if negligible(sd, a, b) {
		return Result{}, errSameDifference
	}
	var others model
	for i := range covariatesA {
		others = others.with(differences(covariatesA[i], covariatesB[i]))
	}
	if len(y) < len(others)+2 {
		return Result{}, errTooManyTerms(len(others)+1, len(y))
	}
	c, residualSD, ok := others.term(constant(len(y), 1), y)
	switch {
	case !ok || len(others) == 0:
		return Result{}, errors.New("the covariate changes by the same amount in every subject, so its effect cannot be estimated")
	case negligible(residualSD, a, b):
		return Result{}, errExplained
	}
	c.effect, c.effectName, c.n = c.estimate/sd, "Cohen's dz", []int{len(a)}
	return c.test(AdjustedPairedName, alpha), nil
}
