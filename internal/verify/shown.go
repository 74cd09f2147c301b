package verify

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"reproduce/internal/results"
	"reproduce/internal/verify/difference"
)

const number = `[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?`

var (
	partStart = regexp.MustCompile(`<(?:header|nav|section|details|figure)\b[^<>]* id="([^"]*)"[^<>]*>`)
	// conclusion opens the parts that every version fills with the same numbers and verdicts.
	conclusion = regexp.MustCompile(`^<(header|section id="(findings|claims)"|details class="claim"|figure class="exhibit( table)?")`)
	tag        = regexp.MustCompile(`<[^>]*>`)
	token      = regexp.MustCompile(number + `|\pL+|\S`)
	fact       = regexp.MustCompile(number + `|[<>*†‡]|(?i)\b(?:not|` +
		strings.Join([]string{results.Confirmed, results.Contradicted, results.Inconclusive, results.Untested, "original", "stand-in", "simulated"}, "|") + `)\b`)
)

// parts cuts a page at each section, claim and exhibit.
func parts(page string) (byID map[string]string, order []string) {
	byID = map[string]string{}
	id, from := "", 0
	add := func(to int) {
		if _, seen := byID[id]; !seen {
			order = append(order, id)
		}
		byID[id] += page[from:to]
	}
	for _, match := range partStart.FindAllStringSubmatchIndex(page, -1) {
		add(match[0])
		id, from = "#"+page[match[2]:match[3]], match[0]
	}
	add(len(page))
	return byID, order
}

// shown compares two pages' HTML: all of it within a version, and the conclusions across versions.
func (c *comparison) shown(sent, fresh []byte) {
	was, order := parts(string(sent))
	now, freshOrder := parts(string(fresh))
	for _, id := range order {
		switch {
		case !c.otherVersion():
			c.text("page"+id, was[id], now[id], difference.Near)
		case conclusion.MatchString(was[id]):
			// Apart, or a claim's verdict could match the same word in its rule.
			wasHead, wasRest, _ := strings.Cut(was[id], `<div class="detail">`)
			nowHead, nowRest, _ := strings.Cut(now[id], `<div class="detail">`)
			c.facts("page"+id, wasHead, nowHead)
			c.facts("page"+id, wasRest, nowRest)
		}
	}
	for _, id := range freshOrder {
		if was[id] == "" && (!c.otherVersion() || strings.HasPrefix(now[id], `<details class="claim"`)) {
			c.Differences = append(c.Differences, "page"+id+": was absent, now present")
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
	rest := factsIn(now)
	for _, shown := range factsIn(was) {
		i := slices.IndexFunc(rest, func(f string) bool {
			return strings.EqualFold(f, shown) || sameNumber(f, shown, difference.Near) || otherDigits(f, shown)
		})
		if i < 0 {
			c.Differences = append(c.Differences, fmt.Sprintf("%s: its numbers and verdicts are not those of a fresh page, at or before %q", path, shown))
			return
		}
		rest = rest[i+1:]
	}
}

func factsIn(part string) []string {
	for _, end := range []string{"</header>", "</figure>"} {
		part, _, _ = strings.Cut(part, end)
	}
	return fact.FindAllString(html.UnescapeString(tag.ReplaceAllString(part, " ")), -1)
}
