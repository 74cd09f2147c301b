package stretch

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"reproduce/data"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// touchS is the longest break between two annotations' stretches that is taken for rounding.
const touchS = 0.1

func (f finder) byEvents(c spec.Condition, within []Stretch) ([]Stretch, *Lack) {
	if c.StartEvent == "" {
		return within, nil
	}
	events, err := f.recording.Events()
	if err != nil {
		return nil, lack("start_event", "%v", err)
	}
	starts, startErr := matcher(c.StartEvent)
	ends, endErr := matcher(c.EndEvent)
	switch err := errors.Join(startErr, endErr); {
	case err != nil:
		return nil, lack("start_event", "%v", err)
	case !slices.ContainsFunc(events, starts):
		return nil, unmatched("start_event", c.StartEvent, events)
	case !slices.ContainsFunc(events, ends):
		return nil, unmatched("end_event", c.EndEvent, events)
	}
	var found []Stretch
	for i, event := range events {
		if !starts(event) {
			continue
		}
		if n := len(found); n > 0 && event.TimeS < found[n-1].ToS {
			switch open := &found[n-1]; {
			case c.StartAt == "last":
				open.FromS, open.rampS = event.TimeS, open.rampS+event.TimeS-open.FromS
			case c.Merge && c.EndEvent == "":
				open.ToS = max(open.ToS, event.TimeS+event.DurationS)
			}
			continue
		}
		s := Stretch{FromS: event.TimeS, ToS: f.recording.DurationS()}
		if c.EndEvent == "" && event.DurationS > 0 {
			s.ToS = event.TimeS + event.DurationS
		} else if end := slices.IndexFunc(events[i+1:], func(e data.Annotation) bool { return e.TimeS > event.TimeS && ends(e) }); end >= 0 {
			s.ToS = events[i+1+end].TimeS
		}
		if n := len(found); c.Merge && n > 0 && s.FromS-found[n-1].ToS < touchS {
			found[n-1].ToS = s.ToS
		} else {
			found = append(found, s)
		}
	}
	return intersect(within, found), nil
}

// matcher matches a note by a regular expression, or by being that very text.
func matcher(pattern string) (func(data.Annotation) bool, error) {
	expression, err := regexp.Compile("(?i)" + pattern)
	return func(a data.Annotation) bool {
		return strings.EqualFold(strings.TrimSpace(a.Text), pattern) || expression.MatchString(a.Text)
	}, err
}

func unmatched(key, pattern string, events []data.Annotation) *Lack {
	const mostListed = 100
	var texts []string
	for _, event := range events {
		if quoted := fmt.Sprintf("%q", event.Text); len(texts) < mostListed && !slices.Contains(texts, quoted) {
			texts = append(texts, quoted)
		}
	}
	if len(texts) == 0 {
		return lack(key, "the recording has no notes; for WFDB, name their file's extension under events")
	}
	return lack(key, "no note matches %q; the notes are %s", pattern, words.Some(texts))
}
