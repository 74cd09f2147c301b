package recording

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"reproduce/internal/lists"
	"reproduce/internal/observation"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/role"
	"reproduce/internal/study/spec"
)

// Analyse runs the tasks on a recording. A recording that gives nothing is
// excluded with its reason; the error is always a Fatal one.
func (e *Engine) Analyse(ctx context.Context, r plan.Row, tasks []observation.Task) (observation.Record, error) {
	s, err := e.Open(r)
	record := observation.Record{Recording: results.Recording{Name: plan.Shown(r.Name), Subject: r.Subject, Inputs: s.Inputs, Warnings: r.Warnings}}
	if edit, withdrawn := r.Withdrawn(); withdrawn {
		record.Exclude(edit.LeftOut())
		return record, nil
	}
	if err == nil && len(r.Conditions) > 0 {
		err = s.fill(ctx, &record, tasks)
	}
	if err != nil && !Fatal(err) {
		record.Exclude(s.Portable(err.Error()))
		return record, nil
	}
	return record, err
}

func (s *Session) fill(ctx context.Context, record *observation.Record, tasks []observation.Task) error {
	layout, err := s.Layout()
	if err != nil {
		return err
	}
	record.Offers, record.Lacks = layout.Offers, layout.Lacks
	r := &record.Recording
	r.RateHz = results.Round(cmp.Or(layout.Offers[role.Pulse].RateHz, layout.Offers[role.Heart].RateHz), results.Digits)
	r.DurationS, r.Segments = results.Round(layout.DurationS, results.Digits), layout.Segments
	r.Warnings = slices.Concat(r.Warnings, layout.Warnings)
	if len(layout.Stretches) == 0 {
		return errors.New(layout.Lacks[0].String())
	}
	for _, lack := range layout.Lacks {
		r.Warnings = append(r.Warnings, lack.String())
	}
	if len(s.recording.Edits) > 0 && len(tasks) > 0 {
		var methods []string
		for _, task := range tasks {
			methods = lists.Add(methods, task.Method)
		}
		if record.Effects, err = s.Effects(ctx, tasks[0].Study, methods); err != nil {
			return err
		}
	}

	record.Outcomes = make([][]results.Outcome, len(tasks))
	for i, task := range tasks {
		if !layout.Offers.For(task.Study.Method(task.Method)).Present {
			continue
		}
		if record.Outcomes[i], err = s.Outcomes(ctx, task); err != nil {
			return err
		}
	}
	if record.Settle(); s.recording.Simulation == nil && len(tasks) > 0 {
		record.Grades, err = s.Grades(ctx, lists.Map(tasks, func(t observation.Task) spec.Method { return t.Study.Method(t.Method) }))
		record.Grade(tasks)
	}
	return err
}
