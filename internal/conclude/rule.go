package conclude

import (
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/conclude/tables"
	"reproduce/internal/lists"
	"reproduce/internal/observation"
	"reproduce/internal/results"
	"reproduce/internal/role"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// underRule is the batch without what the study's leave_out matches. Each signal goes by its own grade,
// so that a poor pulse takes nothing from a method that reads the ECG.
func underRule(study *spec.Study, b *observation.Batch) *observation.Batch {
	if study.LeaveOut.Text == "" || b.Simulate != nil || b.Control {
		return b
	}
	ruled := *b
	ruled.Records = slices.Clone(b.Records)
	var ungraded []string
	var partly words.Digest
	for i := range ruled.Records {
		record := &ruled.Records[i]
		if record.Recording.Excluded != "" {
			continue
		} else if record.Recording.Grade == nil {
			ungraded = append(ungraded, record.Recording.Name)
			continue
		}
		reason, signal := applyRule(study, b.Tasks, record)
		if record.Ruled = reason != ""; !record.Ruled {
			continue
		}
		if record.Settle(); record.Recording.Excluded != "" {
			record.Recording.Excluded, record.Unedited = reason, nil
			continue
		}
		partly.Add(record.Recording.Name, "leave_out took away just the "+string(signal)+" signal.")
		if record.Unedited != nil {
			record.Unedited = new(*record.Unedited)
			applyRule(study, b.Tasks, record.Unedited)
		}
	}
	if b.Warnings = append(b.Warnings, partly.Lines()...); ungraded != nil {
		b.Warnings = append(b.Warnings, "leave_out was not applied to "+words.Some(ungraded)+", for which no grade was stored.")
	}
	return &ruled
}

// applyRule excludes the outcomes of each task whose signal matches, and gives the last such signal with the reason.
func applyRule(study *spec.Study, tasks []observation.Task, record *observation.Record) (reason string, signal role.Role) {
	record.Outcomes = slices.Clone(record.Outcomes)
	for i, outcomes := range record.Outcomes {
		on := record.Offers.Role(tasks[i].Study.Method(tasks[i].Method))
		g, graded := record.Grades[on]
		if matches, _ := study.LeavesOut(g.Word, g.SetAsidePercent); graded && matches { // the loader has tried the rule
			reason, signal = fmt.Sprintf("it matches leave_out, with %.1f%% of its beats set aside, and graded %s: %s", g.SetAsidePercent, g.Word, g.Reason), on
			record.Outcomes[i] = lists.Map(outcomes, func(o results.Outcome) results.Outcome {
				return results.Outcome{Analysis: results.Analysis{Condition: o.Condition, Method: o.Method, Excluded: reason}}
			})
		}
	}
	return reason, signal
}

// checkWithoutRule says, for each cohort that lost a recording to the rule, which verdicts and tests would be others with it.
func (r *conclusion) checkWithoutRule(out *results.Results) {
	touched := map[string]bool{}
	for _, b := range r.Batches {
		touched[b.Name] = slices.ContainsFunc(b.Records, func(record observation.Record) bool { return record.Ruled })
	}
	if !slices.ContainsFunc(r.Batches, func(b *observation.Batch) bool { return touched[b.Name] }) {
		return
	}
	resting := checkWithout(r.Study, r.unruled, touched, out.Claims, results.UnruledCheck, "the rule")
	unruled := tables.All(r.Study, studyCohorts(r.Study, r.unruled))
	for _, c := range out.Cohorts {
		if !touched[c.Name] || c.Account == nil {
			continue
		}
		var changed []string
		for _, claim := range out.Claims {
			if slices.Contains(resting, claim.ID) && slices.ContainsFunc(claim.Trials, func(t results.Trial) bool { return t.Cohort == c.Name }) {
				changed = append(changed, "the verdict on claim "+claim.ID)
			}
		}
		with, without := significant(out.Tables, c.Name), significant(unruled, c.Name)
		for _, test := range slices.Concat(with, without) {
			if is := slices.Contains(with, test); is != slices.Contains(without, test) {
				changed = lists.Add(changed, test+map[bool]string{true: " (significant only with the rule)", false: " (significant only without it)"}[is])
			}
		}
		c.Account.RuleEffect = "No verdict depends on the rule, nor does any test in a table cross its level of significance without it."
		if c.Account.RuleMatters = changed != nil; c.Account.RuleMatters {
			c.Account.RuleEffect = "These results depend on the rule: " + strings.Join(changed, "; ") + "."
		}
	}
}

// significant names a cohort's tests in the tables that pass their level.
func significant(built []results.Table, cohort string) []string {
	return slices.DeleteFunc(testsIn(built, cohort), func(t spec.Entry[*results.Test]) bool { return !passes(t.Value.P, t.Value) }).Names()
}

func passes(p *float64, t *results.Test) bool { return p != nil && *p < t.Alphas()[0] }

// testsIn lists a cohort's tests in the tables, by names that a reader can find.
func testsIn(built []results.Table, cohort string) (tests spec.Named[*results.Test]) {
	for _, table := range built {
		view := lists.First(table.Views, func(v results.TableView) bool { return v.Cohort == cohort })
		for _, row := range view.Rows {
			add := func(what string, t *results.Test) {
				if name := fmt.Sprintf("%s, %s, in “%s”", row.Label, what, table.Title); t != nil && t.P != nil {
					for tests.Has(name) {
						name += " (again)"
					}
					tests = append(tests, spec.Entry[*results.Test]{Name: name, Value: t})
				}
			}
			add("across the columns", row.Across)
			for i, term := range row.Terms {
				add("effect of "+term.Name, &row.Terms[i].Test)
			}
			for i, cell := range row.Cells {
				for j, c := range cell.Comparisons {
					add(view.Columns[i]+" against "+c.Against, &cell.Comparisons[j].Test)
				}
			}
		}
	}
	return tests
}
