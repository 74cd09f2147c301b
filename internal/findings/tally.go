package findings

import (
	"fmt"

	"reproduce/internal/results"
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
	if n := w.repeatedTests(); n > 0 {
		lead += fmt.Sprintf(" Of those confirmed, %d %s another's test.", n, by(n, "repeats", "repeat"))
	}
	return lead
}

func orNone(n int) string {
	if n == 0 {
		return "none"
	}
	return fmt.Sprint(n)
}

// repeatedTests counts the confirmed claims with the very p of an earlier one on the same people, as nLF and nHF have.
func (w writer) repeatedTests() (n int) {
	seen := map[string]bool{}
	for _, c := range w.Claims {
		if trials := deciding(c); c.Verdict == results.Confirmed && len(trials) > 0 && trials[0].Test.P != nil && *trials[0].Test.P > 0 {
			key := fmt.Sprintf("%s %.5e", trials[0].Cohort, *trials[0].Test.P)
			if seen[key] {
				n++
			}
			seen[key] = true
		}
	}
	return n
}
