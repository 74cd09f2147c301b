package verify

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"reproduce/internal/pagefile"
	"reproduce/internal/results"
	"reproduce/report"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var stored = must(os.ReadFile("../../pipeline/testdata/format-1/results.json"))

func changed(change func(*results.Results)) []byte {
	r := must(results.Decode(stored))
	r.Processor = "amd64"
	change(r)
	return must(results.Encode(r))
}

func unchanged(*results.Results) {}

func render(t *testing.T, resultsJSON []byte) string {
	var page strings.Builder
	if err := report.Render(&page, resultsJSON); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func open(t *testing.T, text string) (*Sent, error) {
	path := filepath.Join(t.TempDir(), "sent")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return Open(path)
}

func compare(t *testing.T, text string) (same bool, said string) {
	found := must(must(open(t, text)).Compare(changed(unchanged), report.Render))
	return found.Same, strings.Join(append(found.Differences, found.Causes...), "\n")
}

func block(id string) *regexp.Regexp {
	return regexp.MustCompile(`<script type="application/octet-stream" id="` + id + `">[^<]*</script>\n`)
}

func reseal(page string) string {
	text := block(pagefile.Seal).ReplaceAll([]byte(page), pagefile.BlankSeal())
	pagefile.FillSeal(text)
	return string(text)
}

func replaceFirst(page, pattern, with string) string {
	at := regexp.MustCompile(pattern).FindStringSubmatchIndex(page)
	return page[:at[2]] + with + page[at[3]:]
}

func analysed(r *results.Results) results.Cohort {
	return r.Cohorts[slices.IndexFunc(r.Cohorts, func(c results.Cohort) bool { return c.Missing == nil })]
}

func firstCurve(r *results.Results) results.Samples {
	return analysed(r).Recordings[0].Segments[0].Outcomes[0].PeriodMS.Values
}

func TestAChangedPageIsNoticedEvenWhenSealedAgain(t *testing.T) {
	for origin, from := range map[string]func(*results.Results){
		"here":              unchanged,
		"another processor": func(r *results.Results) { r.Processor = "arm64" },
		"another version":   func(r *results.Results) { r.Program, r.Claims[0].Rule = "v0", "Worded otherwise." },
	} {
		page := render(t, changed(from))
		if same, said := compare(t, strings.ReplaceAll(page, "\n", "\r\n")); !same {
			t.Errorf("an honest page from %s:\n%s", origin, said)
		}
		// withBlock takes one block from the page of other results.
		withBlock := func(id string, change func(*results.Results)) string {
			other := render(t, changed(func(r *results.Results) { from(r); change(r) }))
			return block(id).ReplaceAllLiteralString(page, block(id).FindString(other))
		}
		edits := map[string]string{
			"page#findings":     replaceFirst(page, `(?s)<section id="findings".*?>(untested)<`, "confirmed"),
			"page#claims":       replaceFirst(page, `(?s)<p class="tally">.*?>[^<>]*(untested)`, "confirmed"),
			"page#claim":        replaceFirst(page, `(?s)<details class="claim".*?>\s*((?i)untested)`, "confirmed"),
			"page#table":        replaceFirst(page, `(?s)<figure class="exhibit table".*?<td.*?>(\d)[\d.]`, "77"),
			"].verdict: was":    withBlock(pagefile.Record, func(r *results.Results) { r.Claims[0].Verdict = results.Confirmed }),
			"iprv.lf: was 1234": withBlock(pagefile.Data, func(r *results.Results) { analysed(r).Subjects[0].Analyses[0].Values["lf"] = 1234 }),
			"page curves":       withBlock(pagefile.Curves, func(r *results.Results) { firstCurve(r)[20] += 300 }),
		}
		for want, edited := range edits {
			if same, said := compare(t, edited); same || !strings.Contains(said, "edited or damaged") {
				t.Errorf("%s, from %s:\n%s", want, origin, said)
			}
			if want == "page curves" && origin == "another version" {
				continue // only the seal covers it
			}
			if same, said := compare(t, reseal(edited)); same || !strings.Contains(said, want) || strings.Contains(said, "seal does not") {
				t.Errorf("%s, from %s and sealed again:\n%s", want, origin, said)
			}
		}
	}
}

func TestRoundingIsReportedAsSuchAndNoMorePasses(t *testing.T) {
	for _, c := range []struct {
		factor float64
		same   bool
		want   string
	}{{1 + 1e-7, true, "rounding: "}, {1 + 1e-3, false, "processor: was arm64, now amd64; these differences are larger"}} {
		sent := changed(func(r *results.Results) {
			r.Processor = "arm64"
			analysed(r).Subjects[0].Analyses[0].Values["lf"] *= c.factor
			*r.Claims[0].Trials[0].Test.Estimate *= c.factor
			firstCurve(r)[20] += 0.1
		})
		for _, text := range []string{string(sent), render(t, sent)} {
			if same, said := compare(t, text); same != c.same || !strings.Contains(said, c.want) || strings.Contains(said, "edited") {
				t.Errorf("%.9s, off by a factor of %v:\n%s", text, c.factor, said)
			}
		}
	}
}

func TestPagesThatCannotBeVerifiedSayWhatToDo(t *testing.T) {
	page := render(t, stored)
	for want, text := range map[string]string{
		"put the results.json": block(pagefile.Record).ReplaceAllString(page, ""),
		"not the whole report": page[:5000],
		"damaged":              string(block(pagefile.Record).ReplaceAll([]byte(page), pagefile.Block(pagefile.Record, bytes.Repeat([]byte("A"), 40)))),
	} {
		if _, err := open(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAClaimsVerdictIsNotFoundInItsRule(t *testing.T) {
	const fresh = `<details class="claim" id="a" data-conclusion><summary>untested</summary><p>Confirmed if it rises.</p></details>`
	const forged = `<details class="claim" id="a"><summary>confirmed</summary><p>If it rises.</p></details>`
	for page, same := range map[string]bool{fresh: true, forged: false} {
		c := comparison{was: new(results.Results), otherVersion: true}
		if c.shown([]byte(page), []byte(fresh)); (c.Differences == nil) != same {
			t.Errorf("%s: %q", page, c.Differences)
		}
	}
}
