package spec

import (
	"slices"
	"strings"

	"reproduce/internal/diag"
	"reproduce/internal/lists"
)

// Find returns the known name that word spells, whatever its case and outer spaces.
func Find(word string, known []string) (string, bool) {
	word = strings.TrimSpace(word)
	for _, name := range known {
		if strings.EqualFold(word, name) {
			return name, true
		}
	}
	return word, false
}

// GroupNames lists the study's groups, and then those that only a cohort has.
func (s *Study) GroupNames() []string {
	names := s.Groups.Names()
	for _, cohort := range s.Cohorts {
		names = appendNew(names, cohort.Value.Groups.Names())
	}
	return names
}

// ConditionNames lists the study's conditions, and then cohorts' own and simulated phases.
func (s *Study) ConditionNames() []string {
	names := s.Conditions.Names()
	for _, cohort := range s.Cohorts {
		names = appendNew(names, cohort.Value.Conditions.Names())
		if simulation := cohort.Value.Simulate; simulation != nil {
			names = appendNew(names, simulation.Phases.Names())
		}
	}
	return names
}

func appendNew(names, more []string) []string {
	for _, name := range more {
		if _, ok := Find(name, names); !ok {
			names = append(names, name)
		}
	}
	return names
}

// Select resolves names joined by slashes, such as fever/iprv. Empty text
// narrows nothing. The error is a diag.Problem without a place.
func (s *Study) Select(text string) (Selection, error) {
	var selection Selection
	if strings.TrimSpace(text) == "" {
		return selection, nil
	}
	axes := []struct {
		plural string
		names  []string
		chosen *string
	}{
		{"groups", s.GroupNames(), &selection.Group},
		{"conditions", s.ConditionNames(), &selection.Condition},
		{"methods", s.Methods.Names(), &selection.Method},
	}
words:
	for word := range strings.SplitSeq(text, "/") {
		for _, axis := range axes {
			name, ok := Find(word, axis.names)
			if !ok {
				continue
			}
			if *axis.chosen != "" {
				return Selection{}, problem("slashes join at most one group, one condition and one method", "%q names two %s", text, axis.plural)
			}
			*axis.chosen = name
			continue words
		}
		word = strings.TrimSpace(word)
		known := slices.Concat(axes[0].names, axes[1].names, axes[2].names)
		hint := diag.Suggest(word, known)
		if _, near := diag.Nearest(word, known); !near && len(known) == len(s.Methods) {
			hint = "declare it, as in groups: [" + word + ", …], or under conditions"
		}
		return Selection{}, problem(hint, "%q is not a group, condition or method", word)
	}
	return selection, nil
}

// String joins the selection's names by slashes, as Select reads them.
func (s Selection) String() string {
	names := []string{s.Group, s.Condition, s.Method}
	return strings.Join(slices.DeleteFunc(names, func(name string) bool { return name == "" }), "/")
}

// The measure of the mean rate, and another name for it that gives way to a column or band.
const (
	PulseRate = "pulse_rate"
	HeartRate = "heart_rate"
)

// Resolve splits a measure such as "iprv.nlf", and spells known names as the
// study does. Without a method of the study before the dot, method is empty.
// It does not check that the measure exists.
func (s *Study) Resolve(measure string) (method, name string) {
	if before, after, dotted := strings.Cut(measure, "."); dotted {
		if method, ok := Find(before, s.Methods.Names()); ok {
			if name, ok = Find(after, s.MeasureNames(method)); !ok && strings.EqualFold(name, HeartRate) {
				name = PulseRate
			}
			return method, name
		}
	}
	for _, entry := range s.Methods {
		if name, ok := Find(measure, s.MeasureNames(entry.Name)); ok {
			return "", name
		}
	}
	return "", strings.TrimSpace(measure)
}

// MeasureNames lists the names of Measures(method).
func (s *Study) MeasureNames(method string) []string {
	return lists.Map(s.Measures(method), func(measure Measure) string { return measure.Name })
}
