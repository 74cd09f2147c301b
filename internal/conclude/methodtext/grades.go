package methodtext

import (
	"slices"

	"reproduce/internal/results"
	"reproduce/internal/signal/grade"
	"reproduce/internal/study/spec"
)

// grades describes the grading, if any recording has a grade, and the study's rule.
func grades(study *spec.Study, r *results.Results) []results.Section {
	if !slices.ContainsFunc(r.Cohorts, func(c results.Cohort) bool { return len(c.Grades()) > 0 }) {
		return nil
	}
	text := grade.Describe()
	if study.LeaveOut.Text != "" {
		text += " Recordings were left out by the rule “" + study.LeaveOut.Text + "”, and every test was also made with them."
	}
	return []results.Section{{Title: "Grades", Text: text}}
}
