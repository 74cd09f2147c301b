package methodtext

import (
	"fmt"

	"reproduce/internal/edits"
	"reproduce/internal/results"
	"reproduce/internal/words"
)

// handEdits describes the edits of every cohort, if there are any.
func handEdits(r *results.Results) []results.Section {
	counts, files := map[edits.Action]int{}, map[[2]string]bool{}
	for _, c := range r.Cohorts {
		if c.Account == nil {
			continue
		}
		for _, e := range c.Account.Edits {
			counts[edits.Action(e.Action)]++
			files[[2]string{c.Name, e.File}] = true
		}
	}
	if len(files) == 0 {
		return nil
	}
	var made []string
	for _, kind := range []struct {
		n          int
		noun, rest string
	}{
		{counts[edits.Exclude], "exclusion", ""}, {counts[edits.AddBeat], "added beat", ""},
		{counts[edits.RemoveBeat], "removal", " of false beats"}, {counts[edits.MarkNormal] + counts[edits.MarkEctopic], "change", " of label"},
	} {
		if kind.n > 0 {
			made = append(made, words.Count(kind.n, kind.noun)+kind.rest)
		}
	}
	text := fmt.Sprintf("After automatic detection, edits were made to %s: %s. Each is listed with its reason.", words.Count(len(files), "recording"), words.List(made))
	if counts[edits.AddBeat] > 0 {
		text += " Where there was a waveform, an added beat was timed by matching it to its neighbours."
	}
	if counts[edits.AddBeat]+counts[edits.RemoveBeat]+counts[edits.MarkEctopic] > 0 {
		text += " Any method without single beats left out the cycles round each beat that was added, removed or marked ectopic."
	}
	if len(r.Claims) > 0 {
		text += " Each claim was also tested without the edits."
	}
	return []results.Section{{Title: "Edits", Text: text}}
}
