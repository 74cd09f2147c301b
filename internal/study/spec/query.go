package spec

import (
	"cmp"
	"slices"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/words"
)

// Query asks for one measure of some subjects. Without a method, the measure
// is a column of the subjects table.
type Query struct {
	Selection
	Measure string
	Since   string // for a change: the condition whose value is taken from Condition's
}

// Ask resolves a measure as a study writes it, within a selection.
// The bare name of a measure that yields means the subjects table's column, if there is one.
func (s *Study) Ask(measure string, within Selection) Query {
	method, name := s.Resolve(measure)
	q := Query{Selection: within.With(Selection{Method: method}), Measure: name}
	q.Method = cmp.Or(q.Method, s.SoleMethod())
	_, isColumn := Find(measure, s.Source.Columns)
	if strings.EqualFold(name, HeartRate) && !isColumn && s.Methods.Has(q.Method) && !s.Method(q.Method).Bands.Has(name) {
		q.Measure = PulseRate
	}
	if described, isMeasure := q.Describe(s); !isMeasure || described.Yields && isColumn && method == "" {
		q.Method = ""
	}
	return q
}

// Describe gives the measure's label and unit, and whether a method yields it.
func (q Query) Describe(study *Study) (Measure, bool) {
	if study.Methods.Has(q.Method) {
		for _, m := range study.Measures(q.Method) {
			if m.Name == q.Measure {
				return m, true
			}
		}
	}
	return Measure{Name: q.Measure, Label: words.Capital(strings.ReplaceAll(q.Measure, "_", " "))}, false
}

// Label names the measure with its method, such as "iPRV: nLF".
func (q Query) Label(study *Study) string {
	measure, _ := q.Describe(study)
	if method, ok := study.Methods.Get(q.Method); ok {
		return method.Title + ": " + measure.Label
	}
	return measure.Label
}

// Unit is the measure's unit.
func (q Query) Unit(study *Study) string {
	measure, _ := q.Describe(study)
	return measure.Unit
}

// Queries are a claim's sides; or its measure, followed for a trend by what that goes with.
func (s *Study) Queries(claim Claim) []Query {
	queries := lists.Map(claim.Expect.Sides, func(side Selection) Query { return s.Ask(claim.Measure, claim.In.With(side)).Changed(claim.Change) })
	if len(queries) == 0 {
		queries = []Query{s.Ask(claim.Measure, claim.In).Changed(claim.Change)}
	}
	if claim.Expect.Form == Trend {
		with := s.Ask(claim.Expect.With, queries[0].Selection)
		if with.Method != "" { // a change goes with another measure's change, but with a variable's earlier value
			with.Since = queries[0].Since
		} else if queries[0].Since != "" {
			with.Condition = queries[0].Since
		}
		queries = append(queries, with)
	}
	return queries
}

// Claimed lists the methods' measures that the study's claims rest on.
func (s *Study) Claimed() []Query {
	var claimed []Query
	for _, claim := range s.Claims {
		for _, query := range s.Queries(claim) {
			claimed = append(claimed, query)
			for _, covariate := range claim.Covariate {
				claimed = append(claimed, s.Ask(covariate, query.Selection))
			}
		}
	}
	return slices.DeleteFunc(claimed, func(q Query) bool { return q.Method == "" })
}
