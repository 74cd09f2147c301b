package plan

import (
	"cmp"
	"fmt"

	"reproduce/data/simulate"
	"reproduce/internal/study/spec"
)

// simulate plans a simulated cohort.
func (p *planner) simulate() {
	c := p.cohort
	sim := c.Simulate
	c.Basis = sim.Basis
	if written, _ := p.study.Cohorts.Get(c.Name); written.Conditions == nil && len(sim.Phases) > 0 {
		c.Conditions = p.phaseConditions()
	}
	groups := c.Groups
	if len(groups) == 0 {
		groups = spec.Named[spec.Group]{{}}
	}
	for _, group := range groups {
		own, _ := sim.Groups.Get(group.Name)
		people := sample{matched: sim.Draws == spec.MatchedDraws}
		for i := range cmp.Or(own.Subjects, sim.Subjects) {
			people.subjects = append(people.subjects, draws{p.study.Seed, c.Name, fmt.Sprintf("%s-%02d", cmp.Or(group.Name, "sim"), i+1)})
		}
		variables, ok := p.drawVariables(people, group, own)
		if !ok {
			return
		}
		for i, config := range people.configs(sim, own.Model.Over(sim.Model).Over(spec.FallbackModel())) {
			name := people.subjects[i].subject
			r := Row{Name: name, Subject: name, NoiseName: name, Group: group.Name, Variables: variables[i], Simulation: config}
			p.simulatedConditions(&r)
			c.Recordings = append(c.Recordings, r)
		}
	}
	p.checkMembership()
}

func (p *planner) phaseConditions() spec.Named[spec.Condition] {
	var conditions spec.Named[spec.Condition]
	startS := 0.0
	for _, phase := range p.cohort.Simulate.Phases {
		endS := startS + float64(phase.Value.Duration)
		conditions = conditions.With(phase.Name, spec.Condition{
			Title: p.study.ConditionTitle(phase.Name),
			From:  spec.Time{Set: true, Seconds: startS}, To: spec.Time{Set: true, Seconds: endS},
		})
		startS = endS
	}
	return conditions
}

// simulatedConditions keeps the conditions that go by time alone; the others
// need columns, notes or channels that a simulation does not have.
func (p *planner) simulatedConditions(r *Row) {
	if len(p.cohort.Conditions) == 0 {
		r.Conditions = spec.Named[spec.Condition]{{}}
	}
	for _, entry := range p.cohort.Conditions {
		c := entry.Value
		if len(c.Where.Columns()) > 0 || c.From.Column+c.To.Column+c.StartEvent+c.Channel != "" {
			p.problem(fmt.Sprintf("simulated cohort %s cannot find condition %s, which does not go by time alone", p.cohort.Name, entry.Name),
				"give the simulation phases named after the conditions", "cohorts", p.cohort.Name, "simulate")
			continue
		}
		c.Title = ""
		r.Conditions = r.Conditions.With(entry.Name, c)
	}
}

func (s sample) configs(sim *spec.Simulation, model spec.Model) []*simulate.Config {
	phases := sim.Phases
	if len(phases) == 0 {
		phases = spec.Named[spec.Phase]{{Value: spec.Phase{Duration: sim.Duration}}}
	}
	configs := make([]*simulate.Config, len(s.subjects))
	for i, d := range s.subjects {
		configs[i] = &simulate.Config{RateHz: sim.RateHz, Seed: d.key("signal").Seed(), ECG: true, BroadPeaks: sim.Spectrum == spec.BroadSpectrum}
	}
	for _, phase := range phases {
		for i, drawn := range s.phases(phase.Name, phase.Value.Duration, model, phase.Value.Model) {
			configs[i].Phases = append(configs[i].Phases, drawn)
		}
	}
	return configs
}
