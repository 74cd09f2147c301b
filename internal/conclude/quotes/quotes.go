// Package quotes works out the live values in a study's Markdown.
package quotes

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/plan/sweep"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// Unavailable stands for a value that no cohort at hand gives.
const Unavailable = "(not available)"

type quote spec.Quote

// Resolve gives each quote its text, from the best evidence that has a value for it.
func Resolve(quotes []spec.Quote, cohorts []*cohort.Cohort, claims []results.Claim, rateOnly *cohort.Cohort) []results.Quote {
	var resolved []results.Quote
	for _, asked := range quotes {
		q := quote(asked)
		if slices.ContainsFunc(resolved, func(r results.Quote) bool { return r.Directive == q.Text }) {
			continue
		}
		var text, cohort string
		if i := slices.IndexFunc(claims, func(c results.Claim) bool { return c.ID == q.Claim }); i >= 0 {
			text, cohort = q.ofClaim(claims[i])
		} else {
			text, cohort = q.ofCohorts(cohorts)
		}
		if q.Verb == results.RateOnlyCheck && text != "" {
			cohort = rateOnly.Name
		}
		resolved = append(resolved, results.Quote{Directive: q.Text, Text: cmp.Or(text, Unavailable), Cohort: cohort})
	}
	return resolved
}

func (q quote) ofCohorts(cohorts []*cohort.Cohort) (text, cohort string) {
	for _, c := range cohorts {
		if q.Cohort != "" && c.Name != q.Cohort {
			continue
		}
		query := q.Query
		if q.Verb == "n" {
			query.Measure = "pulse_rate"
			if i := slices.IndexFunc(c.Methods, c.Ran); query.Method == "" && i >= 0 {
				query.Method = c.Methods[i]
			}
		}
		values, err := c.Values(query)
		if q.Verb == "n" {
			values, err = c.Available(query)
		}
		switch {
		case err != nil:
		case q.Verb == "n":
			return strconv.Itoa(len(values.X)), c.Name
		case q.Verb == "range":
			low, high := slices.Min(values.X), slices.Max(values.X)
			decimals := words.Decimals(high-low, 2)
			return words.Fixed(low, decimals) + " to " + words.WithUnit(words.Fixed(high, decimals), query.Unit(c.Study)), c.Name
		case q.Verb == "median":
			return words.Quantity(values.Median(), query.Unit(c.Study)), c.Name
		default:
			return words.Quantity(stat.Mean(values.X, nil), query.Unit(c.Study)), c.Name
		}
	}
	return "", ""
}

func (q quote) ofClaim(claim results.Claim) (text, cohort string) {
	if q.Verb == "verdict" && q.Cohort == "" {
		return claim.Verdict, ""
	}
	if q.Verb == "replication" && claim.Replication != nil && claim.Replication.Subjects > 0 {
		return words.Count(claim.Replication.Subjects, "subject"), ""
	}
	for _, trial := range claim.Trials {
		if q.Cohort == "" || trial.Cohort == q.Cohort {
			if text := q.ofTrial(trial, claim.Unit); text != "" {
				return text, trial.Cohort
			}
		}
	}
	return "", ""
}

func (q quote) ofTrial(trial results.Trial, unit string) string {
	switch {
	case q.Verb == "verdict":
		return trial.Verdict
	case trial.Test.Estimate == nil:
	case q.Verb == "effect":
		return trial.Test.Words(unit)
	case q.Verb == "ratio" && (trial.Ratio != nil || trial.Test.Ratio):
		return cmp.Or(trial.Ratio, &trial.Test).Words("")
	case q.Verb == "heterogeneity" && trial.Test.Heterogeneity != nil:
		return trial.Test.Heterogeneity.Words()
	case q.Verb == "p" && trial.Test.P != nil:
		return fmt.Sprintf("%s (n = %s)", words.PIs(*trial.Test.P, trial.Test.Alphas()...), strings.ReplaceAll(strings.Trim(fmt.Sprint(trial.Test.N), "[]"), " ", " and "))
	case q.Verb == "reference-ratio" && (trial.Reference().Ratio != nil || trial.Reference().Test.Ratio):
		return cmp.Or(trial.Reference().Ratio, new(trial.Reference().Test)).Words("")
	case q.Verb == "power" && trial.Power != nil:
		return words.Percent(min(*trial.Power, 0.99))
	case q.Verb == "beyond" && trial.Test.Beyond != nil:
		return trial.Test.Beyond.Words()
	case q.Verb == "sweep":
		return q.ofSweep(trial.Sweep, unit)
	}
	for _, check := range trial.Checks {
		if check.Kind == q.Verb {
			return check.Test.Words(unit)
		}
	}
	return ""
}

// ofSweep gives the effect at one point of the sweep, or its range over all of them.
func (q quote) ofSweep(points []results.SweepPoint, unit string) string {
	var effects []float64
	for _, point := range points {
		if point.Test.Estimate == nil {
			continue
		}
		at := point.Setting + "=" + strings.TrimSuffix(point.Value, sweep.UsedMark)
		if q.Setting != "" && (at == q.Setting || strings.HasSuffix(at, "."+q.Setting)) {
			return point.Test.Words(unit)
		}
		effects = append(effects, *point.Test.Estimate)
	}
	if q.Setting != "" || len(effects) == 0 {
		return ""
	}
	return "from " + words.Number(slices.Min(effects)) + " to " + words.Quantity(slices.Max(effects), unit)
}
