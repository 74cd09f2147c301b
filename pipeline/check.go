package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"reproduce/internal/diag"
	"reproduce/internal/method"
	"reproduce/internal/observe/recording"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/signal/emd"
	"reproduce/internal/study/load"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
	"reproduce/studies"
)

// Check validates a study and reads its files, without analysing anything. It
// returns a summary for people, which estimates the run's length. The error
// lists every problem found, in the study file and in the recordings alike.
func Check(ctx context.Context, nameOrPath string, o Options) (string, error) {
	var study *spec.Study
	c := checker{options: o, engine: &recording.Engine{ShortestS: shortestStretchS}}
	loaded, err := studies.Load(nameOrPath)
	var s *schedule
	if invalid := new(load.Invalid); errors.As(err, &invalid) && invalid.Study != nil {
		study, c.problems = invalid.Study, invalid.Problems
		s = filesOnly(study, o, &c.problems)
	} else if err != nil {
		return "", err
	} else {
		study = unwrap(loaded)
		s, c.problems = newSchedule(study, o)
	}
	c.study = study
	for _, warning := range study.Source.Warnings {
		o.warnf("%s", warning)
	}
	var absent diag.List
	if errors.As(s.anyCohort(), &absent) && len(s.cohorts) == len(study.Cohorts) {
		c.problems = append(c.problems, absent...)
	}
	for _, cohort := range s.cohorts {
		if cohort.Missing != nil {
			c.printf("%s (%s): not at hand. %s To add it: %s", cohort.Name, cohort.Evidence, cohort.Missing.What, cohort.Missing.Command)
		}
	}
	for _, b := range s.batches {
		if err := c.batch(ctx, b); err != nil {
			return "", err
		}
	}
	if err := c.edits(ctx, s); err != nil {
		return "", err
	}
	if len(c.problems) == 0 {
		c.signals(s)
	}
	if err := c.problems.Sorted().Err(); err != nil {
		return "", err
	}
	c.printf("No problems. A first run should take %s on %s.", roughly(c.costS(ctx)/float64(o.jobs())), words.Count(o.jobs(), "core"))
	return c.summary.String(), nil
}

// filesOnly schedules just enough of a faulty study to look at its files.
func filesOnly(study *spec.Study, o Options, problems *diag.List) *schedule {
	files := *study
	files.Cohorts = slices.DeleteFunc(slices.Clone(study.Cohorts), func(c spec.Entry[spec.Cohort]) bool {
		return c.Value.Simulate != nil || c.Value.Subjects == ""
	})
	s := &schedule{study: study}
	var more diag.List
	s.cohorts, more = plan.Cohorts(&files, o.dataDir())
	*problems = append(*problems, more...)
	for _, c := range s.cohorts {
		if c.Missing == nil {
			s.batches = append(s.batches, &batch{Cohort: c})
		}
	}
	return s
}

type checker struct {
	study    *spec.Study
	options  Options
	engine   *recording.Engine
	problems diag.List
	summary  strings.Builder

	// Of the cohort in hand.
	shared gathered
	opened []results.Recording

	sifted, other float64 // samples times sifts of one mode; samples through every other step
}

func (c *checker) printf(format string, args ...any) { fmt.Fprintf(&c.summary, format+"\n", args...) }

func (c *checker) batch(ctx context.Context, b *batch) error {
	for _, warning := range b.Warnings {
		c.options.warnf("cohort %s: %s", b.Name, warning)
	}
	for _, dirty := range notNumbers(c.study, b.Cohort) {
		c.problems = append(c.problems, c.study.Problem(dirty, "", "cohorts", b.Name, "subjects"))
	}
	c.shared, c.opened = gathered{}, nil
	subjects, groups := map[string]bool{}, map[string]int{}
	analysedS := 0.0
	lacking := spec.Named[[]string]{} // by condition and key
	for _, r := range b.Recordings {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !subjects[r.Subject] {
			subjects[r.Subject] = true
			groups[r.Group]++
		}
		if _, withdrawn := recording.Withdrawn(r); withdrawn {
			b.done = append(b.done, recording.Result{})
			continue
		}
		layout := c.recording(b, r)
		b.done = append(b.done, recording.Result{Pulse: layout.Pulse, Heart: layout.Heart})
		for _, lack := range layout.Lacks {
			key := lack.Condition + "\x00" + lack.Key
			earlier, _ := lacking.Get(key)
			lacking = lacking.With(key, append(earlier, r.Name+": "+lack.Why))
		}
		for _, st := range layout.Stretches {
			analysedS += st.DurationS()
			c.count(b, layout, st.DurationS()+2*recording.MarginS)
		}
	}
	for _, warning := range slices.Concat(identical(c.opened), c.shared.lines()) {
		c.options.warnf("cohort %s: %s", b.Name, warning)
	}
	for _, entry := range lacking {
		condition, key, _ := strings.Cut(entry.Name, "\x00")
		hint := "mend the condition, or take these recordings out of it"
		message, path := "condition "+condition+" is not in ", plan.KeyPath(c.study, b.Name, "conditions", condition, key)
		if condition == "" {
			message, path, hint = "nothing can be analysed in ", []string{"cohorts", b.Name}, "take these recordings out of the subjects table"
		}
		c.problems = append(c.problems, c.study.Problem(message+words.Count(len(entry.Value), "recording")+":\n    "+strings.Join(entry.Value, "\n    "), hint, path...))
	}
	line := fmt.Sprintf("%s (%s): %s of %s, %.0f min to analyse", b.Name, b.Evidence, words.Count(len(b.Recordings), "recording"), words.Count(len(subjects), "subject"), analysedS/60)
	for _, group := range b.GroupLabels {
		line += fmt.Sprintf("; %d in %s", groups[group.Name], group.Name)
	}
	c.printf("%s", line)
	return nil
}

