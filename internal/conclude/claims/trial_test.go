package claims

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/study/load"
	"reproduce/internal/study/spec"
)

const trialDesign = `
groups: [drug, sham, none]
conditions: [pre, mid, post]
methods: [hrv]
`

const twoCohorts = "cohorts: {north: {subjects: n.csv}, south: {subjects: s.csv}}" + trialDesign

func parse(t testing.TB, yaml string) *spec.Study {
	t.Helper()
	study, err := load.Parse("trial", []byte(yaml), "", "")
	if err != nil {
		t.Fatal(err)
	}
	return study
}

// person has an HF power in each condition, or NaN.
type person struct {
	group     string
	variables map[string]string
	hf        [3]float64
}

// evidenceOf is a cohort as if its people had been recorded and analysed.
func evidenceOf(study *spec.Study, name string, people []person) Evidence {
	planned := &plan.Cohort{Name: name}
	planned.Cohort, _ = study.Cohorts.Get(name)
	for _, group := range study.Groups {
		planned.GroupLabels = append(planned.GroupLabels, results.Label{Name: group.Name})
	}
	for _, condition := range study.Conditions {
		planned.ConditionLabels = append(planned.ConditionLabels, results.Label{Name: condition.Name})
	}
	var analysed []results.Recording
	for i, p := range people {
		for j, hf := range p.hf {
			if math.IsNaN(hf) {
				continue
			}
			condition, subject := study.Conditions[j:j+1], "s"+strconv.Itoa(i)
			planned.Recordings = append(planned.Recordings, plan.Row{Subject: subject, Group: p.group, Variables: p.variables, Conditions: condition})
			outcome := results.Outcome{Analysis: results.Analysis{Method: "hrv", Values: map[string]float64{"hf": hf}}}
			analysed = append(analysed, results.Recording{Segments: []results.Segment{{Condition: condition[0].Name, Outcomes: []results.Outcome{outcome}}}})
		}
	}
	return Evidence{Cohort: cohort.New(study, planned, analysed)}
}

func readCSV(t testing.TB, path string) [][]string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func number(text string) float64 {
	if v, err := strconv.ParseFloat(text, 64); err == nil {
		return v
	}
	return math.NaN()
}

// trialPeople are those of one cohort in testdata/trial.csv.
func trialPeople(t testing.TB, name string) []person {
	var people []person
	for _, row := range readCSV(t, "testdata/trial.csv") {
		if row[0] == name {
			variables := map[string]string{"age": row[3], "sex": row[4], "site": row[5]}
			people = append(people, person{row[1], variables, [3]float64{number(row[6]), number(row[7]), number(row[8])}})
		}
	}
	return people
}

// judgeTrial puts claims about hrv.hf, one a line, to the named cohorts of the trial.
func judgeTrial(t testing.TB, head, claims string, cohorts ...string) map[string]results.Claim {
	t.Helper()
	study := parse(t, head+claimList(claims))
	var evidence []Evidence
	for _, name := range cohorts {
		evidence = append(evidence, evidenceOf(study, name, trialPeople(t, name)))
	}
	return byID(Judge(study, evidence, nil))
}

func claimList(lines string) string {
	text := "claims:\n"
	for line := range strings.Lines(strings.TrimSpace(lines)) {
		if line = strings.TrimSpace(line); !strings.Contains(line, "measure:") {
			line += ", measure: hrv.hf"
		}
		text += "  - {says: x, id: " + line + "}\n"
	}
	return text
}

func byID(judged []results.Claim) map[string]results.Claim {
	claims := map[string]results.Claim{}
	for _, claim := range judged {
		claims[claim.ID] = claim
	}
	return claims
}
