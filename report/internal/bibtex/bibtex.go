// Package bibtex writes a report's references for a reference manager.
package bibtex

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/results"
)

// entry is a reference in parts, of which any but the title may be empty.
type entry struct {
	authors                       []string
	title, venue, year, doi, note string
}

// Of lists the papers, the methods' sources and the data's, each once.
func Of(r *results.Results) string {
	var entries []entry
	for _, paper := range r.Papers {
		e := entry{authors: paper.Authors, title: paper.Title, venue: paper.Venue}
		if paper.Title == "" { // early results hold only the citation
			e = parse(paper.Citation)
		} else if paper.Year > 0 {
			e.year = fmt.Sprint(paper.Year)
		}
		e.doi, e.note = paper.DOI, paper.Note
		entries = append(entries, e)
	}
	citations := slices.Clone(r.References)
	for _, c := range r.Cohorts {
		if c.Missing == nil && c.Citation != "" && !slices.Contains(citations, c.Citation) {
			citations = append(citations, c.Citation)
		}
	}
	for _, citation := range citations {
		entries = append(entries, parse(citation))
	}
	var out strings.Builder
	keys := map[string]bool{}
	for _, e := range entries {
		key := e.key()
		for n := 2; keys[key]; n++ {
			key = fmt.Sprint(e.key(), "-", n)
		}
		keys[key] = true
		e.write(&out, key)
	}
	return out.String()
}

var (
	trailingDOI = regexp.MustCompile(`(?i)[ ,]*(?:doi: ?|https://doi\.org/)(10\.\S+?)\.?$`)
	yearFirst   = regexp.MustCompile(`^(?P<authors>[^.]+) \((?P<year>\d{4})\)\. (?P<title>.+[.?!]) (?P<venue>[^.]+)\.?$`)
	yearLast    = regexp.MustCompile(`^(?P<authors>[^.]+)\. (?P<title>.+[.?!]) (?:(?P<venue>[^.]+), )?(?P<year>\d{4})\.?$`)
	initialled  = regexp.MustCompile(`^(.+) (\p{Lu}(?:-?\p{Lu}){0,4})$`)
	journal     = regexp.MustCompile(`^(.+?),? (\d+)(?:\(([^)]+)\))?[:,] ?(\w+(?:[–-]\w+)?)$`)
)

// parse reads "Authors. Title. Venue, year." and "Authors (year). Title. Venue."
// Any other citation is kept whole as a title, so that nothing is lost or guessed.
func parse(citation string) entry {
	e := entry{title: strings.Join(strings.Fields(citation), " ")}
	if match := trailingDOI.FindStringSubmatch(e.title); match != nil {
		e.title, e.doi = strings.TrimSuffix(e.title, match[0]), match[1]
	}
	for _, form := range []*regexp.Regexp{yearFirst, yearLast} {
		if match := form.FindStringSubmatch(e.title); match != nil {
			part := func(name string) string { return match[form.SubexpIndex(name)] }
			authors := strings.Split(part("authors"), ", ")
			if len(authors) == 1 || initialled.MatchString(authors[0]) {
				e.authors, e.title, e.venue, e.year = authors, part("title"), part("venue"), part("year")
				break
			}
		}
	}
	return e
}

var keyWord = regexp.MustCompile(`[a-z]{2,}`)

func (e entry) key() string {
	return cmp.Or(keyWord.FindString(strings.ToLower(strings.Join(e.authors, " ")+" "+e.title)), "reference") + e.year
}

func (e entry) write(out *strings.Builder, key string) {
	authors := lists.Map(e.authors, author)
	// The inner braces keep the title's capitals.
	kind, fields := "misc", [][2]string{{"author", strings.Join(authors, " and ")}, {"title", "{" + escape(strings.TrimSuffix(e.title, ".")) + "}"}}
	if match := journal.FindStringSubmatch(e.venue); match != nil {
		kind = "article"
		for i, name := range []string{"journal", "volume", "number", "pages"} {
			fields = append(fields, [2]string{name, strings.ReplaceAll(escape(match[i+1]), "–", "--")})
		}
	} else {
		fields = append(fields, [2]string{"howpublished", escape(e.venue)})
	}
	fields = append(fields, [2]string{"year", e.year}, [2]string{"doi", unbraced.Replace(e.doi)}, [2]string{"note", escape(e.note)})
	fmt.Fprintf(out, "@%s{%s,\n", kind, key)
	for _, field := range fields {
		if field[1] != "" {
			fmt.Fprintf(out, "  %s = {%s},\n", field[0], field[1])
		}
	}
	out.WriteString("}\n\n")
}

var (
	initial = regexp.MustCompile(`\p{Lu}`)
	// bodyWord is in no surname, so the capitals after it are an acronym.
	bodyWord = regexp.MustCompile(`\s(of|the|for|on|and|&)(\s|$)|(?i:\b(task force|group|committee|society|association|consortium|council|institute|university|organi[sz]ation|foundation|investigators|collaboration|network|team)\b)`)
)

// author turns "Peng C-K" into "Peng, C.-K.". A name in any other form, or a body's, stays in one piece.
func author(name string) string {
	if match := initialled.FindStringSubmatch(name); match != nil && !bodyWord.MatchString(match[1]) {
		initials := strings.ReplaceAll(initial.ReplaceAllString(match[2], "$0. "), " -", "-")
		return escape(strings.TrimSuffix(match[1], ",")) + ", " + strings.TrimSpace(initials)
	}
	if name == "et al" {
		return "others"
	}
	return "{" + escape(name) + "}"
}

var (
	unbraced = strings.NewReplacer("{", "", "}", "", `\`, "")
	// BibTeX counts even escaped braces, so a lone one must be spelled out.
	escape = strings.NewReplacer(`\`, `\textbackslash{}`, "{", `\textbraceleft{}`, "}", `\textbraceright{}`, "~", `\textasciitilde{}`,
		"^", `\textasciicircum{}`, "#", `\#`, "$", `\$`, "%", `\%`, "&", `\&`, "_", `\_`).Replace
)
