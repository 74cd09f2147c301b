package conclude

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/diag"
	"reproduce/internal/observation"
	"reproduce/internal/plan"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/results"
	"reproduce/internal/words"
)

// vet reports what was excluded, and fails if the cohort or one of its conditions is left with nothing.
func (r *conclusion) vet(b *observation.Batch, c *cohort.Cohort) error {
	b.Warnings = slices.Concat(b.Warnings, b.NotNumbers(r.Study), b.Identical(), b.Mixed(r.Study))
	for _, warning := range b.Warnings {
		r.warnf("cohort %s: %s", b.Name, warning)
	}
	var reasons []string
	var shared words.Digest
	for _, recording := range c.Analysed {
		if recording.Excluded != "" {
			r.warnf("cohort %s: %s is excluded: %s", b.Name, recording.Name, recording.Excluded)
			reasons = append(reasons, recording.Name+": "+recording.Excluded)
			continue
		}
		for _, warning := range recording.Warnings {
			shared.Add(recording.Name, warning)
		}
		for _, segment := range recording.Segments {
			for _, outcome := range segment.Outcomes {
				if outcome.Excluded != "" {
					shared.Add(recording.Name, fmt.Sprintf("excluded from %s: %s", words.Joined(outcome.Method, segment.Condition), outcome.Excluded))
				}
			}
		}
	}
	for _, line := range shared.Lines() {
		r.warnf("cohort %s: %s", b.Name, line)
	}
	if err := r.unmetCondition(b); err != nil {
		return err
	}
	if !slices.ContainsFunc(c.Analysed, func(r results.Recording) bool { return len(r.Segments) > 0 }) {
		const listed = 5
		if len(reasons) > listed {
			reasons = append(reasons[:listed], fmt.Sprintf("and %d more", len(reasons)-listed))
		}
		if len(reasons) == 0 {
			reasons = []string{"none is in a condition"}
		}
		return fmt.Errorf("%s: cohort %s has no usable recording:\n  %s", r.Study.Source.File, b.Name, strings.Join(reasons, "\n  "))
	}
	unanswered := b.Unanswered(r.Study)
	for _, method := range b.Methods {
		if !r.Study.Source.DefaultMethods && !c.Ran(method) {
			reason, _ := unanswered.Get(method)
			warning := fmt.Sprintf("Method %s gave nothing: %s.", method, cmp.Or(reason, "no recording has a usable signal for it"))
			b.Warnings = append(b.Warnings, warning)
			r.warnf("cohort %s: %s", b.Name, warning)
		}
	}
	return nil
}

// unmetCondition is an error if a condition is in no recording that should hold it: the study, not a file, is then at fault.
func (r *conclusion) unmetCondition(b *observation.Batch) error {
	var problems diag.List
	for _, condition := range b.Conditions {
		var first *stretch.Lack
		var name string
		met := false
		for i, done := range b.Records {
			at := slices.IndexFunc(done.Lacks, func(l stretch.Lack) bool { return l.Condition == condition.Name })
			if at >= 0 && first == nil {
				first, name = &done.Lacks[at], done.Recording.Name
			}
			met = met || at < 0 && done.Recording.DurationS > 0 && b.Recordings[i].Conditions.Has(condition.Name)
		}
		if first != nil && !met {
			problems = append(problems, r.Study.Problem(fmt.Sprintf("no recording of cohort %s holds condition %s; in %s, %s", b.Name, condition.Name, name, first.Why),
				"reproduce check lists each recording's problem", plan.KeyPath(r.Study, b.Name, "conditions", condition.Name, first.Key)...))
		}
	}
	return problems.Err()
}
