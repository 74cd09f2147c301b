package plan

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"reproduce/internal/words"
)

var (
	dateInName = regexp.MustCompile(`(?:19|20)\d\d[-_.]?\d\d[-_.]?\d\d(?:[-_ t]?\d\d[-_.:]?\d\d(?:[-_.:]?\d\d)?)?`)
	namePart   = regexp.MustCompile(`\pL+|\d+`)
	nameBreak  = regexp.MustCompile(`[^\pL\d]+`)
	// occasion matches the words that tell one person's recordings apart.
	occasion = regexp.MustCompile(`^(?:pre|post|before|after|baseline|base|followup|fu|rest|supine|sitting|seated|standing|tilt|stress|task|exercise|recovery|` +
		`morning|evening|night|am|pm|visit|session|ses|day|week|run|trial|rep|repeat|retest|take|part|copy|v|t)$`)
	letterAfterNumber = regexp.MustCompile(`(\d)\pL$`)
)

// checkRepeats warns if files that count as a subject each are named like the same people's repeats.
func (p *planner) checkRepeats() {
	var names, groups []string
	for _, r := range p.cohort.Recordings {
		if _, listed := r.Variable("subject"); !listed && !slices.Contains(names, Shown(r.Name)) {
			names, groups = append(names, Shown(r.Name)), append(groups, r.Group)
		}
	}
	if alike := repeats(names, groups); alike != nil {
		p.warnOnce(fmt.Sprintf("The table has no subject column, so each file counts as a person, but names such as %s look like one person's repeats. "+
			"That would overstate the evidence: add a column named subject that says who each file is of.", words.Some(alike)))
	}
}

// repeats returns the first few names that seem to be of one person, or nil.
func repeats(names, groups []string) []string {
	stems := make([]string, len(names))
	for i, name := range names {
		name = strings.TrimSuffix(strings.ToLower(name), ".gz")
		stems[i] = strings.TrimSuffix(name, path.Ext(name))
	}
	if alike, people, _ := sharing(names, func(i int) string { return withoutOccasion(stems[i]) }); alike != nil && people > 1 {
		return alike
	}
	// With no telling word, there must be more people than files a person, or it is as likely group_number.
	leading := leadingParts(stems)
	for _, id := range []func(int) string{
		func(i int) string { return leading[i] },
		func(i int) string { return groups[i] + "\x00" + letterAfterNumber.ReplaceAllString(stems[i], "$1") },
	} {
		alike, people, most := sharing(names, id)
		if alike != nil && (people > most || people == most && strings.ContainsAny(id(0), "0123456789")) && people != len(slices.Compact(slices.Sorted(slices.Values(groups)))) {
			return alike
		}
	}
	return nil
}

// sharing sorts names by an id. It returns those of the first id that has several, the number of ids, and the most that one has.
func sharing(names []string, id func(i int) string) (alike []string, ids, most int) {
	byID := map[string][]string{}
	for i, name := range names {
		byID[id(i)] = append(byID[id(i)], name)
	}
	for i := range names {
		own := byID[id(i)]
		if most = max(most, len(own)); alike == nil && len(own) > 1 {
			alike = own
		}
	}
	return alike, len(byID), most
}

// withoutOccasion drops dates, and words such as pre or visit2. A number stays if it is the name's only one, for it is then the person's.
func withoutOccasion(stem string) string {
	parts := namePart.FindAllString(dateInName.ReplaceAllString(stem, " "), -1)
	isNumber := func(part string) bool { return part[0] <= '9' }
	for i := len(parts) - 1; i >= 0; i-- {
		if !occasion.MatchString(parts[i]) || i == 0 && len(parts[i]) == 1 {
			continue
		}
		end := i + 1
		if end < len(parts) && isNumber(parts[end]) && (slices.ContainsFunc(parts[:i], isNumber) || slices.ContainsFunc(parts[end+1:], isNumber)) {
			end++
		}
		parts = slices.Delete(parts, i, end)
	}
	if len(parts) == 0 {
		return stem
	}
	return strings.Join(parts, " ")
}

// leadingParts is the first part of each name, past dates and what all names start with.
func leadingParts(stems []string) []string {
	parts := make([][]string, len(stems))
	for i, stem := range stems {
		parts[i] = strings.Fields(nameBreak.ReplaceAllString(dateInName.ReplaceAllString(stem, " "), " "))
	}
	leading := slices.Clone(stems)
	for at := 0; len(stems) > 0 && !slices.ContainsFunc(parts, func(own []string) bool { return len(own) <= at }); at++ {
		if slices.ContainsFunc(parts, func(own []string) bool { return own[at] != parts[0][at] }) {
			for i := range parts {
				leading[i] = parts[i][at]
			}
			break
		}
	}
	return leading
}
