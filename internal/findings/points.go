package findings

import (
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/words"
)

const (
	mostCohorts = 3
	longestNote = 35 // words of a sentence written elsewhere
)

// onWhom names the cohorts, unless the picture has, and says how they fall short.
func (w writer) onWhom(shown []results.Highlight) string {
	cohorts, areReal := w.analysed()
	if !areReal {
		return "Nobody real. A simulation shows what the methods do to a known input, and nothing about people."
	}
	var pictured []results.Cohort
	for _, c := range w.Claims {
		if slices.ContainsFunc(shown, func(h results.Highlight) bool { return h.Claim == c.ID }) {
			for _, t := range deciding(c) {
				for _, name := range cohortsOf(t) {
					if !slices.ContainsFunc(pictured, func(c results.Cohort) bool { return c.Name == name }) {
						pictured = append(pictured, w.cohort(name))
					}
				}
			}
		}
	}
	var sentences []string
	switch {
	case slices.ContainsFunc(pictured, isStandIn):
		sentences = append(sentences, w.standIns(pictured))
	case len(pictured) > 0:
		cohorts = pictured
		sentences = append(sentences, listed(pictured))
	default:
		sentences = append(sentences, listed(cohorts))
	}
	lost, warned, edits := 0, 0, 0
	for _, c := range cohorts {
		lost += len(c.Subjects) - measured(c)
		warned += subjectsWith(c, func(a results.Analysis) bool { return len(a.Values) > 0 && len(a.Warnings) > 0 })
		if c.Account != nil {
			edits += len(c.Account.Edits)
		}
	}
	if lost > 0 {
		sentences = append(sentences, w.say(important, words.Count(lost, "more subject")+" gave no usable values."))
	}
	sentences = append(sentences, w.grades(cohorts)...)
	if warned > 0 && len(cohorts) == 1 { // across cohorts, one person could count twice
		sentences = append(sentences, w.say(useful, words.Count(warned, "subject")+by(warned, " carries", " carry")+" a warning on quality."))
	}
	if edits > 0 {
		sentences = append(sentences, w.say(important, "The recordings carry "+words.Count(edits, "edit")+" made by hand."))
	}
	return paragraph(sentences...)
}

// grades tells of the recordings that the study's rule left out, and of the poor ones that count.
func (w writer) grades(cohorts []results.Cohort) (sentences []string) {
	ruled, poor, effect := 0, 0, "No result depends on that."
	for _, c := range cohorts {
		poor += len(lists.Where(c.Recordings, func(r results.Recording) bool { return r.Excluded == "" && r.Grade != nil && r.Grade.Word == "poor" }))
		if c.Account != nil {
			ruled += len(lists.Where(c.Account.LeftOut, func(l results.LeftOut) bool { return l.By == results.ByRule }))
			if c.Account.RuleMatters {
				effect = "Some results depend on that."
			}
		}
	}
	if ruled > 0 {
		sentences = append(sentences, w.say(essential, "The study's rule left out "+words.Count(ruled, "recording")+". "+effect))
	}
	if poor > 0 {
		sentences = append(sentences, w.say(useful, words.Count(poor, "recording")+" graded poor "+by(poor, "is", "are")+" included."))
	}
	return sentences
}

func isStandIn(c results.Cohort) bool { return c.Evidence == standIn }

// measured counts the subjects who gave any value.
func measured(c results.Cohort) int {
	return subjectsWith(c, func(a results.Analysis) bool { return len(a.Values) > 0 })
}

func subjectsWith(c results.Cohort, which func(results.Analysis) bool) int {
	return len(lists.Where(c.Subjects, func(s results.Subject) bool { return slices.ContainsFunc(s.Analyses, which) }))
}

func listed(cohorts []results.Cohort) string {
	var parts []string
	for _, c := range cohorts[:min(len(cohorts), mostCohorts)] {
		part := title(c) + ": " + people(measured(c))
		if isStandIn(c) {
			part += ", stand-in"
		}
		parts = append(parts, part)
	}
	if more := len(cohorts) - mostCohorts; more > 0 {
		parts = append(parts, "and "+words.Count(more, "more cohort"))
	}
	return strings.Join(parts, "; ") + "."
}

