// Package words writes lists, plurals, numbers and p-values for people, the
// same way in messages, results and reports.
package words

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"reproduce/internal/lists"
)

// Count writes "1 subject" or "2 subjects".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Join lists items as in a sentence: "a, b or c".
func Join(items []string, conjunction string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// List is Join with "and".
func List(items []string) string { return Join(items, "and") }

// Some lists the first few items and counts the rest.
func Some(items []string) string {
	const listed = 4
	if len(items) > listed+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:listed], ", "), len(items)-listed)
	}
	return List(items)
}

// Capital starts text with a capital letter.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// Joined joins the parts that are not empty with commas.
func Joined(parts ...string) string {
	return strings.Join(lists.Where(parts, func(part string) bool { return part != "" }), ", ")
}

// Quoted makes a word safe to paste into a shell.
func Quoted(word string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-/"
	if word != "" && strings.Trim(word, plain) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