func (c *checker) recording(b *batch, r plan.Recording) recording.Layout {
	session, err := c.engine.Open(r)
	fail := func(err error) {
		c.problems = append(c.problems, diag.Problem{File: r.Path, Message: session.Portable(err.Error())})
	}
	var layout recording.Layout
	if err == nil {
		layout, err = session.Survey()
	}
	if err != nil {
		fail(err)
		return layout
	}
	for _, warning := range slices.Concat(r.Warnings, layout.Warnings) {
		c.shared.add(r.Name, warning)
	}
	c.opened = append(c.opened, results.Recording{Name: plan.Shown(r.Name), Inputs: session.Inputs})
	probed := map[bool]bool{}
	for _, name := range b.Methods {
		if m := c.study.Method(name); layout.Offer(m).Present && !probed[m.Kind().ReadsHeart] {
			probed[m.Kind().ReadsHeart] = true
			if err := session.Probe(m); err != nil {
				fail(err)
			}
		}
	}
	if len(probed) == 0 && len(b.Methods) > 0 {
		fail(errors.New(recording.NoSignal))
	}
	return layout
}

// signals warns of each method that can give nothing; if none can give anything, that is a problem.
func (c *checker) signals(s *schedule) {
	answered := false
	for _, b := range s.batches {
		unanswered := b.unanswered(c.study)
		answered = answered || !b.Control && len(unanswered) < len(b.Methods)
		for _, entry := range unanswered {
			if !c.study.Source.DefaultMethods {
				c.options.warnf("cohort %s: method %s will give nothing: %s", b.Name, entry.Name, entry.Value)
			}
		}
	}
	if !answered {
		c.problems = append(c.problems, s.noAnswer(s.batches[0]))
	}
}

// count adds the work on one stretch.
func (c *checker) count(b *batch, layout recording.Layout, durationS float64) {
	decomposed := map[string]bool{}
	for _, task := range b.tasks {
		m := task.Study.Method(task.Method)
		runs := 1.0
		if task.Twin {
			runs = 2
		}
		samples := runs * durationS * layout.Offer(m).RateHz
		c.other += samples
		key := fmt.Sprint(task.Study.Seed, m.SettingsWhere(func(key spec.Key) bool { return key.Costly }))
		if sifts := method.Of(m).Sifts; sifts != nil && !decomposed[key] {
			decomposed[key] = true
			c.sifted += samples * float64(sifts(m))
		}
	}
}

// costS times a small decomposition on this machine, and scales it to the work counted.
func (c *checker) costS(ctx context.Context) float64 {
	const samples, members, sifts, modes = 20000, 2, 10, 7
	const siftsPerOtherSample = 30 // a task's remaining steps cost about this many sifts of each sample
	x := make([]float64, samples)
	for i := range x {
		x[i] = math.Sin(float64(i) / 25)
	}
	fastestS := math.Inf(1)
	for range 8 { // the fastest try is the one that nothing interrupted
		began := time.Now()
		_, _, _ = emd.Decompose(ctx, x, emd.Settings{Members: members, Noise: 0.2, Sifts: sifts, Modes: modes, Jobs: 1}) // only its time matters
		fastestS = min(fastestS, time.Since(began).Seconds())
	}
	return fastestS / (samples * members * sifts) * (c.sifted + siftsPerOtherSample*c.other)
}

func roughly(seconds float64) string {
	switch {
	case seconds < 8:
		return "a few seconds"
	case seconds < 90:
		return fmt.Sprintf("about %.0f seconds", 10*math.Round(seconds/10))
	case seconds < 90*60:
		return fmt.Sprintf("about %.0f minutes", seconds/60)
	}
	return fmt.Sprintf("about %.0f hours", seconds/3600)
}
