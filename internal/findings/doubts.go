package findings

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"reproduce/internal/results"
	"reproduce/internal/words"
)

// notableShare is the part of an effect that a control must produce to be mentioned beside it.
const notableShare = 0.25

// doubts lists all that speaks against trusting a verdict.
func (w writer) doubts(c results.Claim, trials []results.Trial) string {
	var doubts []string
	add := func(doubt string) {
		if doubt != "" && !slices.Contains(doubts, doubt) {
			doubts = append(doubts, doubt)
		}
	}
	var decided []string
	for _, t := range trials {
		decided = append(append(decided, t.Cohort), t.Pool...)
		if t.Verdict != trials[0].Verdict {
			add("the cohorts give different verdicts")
		}
		for _, check := range t.Checks {
			add(doubtFrom(c, t, check))
		}
		if t.Verdict == results.Confirmed && t.Ratio != nil && !ratioBearsOut(c, t) {
			add(notShown + "as a ratio")
		}
		if i := slices.IndexFunc(t.Sweep, func(p results.SweepPoint) bool { return p.Verdict != t.Verdict }); i >= 0 {
			add(fmt.Sprintf("%s with the setting %s = %s", t.Sweep[i].Verdict, t.Sweep[i].Setting, t.Sweep[i].Value))
		}
	}
	for _, t := range c.Trials {
		settled := t.Verdict == results.Confirmed || t.Verdict == results.Contradicted
		if settled && t.Verdict != c.Verdict && !slices.Contains(decided, t.Cohort) {
			add(t.Verdict + " on " + title(w.cohort(t.Cohort)))
		}
	}
	for _, caution := range c.Cautions {
		add(caution.Label)
	}
	if len(doubts) == 0 {
		return ""
	}
	return "Caution: " + strings.Join(merged(doubts), "; ") + "."
}

// claimDoubt is the first that speaks against any of the claims' verdicts.
func (w writer) claimDoubt(claims []results.Claim) string {
	for _, c := range claims {
		if trials := deciding(c); len(c.Cautions) > 0 {
			return "On " + quoted(c) + ": " + cmp.Or(c.Caution(results.UneditedCheck), c.Caution(results.UnruledCheck), c.Cautions[0]).Text
		} else if len(trials) > 0 && w.doubts(c, trials) != "" {
			return "On " + quoted(c) + ":" + strings.TrimPrefix(w.doubts(c, trials), "Caution:")
		}
	}
	return ""
}

const notShown = "not shown "

// merged says once, and first, all the ways in which an effect is not shown.
func merged(doubts []string) []string {
	var manners, others []string
	for _, doubt := range doubts {
		if manner, ok := strings.CutPrefix(doubt, notShown); ok {
			manners = append(manners, manner)
		} else {
			others = append(others, doubt)
		}
	}
	return append(present(strings.TrimSuffix(notShown+words.Join(manners, "or"), notShown)), others...)
}

func doubtFrom(c results.Claim, t results.Trial, check results.Check) string {
	if check.Test.Estimate == nil {
		return ""
	}
	holds, confirmed := bearsOut(c, t.Test, check.Test), t.Verdict == results.Confirmed
	switch check.Kind {
	case results.TwinCheck, results.RateOnlyCheck:
		part := share(c, check.Test, t.Test)
		if !confirmed || !holds || check.Uneven() || c.ClaimedFrom != nil && c.ClaimedTo != nil || !(part >= notableShare) {
			return ""
		}
		amount := words.Percent(part)
		if part >= 1 {
			amount = "all"
		}
		if check.Kind == results.TwinCheck {
			return amount + " of it remains with beat timing removed"
		}
		return "in simulation, pulse rate alone gives " + amount + " of it"
	case results.TruthCheck:
		return ""
	case results.ReferenceCheck:
		if t.Verdict == results.Inconclusive || check.Verdict == t.Verdict {
			return ""
		}
		return check.Verdict + " by " + check.Label
	case results.UneditedCheck, results.UnruledCheck:
		if c.Caution(check.Kind).Kind != "" {
			return "" // the caution says it
		}
	}
	if confirmed && !holds {
		return notShown + manner(check)
	}
	return ""
}

// manner words a check for the middle of a sentence: "by Robust", "at equal pulse rate".
func manner(check results.Check) string {
	label := cmp.Or(check.Label, check.Kind, "otherwise")
	first, rest, _ := strings.Cut(label, " ")
	return strings.TrimSpace(strings.ToLower(first) + " " + rest)
}

// alsoHolds names the other analyses that bear a confirmed claim out on every deciding cohort.
func alsoHolds(c results.Claim, trials []results.Trial) string {
	var manners []string
	for _, check := range trials[0].Checks {
		fails := func(t results.Trial) bool {
			return !slices.ContainsFunc(t.Checks, func(k results.Check) bool { return k.Label == check.Label && bearsOut(c, t.Test, k.Test) })
		}
		artefact := slices.Contains([]string{results.TwinCheck, results.RateOnlyCheck, results.TruthCheck, results.ReferenceCheck}, check.Kind)
		if c.Verdict == results.Confirmed && !artefact && c.Caution(check.Kind).Kind == "" && !slices.ContainsFunc(trials, fails) {
			manners = append(manners, manner(check))
		}
	}
	if len(manners) == 0 {
		return ""
	}
	return "It also holds " + words.List(manners) + "."
}

// bearsOut reports whether a check's whole interval lies where the claim says:
// for a claim of any difference, on the side of our own estimate.
func bearsOut(c results.Claim, own, check results.Test) bool {
	if check.Estimate == nil {
		return false
	}
	low, high := check.Low, check.High
	if low == nil && high == nil {
		low, high = check.Estimate, check.Estimate
	}
	from, to := c.ClaimedFrom, c.ClaimedTo
	switch {
	case from != nil || to != nil:
	case *own.Estimate > c.Null:
		from = &c.Null
	default:
		to = &c.Null
	}
	return (from == nil || low != nil && *low > *from) && (to == nil || high != nil && *high < *to)
}

// ratioBearsOut is bearsOut for the ratio that stands beside a difference.
func ratioBearsOut(c results.Claim, t results.Trial) bool {
	asRatio := results.Claim{Null: 1}
	if c.ClaimedFrom != nil {
		asRatio.ClaimedFrom = &asRatio.Null
	} else if c.ClaimedTo != nil {
		asRatio.ClaimedTo = &asRatio.Null
	}
	return t.Ratio != nil && t.Ratio.Estimate != nil && bearsOut(asRatio, *t.Ratio, *t.Ratio)
}

// share is the part of our effect, measured from the claim's reference value, that a check's makes up.
func share(c results.Claim, check, own results.Test) float64 {
	if own.Ratio {
		return math.Log(*check.Estimate/c.Null) / math.Log(*own.Estimate/c.Null)
	}
	return (*check.Estimate - c.Null) / (*own.Estimate - c.Null)
}
