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
	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

const rateOnlyQuestion = "Could a change of pulse rate alone produce an effect?"

const unevenNote = "Not a reliable share: the simulated people move both ways, so another draw of them gives another mean."

const rateOnlyLimit = "The control shows what a method makes of another pulse rate. It cannot show that pulse rate caused a real effect."

// rateOnly sets the control's effect beside each claimed one.
func (r *reporter) rateOnly(control *cohort.Cohort) {
	view := results.TableView{Cohort: control.Name, Columns: []string{"From pulse rate alone", "Lower limit", "Upper limit", "Share (%)", "Lowest person", "Highest person"}}
	var found explained
	var uneven []spec.Query
	for i, claim := range r.claims {
		check, whole, basis := rateOnlyEffect(claim)
		if check == nil {
			continue
		}
		effect := &check.Test
		row := results.Row{Label: claim.Effect, Unit: claim.Unit, Interval: true, Cells: []results.Cell{
			{Mean: effect.Estimate}, {Mean: effect.Low}, {Mean: effect.High}, {Absent: "no effect is published, or established on real data"},
		}}
		if share, ok := claims.Share(*effect, whole); ok {
			row.Label, row.Unit = fmt.Sprintf("%s: %s %s", claim.Effect, words.Quantity(*whole.Estimate, claim.Unit), basis), ""
			row.Cells[3] = results.Cell{Mean: compare.Number(math.Round(100 * share))}
			if found.add(claim, *check, whole, basis) {
				view.Notes, row.Cells[3].Notes = []string{unevenNote}, []int{0}
				q := r.study.Queries(r.study.Claims[i])[0]
				uneven = lists.Add(uneven, query(q.Method, q.Measure))
			}
		}
		if check.Spread != nil {
			row.Cells = append(row.Cells, results.Cell{Mean: &check.Spread[0]}, results.Cell{Mean: &check.Spread[4]})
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
	r.againstRate(control, uneven)
	full, gist := found.sentences(r)
	r.gists[rateOnlyTitle] = gist
	r.find(rateOnlyTitle, rateOnlyQuestion, control.Basis, full, rateOnlyLimit)
}

// explained sorts effects by how much of each the control produces.
type explained struct {
	mostly, perhaps []results.Claim // half or more; or the control's interval leaves that open
	uneven          []results.Claim // it may be large, and the control's people move both ways
	shares          []string        // of mostly
	little          int
}

func (e *explained) add(claim results.Claim, check results.Check, whole *results.Test, basis string) (uneven bool) {
	control := check.Test
	share, _ := claims.Share(control, whole)
	low, high := share, share
	if control.Low != nil && control.High != nil {
		a, _ := claims.Share(results.Test{Estimate: control.Low}, whole)
		b, _ := claims.Share(results.Test{Estimate: control.High}, whole)
		low, high = min(a, b), max(a, b)
	}
	switch {
	case check.Uneven() && max(high, -low) >= 0.5:
		e.uneven = append(e.uneven, claim)
		return true
	case share >= 0.5 && low > 0:
		e.mostly, e.shares = append(e.mostly, claim), append(e.shares, words.Percent(share)+" of the effect "+basis)
	case high >= 0.5:
		e.perhaps = append(e.perhaps, claim)
	default:
		e.little++
	}
	return false
}

// sentences gives the result in full, and in one sentence.
func (e *explained) sentences(r *reporter) (full, gist string) {
	total := len(e.mostly) + len(e.perhaps) + len(e.uneven) + e.little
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
	gist = fmt.Sprintf("Simulation cannot rule out that a change of pulse rate explains %s.", words.Count(len(e.perhaps)+len(e.uneven), "effect"))
	if len(e.mostly) > 0 {
		parts = append(parts, fmt.Sprintf("Pulse rate alone gives at least half of the effect for %s.", r.quoted(e.mostly, e.shares...)))
		gist = fmt.Sprintf("In simulation, a change of pulse rate alone explains at least half of the effect in %s.", words.Count(len(e.mostly), "claim"))
	}
	if len(e.perhaps) > 0 {
		parts = append(parts, fmt.Sprintf("The control is too uncertain to tell for %s.", r.quoted(e.perhaps)))
	}
	if len(e.uneven) > 0 {
		parts = append(parts, fmt.Sprintf("It gives no reliable share for %s. There the method's error rises and falls with pulse rate, "+
			"so that some simulated people move up and others down, and their mean depends on who was drawn.", r.quoted(e.uneven)))
	}
	if e.little > 0 {
		parts = append(parts, fmt.Sprintf("For %s it gives less than half, or pushes the other way.", words.Count(e.little, "other claim")))
	}
	return strings.Join(parts, " "), gist
}

// rateOnlyEffect returns the control's effect, and the published effect or else an established one of ours.
func rateOnlyEffect(claim results.Claim) (effect *results.Check, whole *results.Test, basis string) {
	for _, trial := range claim.Trials {
		for _, check := range trial.Checks {
			switch {
			case check.Kind != results.RateOnlyCheck:
			case claim.Published != nil:
				return &check, claim.Published, "as published"
			case claims.Established(trial) != nil:
				return &check, &trial.Test, fmt.Sprintf("on %s evidence", trial.Evidence)
			case effect == nil:
				effect = &check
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

// againstRate draws each measure of the control's people against their pulse rate.
func (r *reporter) againstRate(control *cohort.Cohort, queries []spec.Query) {
	view := results.FigureView{Cohort: control.Name}
	for _, q := range queries {
		chart := results.Chart{X: results.Axis{Label: "Pulse rate", Unit: "bpm"}, Y: results.Axis{Label: q.Label(r.study), Unit: q.Unit(r.study), Log: q.IsPower(r.study)}}
		for colour, cell := range control.Cells() {
			q.Selection = q.With(cell)
			values, _ := control.Values(q) // without any, no subject matches
			rates, _ := control.Values(spec.Query{Selection: q.Selection, Measure: spec.PulseRate})
			subjects, columns := cohort.Matched(rates, values)
			series := results.Series{Name: r.study.TitleOf(cell), Style: results.Dots, Colour: colour}
			for i, subject := range subjects {
				series.Points = append(series.Points, results.Point{X: results.Round(columns[0][i], 6), Y: results.Round(columns[1][i], 6), Subject: subject})
			}
			chart.Series = append(chart.Series, series)
		}
		view.Panels = append(view.Panels, results.Panel{Charts: []results.Chart{chart}})
	}
	if view.Panels != nil {
		r.Figures = append(r.Figures, results.Figure{Views: []results.FigureView{view}, Exhibit: results.Exhibit{
			ID: "control-rate-only-plot", Title: "What pulse rate alone does to each measure",
			Caption: "Each dot is a simulated person, whose true variability is the same at every pulse rate.",
		}})
	}
}
