package verify

import (
	"fmt"
	"maps"
	"slices"

	"reproduce/internal/results"
)

// changedInputs lists the files whose hashes differ, and the cohorts that have come or gone.
func changedInputs(was, now *results.Results) []string {
	var causes []string
	for _, old := range was.Cohorts {
		i := slices.IndexFunc(now.Cohorts, func(c results.Cohort) bool { return c.Name == old.Name })
		switch {
		case i < 0:
		case old.Missing == nil && now.Cohorts[i].Missing != nil:
			causes = append(causes, fmt.Sprintf("input: the recordings of cohort %s are not at hand; pass --data", old.Name))
		case old.Missing != nil && now.Cohorts[i].Missing == nil:
			causes = append(causes, fmt.Sprintf("input: cohort %s was missing, and is now at hand", old.Name))
		default:
			causes = append(causes, changedFiles(old.Name, hashes(old), hashes(now.Cohorts[i]))...)
		}
	}
	return causes
}

func hashes(c results.Cohort) map[string]string {
	byFile := map[string]string{}
	for _, input := range c.AllInputs() {
		byFile[input.File] = input.SHA256
	}
	return byFile
}

func changedFiles(cohort string, was, now map[string]string) []string {
	all := maps.Clone(was)
	maps.Copy(all, now)
	var causes []string
	for _, file := range slices.Sorted(maps.Keys(all)) {
		change := "has changed"
		switch {
		case was[file] == now[file]:
			continue
		case was[file] == "":
			change = "is new"
		case now[file] == "":
			change = "is gone"
		}
		causes = append(causes, fmt.Sprintf("input: %s of cohort %s %s", file, cohort, change))
	}
	return causes
}
