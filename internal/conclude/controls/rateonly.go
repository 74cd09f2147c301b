package controls

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"reproduce/internal/conclude/claims"
	"reproduce/internal/conclude/cohort"
	"reproduce/internal/conclude/cohort/compare"
	"reproduce/internal/conclude/tables"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

const rateOnlyQuestion = "Could a change of pulse rate alone produce an effect?"

const rateOnlyLimit = "The control shows what a method makes of another pulse rate. It cannot show that pulse rate caused a real effect."

// rateOnly sets the control's effect beside each claimed one.
func (r *reporter) rateOnly(control *cohort.Cohort) {
	view := results.TableView{Cohort: control.Name, Columns: []string{"From pulse rate alone", "Lower limit", "Upper limit", "Share (%)"}}
	var found explained
	for _, claim := range r.claims {
		effect, whole, basis := rateOnlyEffect(claim)
		if effect == nil {
			continue
		}
		row := results.Row{Label: claim.Effect, Unit: claim.Unit, Interval: true, Cells: []results.Cell{
			{Mean: effect.Estimate}, {Mean: effect.Low}, {Mean: effect.High}, {Absent: "no effect is published, or established on real data"},
		}}
		if share, ok := claims.Share(*effect, whole); ok {
			row.Label, row.Unit = fmt.Sprintf("%s: %s %s", claim.Effect, words.Quantity(*whole.Estimate, claim.Unit), basis), ""
			row.Cells[3] = results.Cell{Mean: compare.Number(math.Round(100 * share))}
			found.add(claim, *effect, whole, basis)
		}
		view.Rows = append(view.Rows, row)
	}
	if len(view.Rows) == 0 {
		r.rateOnlyMeasures(control)
		return
	}
	r.Tables = append(r.Tables, results.Table{Corner: "Effect", Views: []results.TableView{view}, Exhibit: results.Exhibit{
		ID: "control-rate-only", Title: "How much of each claimed effect pulse rate alone produces",
		Caption: "The limits are those of the paired interval, at the claim's level. A negative share runs opposite to the effect.",
	}})
	full, gist := found.sentences(r)
	r.gists[rateOnlyTitle] = gist
	r.find(rateOnlyTitle, rateOnlyQuestion, control.Basis, full, rateOnlyLimit)
}

// explained sorts effects by how much of each the control produces.
type explained struct {
	mostly, perhaps []results.Claim // half or more; or the control's interval leaves that open
	shares          []string        // of mostly
	little          int
}

func (e *explained) add(claim results.Claim, control results.Test, whole *results.Test, basis string) {
	share, _ := claims.Share(control, whole)
	low, high := share, share
	if control.Low != nil && control.High != nil {
		a, _ := claims.Share(results.Test{Estimate: control.Low}, whole)
		b, _ := claims.Share(results.Test{Estimate: control.High}, whole)
		low, high = min(a, b), max(a, b)
	}
	switch {
	case share >= 0.5 && low > 0:
		e.mostly, e.shares = append(e.mostly, claim), append(e.shares, words.Percent(share)+" of the effect "+basis)
	case high >= 0.5:
		e.perhaps = append(e.perhaps, claim)
	default:
		e.little++
	}
}

// sentences gives the result in full, and in one sentence.
func (e *explained) sentences(r *reporter) (full, gist string) {
	total := len(e.mostly) + len(e.perhaps) + e.little
	compared := fmt.Sprintf("the %d effects compared", total)
	if total == 1 {
		compared = "the one effect compared"
	}
	switch total {
	case 0:
		return "Its table gives what pulse rate alone produces. No effect is published, or established on real data, to set that against.", ""
	case e.little:
		if total > 1 {
			compared = "any of " + compared
		}
		gist = "In simulation, a change of pulse rate alone explains less than half of " + compared + "."
		return gist, gist
	}
	var parts []string
	gist = fmt.Sprintf("Simulation cannot rule out that a change of pulse rate explains %s.", words.Count(len(e.perhaps), "effect"))
	if len(e.mostly) > 0 {
		parts = append(parts, fmt.Sprintf("Pulse rate alone gives at least half of the effect for %s.", r.quoted(e.mostly, e.shares...)))
		gist = fmt.Sprintf("In simulation, a change of pulse rate alone explains at least half of the effect in %s.", words.Count(len(e.mostly), "claim"))
	}
	if len(e.perhaps) > 0 {
		parts = append(parts, fmt.Sprintf("The control is too uncertain to tell for %s.", r.quoted(e.perhaps)))
	}
	if e.little > 0 {
		parts = append(parts, fmt.Sprintf("For %s it gives less than half, or pushes the other way.", words.Count(e.little, "other claim")))
	}
	return strings.Join(parts, " "), gist
}

// rateOnlyEffect returns the control's effect, and the published effect or else an established one of ours.
func rateOnlyEffect(claim results.Claim) (effect, whole *results.Test, basis string) {
	for _, trial := range claim.Trials {
		for _, check := range trial.Checks {
			switch {
			case check.Kind != results.RateOnlyCheck:
			case claim.Published != nil:
				return &check.Test, claim.Published, "as published"
			case claims.Established(trial) != nil:
				return &check.Test, &trial.Test, fmt.Sprintf("on %s evidence", trial.Evidence)
			case effect == nil:
				effect = &check.Test
			}
		}
	}
	return effect, nil, ""
}

// rateOnlyMeasures tabulates the control itself, for a study with no claim that it bears on.
func (r *reporter) rateOnlyMeasures(control *cohort.Cohort) {
	table := spec.Table{ID: "control-rate-only", Title: "Simulated subjects who differ only in pulse rate", Marks: spec.Named[string]{}}
	for _, method := range r.study.Methods {
		for _, measure := range append(slices.Clone(method.Value.Total), "nlf") {
			if control.Ran(method.Name) {
				table.Rows = append(table.Rows, spec.Row{Measure: method.Name + "." + measure, Scale: 1})
			}
		}
	}
	r.Tables = append(r.Tables, tables.Build(r.study, table, []*cohort.Cohort{control}))
	r.find(rateOnlyTitle, rateOnlyQuestion, control.Basis, "Any difference between the columns of its table comes from pulse rate alone.", rateOnlyLimit)
}
