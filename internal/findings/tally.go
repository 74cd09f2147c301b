package findings

import (
	"fmt"
	"math"
	"slices"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/stats"
	"reproduce/internal/words"
)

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

// tally counts every verdict, and says on what kind of evidence.
func (w writer) tally() string {
	total, untested := len(w.Claims), w.withVerdict(results.Untested)
	if untested == total {
		none := by(total, "The one claim has not", fmt.Sprintf("None of the %d claims has", total))
		lead := none + " been tested on real people"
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

// repeatedTests counts the confirmed claims whose t-test is that of an earlier one, as nLF's is nHF's.
// Rank tests of different values often share a p, so they are passed over.
func (w writer) repeatedTests() string {
	n, seen := 0, map[string]bool{}
	for _, c := range lists.Where(w.Claims, func(c results.Claim) bool { return c.Verdict == results.Confirmed && len(deciding(c)) > 0 }) {
		trial := deciding(c)[0]
		if t := trial.Test; t.P != nil && *t.P > 0 && t.EffectSize != nil && !slices.Contains([]string{stats.MannWhitneyName, stats.WilcoxonName, stats.SpearmanName}, t.Name) {
			key := fmt.Sprintf("%s %v %.5e %.5e", trial.Cohort, t.N, *t.P, math.Abs(*t.EffectSize))
			if seen[key] {
				n++
			}
			seen[key] = true
		}
	}
	if n == 0 {
		return ""
	}
	return fmt.Sprintf("Of those confirmed, %d %s another's test.", n, by(n, "repeats", "repeat"))
}
