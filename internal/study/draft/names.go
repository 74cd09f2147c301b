package draft

import (
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

var (
	visitWord = regexp.MustCompile(`(?i)^(before|after|pre|post|base|baseline|rest|tilt|supine|standing|recovery|follow_?up|(ses|session|visit|day|week|v|t)[-_]?\d+)$`)
	groupWord = regexp.MustCompile(`(?i)^(controls?|ctrl|patients?|healthy|cases?|young|old|male|female)$`)
	// dateInName is a date, year first or last, with any time of day after it.
	dateInName = regexp.MustCompile(`(?P<before>^|\D)(?:(?:19|20)\d\d[-_.]?[01]\d[-_.]?[0-3]\d|[0-3]?\d[-_.][0-3]?\d[-_.](?:19|20)\d\d)` +
		`(?:[-_ T][0-2]\d[-_.:h]?[0-5]\d(?:[-_.:]?[0-5]\d)?)?(?P<after>$|\D)`)
	visitForm = regexp.MustCompile(`\pL|^\d$`)
)

// identify suggests each file's subject, and its visit if the names show one
// clearly. Taking two people for one is worse than the reverse, so in doubt
// each file is a subject and visits is nil.
func identify(paths []string) (subjects, visits []string) {
	if !slices.ContainsFunc(paths, dateInName.MatchString) {
		return identifyByWords(paths)
	}
	undated, stems := make([]string, len(paths)), make([]string, len(paths))
	for i, p := range paths {
		undated[i], stems[i] = dateInName.ReplaceAllString(stem(p), "${before}_${after}")+".ext", stem(p)
	}
	switch left := varyingWords(undated); {
	case !all(left, func(w []string) bool { return len(w) > 0 }):
	case len(distinct(undated)) == len(paths):
		return identifyByWords(undated)
	case all(left, func(w []string) bool { return len(w) == 1 && hasDigit(w[0]) }): // one id on several dates
		return slices.Concat(left...), nil
	}
	return stems, nil
}

func identifyByWords(paths []string) (subjects, visits []string) {
	words := varyingWords(paths)
	first, rest, last, front := make([]string, len(paths)), make([]string, len(paths)), make([]string, len(paths)), make([]string, len(paths))
	for i, w := range words {
		if n := len(w); n > 0 {
			first[i], rest[i], last[i], front[i] = w[0], strings.Join(w[1:], "_"), w[n-1], strings.Join(w[:n-1], "_")
		}
	}
	switch {
	case crossed(last, front) && all(front, visitWord.MatchString):
		return last, front
	case crossed(first, rest) && !slices.ContainsFunc(slices.Concat(first, rest), groupWord.MatchString) &&
		(all(rest, visitWord.MatchString) || all(first, hasDigit) && len(distinct(first)) >= len(distinct(rest))):
		return first, rest
	}
	bases, stems := make([]string, len(paths)), make([]string, len(paths))
	for i, p := range paths {
		bases[i], stems[i] = path.Base(stem(p)), stem(p)
	}
	for _, names := range [][]string{first, bases} {
		if len(distinct(names)) == len(paths) {
			return names, nil
		}
	}
	return stems, nil
}

// varyingWords splits each path into words, without those that all paths share
// or that only repeat an earlier word, as in s01/s01_rest.
func varyingWords(paths []string) [][]string {
	separators := "/_ .-"
	if all(paths, func(p string) bool { return strings.HasPrefix(path.Base(p), "sub-") }) {
		separators = "/_" // BIDS joins key and value with a hyphen
	}
	words := make([][]string, len(paths))
	for i, p := range paths {
		words[i] = strings.FieldsFunc(stem(p), func(r rune) bool { return strings.ContainsRune(separators, r) })
	}
	for all(words, func(w []string) bool { return len(w) > 0 && w[len(w)-1] == words[0][len(words[0])-1] }) {
		for i, w := range words {
			words[i] = w[:len(w)-1]
		}
	}
	for at := 0; all(words, func(w []string) bool { return at < len(w) }); {
		if !all(words, func(w []string) bool { return w[at] == words[0][at] }) &&
			!all(words, func(w []string) bool { return slices.Contains(w[:at], w[at]) }) {
			at++
			continue
		}
		for i, w := range words {
			words[i] = slices.Delete(w, at, at+1)
		}
	}
	return words
}

// crossed reports whether a few visits each recur across subjects, most of whom have several.
func crossed(subjects, visits []string) bool {
	const mostVisits = 8
	ofSubject, ofVisit := map[string]int{}, map[string]int{}
	for i := range subjects {
		ofSubject[subjects[i]]++
		ofVisit[strings.ToLower(visits[i])]++
	}
	return len(ofSubject) >= 2 && len(ofVisit) >= 2 && len(ofVisit) <= mostVisits && 2*len(subjects) >= 3*len(ofSubject) &&
		all(visits, func(visit string) bool { return visitForm.MatchString(visit) && ofVisit[strings.ToLower(visit)] >= 2 })
}

func hasDigit(word string) bool { return strings.ContainsFunc(word, unicode.IsDigit) }

func all[T any](items []T, holds func(T) bool) bool {
	return len(items) > 0 && !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

// distinct lists the values that are not empty, once each whatever their case, in order.
func distinct(values []string) []string {
	var kept []string
	seen := map[string]bool{"": true}
	for _, value := range values {
		if key := strings.ToLower(value); !seen[key] {
			seen[key] = true
			kept = append(kept, value)
		}
	}
	return kept
}
