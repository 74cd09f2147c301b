package page

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/results"
	"reproduce/internal/words"
)

type claim struct {
	results.Claim
	Number     int
	Anchor     string
	PaperLabel string // in its row, or
	Heading    string // above it, when it opens its paper's claims
	Badge      string
	Power      string // of an inconclusive one

	Brief     []effect // the published effect and those behind the verdict
	BriefAxis axis
	Groups    []effectGroup // everything, folded away
	Axis      axis
	Notes     []note
}

// note is a remark, with the data that it concerns.
type note struct {
	Whose []string
	Text  string
}

// effectGroup is the published effect, or a trial with its checks and sweep.
type effectGroup struct {
	Main, Checks, Sweep []effect
	Ratio               []effect // off the axis, which is that of a difference
}

func (b *builder) claims() (claims []claim, sweeps []sweep) {
	for i, source := range b.r.Claims {
		c := claim{Claim: source, Number: i + 1, Anchor: b.anchors.take("claim", source.ID), Badge: b.badge(source.Evidence)}
		c.Effect = cmp.Or(c.Shown, c.Effect)
		if source.Published != nil {
			e := newEffect("Published", *source.Published)
			e.Kind = published
			c.Brief = append(c.Brief, e)
			c.Groups = append(c.Groups, effectGroup{Main: []effect{e}})
			c.noteTest("Published", e.Test)
		}
		for _, trial := range source.Trials {
			c.addTrial(trial, b.trialSource(trial))
		}
		var all [][]effect
		for _, group := range c.Groups {
			all = append(all, group.Main, group.Checks, group.Sweep)
		}
		c.Axis = fit(source, all...)
		c.Brief = slices.DeleteFunc(append(c.Brief, b.leading(source)...), func(e effect) bool { return e.Value == "" })
		c.BriefAxis = fit(source, c.Brief)
		claims = append(claims, c)
		if s, ok := b.sweep(c); ok {
			sweeps = append(sweeps, s)
		}
	}
	return claims, sweeps
}

// claimLists parts the claims that lead from those that fold away. Without central claims, all lead.
func (b *builder) claimLists(claims []claim) (leading, others []claim) {
	anyCentral := slices.ContainsFunc(claims, func(c claim) bool { return c.Central })
	for _, c := range claims {
		if c.Central || !anyCentral {
			leading = append(leading, c)
		} else {
			others = append(others, c)
		}
	}
	b.namePapers(leading)
	b.namePapers(others)
	return leading, others
}

// namePapers says whose each claim is, if there are several papers.
func (b *builder) namePapers(claims []claim) {
	grouped := groupedByPaper(claims)
	for i, c := range claims {
		switch {
		case len(b.r.Papers) < 2:
		case !grouped:
			claims[i].PaperLabel = b.paperLabel(c.Paper)
		case i == 0 || c.Paper != claims[i-1].Paper:
			claims[i].Heading = cmp.Or(b.paperLabel(c.Paper), "Other claims")
		}
	}
}

// trialSource is the cohort of a trial, or the pool of several.
func (b *builder) trialSource(trial results.Trial) source {
	if trial.Pool != nil {
		return source{Cohort: -1, Title: trial.Title, Evidence: b.badge(trial.Evidence)}
	}
	return b.source(trial.Cohort)
}

// quoteSource is where a live value comes from. One from a pool is marked as a stand-in if any pool is one.
func (b *builder) quoteSource(cohort string) source {
	from := b.source(cohort)
	for _, c := range b.r.Claims {
		for _, trial := range c.Trials {
			if trial.Pool != nil && trial.Cohort == cohort {
				from.Title = "pooled cohorts"
				if trial.Evidence != original {
					from.Evidence = b.badge(trial.Evidence)
				}
			}
		}
	}
	return from
}

// groupedByPaper says whether each paper's claims stand together.
func groupedByPaper(claims []claim) bool {
	seen := map[string]bool{}
	for i, c := range claims {
		if seen[c.Paper] && c.Paper != claims[i-1].Paper {
			return false
		}
		seen[c.Paper] = true
	}
	return true
}

// trialEffect is a test on a cohort's data. A simulation never shows a verdict.
func trialEffect(label string, test results.Test, evidence, verdict string) effect {
	e := newEffect(label, test)
	if evidence == simulated {
		e.Kind = simulated
	} else {
		e.Verdict = verdict
	}
	return e
}

// leading gives the trials on the best kind of evidence that has an estimate; of simulations, only the first.
func (b *builder) leading(c results.Claim) []effect {
	trials := slices.DeleteFunc(slices.Clone(c.Trials), func(t results.Trial) bool { return t.Test.Estimate == nil })
	trials = slices.DeleteFunc(slices.Clone(trials), func(t results.Trial) bool { return t.Evidence != trials[0].Evidence })
	var effects []effect
	for _, trial := range trials {
		e := trialEffect(map[bool]string{true: "Ours", false: "Effect"}[len(b.r.Papers) > 0], trial.Test, trial.Evidence, trial.Verdict)
		if e.Kind == simulated {
			e.Label = "Simulated"
			return []effect{e}
		}
		if len(trials) > 1 {
			e.Label = b.source(trial.Cohort).Title
			if trial.Pool != nil {
				e.Label = "Pooled"
			}
		}
		effects = append(append(effects, e), withoutChoices(trial)...)
		if r := trial.Reference(); r.Test.Estimate != nil {
			effects = append(effects, newEffect(r.Label, r.Test))
			effects[len(effects)-1].Kind = r.Kind
		}
	}
	return effects
}

