package conclude

import (
	"cmp"

	"reproduce/internal/edits"
	"reproduce/internal/observation"
	"reproduce/internal/plan"
	"reproduce/internal/results"
)

// account says what became of each row of the subjects table, and of each edit.
func account(b *observation.Batch, rule string) *results.Account {
	if b.Simulate != nil || b.Control {
		return nil
	}
	a := &results.Account{Found: len(b.Recordings) + len(b.Unmatched), Rule: rule}
	leave := func(r plan.Row, by, reason string) {
		a.LeftOut = append(a.LeftOut, results.LeftOut{Name: plan.Shown(r.Name), Subject: r.Subject, By: by, Reason: reason})
	}
	unmatched := map[string]bool{}
	for _, r := range b.Unmatched {
		unmatched[edits.FileKey(r.Name)] = true
		leave(r, results.ByWhere, "it does not match "+b.Where.Text)
	}
	for i, r := range b.Recordings {
		done := b.Records[i]
		switch e, withdrawn := r.Withdrawn(); {
		case withdrawn:
			leave(r, results.ByHand, cmp.Or(e.Reason, "no reason was given"))
		case len(r.Conditions) == 0:
			leave(r, results.ByWhere, "it is in no condition")
		case done.Recording.Excluded == "":
			if a.Analysed++; done.Ruled {
				a.RuledInPart = append(a.RuledInPart, done.Recording.Name)
			}
		case done.Ruled:
			leave(r, results.ByRule, done.Recording.Excluded)
		case done.Unedited != nil && done.Unedited.Recording.Excluded == "":
			leave(r, results.ByHand, "its edits leave too little: "+done.Recording.Excluded)
		default:
			leave(r, results.ByProgram, done.Recording.Excluded)
		}
	}
	if b.Edited == nil {
		return a
	}
	a.EditsFile = plan.Shown(b.Edits)
	effects := b.Effects()
	for _, e := range b.Edited.List {
		effect, ours := effects[e.Line]
		if !ours && !unmatched[edits.FileKey(e.File)] {
			continue // it is another cohort's
		}
		a.Edits = append(a.Edits, storedEdit(e, cmp.Or(effect.Text, "not used, as the recording is left out")))
	}
	return a
}

func storedEdit(e edits.Edit, effect string) results.Edit {
	stored := results.Edit{Row: e.Line, File: plan.Shown(e.File), Action: string(e.Action), Signal: string(e.Signal), Reason: e.Reason, Effect: effect}
	if !e.Whole() {
		stored.FromS = &e.FromS
	}
	if e.ToS > e.FromS {
		stored.ToS = &e.ToS
	}
	return stored
}
