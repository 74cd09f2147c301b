package findings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/results"
	"reproduce/internal/words"
)

// Notice tells what became of some cohorts' stored observations.
type Notice struct {
	State string `json:"state"` // as in results.Stored
	Lead  string `json:"lead"`
	Text  string `json:"text"`
}

// Notices has one for each thing that became of a study's stored observations.
func Notices(r *results.Results) (notices []Notice) {
	var kinds []results.Stored
	titles := map[results.Stored][]string{}
	for _, c := range r.Cohorts {
		if c.Stored == nil {
			continue
		}
		kind := *c.Stored
		if kind.Partial = false; kind.Why == "" && strings.HasPrefix(kind.File, r.Study.Name+results.StoredSuffix+"/") {
			kind.File = "" // the study's own goes without saying
		}
		if titles[kind] = append(titles[kind], "“"+cmp.Or(c.Title, c.Name)+"”"); !slices.Contains(kinds, kind) {
			kinds = append(kinds, kind)
		}
	}
	for _, s := range kinds {
		n, whose := Notice{State: s.State}, words.List(titles[s])
		switch s.State {
		case results.StoredUsed:
			n.Lead = "From stored observations."
			n.Text = fmt.Sprintf("The recordings of %s were not at hand. Their measures were stored by reproduce %s, and every statistic and verdict was computed afresh from those.",
				whose, strings.TrimSuffix(s.Program+" in "+s.File, " in "))
		case results.StoredAgree:
			n.Lead = "From the recordings."
			n.Text = fmt.Sprintf("Those of %s agree with the observations that reproduce %s stored.", whose, s.Program)
		case results.StoredDiffer:
			n.Lead = "The recordings do not agree with the stored observations."
			n.Text = fmt.Sprintf("The results for %s come from the recordings. Compared with %s, which reproduce %s stored: %s.", whose, s.File, s.Program, s.Why)
		default:
			n.Lead = "Stored observations were not used."
			n.Text = fmt.Sprintf("Those of %s, in %s, do not fit this run: %s.", whose, s.File, s.Why)
		}
		notices = append(notices, n)
	}
	return notices
}