// standIns warns of them, with the chief difference of each.
func (w writer) standIns(pictured []results.Cohort) string {
	chosen := " for the people or signals in question."
	if w.Study.Shipped {
		chosen = " that we chose with the data in view."
	}
	sentences, priority := []string{"Stand-ins" + chosen}, essential
	if len(pictured) == 1 {
		sentences[0] = title(pictured[0]) + ", a stand-in" + chosen
	}
	for _, c := range pictured {
		if !isStandIn(c) || len(c.Differences) == 0 || length(c.Differences[0]) > longestNote {
			continue
		}
		first, rest := firstSentence(c.Differences[0])
		if len(pictured) > 1 {
			first = title(c) + ": " + first
		} else if word, _, _ := strings.Cut(first, " "); word == strings.ToLower(word) {
			first = words.Capital(first)
		}
		if priority == essential {
			sentences = append(sentences, first, w.say(important, rest))
		} else {
			sentences = append(sentences, w.say(priority, paragraph(first, rest)))
		}
		priority = extra
	}
	return paragraph(sentences...)
}

func (w writer) controls() string {
	var sentences []string
	for _, gist := range w.Controls.Gists {
		if length(gist) <= longestNote {
			sentences = append(sentences, w.say([]need{essential, wanted, useful, extra}[min(len(sentences), 3)], gist))
		}
	}
	// Testing without the edits or the rule says nothing of the method.
	isControl := func(k results.Check) bool { return k.Kind != results.UneditedCheck && k.Kind != results.UnruledCheck }
	checked := slices.ContainsFunc(w.Claims, func(c results.Claim) bool {
		return slices.ContainsFunc(c.Trials, func(t results.Trial) bool { return len(t.Sweep) > 0 || slices.ContainsFunc(t.Checks, isControl) })
	})
	switch {
	case len(sentences) > 0:
		return paragraph(sentences...)
	case checked || len(w.Controls.Findings) > 0:
		return "Their results are further down. None of them sets a verdict."
	}
	return "Only the recordings' quality was checked, so an artefact of the method is not ruled out."
}

func (w writer) notKnown() string {
	gaps := func(kind string) int {
		return w.count(func(c results.Claim) bool { return c.Verdict == results.Untested && c.Gap != nil && c.Gap.Kind == kind })
	}
	private, unfetched := gaps(results.NoPublicData), gaps(results.NotFetched)
	var untested []string
	for _, gap := range []struct {
		n         int
		one, many string
	}{
		{private, "has no public data", "have no public data"},
		{unfetched, "awaits data not fetched yet", "await data not fetched yet"},
		{w.withVerdict(results.Untested) - private - unfetched, "lacks recordings that could test it", "lack recordings that could test them"},
	} {
		if gap.n > 0 && len(untested) == 0 {
			untested = append(untested, words.Count(gap.n, "claim")+" "+by(gap.n, gap.one, gap.many))
		} else if gap.n > 0 {
			untested = append(untested, fmt.Sprint(gap.n, " ", by(gap.n, gap.one, gap.many)))
		}
	}
	sentences := []string{stopped(words.List(untested))}
	if w.withVerdict(results.Inconclusive) > 0 {
		sentences = append(sentences, w.say(important, "Inconclusive does not mean false."))
	}
	if n := len(slices.DeleteFunc(slices.Clone(w.Audit), func(f results.Finding) bool { return f.Status != "disagrees" })); n > 0 {
		sentences = append(sentences, w.say(useful, fmt.Sprintf("%s printed tables fail %d of %s.", words.Capital(w.papers()), n, words.Count(len(w.Audit), "arithmetic check"))))
	}
	if slices.ContainsFunc(w.Methods, func(m results.Method) bool { return len(m.Assumptions) > 0 }) {
		sentences = append(sentences, w.say(wanted, "We had to assume some of "+w.papers()+" settings."))
	}
	_, areReal := w.analysed()
	switch _, comparisons := w.entries(); {
	case len(w.Claims) == 0 && len(comparisons) > 0:
		sentences = append(sentences, "A difference found by looking needs testing on new data, and none found does not mean that there is none.")
	case paragraph(sentences...) == "" && areReal:
		sentences = append(sentences, "Whether the same is true of other people, devices or protocols.")
	case paragraph(sentences...) == "":
		sentences = append(sentences, "Whether the same is true of real recordings.")
	}
	return paragraph(sentences...)
}
