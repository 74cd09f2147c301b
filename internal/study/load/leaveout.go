package load

import (
	"reproduce/internal/diag"
	"reproduce/internal/signal/grade"
	"reproduce/internal/study/spec"
)

// leaveOut checks the study's rule on a recording of each grade.
func (l *loader) leaveOut() {
	rule := l.study.LeaveOut
	for _, name := range rule.Columns() {
		if _, known := spec.Find(name, spec.RuleColumns); !known {
			l.report(at("leave_out"), problem("it knows grade and set_aside; to choose by a column of the subjects table, use the cohort's where", "leave_out cannot test %q", name))
			return
		}
	}
	for _, word := range grade.Words {
		if _, err := l.study.LeavesOut(word, 0); err != nil {
			l.report(at("leave_out"), problem("compare grade with ==, != or in", "%v", err))
			return
		}
	}
	for _, value := range rule.Values("grade") {
		if _, known := spec.Find(value, grade.Words); !known {
			l.report(at("leave_out"), problem(diag.Suggest(value, grade.Words), "there is no grade %q", value))
		}
	}
}
