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

const (
	mostRows     = 5
	longestClaim = 45 // words
)

func (w writer) ofClaims(rows int) results.Findings {
	f := results.Findings{Lead: w.lead()}
	chosen := w.chosen(rows)
	var cohorts []string
	shownCentral := 0
	for _, i := range chosen {
		for _, t := range deciding(w.Claims[i]) {
			cohorts = append(cohorts, cohortsOf(t)...)
		}
		if w.Claims[i].Central {
			shownCentral++
		}
	}
	for _, i := range chosen {
		f.Highlights = append(f.Highlights, w.highlight(i, len(slices.Compact(slices.Clone(cohorts))) > 1))
	}
	central := w.count(func(c results.Claim) bool { return c.Central })
	switch n := len(chosen); {
	case n == 0 || n == len(w.Claims):
	case central == 0 || shownCentral < central:
		f.Caption = fmt.Sprintf("%d of the %d claims.", n, len(w.Claims))
	case n == central:
		f.Caption = by(n, "The central claim.", "The central claims.")
	default:
		f.Caption = fmt.Sprintf("The central %s, then %s.", by(central, "claim", "claims"), by(n-central, "one other", "two others"))
	}
	if slices.ContainsFunc(f.Highlights, func(h results.Highlight) bool { return len(h.Effects) > 0 }) {
		f.Caption = paragraph(f.Caption, w.say(important, "Shading: what is claimed."), w.say(wanted, "Bars: confidence intervals."))
	}
	return f
}

func (w writer) count(which func(results.Claim) bool) (n int) {
	for _, c := range w.Claims {
		if which(c) {
			n++
		}
	}
	return n
}

func (w writer) withVerdict(verdict string) int {
	return w.count(func(c results.Claim) bool { return c.Verdict == verdict })
}

// lead counts every verdict, and says on what kind of evidence.
func (w writer) lead() string {
	total, untested := len(w.Claims), w.withVerdict(results.Untested)
	if untested == total {
		none := by(total, "The one claim has not", fmt.Sprintf("None of the %d claims has", total))
		lead := "Nothing is confirmed or contradicted. " + none + " been tested on real people"
		if _, areReal := w.analysed(); !areReal {
			lead += ": all our numbers are simulated"
		}
		return lead + "."
	}
	on := "On real recordings"
	switch standIns := w.count(func(c results.Claim) bool { return c.Evidence == standIn }); {
	case standIns == total-untested && len(w.Papers) > 0:
		on = "On stand-in recordings, not " + w.papers() + " own"
	case standIns == total-untested:
		on = "On stand-in recordings"
	case standIns > 0:
		on = "On real recordings, some of them stand-ins"
	}
	if total == 1 {
		return fmt.Sprintf("%s, the one claim is %s.", on, w.Claims[0].Verdict)
	}
	var counts []string
	for _, verdict := range []string{results.Confirmed, results.Contradicted, results.Inconclusive} {
		switch n := w.withVerdict(verdict); {
		case total == 2 && n == 2:
			return fmt.Sprintf("%s, both claims are %s.", on, verdict)
		case n == total:
			return fmt.Sprintf("%s, all %d claims are %s.", on, n, verdict)
		case verdict == results.Confirmed:
			counts = append(counts, fmt.Sprintf("%s of %d claims %s confirmed", orNone(n), total, by(max(n, 1), "is", "are")))
		case n > 0 || verdict == results.Contradicted:
			counts = append(counts, fmt.Sprintf("%s %s %s", orNone(n), by(max(n, 1), "is", "are"), verdict))
		}
	}
	lead := fmt.Sprintf("%s, %s.", on, words.List(counts))
	if untested > 0 {
		lead += by(untested, " The other is untested.", fmt.Sprintf(" The other %d are untested.", untested))
	}
	central := w.count(func(c results.Claim) bool { return c.Central })
	held := w.count(func(c results.Claim) bool { return c.Central && c.Verdict == results.Confirmed })
	if central > 0 && held == 0 && w.withVerdict(results.Confirmed) > 0 {
		lead += " No central claim is confirmed."
	}
	return lead
}

func orNone(n int) string {
	if n == 0 {
		return "none"
	}
	return fmt.Sprint(n)
}

