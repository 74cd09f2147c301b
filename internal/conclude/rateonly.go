package conclude

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/conclude/claims"
	"reproduce/internal/conclude/cohort"
	"reproduce/internal/observation"
	"reproduce/internal/plan"
	"reproduce/internal/role"
	"reproduce/internal/study/spec"
)

// measuredRateOnly runs the rate-only control at the pulse rates or sampling
// rate of the first cohort that has something to compare.
func (r *conclusion) measuredRateOnly(ctx context.Context, evidence []claims.Evidence) (*cohort.Cohort, error) {
	for _, e := range evidence {
		rates, basis := plan.GivenRates(r.Study), ""
		if len(rates) == 0 {
			rates, basis = r.measuredRates(e.Cohort), "These are the rates measured in "+e.Title+"."
		}
		if len(rates) < 2 {
			continue
		}
		samplingHz := 200.0
		done := r.Batches[slices.IndexFunc(r.Batches, func(b *observation.Batch) bool { return b.Cohort == e.Cohort.Cohort })].Records
		if i := slices.IndexFunc(done, func(d observation.Record) bool {
			return d.Recording.Excluded == "" && d.Offers[role.Pulse].RateHz >= 10
		}); i >= 0 {
			samplingHz = math.Round(done[i].Offers[role.Pulse].RateHz)
		}
		b := r.Add(plan.RateOnly(r.Study, rates, samplingHz, basis))
		if err := r.observer.Observe(ctx, b); err != nil {
			return nil, err
		}
		c := cohort.Of(r.Study, b, b.Base)
		return c, r.vet(b, c)
	}
	r.warnings = append(r.warnings, "The rate-only control did not run: no cohort has two groups or conditions.")
	return nil, nil
}

// measuredRates are the cohort's mean pulse rates, along the groups or conditions that the claims compare.
func (r *conclusion) measuredRates(c *cohort.Cohort) []plan.Rate {
	byGroup, byCondition := len(r.Study.Claims) == 0, len(r.Study.Claims) == 0
	for _, claim := range r.Study.Claims {
		for _, side := range claim.Expect.Sides {
			byGroup, byCondition = byGroup || side.Group != "", byCondition || side.Condition != ""
		}
	}
	method := c.Methods[max(0, slices.IndexFunc(c.Methods, c.Ran))]
	var rates []plan.Rate
	for _, cell := range c.Cells() {
		if !byGroup || len(c.GroupLabels) < 2 {
			cell.Group = ""
		}
		if !byCondition || len(c.ConditionLabels) < 2 {
			cell.Condition = ""
		}
		values, err := c.Values(spec.Query{Selection: cell.With(spec.Selection{Method: method}), Measure: "pulse_rate"})
		if err == nil && !slices.ContainsFunc(rates, func(rate plan.Rate) bool { return rate.Selection == cell }) {
			rates = append(rates, plan.Rate{Selection: cell, BPM: math.Round(2*stat.Mean(values.X, nil)) / 2})
		}
	}
	return rates
}
