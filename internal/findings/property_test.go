package findings_test

import (
	"bytes"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"reproduce/internal/findings"
	"reproduce/internal/results"
	"reproduce/internal/testkit/property"
	"reproduce/report"
)

var verdicts = []string{results.Confirmed, results.Contradicted, results.Inconclusive}

// drawer makes up results that hang together, with wordy text wherever a user or a step writes it.
type drawer struct {
	*rapid.T
	wordiest int
}

func (d drawer) upTo(n int) int { return rapid.IntRange(0, n).Draw(d.T, "count") }
func (d drawer) either() bool   { return d.upTo(1) == 1 }
func (d drawer) text() string   { return "<word>" + strings.Repeat(" word", d.upTo(d.wordiest)) }

func oneOf(d drawer, choices ...string) string { return choices[d.upTo(len(choices)-1)] }

func (d drawer) test() results.Test {
	estimate, half := float64(d.upTo(2000)-1000), float64(1+d.upTo(500))
	return results.Test{Estimate: &estimate, Low: new(estimate - half), High: new(estimate + half), Level: 0.95, P: new(float64(d.upTo(100)) / 500), N: []int{1 + d.upTo(40), 3}}
}

func anyResults(t *rapid.T) *results.Results {
	d := drawer{t, rapid.SampledFrom([]int{3, 12, 60, 300}).Draw(t, "wordiest")}
	r := &results.Results{Format: 1, Study: results.Study{Name: "s", File: "s.yaml", Shipped: d.either()}, Papers: make([]results.Paper, d.upTo(2))}
	r.Methods = []results.Method{{Name: "m", Assumptions: make([]string, d.upTo(1))}}
	r.Audit = []results.Finding{{Status: oneOf(d, "agrees", "disagrees")}}
	for _, evidence := range []string{"original", "stand-in", "simulated"} {
		for i := range d.upTo(3) {
			c := results.Cohort{Name: fmt.Sprint(evidence, i), Title: d.text(), Evidence: evidence, Differences: []string{d.text()}}
			if evidence != "simulated" && d.either() {
				c.Missing = &results.Missing{What: d.text()}
			}
			r.Cohorts = append(r.Cohorts, c)
		}
	}
	r.Cohorts = append(r.Cohorts, results.Cohort{Name: "last", Evidence: "simulated"})
	present := slices.DeleteFunc(slices.Clone(r.Cohorts), func(c results.Cohort) bool { return c.Missing != nil })
	for range d.upTo(4) {
		r.Controls.Gists = append(r.Controls.Gists, d.text())
	}
	for i := range d.upTo(3) {
		cell := results.Cell{Mean: new(1.0), SD: new(2.0)}
		for range d.upTo(2) {
			cell.Comparisons = append(cell.Comparisons, results.Comparison{Against: d.text(), Test: d.test()})
		}
		r.Tables = append(r.Tables, results.Table{Exhibit: results.Exhibit{ID: fmt.Sprint("t", i), Title: d.text()}, Views: []results.TableView{{
			Cohort: present[d.upTo(len(present)-1)].Name, Columns: []string{d.text()}, Rows: []results.Row{{Label: d.text(), Unit: d.text(), Cells: []results.Cell{cell}}},
		}}})
	}
	marked := d.either()
	for i := range d.upTo(12) {
		r.Claims = append(r.Claims, d.claim(fmt.Sprint("c", i), present, marked))
	}
	return r
}

// claim is judged by its first real trial. marked says whether that is recorded, as the first release did not.
func (d drawer) claim(id string, cohorts []results.Cohort, marked bool) results.Claim {
	c := results.Claim{ID: id, Says: d.text(), Effect: d.text(), Unit: d.text(), Central: d.either(), Verdict: results.Untested}
	if d.either() {
		c.Published, c.ClaimedFrom = new(d.test()), new(0.0)
	}
	for _, cohort := range cohorts {
		if d.either() || !marked && cohort.Evidence == c.Evidence {
			continue
		}
		trial := results.Trial{Cohort: cohort.Name, Evidence: cohort.Evidence, Verdict: results.Untested, Test: d.test()}
		trial.Checks = []results.Check{{Kind: oneOf(d, results.TwinCheck, results.BesideCheck, results.RateOnlyCheck), Label: d.text(), Test: d.test()}}
		if cohort.Evidence != "simulated" {
			trial.Verdict = oneOf(d, verdicts...)
			if c.Evidence == "" {
				c.Verdict, c.Evidence, trial.Decides = trial.Verdict, trial.Evidence, marked
				c.Cautions = []results.Caution{{Label: "skewed values"}}[:d.upTo(1)]
			}
		}
		c.Trials = append(c.Trials, trial)
	}
	if c.Evidence == "" && marked {
		c.Gap = &results.Gap{Kind: oneOf(d, results.NoPublicData, results.NotFetched, results.NotAtHand)}
		c.Printed, c.Replication = &results.Printed{Support: oneOf(d, results.Supported, results.Opposed)}, &results.Replication{Subjects: 30}
	}
	return c
}

var (
	section = regexp.MustCompile(`(?s)<main id="main">\s*<section id="findings" data-conclusion>(.*?)</section>`)
	tag     = regexp.MustCompile(`<[^>]*>`)
)

