package main

import (
	"slices"

	"reproduce/internal/findings"
	"reproduce/internal/results"
	"reproduce/internal/words"
)

// provenanceLines say which cohorts were not analysed from their recordings, and what became of stored observations.
func provenanceLines(r *results.Results) (lines []string) {
	var used, programs, absent []string
	for _, c := range r.Cohorts {
		if c.Stored.Used() {
			used, programs = append(used, c.Name), append(programs, c.Stored.Program)
		} else if c.Missing != nil && c.Stored == nil && !r.Study.Shipped {
			absent = append(absent, c.Name)
		}
	}
	if slices.Sort(programs); used != nil {
		lines = append(lines, "  From the observations of "+words.List(used)+" that reproduce "+words.List(slices.Compact(programs))+" stored, as the recordings are absent.")
	}
	for _, notice := range findings.Notices(r) {
		if notice.State != results.StoredUsed && (notice.State != results.StoredAgree || !r.Study.Shipped) {
			lines = append(lines, "  "+notice.Lead+" "+notice.Text)
		}
	}
	if absent != nil {
		lines = append(lines, "  Not analysed, as the recordings are absent: "+words.List(absent)+".")
	}
	return lines
}

// purposeOfFetching is what the public recordings would be for.
func purposeOfFetching(cohorts []results.Cohort) string {
	if slices.ContainsFunc(cohorts, func(c results.Cohort) bool { return c.Stored.Used() && c.Dataset != "" }) {
		return "recompute from the recordings themselves"
	}
	return "test on more real recordings"
}
