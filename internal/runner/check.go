package runner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/diag"
	"reproduce/internal/observation"
	"reproduce/internal/observe"
	"reproduce/internal/observe/recording"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/role"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// Check validates a study and reads its files, without analysing anything. faults are those that
// loading it found. It returns a summary for people; the error lists every problem.
func Check(ctx context.Context, study *spec.Study, faults diag.List, o Options) (string, error) {
	c := checker{options: o, problems: faults}
	if len(faults) > 0 {
		c.planFiles(study)
	} else {
		c.Set, c.problems = ask(study, o)
	}
	var err error
	if c.observer, err = observe.New("", o.Cores(), nil); err != nil {
		return "", err
	}
	defer c.observer.Close()
	for _, warning := range study.Source.Warnings {
		o.warnf("%s", warning)
	}
	var absent diag.List
	if errors.As(c.AnyCohort(), &absent) && len(c.Cohorts) == len(study.Cohorts) && (len(faults) == 0 || !slices.ContainsFunc(c.Cohorts, c.isFrozen)) {
		c.problems = append(c.problems, absent...)
	}
	for _, cohort := range c.Cohorts {
		if cohort.Missing != nil {
			c.printf("%s (%s): not at hand. %s To add it: %s", cohort.Name, cohort.Evidence, cohort.Missing.What, cohort.Missing.Command)
		}
	}
	for _, b := range c.Batches {
		if err := c.batch(ctx, b); err != nil {
			return "", err
		}
	}
	if c.problems = append(c.problems, c.UnfitEdits()...); len(c.problems) == 0 {
		c.signals()
	}
	if err := c.problems.Sorted().Err(); err != nil {
		return "", err
	}
	c.printf("No problems. A first run should take %s on %s.", c.cost.Time(ctx, o.Cores()), words.Count(o.Cores(), "core"))
	return c.summary.String(), nil
}

type checker struct {
	*observation.Set
	options  Options
	observer *observe.Observer
	problems diag.List
	summary  strings.Builder
	cost     observe.Cost
}

// planFiles plans just enough of a faulty study to look at its files.
func (c *checker) planFiles(study *spec.Study) {
	files := *study
	files.Cohorts = slices.DeleteFunc(slices.Clone(study.Cohorts), func(c spec.Entry[spec.Cohort]) bool {
		return c.Value.Simulate != nil || c.Value.Subjects == ""
	})
	cohorts, more := plan.Cohorts(&files, c.options.Data(), nil)
	c.Set, c.problems = &observation.Set{Study: study, Cohorts: cohorts}, append(c.problems, more...)
	for _, cohort := range cohorts {
		if cohort.Missing == nil {
			c.Batches = append(c.Batches, &observation.Batch{Cohort: cohort, Records: make([]observation.Record, len(cohort.Recordings))})
		}
	}
}

func (c *checker) printf(format string, args ...any) { fmt.Fprintf(&c.summary, format+"\n", args...) }

func (c *checker) batch(ctx context.Context, b *observation.Batch) error {
	for _, warning := range b.Warnings {
		c.options.warnf("cohort %s: %s", b.Name, warning)
	}
	for _, dirty := range b.NotNumbers(c.Study) {
		c.problems = append(c.problems, c.Study.Problem(dirty, "", "cohorts", b.Name, "subjects"))
	}
	if b.Stored.Used() {
		c.storedBatch(b)
		return nil
	}
	var shared words.Digest
	subjects, groups := map[string]bool{}, map[string]int{}
	analysedS := 0.0
	lacking := spec.Named[[]string]{} // by condition and key
	for i, r := range b.Recordings {
		if !subjects[r.Subject] {
			subjects[r.Subject] = true
			groups[r.Group]++
		}
		if _, withdrawn := r.Withdrawn(); withdrawn {
			continue
		}
		layout, err := c.recording(ctx, b, i)
		if err != nil {
			return err
		}
		for _, warning := range slices.Concat(r.Warnings, layout.Warnings) {
			shared.Add(r.Name, warning)
		}
		for _, lack := range layout.Lacks {
			key := lack.Condition + "\x00" + lack.Key
			earlier, _ := lacking.Get(key)
			lacking = lacking.With(key, append(earlier, r.Name+": "+lack.Why))
		}
		for _, st := range layout.Stretches {
			analysedS += st.DurationS()
			c.cost.Add(b.Tasks, layout.Offers, st.DurationS())
		}
	}
	for _, warning := range slices.Concat(b.Identical(), b.Mixed(c.Study), shared.Lines()) {
		c.options.warnf("cohort %s: %s", b.Name, warning)
	}
	for _, entry := range lacking {
		condition, key, _ := strings.Cut(entry.Name, "\x00")
		hint := "mend the condition, or take these recordings out of it"
		message, path := "condition "+condition+" is not in ", plan.KeyPath(c.Study, b.Name, "conditions", condition, key)
		if condition == "" {
			message, path, hint = "nothing can be analysed in ", []string{"cohorts", b.Name}, "take these recordings out of the subjects table"
		}
		c.problems = append(c.problems, c.Study.Problem(message+words.Count(len(entry.Value), "recording")+":\n    "+strings.Join(entry.Value, "\n    "), hint, path...))
	}
	line := fmt.Sprintf("%s (%s): %s of %s, %.0f min to analyse", b.Name, b.Evidence, words.Count(len(b.Recordings), "recording"), words.Count(len(subjects), "subject"), analysedS/60)
	for _, group := range b.GroupLabels {
		line += fmt.Sprintf("; %d in %s", groups[group.Name], group.Name)
	}
	c.printf("%s", line)
	return nil
}

// recording reads a recording's signals, and finds its beats if it has edits, to see that they fit. The error is always a Fatal one.
func (c *checker) recording(ctx context.Context, b *observation.Batch, i int) (layout recording.Layout, err error) {
	r, record := b.Recordings[i], &b.Records[i]
	session, err := c.observer.Open(r)
	check := func(err error) {
		if err != nil {
			c.problems = append(c.problems, diag.Problem{File: r.Path, Message: session.Portable(err.Error())})
		}
	}
	if err == nil {
		layout, err = session.Survey()
	}
	if check(err); err != nil {
		return layout, ctx.Err()
	}
	record.Recording, record.Offers = results.Recording{Name: plan.Shown(r.Name), Inputs: session.Inputs}, layout.Offers
	probed := map[role.Role]bool{}
	for _, name := range b.Methods {
		if on := layout.Offers.Role(c.Study.Method(name)); layout.Offers[on].Present && !probed[on] {
			probed[on] = true
			check(session.Probe(on))
		}
	}
	if len(probed) == 0 && len(b.Methods) > 0 {
		check(errors.New(observation.NoSignal))
	}
	if len(r.Edits) > 0 && len(r.Conditions) > 0 && len(b.Tasks) > 0 {
		if record.Effects, err = session.Effects(ctx, c.Study, b.Methods); recording.Fatal(err) { // any other is already among the problems
			return layout, err
		}
	}
	return layout, ctx.Err()
}

// signals warns of each method that can give nothing; if none can give anything, that is a problem.
func (c *checker) signals() {
	answered := false
	for _, b := range c.Batches {
		unanswered := b.Unanswered(c.Study)
		answered = answered || !b.Control && len(unanswered) < len(b.Methods)
		for _, entry := range unanswered {
			if !c.Study.Source.DefaultMethods {
				c.options.warnf("cohort %s: method %s will give nothing: %s", b.Name, entry.Name, entry.Value)
			}
		}
	}
	if !answered {
		c.problems = append(c.problems, c.NoAnswer())
	}
}
