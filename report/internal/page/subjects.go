package page

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/signal/grade"
	"reproduce/internal/words"
)

// The table of subjects shows this many; a subject's own view has them all.
const maxVariables, maxValueColumns = 3, 6

type subjectsView struct {
	Tab       tab
	HasGroups bool
	Variables []string
	Measure   results.Measure // the one shown until the reader picks another
	Columns   []string
	Rows      []subjectRow
}

type subjectRow struct {
	Name, Group string
	Variables   []string
	Values      []string
	Excluded    bool
	Flags       []string
}

// slot is a method in a condition.
type slot struct{ condition, method string }

func (b *builder) subjectTables() []subjectsView {
	cohorts := slices.DeleteFunc(slices.Clone(b.r.Cohorts), func(c results.Cohort) bool { return len(c.Subjects) == 0 })
	var views []subjectsView
	for i, c := range cohorts {
		v := subjectsView{Tab: b.tab("subjects", c.Name, i, len(cohorts)), Variables: variablesOf(c)}
		var slots []slot
		v.Measure, slots = b.leadMeasure(c)
		for _, s := range slots {
			v.Columns = append(v.Columns, b.slotTitle(c, s))
		}
		decimals := words.Shared(allValues(c, v.Measure.Name))
		recordings := bySubject(c)
		for _, s := range c.Subjects {
			row := subjectRow{Name: s.Name, Group: titleOf(c.Groups, s.Group), Excluded: !hasValues(s), Flags: b.flags(c, s, recordings[s.Name])}
			v.HasGroups = v.HasGroups || s.Group != ""
			for _, name := range v.Variables {
				row.Variables = append(row.Variables, s.Variables[name])
			}
			for _, at := range slots {
				text := ""
				if value, ok := analysisAt(s, at).Values[v.Measure.Name]; ok {
					text = words.Fixed(value, decimals)
				}
				row.Values = append(row.Values, text)
			}
			v.Rows = append(v.Rows, row)
		}
		views = append(views, v)
	}
	return views
}

func bySubject(c results.Cohort) map[string][]results.Recording {
	recordings := map[string][]results.Recording{}
	for _, r := range c.Recordings {
		recordings[r.Subject] = append(recordings[r.Subject], r)
	}
	return recordings
}

func analysisAt(s results.Subject, at slot) results.Analysis {
	return lists.First(s.Analyses, func(a results.Analysis) bool { return slot{a.Condition, a.Method} == at })
}

func (b *builder) slotTitle(c results.Cohort, at slot) string {
	method, _ := b.method(at.method)
	if len(c.Conditions) < 2 || at.condition == "" {
		return method.Title
	}
	return method.Title + ", " + titleOf(c.Conditions, at.condition)
}

// variablesOf picks the variables that tell subjects apart.
func variablesOf(c results.Cohort) []string {
	varies := map[string]bool{}
	for _, s := range c.Subjects {
		for name, value := range s.Variables {
			if value != c.Subjects[0].Variables[name] && !strings.EqualFold(value, s.Group) && value != s.Name {
				varies[name] = true
			}
		}
	}
	names := slices.Sorted(maps.Keys(varies))
	return names[:min(len(names), maxVariables)]
}

// leadMeasure is the pulse rate or else the first measure that the cohort has,
// and where it has it. If that makes too many columns, only the first method's are kept.
func (b *builder) leadMeasure(c results.Cohort) (results.Measure, []slot) {
	measures := b.data.Measures
	if i := slices.IndexFunc(measures, func(m results.Measure) bool { return m.Name == "pulse_rate" }); i > 0 {
		measures = slices.Concat(measures[i:i+1], measures)
	}
	for _, measure := range measures {
		var slots []slot
		for _, s := range c.Subjects {
			for _, a := range s.Analyses {
				if _, ok := a.Values[measure.Name]; ok && !slices.Contains(slots, slot{a.Condition, a.Method}) {
					slots = append(slots, slot{a.Condition, a.Method})
				}
			}
		}
		if len(slots) > maxValueColumns {
			first := slots[0].method
			slots = slices.DeleteFunc(slots, func(s slot) bool { return s.method != first })
		}
		if len(slots) > 0 {
			return measure, slots
		}
	}
	return results.Measure{}, nil
}