func (c *claim) addTrial(trial results.Trial, from source) {
	main := trialEffect(from.Title, trial.Test, trial.Evidence, trial.Verdict)
	main.Evidence = from.Evidence
	group := effectGroup{Main: []effect{main}}
	c.noteTest(from.Title, trial.Test)
	if trial.Ratio != nil {
		group.Ratio = []effect{trialEffect("As a ratio, tested on logarithms", *trial.Ratio, trial.Evidence, "")}
	}
	for _, caution := range trial.Cautions {
		if !slices.Contains(c.Cautions, caution) {
			c.note(from.Title, caution.Text)
		}
	}
	for _, check := range trial.Checks {
		e := trialEffect(check.Label, check.Test, trial.Evidence, "")
		if check.Kind == results.RateOnlyCheck {
			e.Kind = simulated
		}
		if check.Kind == results.ReferenceCheck {
			e.Label = "By " + e.Label + ", the positive control"
		}
		if group.Checks = append(group.Checks, e); check.Ratio != nil {
			group.Ratio = append(group.Ratio, trialEffect(e.Label+", as a ratio", *check.Ratio, trial.Evidence, ""))
		}
		if check.Test.Note != "" && check.Test.Note != trial.Test.Note {
			c.note(check.Label, check.Test.Note)
		}
	}
	for _, point := range slices.Concat(trial.Seeds, trial.Sweep) {
		group.Sweep = append(group.Sweep, trialEffect(point.Setting+" = "+point.Value, point.Test, trial.Evidence, point.Verdict))
	}
	if power := trial.PowerWords(c.Unit); trial.Decides && c.Power == "" {
		c.Power = power
	} else {
		c.note(from.Title, power)
	}
	if b := trial.Test.Beyond; b != nil {
		c.note(from.Title, "People beyond the limit or margin: "+b.Words())
	}
	for _, warning := range append([]string{trial.Lost}, trial.Warnings...) {
		c.note(from.Title, warning)
	}
	c.Groups = append(c.Groups, group)
}

// noteTest names the test and the level of its interval.
func (c *claim) noteTest(whose string, t results.Test) {
	parts := []string{t.Name}
	if t.Log {
		parts[0] += " on logarithms"
	}
	if t.Heterogeneity != nil {
		parts[0] += ", stratified by cohort"
		c.note(whose, "How far the cohorts differ: "+t.Heterogeneity.Words())
	}
	if t.Level > 0 && (t.Low != nil || t.High != nil) {
		parts = append(parts, words.Number(100*t.Level)+"% interval")
	}
	if t.EffectName != "" && t.EffectSize != nil {
		parts = append(parts, "size as "+t.EffectName)
	}
	c.note(whose, strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", "))
	c.note(whose, t.Note)
}

func (c *claim) note(whose, text string) {
	i := slices.IndexFunc(c.Notes, func(n note) bool { return n.Text == text })
	switch {
	case text == "":
	case i < 0:
		c.Notes = append(c.Notes, note{[]string{whose}, text})
	case !slices.Contains(c.Notes[i].Whose, whose):
		c.Notes[i].Whose = append(c.Notes[i].Whose, whose)
	}
}

// sweep is one claim's effect across the grid, on the best data that was swept.
type sweep struct {
	Claim   claim
	Source  source
	Main    []effect
	Points  []effect
	Axis    axis
	Range   string
	Outcome string
}

func (b *builder) sweep(c claim) (sweep, bool) {
	for _, trial := range c.Trials {
		s := sweep{Claim: c, Source: b.trialSource(trial), Main: []effect{trialEffect("", trial.Test, trial.Evidence, "")}}
		var estimates []float64
		verdicts := map[string]int{}
		for _, point := range trial.Sweep {
			verdicts[point.Verdict]++
			if point.Test.Estimate != nil {
				estimates = append(estimates, *point.Test.Estimate)
				s.Points = append(s.Points, trialEffect(point.Setting+" = "+point.Value, results.Test{Estimate: point.Test.Estimate}, trial.Evidence, ""))
			}
		}
		if len(estimates) == 0 {
			continue
		}
		s.Axis = fit(c.Claim, s.Main, s.Points)
		low, high := slices.Min(estimates), slices.Max(estimates)
		decimals := words.Decimals(max(-low, high), 2)
		if s.Range = words.Fixed(low, decimals); s.Range != words.Fixed(high, decimals) {
			s.Range += " to " + words.Fixed(high, decimals)
		}
		var outcomes []string
		for _, verdict := range results.Verdicts {
			if verdicts[verdict] > 0 {
				outcomes = append(outcomes, fmt.Sprint(verdicts[verdict], " ", verdict))
			}
		}
		if s.Outcome = strings.Join(outcomes, ", "); trial.Evidence == simulated {
			s.Outcome = words.Count(len(trial.Sweep), "setting")
		}
		return s, true
	}
	return sweep{}, false
}
