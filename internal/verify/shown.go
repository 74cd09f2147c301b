package verify

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"reproduce/internal/results"
	"reproduce/internal/verify/difference"
)

const number = `[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?`

var (
	token = regexp.MustCompile(number + `|\pL+|\S`)
	fact  = regexp.MustCompile(number + `|[<>*†‡]|(?i)\b(?:not|` +
		strings.Join([]string{results.Confirmed, results.Contradicted, results.Inconclusive, results.Untested, "original", "stand-in", "simulated"}, "|") + `)\b`)
)

// part is a section, claim or exhibit of a page, without the parts inside it.
type part struct {
	markup, text []byte
	head         []byte // a claim's summary, kept apart so that its verdict cannot match the same word in its rule
	conclusion   bool   // the template marks it as one that every version fills with the same numbers and verdicts
}

// parts takes a page apart, by the ids of its elements.
func parts(page []byte) map[string]*part {
	byID := map[string]*part{"": {}}
	var walk func(n *html.Node, p *part)
	walk = func(n *html.Node, p *part) {
		for _, a := range n.Attr {
			if a.Key == "id" && slices.Contains([]string{"header", "nav", "section", "details", "figure"}, n.Data) {
				p = cmp.Or(byID["#"+a.Val], new(part))
				byID["#"+a.Val], p.conclusion = p, slices.Contains(n.Attr, html.Attribute{Key: "data-conclusion"})
			}
		}
		if n.Type == html.TextNode {
			p.markup, p.text = append(p.markup, html.EscapeString(n.Data)...), fmt.Appendln(p.text, n.Data)
			return
		}
		p.markup = append(p.markup, html.Token{Type: html.StartTagToken, Data: n.Data, Attr: n.Attr}.String()...)
		for child := range n.ChildNodes() {
			walk(child, p)
		}
		p.markup = append(p.markup, "</"+n.Data+">"...)
		if n.Data == "summary" && slices.Contains(n.Parent.Attr, html.Attribute{Key: "class", Val: "claim"}) {
			p.head, p.text = append(p.head, p.text...), nil
		}
	}
	if root, err := html.Parse(bytes.NewReader(page)); err == nil { // else it lacks every part
		walk(root, byID[""])
	}
	return byID
}

// shown compares two pages: all of them where their layout is the same, and else the conclusions.
func (c *comparison) shown(sent, fresh []byte) {
	was, now := parts(sent), parts(fresh)
	either := maps.Clone(was)
	maps.Copy(either, now)
	for _, id := range slices.Sorted(maps.Keys(either)) {
		switch a, b := was[id], now[id]; {
		case c.otherLayout() && (!either[id].conclusion || c.was.Findings == nil && (id == "#findings" && a == nil || id == "#top")): // the first release opened otherwise
		case a == nil || b == nil:
			c.Differences = append(c.Differences, "page"+id+": it is on just one of this page and a fresh one")
		case c.otherLayout():
			c.facts("page"+id, string(a.head), string(b.head))
			c.facts("page"+id, string(a.text), string(b.text))
		default:
			c.text("page"+id, string(a.markup), string(b.markup), difference.Near)
		}
	}
}

// text reports the first place where two texts differ by more than a number's rounding.
func (c *comparison) text(path, was, now string, near func(a, b float64) bool) {
	if was == now {
		return
	}
	a, b := token.FindAllStringIndex(was, -1), token.FindAllStringIndex(now, -1)
	a, b = append(a, []int{len(was), len(was)}), append(b, []int{len(now), len(now)})
	for i := range min(len(a), len(b)) {
		x, y := was[a[i][0]:a[i][1]], now[b[i][0]:b[i][1]]
		if x == y {
			continue
		}
		if !sameNumber(x, y, near) {
			c.Differences = append(c.Differences, fmt.Sprintf("%s: was %q, now %q", path, around(was, a[i]), around(now, b[i])))
			return
		}
		c.rounded++
	}
}

func around(text string, at []int) string {
	const context = 30
	return strings.ToValidUTF8(text[max(0, at[0]-context):min(len(text), at[1]+context)], "")
}

func sameNumber(x, y string, near func(a, b float64) bool) bool {
	a, errA := strconv.ParseFloat(strings.Replace(x, "−", "-", 1), 64)
	b, errB := strconv.ParseFloat(strings.Replace(y, "−", "-", 1), 64)
	return errA == nil && errB == nil && near(a, b)
}

// facts requires each number and verdict that was shown to be shown now, in the same order. A later version may show more.
func (c *comparison) facts(path, was, now string) {
	rest := fact.FindAllString(now, -1)
	for _, shown := range fact.FindAllString(was, -1) {
		i := slices.IndexFunc(rest, func(f string) bool {
			return strings.EqualFold(f, shown) || sameNumber(f, shown, difference.Near) || rounds(f, shown) || rounds(shown, f)
		})
		if i < 0 {
			c.Differences = append(c.Differences, fmt.Sprintf("%s: its numbers and verdicts are not those of a fresh page, at or before %q", path, shown))
			return
		}
		rest = rest[i+1:]
	}
}
