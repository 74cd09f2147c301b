package findings

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/words"
)

const mostRows = 5

func (w writer) ofClaims() opening {
	o := opening{Findings: results.Findings{Tally: paragraph(w.tally(), w.repeatedTests())}}
	shown := lists.Map(w.chosen(), func(i int) results.Claim { return w.Claims[i] })
	for _, c := range shown {
		for _, t := range deciding(c) {
			o.lost = cmp.Or(o.lost, t.Lost)
			for _, name := range cohortsOf(t) {
				if !slices.ContainsFunc(o.cohorts, func(c results.Cohort) bool { return c.Name == name }) {
					o.cohorts = append(o.cohorts, w.cohort(name))
				}
			}
		}
	}
	o.Highlights = lists.Map(shown, func(c results.Claim) results.Highlight { return w.highlight(c, len(o.cohorts) > 1) })
	if len(shown) < len(w.Claims) {
		o.Caption = fmt.Sprintf("%d of the %d claims%s.", len(shown), len(w.Claims), map[bool]string{true: ", the central ones first"}[shown[0].Central])
	}
	if slices.ContainsFunc(o.Highlights, func(h results.Highlight) bool { return len(h.Effects) > 0 }) {
		o.Caption = paragraph(o.Caption, "Shading: what is claimed. Bars: confidence intervals.")
	}
	o.doubt = w.claimDoubt(slices.Concat(shown, w.Claims))
	if shown[0].Central {
		shown = lists.Where(shown, func(c results.Claim) bool { return c.Central })
	}
	o.Lead, o.power = w.finding(shown), w.couldShow(shown)
	return o
}

// finding states the first two results, those with a verdict before the others.
func (w writer) finding(main []results.Claim) string {
	var sentences []string
	for _, settled := range []bool{true, false} {
		for _, c := range main {
			trials := deciding(c)
			if len(trials) == 0 || settled == (c.Verdict == results.Inconclusive) || len(sentences) == 2 {
				continue
			}
			effect := trials[0].Test.Words(c.Unit)
			if b := trials[0].Test.Beyond; b != nil && trials[0].Test.Low == nil {
				effect = b.Words() + " are beyond the limit"
			}
			if disagree(trials) {
				sentences = append(sentences, "The cohorts give different verdicts on "+quoted(c)+".")
				continue
			} else if len(trials) > 1 {
				effect += " in " + title(w.cohort(trials[0].Cohort))
			}
			if c.Caution(results.SeedsDiffer).Kind != "" {
				effect += " with one seed, and the seeds disagree"
			}
			verb := map[string]string{results.Confirmed: "confirm", results.Contradicted: "contradict", results.Inconclusive: "neither confirm nor rule out"}[c.Verdict]
			sentences = append(sentences, fmt.Sprintf("The recordings %s %s: %s.", verb, quoted(c), effect))
		}
	}
	return cmp.Or(paragraph(sentences...), "No real recordings have tested "+quoted(main[0])+".")
}

func disagree(trials []results.Trial) bool {
	return slices.ContainsFunc(trials, func(t results.Trial) bool { return t.Verdict != trials[0].Verdict })
}

func quoted(c results.Claim) string {
	return "“" + strings.TrimSuffix(strings.TrimSpace(c.Says), ".") + "”"
}

