package bibtex

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"reproduce/internal/results"
	"reproduce/internal/testkit/property"
)

func TestCitationsComeApart(t *testing.T) {
	for citation, want := range map[string]string{
		"Iyengar N, Peng C-K, Goldberger AL, et al. Is it fractal? Am J Physiol 271(4):R1078–R1084, 1996.": "@article{iyengar1996, author = {Iyengar, N. and Peng, C.-K. and Goldberger, A. L. and others}, " +
			"title = {{Is it fractal?}}, journal = {Am J Physiol}, volume = {271}, number = {4}, pages = {R1078--R1084}, year = {1996}, }",
		"Smith JS (2005). The LMD. Interface 2:443–454. doi:10.1098/rsif.2005.0058": "@article{smith2005, author = {Smith, J. S.}, title = {{The LMD}}, " +
			"journal = {Interface}, volume = {2}, pages = {443--454}, year = {2005}, doi = {10.1098/rsif.2005.0058}, }",
		"Task Force of A and B. Standards. A workshop, 1996.": "@misc{task1996, author = {{Task Force of A and B}}, title = {{Standards}}, howpublished = {A workshop}, year = {1996}, }",
		"Our lab's recordings, 50% of R&D":                    `@misc{our, title = {{Our lab's recordings, 50\% of R\&D}}, }`,
	} {
		if got := strings.Join(strings.Fields(Of(&results.Results{References: []string{citation}})), " "); got != want {
			t.Errorf("%s gives\n%s\nwant\n%s", citation, got, want)
		}
	}
}

func TestABodyIsNoPerson(t *testing.T) {
	for name, want := range map[string]string{
		"Task Force of the ESC": "{Task Force of the ESC}", "Working Group EHRA": "{Working Group EHRA}", "Centers for Disease Control US": "{Centers for Disease Control US}",
		"van der Berg JH": "van der Berg, J. H.", "Berg van der JH": "Berg van der, J. H.", "The AB": "The, A. B.",
	} {
		if got := author(name); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestAnyTextKeepsBracesBalancedAndKeysApart(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune(`{}\ab A.,%`))).Draw(t, "text")
		paper := results.Paper{Title: text, Citation: text, Authors: []string{text}, Venue: text, DOI: text, Note: text}
		entries := strings.Split(strings.TrimSpace(Of(&results.Results{Papers: []results.Paper{paper, paper}})), "\n\n")
		if len(entries) != 2 || entries[0] == entries[1] {
			t.Fatalf("got %q", entries)
		}
		depth, closed := 0, 0
		for _, c := range entries[0] {
			switch c {
			case '{':
				depth++
			case '}':
				if depth--; depth <= 0 {
					closed++
				}
			}
		}
		if depth != 0 || closed != 1 {
			t.Fatalf("unbalanced: %s", entries[0])
		}
	})
}
