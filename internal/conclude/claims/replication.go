package claims

import (
	"fmt"
	"math"
	"strconv"

	"reproduce/internal/results"
	"reproduce/internal/stats"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

const (
	wantedPower        = 0.8
	assumedCorrelation = 0.5 // between a subject's two values
	higherCorrelation  = 0.8 // to show how much that assumption matters
	mediumEffect       = 0.5 // in SDs, by Cohen's convention
	mediumCorrelation  = 0.3
	failingShare       = 0.1 // of people beyond a limit that is claimed for everyone
)

// replication sizes a study for the printed effect, or without sides for a conventional one.
func (q question) replication(sides []stats.Summary) *results.Replication {
	r := &results.Replication{Groups: 1, Power: wantedPower, Assumed: sides == nil}
	form := q.claim.Expect.Form
	plan := stats.Plan{Effect: mediumEffect, SD: 1, Alpha: q.design.Alpha}
	if len(q.claim.Expect.Sides) > 1 && !q.paired() {
		r.Groups, plan.TwoGroups = len(q.queries), true
	}
	var target, proviso string
	switch {
	case form == spec.Every:
		r.Subjects, r.Assumed = int(math.Ceil(math.Log(1-wantedPower)/math.Log(1-failingShare))), true
		target = "to meet someone beyond the limit, if one person in ten is"
	case form == spec.Trend:
		r.Subjects = stats.CorrelationSubjects(mediumCorrelation, plan.Alpha, wantedPower)
		target = "at an assumed correlation of " + words.Number(mediumCorrelation)
	case sides == nil && form == spec.Equal:
		plan.Effect, plan.Margin, target = 0, mediumEffect, "if there is no difference and the margin is half a standard deviation"
	case sides == nil:
		target = "at an assumed effect of half a standard deviation"
	default:
		plan, target = q.printedPlan(plan, sides, assumedCorrelation)
		if len(sides) == 2 && q.paired() {
			r.Correlation, proviso = new(assumedCorrelation), ", if a subject's two values correlate at "+words.Number(assumedCorrelation)
			higher, _ := q.printedPlan(plan, sides, higherCorrelation)
			if n, ok := higher.Subjects(wantedPower); ok {
				proviso += fmt.Sprintf(" (%d at %s)", n, words.Number(higherCorrelation))
			}
		}
	}
	if r.Subjects == 0 {
		n, ok := plan.Subjects(wantedPower)
		if !ok {
			r.Text = "The printed effect is too small for any replication to confirm."
			return r
		}
		r.Subjects = n * r.Groups
	}
	size := words.Count(r.Subjects, "subject")
	if r.Groups > 1 {
		size += " (" + strconv.Itoa(r.Subjects/r.Groups) + " a group)"
	}
	r.Text = fmt.Sprintf("A replication needs %s for %s power %s%s.", size, words.Percent(wantedPower), target, proviso)
	return r
}

// printedPlan fills a plan from the printed sides, and words the effect that it assumes.
func (q question) printedPlan(plan stats.Plan, sides []stats.Summary, correlation float64) (stats.Plan, string) {
	a, b := sides[0], sides[len(sides)-1]
	switch {
	case len(sides) == 1:
		plan.Effect, plan.SD = a.Mean-q.scaled(q.threshold), a.SD
	case plan.TwoGroups:
		plan.Effect, plan.SD = a.Mean-b.Mean, math.Hypot(a.SD, b.SD)/math.Sqrt2
	default:
		plan.Effect, plan.SD = a.Mean-b.Mean, stats.PairedSummary(a, b, correlation).SD
	}
	target := "at the printed effect"
	if q.claim.Expect.Form == spec.Equal {
		if plan.Margin = q.scaled(q.claim.Margin); q.against(plan.Effect) {
			plan.Effect, target = 0, "at the printed spread and no true difference"
		}
	} else if q.against(plan.Effect) {
		target = "at an effect as large as the printed one"
	}
	if q.design.Log {
		target += ", taking the values to be log-normal"
	}
	return plan, target
}
