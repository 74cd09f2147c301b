package plan

import (
	"fmt"
	"slices"
	"strconv"

	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

const variableTries = 1000

// variableDraw draws the variables of one group's simulated subjects.
type variableDraw struct {
	spreads spec.Named[spec.Spread]
	where   spec.Where
}

// drawVariables draws until every subject satisfies the group's where, as far as that can be told.
func (p *planner) drawVariables(people sample, group spec.Entry[spec.Group], own spec.SimulatedGroup) ([]map[string]string, bool) {
	v := variableDraw{p.cohort.Simulate.Variables, group.Value.Where}
	for _, entry := range own.Variables {
		v.spreads = v.spreads.With(entry.Name, entry.Value)
	}
	hint := "give the group variables whose mean satisfies it"
	tried := make([]int, len(people.subjects))
	for range variableTries {
		z, ok := v.admissible(people.subjects, tried)
		if !ok {
			break
		}
		if people.matched {
			standardiseColumns(z)
		}
		cells := make([]map[string]string, len(z))
		for i := range z {
			cells[i] = v.cells(z[i])
		}
		if !slices.ContainsFunc(cells, func(c map[string]string) bool { return !v.admits(c) }) {
			return cells, true
		}
		hint = "give a mean further inside it or a smaller SD, or write draws: random"
	}
	p.problem(fmt.Sprintf("the variables drawn for group %s never satisfy its where (%s)", group.Name, v.where.Text),
		hint, "cohorts", p.cohort.Name, "simulate", "groups", group.Name)
	return nil, false
}

// admissible gives each subject's next standard normal draws that the group admits. tried counts those used up.
func (v variableDraw) admissible(subjects []draws, tried []int) ([][]float64, bool) {
	z := make([][]float64, len(subjects))
	for i, subject := range subjects {
		z[i] = make([]float64, len(v.spreads))
		for last, found := tried[i]+variableTries, false; !found; tried[i]++ {
			if tried[i] == last {
				return nil, false
			}
			for j, entry := range v.spreads {
				z[i][j] = subject.normal("variable", entry.Name, strconv.Itoa(tried[i]))
			}
			found = v.admits(v.cells(z[i]))
		}
	}
	return z, true
}

func standardiseColumns(rows [][]float64) {
	column := make([]float64, len(rows))
	for j := range rows[0] {
		for i, row := range rows {
			column[i] = row[j]
		}
		for i, z := range standardised(column) {
			rows[i][j] = z
		}
	}
}

func (v variableDraw) cells(z []float64) map[string]string {
	cells := map[string]string{}
	for j, entry := range v.spreads {
		cells[entry.Name] = strconv.FormatFloat(results.Round(entry.Value.Mean+entry.Value.SD*z[j], 4), 'g', -1, 64)
	}
	return cells
}

func (v variableDraw) admits(cells map[string]string) bool {
	r := Row{Variables: cells}
	for _, column := range v.where.Columns() {
		if _, drawn := r.Variable(column); !drawn {
			return true
		}
	}
	match, err := v.where.Match(r.Variable)
	return match || err != nil
}
