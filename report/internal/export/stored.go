package export

import (
	"slices"
	"strings"

	"reproduce/internal/results"
	"reproduce/internal/sheet"
)

const verdictsStored = ",observations,stored_by,recompute"

// storedCells say whether a trial's observations were computed in this run. A pool's are stored if any cohort's are.
func storedCells(r *results.Results, trial results.Trial) []string {
	var programs []string
	for _, c := range r.Cohorts {
		if c.Stored.Used() && (c.Name == trial.Cohort || slices.Contains(trial.Pool, c.Name)) && !slices.Contains(programs, c.Stored.Program) {
			programs = append(programs, c.Stored.Program)
		}
	}
	switch {
	case programs != nil:
		return []string{"stored", sheet.Safe("reproduce " + strings.Join(programs, " and ")), sheet.Safe(r.Study.Command)}
	case trial.Cohort != "":
		return []string{"computed", "", ""}
	}
	return make([]string, 3)
}
