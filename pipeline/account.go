package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"reproduce/internal/conclude/claims"
	"reproduce/internal/diag"
	"reproduce/internal/edits"
	"reproduce/internal/observe/recording"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

// effects gives what each edit did to the batch, by its line in the table.
func (b *batch) effects() map[int]recording.Effect {
	byLine := map[int]recording.Effect{}
	for i, r := range b.Recordings {
		for j, e := range r.Edits {
			effect := recording.Effect{Text: "not used, as the recording is left out"}
			if e.Whole() && e.Signal == "" {
				effect = recording.Effect{Standing: recording.Used, Text: "the recording is left out"}
			} else if b.done[i].Effects != nil {
				effect = b.done[i].Effects[j]
			}
			if earlier, seen := byLine[e.Line]; !seen || effect.Standing > earlier.Standing {
				byLine[e.Line] = effect
			}
		}
	}
	return byLine
}

// unfitEdits lists the edits that fit in no cohort that shares their table.
func unfitEdits(batches []*batch) (problems diag.List) {
	type row struct {
		path string
		line int
	}
	used, effects := map[row]bool{}, make([]map[int]recording.Effect, len(batches))
	for i, b := range batches {
		effects[i] = b.effects()
		for line, effect := range effects[i] {
			used[row{b.Edited.Path, line}] = used[row{b.Edited.Path, line}] || effect.Standing == recording.Used
		}
	}
	for i, b := range batches {
		if b.Edited == nil {
			continue
		}
		for _, e := range b.Edited.List {
			effect := effects[i][e.Line]
			if effect.Standing == recording.Senseless || effect.Standing == recording.Unfit && !used[row{b.Edited.Path, e.Line}] {
				problems = append(problems, b.Edited.Problem(e, effect.Column, effect.Hint, "in %s, %s", e.File, effect.Text))
			}
		}
	}
	return problems.Sorted()
}

// account says what became of each row of the subjects table, and of each edit.
func (b *batch) account() *results.Account {
	if b.Simulate != nil || b.Control {
		return nil
	}
	a := &results.Account{Found: len(b.Recordings) + len(b.Unmatched)}
	leave := func(r plan.Recording, by, reason string) {
		a.LeftOut = append(a.LeftOut, results.LeftOut{Name: plan.Shown(r.Name), Subject: r.Subject, By: by, Reason: reason})
	}
	unmatched := map[string]bool{}
	for _, r := range b.Unmatched {
		unmatched[edits.FileKey(r.Name)] = true
		leave(r, results.ByWhere, "it does not match "+b.Where.Text)
	}
	for i, r := range b.Recordings {
		done := b.done[i]
		switch e, withdrawn := recording.Withdrawn(r); {
		case withdrawn:
			leave(r, results.ByHand, cmp.Or(e.Reason, "no reason was given"))
		case len(r.Conditions) == 0:
			leave(r, results.ByWhere, "it is in no condition")
		case done.Recording.Excluded == "":
			a.Analysed++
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
	effects := b.effects()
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

func (b *batch) hasEdits() bool {
	return slices.ContainsFunc(b.done, func(done recording.Result) bool { return done.Unedited != nil })
}

// unedited is the batch as it would be without its edits.
func (b *batch) unedited() *batch {
	plain := *b
	plain.done = slices.Clone(b.done)
	for i, done := range b.done {
		if done.Unedited != nil {
			plain.done[i] = *done.Unedited
		}
	}
	return &plain
}

// checkWithoutEdits adds, to each trial that edits could have touched, its test without them.
func checkWithoutEdits(study *spec.Study, batches []*batch, judged []results.Claim) {
	if len(judged) == 0 || !slices.ContainsFunc(batches, (*batch).hasEdits) {
		return
	}
	var evidence []claims.Evidence
	edited := map[string]bool{}
	for _, b := range batches {
		if edited[b.Name] = b.hasEdits(); !b.Control {
			evidence = append(evidence, claims.Evidence{Cohort: b.unedited().gather(study, b.base)})
		}
	}
	for i, plain := range claims.Judge(study, evidence, nil) {
		for j := range judged[i].Trials {
			trial := &judged[i].Trials[j]
			k := slices.IndexFunc(plain.Trials, func(t results.Trial) bool { return t.Cohort == trial.Cohort })
			if k < 0 || !edited[trial.Cohort] && !slices.ContainsFunc(trial.Pool, func(name string) bool { return edited[name] }) {
				continue
			}
			test := plain.Trials[k].Test
			test.HolmP, test.Note = nil, ""
			check := results.Check{Kind: results.UneditedCheck, Label: "Without the edits", Test: test}
			trial.Checks = slices.Insert(trial.Checks, 0, check)
		}
		if plain.Verdict != judged[i].Verdict {
			text := fmt.Sprintf("Without the edits the claim would be %s.", plain.Verdict)
			judged[i].Cautions = append(judged[i].Cautions, results.Caution{Kind: results.UneditedCheck, Label: "rests on the edits", Text: text})
		}
	}
}

// edits finds the beats of each recording that has edits, to see that they fit.
func (c *checker) edits(ctx context.Context, s *schedule) error {
	var engine *recording.Engine
	for _, b := range s.batches {
		for i, r := range b.Recordings {
			if _, withdrawn := recording.Withdrawn(r); withdrawn || len(r.Edits) == 0 || len(r.Conditions) == 0 || len(b.tasks) == 0 {
				continue
			}
			if engine == nil {
				run, err := newRun(s, c.options, shortestStretchS)
				if err != nil {
					return err
				}
				defer run.engine.Cache.Close()
				engine = run.engine
			}
			session, err := engine.Open(r)
			if err == nil {
				b.done[i].Effects, err = session.Effects(ctx, c.study, b.Methods)
			}
			if recording.Fatal(err) { // any other is already among the problems
				return err
			}
		}
	}
	c.problems = append(c.problems, unfitEdits(s.batches)...)
	return nil
}
