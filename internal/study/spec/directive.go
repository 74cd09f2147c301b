package spec

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// Verbs are the words that make {{…}} in a study's Markdown a directive.
var Verbs = []string{
	"table", "figure", "mean", "median", "n", "effect", "p", "verdict",
	"twin", "adjusted", "beside", "rate-only", "truth", "sweep", "ratio", "heterogeneity", "replication",
	"reference", "reference-ratio", "power", "beyond", "range",
}

// IsNew reports whether the verb was plain text in studies of versions 1 and 2, as it stays there if it names nothing.
func (d Directive) IsNew() bool {
	return slices.Index(Verbs, d.Verb) >= slices.Index(Verbs, "reference")
}

// Directive places a table or figure, or quotes a live value.
type Directive struct {
	Text         string // what stands between the braces, with single spaces
	Verb         string // one of Verbs
	Args         []string
	Line, Column int // of the opening braces, from 1
}

var directiveForm = regexp.MustCompile(`\{\{([^{}]*)\}\}`)

// Directives finds each {{verb args}} outside code. Any other {{…}} is plain text.
func Directives(markdown string) []Directive {
	var found []Directive
	code := codeBytes(markdown)
	at, counted := Position{1, 1}, 0
	for _, match := range directiveForm.FindAllStringSubmatchIndex(markdown, -1) {
		words := strings.Fields(markdown[match[2]:match[3]])
		if len(words) == 0 || code[match[0]] || !slices.Contains(Verbs, strings.ToLower(words[0])) {
			continue
		}
		at, counted = at.after(markdown[counted:match[0]]), match[0]
		found = append(found, Directive{strings.Join(words, " "), strings.ToLower(words[0]), words[1:], at.Line, at.Column})
	}
	return found
}

func (p Position) after(passage string) Position {
	if last := strings.LastIndexByte(passage, '\n'); last >= 0 {
		p = Position{p.Line + strings.Count(passage, "\n"), 1}
		passage = passage[last+1:]
	}
	return Position{p.Line, p.Column + utf8.RuneCountInString(passage)}
}

// codeBytes marks the bytes that lie in code spans and code blocks.
func codeBytes(markdown string) []bool {
	code := make([]bool, len(markdown))
	mark := func(segment text.Segment) {
		for i := segment.Start; i < min(segment.Stop, len(code)); i++ {
			code[i] = true
		}
	}
	var visit func(node ast.Node)
	visit = func(node ast.Node) {
		if words, ok := node.(*ast.Text); ok && node.Parent().Kind() == ast.KindCodeSpan {
			mark(words.Segment)
		}
		if node.Kind() == ast.KindCodeBlock || node.Kind() == ast.KindFencedCodeBlock {
			for i := range node.Lines().Len() {
				mark(node.Lines().At(i))
			}
		}
		for child := node.FirstChild(); child != nil; child = child.NextSibling() {
			visit(child)
		}
	}
	visit(goldmark.DefaultParser().Parse(text.NewReader([]byte(markdown))))
	return code
}