// couldShow says whether the data could have borne the main claims out.
func (w writer) couldShow(main []results.Claim) string {
	var sentences []string
	var powers []float64
	var first, control string
	open := lists.Where(main, func(c results.Claim) bool { return c.Verdict == results.Inconclusive })
	for _, c := range open {
		for _, t := range deciding(c) {
			if t.Power != nil {
				powers = append(powers, min(*t.Power, 0.99))
			}
			if power := t.PowerWords(c.Unit); power != "" && first == "" {
				first = "Only a large enough effect, for " + quoted(c) + ". " + power
			}
			if r := t.Reference(); r.Verdict == results.Confirmed && control == "" {
				control = fmt.Sprintf("In the same recordings, %s does show the effect claimed in %s.", r.Label, quoted(c))
			}
		}
	}
	switch {
	case len(powers) > 0:
		low, high := slices.Min(powers), slices.Max(powers)
		answer := map[bool]string{true: "Hardly.", false: "Perhaps."}[high < 0.5]
		if low >= 0.8 {
			answer = "Yes."
		}
		chance := strings.Join(slices.Compact([]string{words.Percent(low), words.Percent(high)}), " to ")
		sentences = append(sentences, answer, fmt.Sprintf("The chance of confirming an effect as large as the published one was %s.", chance))
	case first != "":
		sentences = append(sentences, first)
	case len(open) > 0:
		why := "Its interval is too wide."
		if disagree(deciding(open[0])) {
			why = "The cohorts give different verdicts."
		} else if len(open[0].Cautions) > 0 {
			why = open[0].Cautions[0].Text
		}
		sentences = append(sentences, "They did not settle "+quoted(open[0])+".", why)
	case slices.ContainsFunc(main, func(c results.Claim) bool { return c.Verdict != results.Untested }):
		sentences = append(sentences, "Yes: they were precise enough to settle each claim shown that they could test.")
	}
	if n := len(lists.Where(main, func(c results.Claim) bool { return c.Verdict == results.Untested })); n == len(main) {
		return "No. They do not hold what " + by(n, "that claim is", "those claims are") + " about."
	} else if n > 0 {
		control = paragraph(control, fmt.Sprintf("They cannot test %d of the claims shown.", n))
	}
	return paragraph(append(sentences, control)...)
}

// chosen picks the claims to show: the central ones if there are any, then a contradiction
// and a confirmation if those hold none. The verdicts take turns, contradictions
// first, so that a short list flatters nobody.
func (w writer) chosen() (indices []int) {
	anyCentral := w.count(func(c results.Claim) bool { return c.Central }) > 0
	order := []string{results.Contradicted, results.Confirmed, results.Inconclusive, results.Untested}
	turn, seen := map[int]int{}, map[string]int{}
	for i, c := range w.Claims {
		if c.Central || !anyCentral {
			turn[i] = seen[c.Verdict]*len(order) + slices.Index(order, c.Verdict)
			seen[c.Verdict]++
			if c.Verdict == results.Untested && !anyCentral {
				turn[i] += len(order) * len(w.Claims)
			}
		}
	}
	for i, c := range w.Claims {
		if place, settled := map[string]int{results.Contradicted: 0, results.Confirmed: math.MaxInt}[c.Verdict]; settled && seen[c.Verdict] == 0 {
			turn[i], seen[c.Verdict] = place, 1
		}
	}
	indices = slices.SortedFunc(maps.Keys(turn), func(a, b int) int { return cmp.Or(cmp.Compare(turn[a], turn[b]), cmp.Compare(a, b)) })
	indices = indices[:min(mostRows, len(indices))]
	place := func(i int) int {
		if w.Claims[i].Central {
			return i
		}
		return i + len(w.Claims)
	}
	slices.SortFunc(indices, func(a, b int) int { return cmp.Compare(place(a), place(b)) })
	return indices
}

// deciding lists the trials on which a verdict rests. Results of the first release do not mark them.
func deciding(c results.Claim) []results.Trial {
	marked := slices.ContainsFunc(c.Trials, func(t results.Trial) bool { return t.Decides })
	return slices.DeleteFunc(slices.Clone(c.Trials), func(t results.Trial) bool {
		return t.Evidence != c.Evidence || t.Evidence == simulated || t.Verdict == results.Untested || t.Test.Estimate == nil || marked && !t.Decides
	})
}

// cohortsOf names those behind a trial.
func cohortsOf(t results.Trial) []string {
	if t.Pool != nil {
		return t.Pool
	}
	return []string{t.Cohort}
}
