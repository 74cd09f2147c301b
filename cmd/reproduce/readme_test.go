package main

import (
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"reproduce/internal/testkit"
	"reproduce/internal/testkit/pulsetest"
)

var updateREADME = flag.Bool("update", false, "rewrite the README's findings")

// The README gives each report's lead and count, so none of those leads may be out of date.
func TestREADME(t *testing.T) {
	var text string
	for _, study := range [][2]string{{"tilt-legraise", "Tilt and leg raising"}, {"fever", "Fever"}, {"lmd-age", "Age"}, {"agreement", "Against the ECG, in intensive care"}} {
		r := fromStored(t, study[0])
		if r.Findings.Notice != "" {
			t.Errorf("%s: %s", study[0], r.Findings.Notice)
		}
		if text += fmt.Sprintf("- **%s.** %s", study[1], r.Findings.Lead); len(r.Papers) > 0 {
			count := map[string]int{}
			for _, claim := range r.Claims {
				count[claim.Verdict]++
			}
			text += fmt.Sprintf(" (Claims: %d confirmed, %d contradicted, %d inconclusive, %d untested.)", count["confirmed"], count["contradicted"], count["inconclusive"], count["untested"])
		}
		text += "\n"
	}
	const opening, closing = "<!-- go test ./cmd/reproduce -run README -update -->\n", "<!-- end -->"
	readme := filepath.Join(testkit.Root(t), "README.md")
	before, rest, _ := strings.Cut(strings.ReplaceAll(contents(t, readme), "\r\n", "\n"), opening)
	shown, after, ok := strings.Cut(rest, closing)
	switch {
	case !ok:
		t.Fatal("the README has no findings")
	case *updateREADME:
		if err := os.WriteFile(readme, []byte(before+opening+text+closing+after), 0o644); err != nil {
			t.Fatal(err)
		}
	case !sameToTheLastDigit(t, shown, text):
		t.Errorf("the README's findings are out of date; run the command above them. They are now:\n%s", text)
	}
}

// sameToTheLastDigit lets a decimal tip by one in its last place, as it may on another processor.
func sameToTheLastDigit(t *testing.T, a, b string) bool {
	decimal := regexp.MustCompile(`\d+\.(\d+)`)
	if decimal.ReplaceAllString(a, "#") != decimal.ReplaceAllString(b, "#") {
		return false
	}
	others := decimal.FindAllString(b, -1)
	for i, number := range decimal.FindAllStringSubmatch(a, -1) {
		if math.Abs(pulsetest.Number(t, number[0])-pulsetest.Number(t, others[i])) > 1.5*math.Pow10(-len(number[1])) {
			return false
		}
	}
	return true
}
