package pipeline

import (
	"cmp"

	"reproduce/internal/results"
)

// Results are the numbers and verdicts of a results.json.
type Results struct {
	Study, Title string
	Claims       []Claim
	Values       []Value // as in measures.csv

	// Stored names the cohorts whose recordings were absent, each with the
	// version of reproduce that stored the observations used in their place.
	Stored map[string]string
}

// Claim is a statement and how it fared.
type Claim struct {
	ID, Says string
	Verdict  string // confirmed, contradicted, inconclusive or untested
	Reason   string
	Trials   []Trial // best evidence first
}

// Trial is a claim put to one cohort. A nil number could not be had.
type Trial struct {
	Cohort   string // or "pooled"
	Evidence string // original, stand-in or simulated
	Verdict  string // always untested on simulated data

	Estimate, Low, High, P *float64
	Unit                   string // of Estimate, Low and High; "ratio" where no effect is 1
	Subjects               []int  // on each side
}

// Value is one measure of one subject, by one method, in one condition.
type Value struct {
	Cohort, Evidence, Subject, Group, Condition, Method string
	Measure                                             Measure
}

// ReadResults opens a results.json of this or any earlier release.
func ReadResults(resultsJSON []byte) (*Results, error) {
	stored, err := results.Decode(resultsJSON)
	if err != nil {
		return nil, err
	}
	r := &Results{Study: stored.Study.Name, Title: stored.Study.Title, Stored: map[string]string{}}
	for _, c := range stored.Claims {
		claim := Claim{ID: c.ID, Says: c.Says, Verdict: c.Verdict, Reason: c.Reason}
		if c.Ratio {
			c.Unit = "ratio"
		}
		for _, t := range c.Trials {
			claim.Trials = append(claim.Trials, Trial{t.Cohort, t.Evidence, t.Verdict, t.Test.Estimate, t.Test.Low, t.Test.High, t.Test.P, c.Unit, t.Test.N})
		}
		r.Claims = append(r.Claims, claim)
	}
	measuresOf := map[string][]results.Measure{}
	for _, method := range stored.Methods {
		measuresOf[method.Name] = method.Measures
	}
	for _, c := range stored.Cohorts {
		if c.Stored.Used() {
			r.Stored[c.Name] = c.Stored.Program
		}
		for _, subject := range c.Subjects {
			for _, a := range subject.Analyses {
				for _, m := range measured(measuresOf[a.Method], a) {
					r.Values = append(r.Values, Value{c.Name, c.Evidence, subject.Name, subject.Group, a.Condition, a.Method, m})
				}
			}
		}
	}
	return r, nil
}

// measured gives each measure that has a value, or a reason for having none.
func measured(measures []results.Measure, a results.Analysis) []Measure {
	var found []Measure
	for _, m := range measures {
		value, ok := a.Values[m.Name]
		if absent := cmp.Or(a.Excluded, a.Absent[m.Name]); ok || absent != "" {
			found = append(found, Measure{m.Name, m.Label, m.Unit, value, absent})
		}
	}
	return found
}
