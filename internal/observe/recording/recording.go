package recording

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"reproduce/internal/plan"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/results"
)

// Result is everything that the tasks made of one recording.
type Result struct {
	Recording    results.Recording // its segments have no outcomes yet
	Pulse, Heart Offer
	Lacks        []stretch.Lack
	Outcomes     [][]results.Outcome // by task, then segment; nil where the recording has no signal for the task

	Effects  []Effect // of each edit, if the recording could be read
	Unedited *Result  // if it has edits, and the study has claims
}

// Analyse runs the tasks on a recording. A recording that gives nothing is
// excluded with its reason; the error is always a Fatal one.
func (e *Engine) Analyse(ctx context.Context, r plan.Recording, tasks []Task) (Result, error) {
	s, err := e.Open(r)
	result := Result{Recording: results.Recording{Name: plan.Shown(r.Name), Subject: r.Subject, Inputs: s.Inputs, Warnings: r.Warnings}}
	if len(r.Edits) > 0 && slices.ContainsFunc(tasks, func(t Task) bool { return len(t.Study.Claims) > 0 }) {
		plain := r
		plain.Edits = nil
		unedited, err := e.Analyse(ctx, plain, tasks)
		if result.Unedited = &unedited; err != nil {
			return result, err
		}
	}
	if edit, withdrawn := Withdrawn(r); withdrawn {
		result.Recording.Excluded = strings.TrimSuffix("left out by hand ("+edit.Reason+")", " ()")
		return result, nil
	}
	if err == nil && len(r.Conditions) > 0 {
		err = s.fill(ctx, &result, tasks)
	}
	if err != nil {
		if Fatal(err) {
			return result, err
		}
		result.Recording.Excluded = s.Portable(err.Error())
	}
	if result.Recording.Excluded != "" {
		result.Recording.Segments, result.Outcomes = nil, nil
	}
	return result, nil
}

func (s *Session) fill(ctx context.Context, result *Result, tasks []Task) error {
	layout, err := s.Layout()
	if err != nil {
		return err
	}
	result.Pulse, result.Heart, result.Lacks = layout.Pulse, layout.Heart, layout.Lacks
	r := &result.Recording
	r.RateHz = results.Round(cmp.Or(layout.Pulse.RateHz, layout.Heart.RateHz), results.Digits)
	r.DurationS, r.Segments = results.Round(layout.DurationS, results.Digits), layout.Segments
	r.Warnings = slices.Concat(r.Warnings, layout.Warnings)
	if len(layout.Stretches) == 0 {
		r.Excluded = Lacking(layout.Lacks[0])
		return nil
	}
	for _, lack := range layout.Lacks {
		r.Warnings = append(r.Warnings, Lacking(lack))
	}
	if len(s.recording.Edits) > 0 && len(tasks) > 0 {
		var methods []string
		for _, task := range tasks {
			if !slices.Contains(methods, task.Method) {
				methods = append(methods, task.Method)
			}
		}
		if result.Effects, err = s.Effects(ctx, tasks[0].Study, methods); err != nil {
			return err
		}
	}
	usable, reason := false, ""
	result.Outcomes = make([][]results.Outcome, len(tasks))
	for i, task := range tasks {
		if !layout.Offer(task.Study.Method(task.Method)).Present {
			continue
		}
		if result.Outcomes[i], err = s.Outcomes(ctx, task); err != nil {
			return err
		}
		for _, outcome := range result.Outcomes[i] {
			usable, reason = usable || outcome.Excluded == "", cmp.Or(reason, outcome.Excluded)
		}
	}
	if !usable {
		r.Excluded = cmp.Or(reason, NoSignal)
	}
	return nil
}

// NoSignal is why a recording that has nothing for any of its cohort's methods is excluded.
const NoSignal = "it has no signal for these methods: hrv needs an ECG, beat annotations or intervals, and the others a pulse; name the channel with --channel, or under channels: in the study's cohort"

// Lacking words a condition that a recording does not hold.
func Lacking(l stretch.Lack) string {
	if l.Condition == "" {
		return l.Why
	}
	return "no " + l.Condition + ": " + l.Why
}
