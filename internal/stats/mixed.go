package stats

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Group is some subjects' values: Conditions[c][i] is subject i in condition c,
// and Covariates[j][i] is that subject's covariate j.
type Group struct{ Conditions, Covariates [][]float64 }

// Terms are the three tests of a mixed ANOVA. Each Estimate is partial ω².
type Terms struct{ Group, Condition, Interaction Result }

// MixedANOVA crosses independent groups with conditions that every subject has.
// Sums of squares are of type III, with groups weighted alike and covariates
// centred. The two terms within subjects carry Greenhouse and Geisser's correction.
func MixedANOVA(groups []Group, alpha float64) (Terms, error) {
	d, err := newFactorial(groups, alpha)
	if err != nil {
		return Terms{}, err
	}
	k := len(d.y)
	if k < 2 {
		return Terms{}, fmt.Errorf("the test needs at least 2 conditions, not %d", k)
	}
	means := make([]float64, len(d.y[0]))
	for _, y := range d.y {
		floats.AddScaled(means, 1/float64(k), y)
	}
	within := make([][]float64, k)
	for i, y := range d.y {
		within[i] = differences(y, means)
	}
	group, varies := d.ratio(d.withoutGroups, [][]float64{means}, 1)
	if !varies {
		return Terms{}, errNoSpread
	}
	interaction, varies := d.ratio(d.withoutGroups, within, k-1)
	if !varies {
		return Terms{}, errSameDifference
	}
	condition, _ := d.ratio(d.withoutMean, within, k-1)
	test := func(r fRatio) Result { return r.test(MixedANOVAName, "partial ω²", d.n, alpha) }
	return Terms{test(group), test(condition), test(interaction)}, nil
}

// AdjustedANOVA tests whether groups, each with one condition, share a mean at equal covariates.
func AdjustedANOVA(groups []Group, alpha float64) (Result, error) {
	d, err := newFactorial(groups, alpha)
	if err != nil {
		return Result{}, err
	}
	ratio, varies := d.ratio(d.withoutGroups, d.y[:1], 1)
	if !varies {
		return Result{}, errExplained
	}
	return ratio.test(AdjustedANOVAName, "partial ω²", d.n, alpha), nil
}

// factorial is a linear model of groups and covariates, and the same less each term that is tested.
type factorial struct {
	y                                [][]float64 // a column a condition, with all groups' subjects
	n                                []int
	full, withoutGroups, withoutMean model
}

func newFactorial(groups []Group, alpha float64) (factorial, error) {
	var d factorial
	if len(groups) < 2 {
		return d, fmt.Errorf("the test needs at least 2 groups, not %d", len(groups))
	}
	var conditions, covariates, codes [][][]float64
	for g, group := range groups {
		n := len(group.Conditions[0])
		if err := cmp.Or(checkGroups(alpha, 2, group.Conditions...), checkMatched(alpha, 2, slices.Concat(group.Conditions, group.Covariates)...)); err != nil {
			return d, err
		}
		code := make([][]float64, len(groups)-1) // each sums to zero over the groups
		for j := range code {
			switch g {
			case j:
				code[j] = constant(n, 1)
			case len(code):
				code[j] = constant(n, -1)
			default:
				code[j] = constant(n, 0)
			}
		}
		d.n, conditions, covariates, codes = append(d.n, n), append(conditions, group.Conditions), append(covariates, group.Covariates), append(codes, code)
	}
	d.y = stacked(conditions...)
	var adjusting model
	for _, covariate := range stacked(covariates...) {
		if !negligible(moments(covariate).SD, covariate) {
			adjusting = adjusting.with(centred(covariate))
		}
	}
	d.withoutGroups, d.withoutMean = adjusting.with(constant(len(d.y[0]), 1)), adjusting.with(stacked(codes...)...)
	d.full = d.withoutGroups.with(stacked(codes...)...)
	switch terms := len(adjusting) + len(groups); {
	case len(d.y[0]) <= terms:
		return d, errTooManyTerms(terms, len(d.y[0]))
	case len(d.full) < terms:
		return d, errConfounded
	}
	return d, nil
}

// ratio tests what the full model adds to a reduced one, over responses that span so many dimensions.
func (d factorial) ratio(reduced model, responses [][]float64, dimensions int) (r fRatio, varies bool) {
	var explained, unexplained, crossProducts float64
	residuals := make([][]float64, len(responses))
	for i, y := range responses {
		residuals[i] = d.full.residuals(y)
		gained := differences(reduced.residuals(y), residuals[i])
		explained, unexplained = explained+floats.Dot(gained, gained), unexplained+floats.Dot(residuals[i], residuals[i])
	}
	for _, p := range residuals {
		for _, q := range residuals {
			crossProducts += square(floats.Dot(p, q))
		}
	}
	subjects := len(d.y[0])
	r = fRatio{df: float64(dimensions * (len(d.full) - len(reduced))), errorDF: float64(dimensions * (subjects - len(d.full))), values: subjects * len(responses)}
	r.f, r.sphericity = explained/r.df/(unexplained/r.errorDF), square(unexplained)/(float64(dimensions)*crossProducts)
	return r, !negligible(math.Sqrt(unexplained/r.errorDF), d.y...)
}
