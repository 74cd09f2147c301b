package page

import (
	"cmp"
	"slices"
	"strconv"

	"reproduce/internal/results"
	"reproduce/internal/signal/grade"
	"reproduce/internal/words"
)

// account is what became of the recordings and edits of every cohort of files.
type account struct {
	Cohorts []cohortAccount
	LeftOut []leftOut
	Edits   []editRow
	Graded  []graded
}

type cohortAccount struct {
	Title string
	*results.Account
	Stored                      *results.Stored
	Where, Hand, Program, Ruled int
	Grades                      string // how many have each
}

type graded struct {
	Cohort, Name, Subject string
	*results.Grade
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
		for _, r := range c.Recordings {
			if r.Grade != nil {
				a.Graded = append(a.Graded, graded{title, r.Name, r.Subject, r.Grade})
			}
		}
		var grades []string
		for _, word := range grade.Words {
			if n := c.Grades()[word]; n > 0 {
				grades = append(grades, strconv.Itoa(n)+" "+word)
			}
		}
		a.Cohorts = append(a.Cohorts, cohortAccount{title, c.Account, c.Stored, by[results.ByWhere], by[results.ByHand], by[results.ByProgram], by[results.ByRule], words.List(grades)})
	}
	slices.SortStableFunc(a.Graded, func(x, y graded) int { return cmp.Compare(y.Doubt, x.Doubt) })
	if len(a.Cohorts) == 0 || b.r.Study.File == "" {
		return nil
	}
	return &a
}

// withoutChoices are a trial's effects without its cohort's edits and without the study's rule, where those bear on it.
func withoutChoices(trial results.Trial) (effects []effect) {
	for _, check := range trial.Checks {
		if label, ok := map[string]string{results.UneditedCheck: "No edits", results.UnruledCheck: "No rule"}[check.Kind]; ok {
			e := newEffect(label, check.Test)
			e.Kind = results.UneditedCheck // both are drawn alike
			effects = append(effects, e)
		}
	}
	return effects
}