// chosen picks the claims to show: the central ones if there are any, then a contradiction
// and a confirmation if those hold none. The verdicts take turns, contradictions
// first, so that a short list flatters nobody.
func (w writer) chosen(rows int) (indices []int) {
	anyCentral := w.count(func(c results.Claim) bool { return c.Central }) > 0
	if !anyCentral && len(w.Claims) > mostRows {
		rows = min(rows, mostRows-1)
	}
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
	indices = indices[:min(rows, len(indices))]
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

// highlight names its cohorts only if they are not those of every row.
func (w writer) highlight(index int, named bool) results.Highlight {
	c := w.Claims[index]
	h := results.Highlight{Claim: c.ID, Says: stopped(c.Says), Verdict: c.Verdict}
	if length(c.Says) > longestClaim {
		h.Says = fmt.Sprintf("Claim %d, which is too long to quote here.", index+1)
	}
	if c.Published != nil && c.Published.Estimate != nil {
		h.Effects = append(h.Effects, estimate("Published", results.PublishedEstimate, *c.Published, c.Unit))
	}
	trials := deciding(c)
	for _, t := range trials {
		label := "Ours"
		if len(trials) > 1 {
			label = title(w.cohort(t.Cohort))
		}
		h.Effects = append(h.Effects, estimate(label, "", t.Test, c.Unit))
	}
	if len(trials) > 0 {
		h.Basis, h.Doubts = paragraph(w.testedOn(c, trials, named), w.remarks(c, trials)), w.doubts(c, trials)
	} else {
		h.Basis, h.Doubts = w.whyUntested(c)
		// Beside a paper's claim, even a marked simulation could be taken for our answer to it.
		i := slices.IndexFunc(c.Trials, func(t results.Trial) bool { return t.Evidence == simulated && t.Test.Estimate != nil })
		if i >= 0 && len(w.Papers) == 0 {
			h.Effects = append(h.Effects, estimate("Simulated", results.SimulatedEstimate, c.Trials[i].Test, c.Unit))
		}
	}
	if c.ClaimedFrom == nil && c.ClaimedTo == nil && len(h.Effects) > 0 { // the claim itself gives no direction
		h.Basis = paragraph(h.Basis, w.say(wanted, stopped("Shown: "+clipped(c.Effect))))
	}
	return h
}

func estimate(label, kind string, t results.Test, unit string) results.Estimate {
	text, interval := t.Digits()
	if t.Ratio {
		text = "×" + text
	} else {
		text = words.WithUnit(text, clipped(unit))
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
		evidence = ", stand-in." // otherwise the lead has said so
	}
	return paragraph(strings.Join(whom, "; ")+evidence, paragraph(swaps...))
}

// remarks adds what the estimate alone does not say.
func (w writer) remarks(c results.Claim, trials []results.Trial) string {
	t, note, ratio := trials[0], "", ""
	if first, _ := firstSentence(t.Test.Note); len(trials) == 1 && t.Test.Low == nil && t.Test.High == nil && length(first) <= longestNote {
		note = first // how many subjects meet a claim about every one
	}
	if len(trials) == 1 && c.Verdict == results.Inconclusive && ratioBearsOut(c, t) {
		ratio = "As a ratio, which sets no verdict, it holds: " + estimate("", "", *t.Ratio, "").Text + "."
	}
	return paragraph(w.say(important, note), w.say(important, ratio), w.say(useful, alsoHolds(c, trials)))
}

// whyUntested also gives what the paper's own numbers make of the claim, as a doubt if they do not support it.
func (w writer) whyUntested(c results.Claim) (basis, doubts string) {
	basis = "No real recordings have tested it."
	if c.Gap != nil {
		basis = cmp.Or(map[string]string{
			results.NoPublicData: "No public data exist.",
			results.NotFetched:   "Public data are not fetched yet.",
			results.Untestable:   "The recordings at hand cannot test it.",
		}[c.Gap.Kind], basis)
	}
	if c.Printed != nil {
		basis = paragraph(basis, w.say(important, map[string]string{
			results.Supported:   "The printed numbers support it.",
			results.Undecidable: "The printed numbers cannot decide it.",
		}[c.Printed.Support]))
		doubts = map[string]string{
			results.Unsupported: "The printed numbers do not support it.",
			results.Opposed:     "The printed numbers contradict it.",
		}[c.Printed.Support]
	}
	if r := c.Replication; r != nil && r.Subjects > 0 && !r.Assumed && (c.Gap == nil || c.Gap.Kind != results.NotFetched) {
		basis = paragraph(basis, w.say(useful, "A replication needs "+people(r.Subjects)+"."))
	}
	return basis, doubts
}
