package findings

import (
	"slices"
	"strings"

	"reproduce/internal/datasets"
	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/words"
)

// ToFetch names the public data sets of the cohorts that are wanted,
// with their size. The large ones wait until there are no others.
func ToFetch(cohorts []results.Cohort, wanted func(results.Cohort) bool) (names []string, bytes int64) {
	for _, large := range []bool{false, true} {
		for _, set := range datasets.All() {
			if set.Large == large && slices.ContainsFunc(cohorts, func(c results.Cohort) bool { return wanted(c) && c.Dataset == set.Name }) {
				names, bytes = append(names, set.Name), bytes+set.Bytes
			}
		}
		if len(names) > 0 {
			break
		}
	}
	return names, bytes
}

// Command runs a study again, with its own data sets and some more. It cannot name the data folder, which is the machine's own.
func Command(r *results.Results, more ...string) string {
	var sets []string
	run, private := "reproduce run "+words.Quoted(r.Study.File), false
	if r.Study.Shipped {
		run = "reproduce run " + r.Study.Name
	}
	for _, c := range r.Cohorts {
		if c.Missing == nil && c.Evidence != simulated && !slices.Contains(sets, c.Dataset) {
			sets, private = present(append(sets, c.Dataset)...), private || c.Dataset == "" && r.Study.Shipped
		}
	}
	if private {
		run += " --data DIR"
	}
	if r.Study.Swept {
		run += " --sweep"
	}
	if sets = append(sets, lists.Where(more, func(set string) bool { return !slices.Contains(sets, set) })...); len(sets) == 0 || private && len(more) == 0 {
		return run
	}
	return "reproduce fetch " + strings.Join(sets, " ") + " && " + run
}
