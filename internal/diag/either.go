package diag

import "regexp"

// either matches the hint of code that does not know whether a command line or a study is in charge.
var either = regexp.MustCompile(`(pass --([a-z]+)), or (set [^;()]*? in the study's cohort)`)

// ForFlags keeps one half of each hint such as "pass --rate, or set rate: in the study's cohort": the first if there is such a flag.
func ForFlags(message string, has func(flag string) bool) string {
	return either.ReplaceAllStringFunc(message, func(hint string) string {
		parts := either.FindStringSubmatch(hint)
		if has(parts[2]) {
			return parts[1]
		}
		return parts[3]
	})
}