func allValues(c results.Cohort, measure string) []words.Value {
	var values []words.Value
	for _, s := range c.Subjects {
		for _, a := range s.Analyses {
			if v, ok := a.Values[measure]; ok {
				values = append(values, words.Value{Mean: v})
			}
		}
	}
	return values
}

// flags lists a subject's exclusions, then its warnings, each once, with the analyses that it concerns.
func (b *builder) flags(c results.Cohort, s results.Subject, recordings []results.Recording) []string {
	var exclusions, warnings []string
	where := map[string][]string{}
	add := func(list *[]string, place, text string) {
		if _, ok := where[text]; !ok && text != "" {
			*list = append(*list, text)
			where[text] = nil
		}
		if place != "" && !slices.Contains(where[text], place) {
			where[text] = append(where[text], place)
		}
	}
	addAnalysis := func(a results.Analysis) {
		place := b.slotTitle(c, slot{a.Condition, a.Method})
		add(&exclusions, place, a.Excluded)
		for _, warning := range a.Warnings {
			add(&warnings, place, warning)
		}
	}
	for _, r := range recordings {
		place := ""
		if len(recordings) > 1 {
			place = r.Name
		}
		add(&exclusions, place, r.Excluded)
		if g := r.Grade; g != nil && g.Word != grade.Words[0] && r.Excluded == "" && b.r.Study.File != "" {
			add(&warnings, place, "graded "+g.Word+": "+g.Reason)
		}
		for _, warning := range r.Warnings {
			add(&warnings, place, warning)
		}
	}
	for _, a := range s.Analyses {
		addAnalysis(a)
	}
	for _, r := range recordings {
		for _, segment := range r.Segments {
			for _, outcome := range segment.Outcomes {
				outcome.Condition = segment.Condition
				addAnalysis(outcome.Analysis)
			}
		}
	}
	var flags []string
	for i, text := range slices.Concat(exclusions, warnings) {
		flag := sentence(text)
		if i < len(exclusions) {
			flag = "Excluded: " + strings.TrimSuffix(text, ".") + "."
		}
		if places := where[text]; len(places) > 0 && len(s.Analyses) > 1 {
			flag += " (" + strings.Join(places, "; ") + ")"
		}
		flags = append(flags, flag)
	}
	return flags
}

// single is the one recording of a report that has no study file.
type single struct {
	Cohort int
	Name   string
	Facts  string
	Grade  *results.Grade
	Flags  []string
	// A table of its values, unless the results bring their own.
	Columns []string
	Rows    []singleRow
}

type singleRow struct {
	results.Measure
	Values []string
}

func (b *builder) single() *single {
	if b.r.Study.File != "" || len(b.r.Cohorts) == 0 || len(b.r.Cohorts[0].Subjects) != 1 {
		return nil
	}
	c := b.r.Cohorts[0]
	subject := c.Subjects[0]
	s := &single{Name: subject.Name, Flags: slices.Concat(c.Warnings, b.flags(c, subject, c.Recordings))}
	if len(c.Recordings) > 0 {
		s.Facts, s.Grade = recordingFacts(c.Recordings[0]), c.Recordings[0].Grade
	}
	if len(b.r.Tables) > 0 {
		return s
	}
	for _, a := range subject.Analyses {
		s.Columns = append(s.Columns, b.slotTitle(c, slot{a.Condition, a.Method}))
	}
	for _, measure := range b.data.Measures {
		row, known := singleRow{Measure: measure}, false
		for _, a := range subject.Analyses {
			text := a.Absent[measure.Name]
			if value, ok := a.Values[measure.Name]; ok {
				text = words.Number(value)
			}
			known = known || text != ""
			row.Values = append(row.Values, cmp.Or(text, "–"))
		}
		if known {
			s.Rows = append(s.Rows, row)
		}
	}
	return s
}

func recordingFacts(r results.Recording) string {
	var facts []string
	if r.DurationS > 0 {
		facts = append(facts, words.Duration(r.DurationS))
	}
	if r.RateHz > 0 {
		facts = append(facts, words.Number(r.RateHz)+" Hz")
	}
	return strings.Join(facts, " at ")
}
