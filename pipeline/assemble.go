package pipeline

import (
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"reproduce/internal/conclude/claims"
	"reproduce/internal/conclude/claims/audit"
	"reproduce/internal/conclude/cohort"
	"reproduce/internal/conclude/controls"
	"reproduce/internal/conclude/figures"
	"reproduce/internal/conclude/methodtext"
	"reproduce/internal/conclude/quotes"
	"reproduce/internal/conclude/tables"
	"reproduce/internal/findings"
	"reproduce/internal/measure"
	"reproduce/internal/results"
	"reproduce/internal/version"
)

// results does the whole run.
func (r *run) results(ctx context.Context) (*results.Results, error) {
	for _, c := range r.cohorts {
		if c.Missing != nil {
			r.options.warnf("cohort %s is not analysed. %s To add it: %s", c.Name, c.Missing.What, c.Missing.Command)
		}
	}
	if err := r.work(ctx, r.jobs(r.batches)); err != nil {
		return nil, err
	}
	if err := unfitEdits(r.batches).Err(); err != nil {
		return nil, err
	}
	var evidence []claims.Evidence
	var rateOnly *cohort.Cohort
	for _, b := range r.batches {
		c := b.gather(r.study, b.base)
		if err := r.review(b, c); err != nil {
			return nil, err
		}
		if b.Control {
			rateOnly = c
		} else {
			evidence = append(evidence, r.evidence(b, c))
		}
	}
	if !slices.ContainsFunc(evidence, func(e claims.Evidence) bool { return slices.ContainsFunc(e.Methods, e.Ran) }) {
		return nil, r.noAnswer(r.batches[0])
	}
	if r.study.Controls.RateOnly != nil && rateOnly == nil {
		var err error
		if rateOnly, err = r.measuredRateOnly(ctx, evidence); err != nil {
			return nil, err
		}
	}
	for _, warning := range r.warnings {
		r.options.warnf("%s", warning)
	}
	return r.assemble(ctx, evidence, rateOnly)
}

func (r *run) evidence(b *batch, c *cohort.Cohort) claims.Evidence {
	e := claims.Evidence{Cohort: c, Twin: controls.Twin(c), Truth: controls.Truth(c)}
	for i, tasks := range b.variants {
		varied := c
		if !slices.Equal(tasks, b.base) {
			varied = b.gather(r.study, tasks)
		}
		e.Variants = append(e.Variants, claims.Variant{Setting: r.variants[i].Setting, Value: r.variants[i].Value, Cohort: varied})
	}
	return e
}

func (r *run) assemble(ctx context.Context, evidence []claims.Evidence, rateOnly *cohort.Cohort) (*results.Results, error) {
	study := r.study
	out := &results.Results{Format: results.Format, Program: version.String(), Processor: runtime.GOARCH, Study: r.describeStudy(), Audit: audit.Study(study), Warnings: r.warnings}
	var cohorts []*cohort.Cohort
	for _, e := range evidence {
		cohorts = append(cohorts, e.Cohort)
	}
	for _, e := range evidence {
		if slices.ContainsFunc(e.Methods, func(name string) bool { return e.Ran(name) && !study.Method(name).Kind().ReadsHeart }) {
			out.Study.Caveat = measure.NotAHeartbeat
		}
	}
	for _, paper := range study.Papers {
		out.Papers = append(out.Papers, methodtext.Paper(paper.Name, paper.Value))
	}
	r.describeCohorts(out, cohorts, rateOnly)
	flows := r.describeMethods(out, cohorts)
	out.Claims = claims.Judge(study, evidence, rateOnly)
	checkWithoutEdits(study, r.batches, out.Claims)
	for _, claim := range out.Claims {
		for _, trial := range claim.Trials {
			if trial.Test.Absent != "" {
				r.options.warnf("claim %s cannot be tested on cohort %s: %s", claim.ID, trial.Cohort, trial.Test.Absent)
			}
		}
	}

	tableSpecs := study.Tables
	if tableSpecs == nil {
		tableSpecs = tables.Defaults(study, cohorts)
	}
	for _, table := range tableSpecs {
		out.Tables = append(out.Tables, tables.Build(study, table, cohorts))
	}
	out.Tables = append(out.Tables, tables.Participants(study, cohorts)...)
	if study.Tables == nil {
		out.Tables = append(out.Tables, furtherTables(study, cohorts)...)
	}
	planned := figures.Plan(study, cohorts, flows)
	if err := r.fill(ctx, planned.Examples); err != nil {
		return nil, err
	}
	out.Figures = planned.Draw()
	out.Controls = controls.Report(study, evidence, rateOnly, out.Claims, r.unswept)
	out.Quotes = quotes.Resolve(study.Source.Quotes, cohorts, out.Claims, rateOnly)
	var cited []string
	out.Procedure, cited = methodtext.Procedure(study, out)
	out.References = slices.Compact(slices.Sorted(slices.Values(append(out.References, cited...))))
	out.Findings = findings.Of(out)
	return out, nil
}

// fill supplies the figures' examples, side by side.
func (r *run) fill(ctx context.Context, examples []figures.Examples) error {
	var group errgroup.Group
	group.SetLimit(r.options.jobs())
	for _, e := range examples {
		group.Go(func() error { return r.engine.Fill(ctx, r.study, *e.Recording, e.Closeups) })
	}
	return group.Wait()
}