func TestThePageOpensWithTheFindings(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		stored, err := results.Encode(anyResults(t))
		var page bytes.Buffer
		if err == nil {
			err = report.Render(&page, stored)
		}
		if err != nil {
			t.Fatal(err)
		}
		match := section.FindStringSubmatch(page.String())
		if match == nil {
			t.Fatal("the findings do not come first")
		}
		text := html.UnescapeString(tag.ReplaceAllString(match[1], " "))
		if n := len(strings.Fields(text)); n < 20 || strings.Count(match[1], "<figure") > 1 || strings.Contains(match[1], "<word>") {
			t.Fatalf("%d words: %s", n, match[1])
		}
	})
}

// readTally reads the counts back as a person would.
func readTally(lead string, total int) map[string]int {
	counts := map[string]int{}
	if strings.Contains(lead, "been tested on real people") {
		return map[string]int{results.Untested: total}
	}
	for _, m := range regexp.MustCompile(`(\d+|none|other|both|the one)(?: of \d+)?(?: claims?)? (?:is|are) (\w+)`).FindAllStringSubmatch(lead, -1) {
		n, err := strconv.Atoi(m[1])
		if err != nil {
			n = map[string]int{"other": 1, "the one": 1, "both": 2}[m[1]]
		}
		counts[m[2]] = n
	}
	return counts
}

func TestFindingsAreTrue(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		r := anyResults(t)
		f := findings.Of(r, findings.Own{})
		must := func(holds bool, what string) {
			if !holds {
				t.Fatalf("%s: %+v", what, f)
			}
		}
		anyReal := slices.ContainsFunc(r.Cohorts, func(c results.Cohort) bool { return c.Missing == nil && c.Evidence != "simulated" })
		must(len(f.Answers) == 3 || len(f.Answers) == 2 && f.Tally == "", "it says on whom, with what power, and what speaks against it")
		must(anyReal != strings.Contains(f.Answers[0].Text, "Nobody real") && anyReal != strings.Contains(f.Lead+f.Tally, "simulated"), "a simulation is called one")
		if len(r.Claims) == 0 {
			must(!strings.Contains(f.Lead+f.Tally, "confirm"), "no claims give no verdicts")
			for _, h := range f.Highlights {
				must(anyReal == (h.Effects[0].Kind == ""), "tables of simulations are marked, and give way to real ones")
			}
			return
		}
		read, byID := readTally(f.Tally, len(r.Claims)), map[string]results.Claim{}
		anyCentral := slices.ContainsFunc(r.Claims, func(c results.Claim) bool { return c.Central })
		anyStandIn, anyContradicted := false, false
		for _, c := range r.Claims {
			read[c.Verdict]--
			byID[c.ID] = c
			must(len(c.Cautions) == 0 || !strings.Contains(f.Answers[2].Text, "No check speaks"), "no claim's caution is denied")
			anyStandIn = anyStandIn || c.Evidence == "stand-in"
			anyContradicted = anyContradicted || c.Verdict == results.Contradicted
		}
		for verdict, off := range read {
			must(off == 0, "the lead counts those "+verdict)
		}
		if strings.Contains(f.Tally, "No central claim is confirmed") {
			must(anyCentral && !slices.ContainsFunc(r.Claims, func(c results.Claim) bool { return c.Central && c.Verdict == results.Confirmed }), "none is")
		}
		must(anyStandIn == strings.Contains(f.Tally, "stand-in"), "the tally owns up to stand-ins")
		shownContradicted := slices.ContainsFunc(f.Highlights, func(h results.Highlight) bool { return h.Verdict == results.Contradicted })
		must(len(f.Highlights) == 0 || shownContradicted == anyContradicted, "a contradiction is never crowded out")
		for _, h := range f.Highlights {
			c := byID[h.Claim]
			must(h.Verdict == c.Verdict && (c.Central == anyCentral || slices.Contains(verdicts[:2], c.Verdict)), "a row is a central or settled claim, with its verdict")
			must(h.Says == c.Says+".", "a claim is quoted whole")
			must(len(c.Cautions) == 0 || h.Doubts != "", "a caution is never dropped")
			must(c.Printed == nil || (c.Printed.Support == results.Opposed) == strings.Contains(h.Doubts, "contradict"), "printed numbers that oppose a claim are mentioned")
			ours := slices.DeleteFunc(slices.Clone(h.Effects), func(e results.Estimate) bool { return e.Kind != "" })
			if c.Verdict == results.Untested {
				must(len(ours) == 0, "an untested claim has no estimate of ours")
			} else {
				must(len(ours) == 1 && *ours[0].Test.Estimate == *c.Trials[0].Test.Estimate, "ours is the deciding estimate")
				must(strings.Contains(h.Basis, fmt.Sprintf("%d people", c.Trials[0].Test.N[0]+3)), "it says on how many")
			}
			must(len(r.Papers) == 0 || !slices.ContainsFunc(h.Effects, func(e results.Estimate) bool { return e.Kind == "simulated" }), "no simulation stands beside a paper's claim")
		}
	})
}
