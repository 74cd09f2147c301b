package findings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/words"
)

// highlight names its cohorts only if they are not those of every row.
func (w writer) highlight(c results.Claim, named bool) results.Highlight {
	h := results.Highlight{Claim: c.ID, Says: stopped(c.Says), Verdict: c.Verdict}
	if c.Published != nil && c.Published.Estimate != nil {
		h.Effects = append(h.Effects, estimate("Published", results.PublishedEstimate, *c.Published, c.Unit))
	}
	trials := deciding(c)
	for _, t := range trials {
		label := w.ours()
		if len(trials) > 1 {
			label = title(w.cohort(t.Cohort))
		}
		h.Effects = append(h.Effects, estimate(label, "", t.Test, c.Unit))
		if r := t.Reference(); r.Test.Estimate != nil {
			h.Effects = append(h.Effects, estimate(r.Label, results.ReferenceCheck, r.Test, c.Unit))
		}
	}
	if len(trials) == 0 {
		h.Basis, h.Doubts = w.whyUntested(c)
		// Beside a paper's claim, even a marked simulation could be taken for our answer to it.
		i := slices.IndexFunc(c.Trials, func(t results.Trial) bool { return t.Evidence == simulated && t.Test.Estimate != nil })
		if i >= 0 && len(w.Papers) == 0 {
			h.Effects = append(h.Effects, estimate("Simulated", results.SimulatedEstimate, c.Trials[i].Test, c.Unit))
		}
	} else {
		h.Basis, h.Doubts = paragraph(w.testedOn(c, trials, named), remarks(c, trials)), w.doubts(c, trials)
	}
	if len(trials) == 1 && trials[0].Test.Beyond != nil && trials[0].Test.Low == nil {
		h.Effects = w.beyondLimit(c.Published, trials[0].Test)
	}
	if c.ClaimedFrom == nil && c.ClaimedTo == nil && len(h.Effects) > 0 { // the claim itself gives no direction
		h.Basis = paragraph(h.Basis, stopped("Shown: "+cmp.Or(c.Shown, c.Effect)))
	}
	return h
}

// ours labels an estimate from the study's own recordings.
func (w writer) ours() string {
	if len(w.Papers) == 0 {
		return "Effect"
	}
	return "Ours"
}

// beyondLimit draws the share of subjects who fail a claim about every one.
func (w writer) beyondLimit(published *results.Test, own results.Test) (effects []results.Estimate) {
	add := func(label, kind string, b results.Beyond) {
		effects = append(effects, results.Estimate{Label: label, Kind: kind, Of: "share", Text: strings.Replace(b.Words(), "95% CI ", "", 1), Test: results.Test{
			Estimate: new(results.Round(float64(b.Count)/float64(b.Of), results.Digits)), Low: &b.Low, High: &b.High, Level: 0.95,
		}})
	}
	if published != nil && published.Beyond != nil {
		add("Published", results.PublishedEstimate, *published.Beyond)
	}
	add(w.ours(), "", *own.Beyond)
	return effects
}

func estimate(label, kind string, t results.Test, unit string) results.Estimate {
	text, interval := t.Digits()
	if t.Ratio {
		text = "×" + text
	} else {
		text = words.WithUnit(text, unit)
	}
	if interval != "" {
		text += " (" + interval + ")"
	}
	return results.Estimate{Label: label, Kind: kind, Text: text, Test: results.Test{Estimate: t.Estimate, Low: t.Low, High: t.High, Level: t.Level, Ratio: t.Ratio}}
}

func people(n int) string { return by(n, "1 person", fmt.Sprint(n, " people")) }

// testedOn names the people behind a verdict, and any method that answered for the claim's own.
func (w writer) testedOn(c results.Claim, trials []results.Trial, named bool) string {
	var whom, names, swaps []string
	for _, t := range trials {
		titles := lists.Map(cohortsOf(t), func(name string) string { return title(w.cohort(name)) })
		pooled := ""
		if t.Pool != nil {
			pooled = ", pooled"
		}
		whom = append(whom, fmt.Sprintf("%s%s: %s", strings.Join(titles, " + "), pooled, people(t.Test.Subjects())))
		names = append(names, cohortsOf(t)...)
	}
	for _, t := range c.Trials {
		for _, warning := range t.Swaps {
			if slices.Contains(names, t.Cohort) && !slices.Contains(swaps, warning) {
				swaps = append(swaps, warning)
			}
		}
	}
	if !named {
		whom = []string{people(trials[0].Test.Subjects())}
	}
	evidence := "."
	if c.Evidence == standIn && w.count(func(other results.Claim) bool { return other.Evidence != "" && other.Evidence != standIn }) > 0 {
		evidence = ", stand-in." // otherwise the tally has said so
	}
	return paragraph(strings.Join(whom, "; ")+evidence, paragraph(swaps...))
}

// remarks adds what the estimate alone does not say.
func remarks(c results.Claim, trials []results.Trial) string {
	if len(trials) > 1 {
		return alsoHolds(c, trials)
	}
	t, sentences := trials[0], []string{alsoHolds(c, trials)}
	if b := t.Test.Beyond; b != nil && t.Test.Low == nil {
		sentences = append(sentences, fmt.Sprintf("Shown: the share beyond the limit; the %s is %s.", t.Test.Name, t.Test.Words(c.Unit)),
			c.Caution(results.AmongRule).Text)
	} else if b != nil && b.Count > 0 && c.Verdict == results.Confirmed {
		sentences = append(sentences, fmt.Sprintf("True of the mean only: %d of %d people exceed the margin.", b.Count, b.Of))
	}
	if c.Verdict == results.Inconclusive && ratioBearsOut(c, t) {
		sentences = append(sentences, "As a ratio, which sets no verdict, it holds: "+estimate("", "", *t.Ratio, "").Text+".")
	}
	sentences = append(sentences, t.PowerWords(c.Unit))
	if r := t.Reference(); r.Verdict != "" {
		does := map[string]string{results.Confirmed: "bears it out", results.Contradicted: "contradicts it", results.Inconclusive: "leaves it open"}[r.Verdict]
		if r.Ratio != nil {
			does += "; as a ratio, " + estimate("", "", *r.Ratio, "").Text
		}
		sentences = append(sentences, fmt.Sprintf("Positive control: %s %s.", r.Label, does))
	}
	return paragraph(sentences...)
}

// whyUntested also gives what the paper's own numbers make of the claim, as a doubt if they do not support it.
func (w writer) whyUntested(c results.Claim) (basis, doubts string) {
	basis = "No real recordings have tested it."
	if c.Gap != nil {
		basis = cmp.Or(map[string]string{
			results.NoPublicData: "We know of no public data.",
			results.NotFetched:   "Public data are not fetched yet.",
			results.Untestable:   "The recordings at hand cannot test it.",
		}[c.Gap.Kind], basis)
	}
	if c.Printed != nil {
		basis = paragraph(basis, map[string]string{results.Supported: "The printed numbers support it.", results.Undecidable: "The printed numbers cannot decide it."}[c.Printed.Support])
		doubts = map[string]string{results.Unsupported: "The printed numbers do not support it.", results.Opposed: "The printed numbers contradict it."}[c.Printed.Support]
	}
	if r := c.Replication; r != nil && r.Subjects > 0 && !r.Assumed && (c.Gap == nil || c.Gap.Kind != results.NotFetched) {
		basis = paragraph(basis, r.Text)
	}
	return basis, doubts
}
