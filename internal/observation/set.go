package observation

import (
	"maps"
	"slices"

	"reproduce/internal/diag"
	"reproduce/internal/plan"
	"reproduce/internal/plan/sweep"
	"reproduce/internal/study/spec"
)

// Set is the observations of a study: what is asked for, and once it has been observed, the answers.
type Set struct {
	Study    *spec.Study
	Cohorts  []*plan.Cohort // the missing ones too
	Batches  []*Batch       // the others, then the rate-only control
	Variants []sweep.Variant
	Unswept  []string
	Breadth
}

// Breadth is how much is observed beyond the study's own settings.
type Breadth struct {
	Swept bool // also the sweeps that need new decompositions
	Whole bool // all that any claim could need, and not just what the study's do
}

// Batch is a cohort, the tasks to run on each of its recordings, and what they gave.
type Batch struct {
	*plan.Cohort
	Tasks    []Task
	Base     []int    // the task of each of the cohort's methods
	Variants [][]int  // the same under each of the sweep's variants
	Repeats  [][]int  // and under each further seed, if a method is noisy and the recordings are real
	Records  []Record // in the order of Recordings
}

// Ask works out what a study needs of its cohorts, before any computing.
func Ask(study *spec.Study, cohorts []*plan.Cohort, breadth Breadth) (*Set, diag.List) {
	study, problems := plan.Resolve(study, cohorts)
	s := &Set{Study: study, Cohorts: cohorts, Breadth: breadth}
	var err error
	if s.Variants, s.Unswept, err = sweep.Variants(study, s.Swept); err != nil {
		problems = append(problems, study.Problem(err.Error(), "", "sweep"))
	}
	if len(study.Claims) == 0 && !s.Whole {
		s.Variants, s.Unswept = nil, nil
	}
	for _, c := range cohorts {
		if c.Missing == nil {
			s.Add(c)
		}
	}
	if control := study.Controls.RateOnly; control != nil && len(control.PulseBPM) > 0 && control.RateHz > 0 {
		s.Add(plan.RateOnly(study, plan.GivenRates(study), control.RateHz, ""))
	}
	return s, problems
}

// Add asks for a cohort's observations. Sweeps and the rate-only control run only the methods that are claimed.
func (s *Set) Add(c *plan.Cohort) *Batch {
	b := &Batch{Cohort: c, Records: make([]Record, len(c.Recordings))}
	var claimed []string
	twin, slow := false, s.Whole
	for _, query := range s.Study.Claimed() {
		substitute, _ := c.Substitute.Get(query.Method)
		measure, _ := query.Describe(s.Study)
		claimed, twin, slow = append(claimed, query.Method, substitute), twin || measure.OfTwin, slow || measure.Slow
	}
	for _, quote := range s.Study.Source.Quotes {
		measure, _ := quote.Query.Describe(s.Study)
		slow = slow || measure.Slow
	}
	if c.Control && len(claimed) > 0 {
		for _, cohort := range s.Study.Cohorts {
			for _, entry := range cohort.Value.Substitute {
				claimed = append(claimed, entry.Value)
			}
		}
		c.Methods = slices.DeleteFunc(c.Methods, func(method string) bool { return !slices.Contains(claimed, method) })
	}
	add := func(study *spec.Study, method string, shown, twin bool) int {
		task := Task{Study: study, Method: method, Curves: shown, Twin: (shown || twin) && slices.Contains(study.Controls.Twin, method), Quick: !shown && !slow}
		task.Sources = shown && c.Evidence != spec.Simulated && study.Controls.BandSources == method
		settings := task.Settings()
		i := slices.IndexFunc(b.Tasks, func(t Task) bool { return t.Method == method && maps.Equal(t.Settings(), settings) })
		if i < 0 {
			i, b.Tasks = len(b.Tasks), append(b.Tasks, task)
		}
		return i
	}
	for _, method := range c.Methods {
		b.Base = append(b.Base, add(s.Study, method, !c.Control, twin))
	}
	varied := func(study *spec.Study, twin bool, applies func(method string) bool) []int {
		tasks := slices.Clone(b.Base)
		for j, method := range c.Methods {
			if (s.Whole || slices.Contains(claimed, method)) && applies(method) {
				tasks[j] = add(study, method, false, twin)
			}
		}
		return tasks
	}
	for i := 0; i < len(s.Variants) && !c.Control; i++ {
		b.Variants = append(b.Variants, varied(s.Variants[i].Study, twin || s.Whole, func(string) bool { return true }))
	}
	for _, repeat := range s.Study.Repeats() {
		if c.Evidence == spec.Simulated {
			break
		} else if tasks := varied(repeat, twin, s.Study.Noisy); !slices.Equal(tasks, b.Base) {
			b.Repeats = append(b.Repeats, tasks)
		}
	}
	s.Batches = append(s.Batches, b)
	return b
}
