package cohort

import (
	"cmp"
	"slices"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/signal/grade"
)

func (c *Cohort) analyses(subject string) []results.Analysis {
	var means []*mean
	for w := range c.Windows(subject) {
		at := slices.IndexFunc(means, func(m *mean) bool { return m.Condition == w.Condition && m.Method == w.Method })
		if at < 0 {
			at, means = len(means), append(means, newMean(w.Condition, w.Method))
		}
		origin := ""
		if len(c.rows[subject]) > 1 {
			origin = w.Recording + ": "
		}
		means[at].add(w.Analysis, origin)
	}
	return lists.Map(means, func(m *mean) results.Analysis { return m.result() })
}

// mean gathers one subject's outcomes of one method in one condition.
type mean struct {
	results.Analysis
	counts   map[string]int
	excluded []string
}

func newMean(condition, method string) *mean {
	return &mean{
		Analysis: results.Analysis{Condition: condition, Method: method, Values: map[string]float64{}, Absent: map[string]string{}},
		counts:   map[string]int{},
	}
}

func (m *mean) add(a results.Analysis, origin string) {
	if a.Excluded != "" {
		m.excluded = append(m.excluded, origin+a.Excluded)
	}
	if slices.Index(grade.Words, a.Grade) > slices.Index(grade.Words, m.Grade) {
		m.Grade = a.Grade
	}
	for name, v := range a.Values {
		m.Values[name] += v
		m.counts[name]++
	}
	for name, why := range a.Absent {
		m.Absent[name] = cmp.Or(m.Absent[name], why)
	}
	for _, warning := range a.Warnings {
		if !slices.Contains(m.Warnings, origin+warning) {
			m.Warnings = append(m.Warnings, origin+warning)
			if slices.Contains(a.Spectral, warning) {
				m.Spectral = append(m.Spectral, origin+warning)
			}
		}
	}
}

func (m *mean) result() results.Analysis {
	for name, n := range m.counts {
		m.Values[name] = results.Round(m.Values[name]/float64(n), results.Digits)
		delete(m.Absent, name)
	}
	switch {
	case len(m.excluded) == 0:
	case len(m.Values) == 0:
		m.Excluded = m.excluded[0]
	default:
		m.Warnings = append(m.Warnings, "a stretch was left out ("+m.excluded[0]+")")
	}
	return m.Analysis
}
