package page

import (
	"slices"
	"strconv"

	"reproduce/internal/results"
)

// account is what became of the recordings and edits of every cohort of files.
type account struct {
	Cohorts []cohortAccount
	LeftOut []leftOut
	Edits   []editRow
}

type cohortAccount struct {
	Title string
	*results.Account
	Stored               *results.Stored
	Where, Hand, Program int
}

type leftOut struct {
	Cohort string
	results.LeftOut
}

type editRow struct {
	Cohort string
	results.Edit
	From, To string
}

// account is nil for simulations, a single recording, and results older than the account.
func (b *builder) account() *account {
	var a account
	seconds := func(timeS *float64) string {
		if timeS == nil {
			return ""
		}
		return strconv.FormatFloat(*timeS, 'f', -1, 64)
	}
	for _, c := range b.r.Cohorts {
		if c.Account == nil {
			continue
		}
		title, by := b.source(c.Name).Title, map[string]int{}
		for _, r := range c.Account.LeftOut {
			by[r.By]++
			a.LeftOut = append(a.LeftOut, leftOut{title, r})
		}
		for _, e := range c.Account.Edits {
			a.Edits = append(a.Edits, editRow{title, e, seconds(e.FromS), seconds(e.ToS)})
		}
		a.Cohorts = append(a.Cohorts, cohortAccount{title, c.Account, c.Stored, by[results.ByWhere], by[results.ByHand], by[results.ByProgram]})
	}
	if len(a.Cohorts) == 0 || b.r.Study.File == "" {
		return nil
	}
	return &a
}

// withoutEdits is a trial's effect without its cohort's edits, if it has any.
func withoutEdits(trial results.Trial) []effect {
	i := slices.IndexFunc(trial.Checks, func(c results.Check) bool { return c.Kind == results.UneditedCheck })
	if i < 0 {
		return nil
	}
	e := newEffect("No edits", trial.Checks[i].Test)
	e.Kind = results.UneditedCheck
	return []effect{e}
}
