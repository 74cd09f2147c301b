package pipeline

import (
	"cmp"
	"errors"
	"slices"

	"reproduce/internal/diag"
	"reproduce/internal/observe/recording"
	"reproduce/internal/plan"
	"reproduce/internal/plan/sweep"
	"reproduce/internal/study/spec"
)

const defaultSamplingHz = 200

// schedule is all that a run will do, worked out before any computing.
type schedule struct {
	study    *spec.Study
	cohorts  []*plan.Cohort // the missing ones too
	batches  []*batch       // those present, then the rate-only control if its rates are given
	variants []sweep.Variant
	unswept  []string
}

// batch is a cohort with the tasks to run on each of its recordings.
type batch struct {
	*plan.Cohort
	tasks    []recording.Task
	base     []int   // the task of each of the cohort's methods
	variants [][]int // the same under each of the sweep's variants
	done     []recording.Result
}

func newSchedule(study *spec.Study, o Options) (*schedule, diag.List) {
	s := &schedule{study: study}
	var problems diag.List
	s.cohorts, problems = plan.Cohorts(study, o.dataDir())
	study = withColumns(study, s.cohorts)
	s.study = study
	problems = slices.Concat(problems, s.unknownNames(), s.methodless())
	var err error
	if s.variants, s.unswept, err = sweep.Variants(study, o.Sweep); err != nil {
		problems = append(problems, study.Problem(err.Error(), "", "sweep"))
	}
	if len(study.Claims) == 0 {
		s.variants, s.unswept = nil, nil
	}
	for _, c := range s.cohorts {
		if c.Missing == nil {
			s.batches = append(s.batches, s.newBatch(c))
		}
	}
	if control := study.Controls.RateOnly; control != nil && len(control.PulseBPM) > 0 && control.RateHz > 0 {
		s.batches = append(s.batches, s.newBatch(plan.RateOnly(study, plan.GivenRates(study), defaultSamplingHz, "")))
	}
	return s, problems
}

// anyCohort is an error if there is nothing to analyse.
func (s *schedule) anyCohort() error {
	var problems diag.List
	for _, c := range s.cohorts {
		if c.Missing == nil {
			return nil
		}
		hint := c.Missing.How
		if c.Dataset != "" {
			hint += " Run: " + c.Missing.Command
		}
		problems = append(problems, s.study.Problem(c.Missing.What, cmp.Or(hint, "its path starts from the study file's folder, or from the data folder"), "cohorts", c.Name, "subjects"))
	}
	if len(problems) == 0 {
		return errors.New("the study has no cohort")
	}
	return problems
}

func (s *schedule) newBatch(c *plan.Cohort) *batch {
	b := &batch{Cohort: c}
	var claimed []string
	claimsTwin := false
	for _, query := range s.study.Claimed() {
		substitute, _ := c.Substitute.Get(query.Method)
		measure, _ := query.Describe(s.study)
		claimed, claimsTwin = append(claimed, query.Method, substitute), claimsTwin || measure.OfTwin
	}
	if c.Control && len(claimed) > 0 {
		for _, cohort := range s.study.Cohorts {
			for _, entry := range cohort.Value.Substitute {
				claimed = append(claimed, entry.Value)
			}
		}
		c.Methods = slices.DeleteFunc(c.Methods, func(method string) bool { return !slices.Contains(claimed, method) })
	}
	known, further := map[string]int{}, probesFurther(s.study)
	add := func(study *spec.Study, method string, whole bool) int {
		task := recording.Task{Study: study, Method: method, Preview: whole, Twin: (whole || claimsTwin) && slices.Contains(study.Controls.Twin, method)}
		task.Brief = !whole && !further
		fingerprint := task.Fingerprint()
		if _, ok := known[fingerprint]; !ok {
			known[fingerprint], b.tasks = len(b.tasks), append(b.tasks, task)
		}
		return known[fingerprint]
	}
	for _, method := range c.Methods {
		b.base = append(b.base, add(s.study, method, !c.Control))
	}
	for i := 0; i < len(s.variants) && !c.Control; i++ {
		tasks := slices.Clone(b.base)
		for j, method := range c.Methods {
			if slices.Contains(claimed, method) {
				tasks[j] = add(s.variants[i].Study, method, false)
			}
		}
		b.variants = append(b.variants, tasks)
	}
	return b
}
