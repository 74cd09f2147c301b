package export

import (
	"slices"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/sheet"
)

const gradesHeader = "cohort,file,subject,channel,grade,grade_reason,set_aside_percent,left_out"

// IsGrades says whether a file that starts so is a grades.csv of ours.
func IsGrades(head []byte) bool { return hasHeader(head, gradesHeader) }

// Grades has a row for each real recording, with its grade and any reason for leaving it out.
func Grades(r *results.Results) []byte {
	out := newFile(gradesHeader)
	for _, cohort := range lists.Where(r.Cohorts, func(c results.Cohort) bool { return c.Evidence != "simulated" }) {
		for _, recording := range cohort.Recordings {
			cells := make([]string, 4)
			if g := recording.Grade; g != nil {
				cells = []string{g.Channels, g.Word, g.Reason, number(&g.SetAsidePercent)}
			}
			out.row(lists.Map(slices.Concat([]string{cohort.Name, recording.Name, recording.Subject}, cells, []string{recording.Excluded}), sheet.Safe)...)
		}
	}
	return out.bytes()
}

func hasGrades(c results.Cohort) bool {
	return slices.ContainsFunc(c.Subjects, func(s results.Subject) bool {
		return slices.ContainsFunc(s.Analyses, func(a results.Analysis) bool { return a.Grade != "" })
	})
}
