package pipeline

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"reproduce/internal/cache"
	"reproduce/internal/edits"
	"reproduce/internal/method"
	"reproduce/internal/observe/recording"
	"reproduce/internal/plan"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/results"
	"reproduce/internal/signal/mend"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

func TestColumnsOfSecondsKeepTheirMeaning(t *testing.T) {
	l := newLab(t)
	l.intervals("a.txt", swayingBeats(400, 800))
	l.write("subjects.csv", "file,t_min,t_max,start_min,start_clock\na.txt,3,240,3,1405\n")
	const cohort = "cohorts: {lab: {subjects: subjects.csv}}\n"
	for condition, wantS := range map[string]float64{"from: t_min, to: t_max": 3, "from: start_min, to: t_max": 180} {
		r := l.run(cohort+"conditions: {task: {"+condition+"}}", Options{})
		if got := r.Cohorts[0].Recordings[0].Segments[0]; got.FromS != wantS || got.ToS != 240 {
			t.Errorf("%s gives %g to %g s, want %g to 240", condition, got.FromS, got.ToS, wantS)
		}
	}

	l.write("subjects.csv", "file,start,start_clock\na.txt,14:06,1405\n")
	_, err := Run(t.Context(), l.load(cohort+"conditions: {task: {from: start}}"), Options{})
	mustHold(t, fmt.Sprint(err), `start_clock is "1405"`)
}

func TestOnlyAPoolWithEditsIsShownWithoutThem(t *testing.T) {
	l, table := newLab(t), "file,site\n"
	for i := range 6 {
		l.intervals(fmt.Sprintf("p%d.txt", i), swayingBeats(150, 700+30*float64(i)))
		table += fmt.Sprintf("p%d.txt,%c\n", i, 'x'+i%3)
	}
	l.write("subjects.csv", table)
	l.edits("p0.txt,exclude,3,9")
	r := l.run(`
cohorts:
  x: {subjects: subjects.csv, where: site == x, edits: edits.csv}
  y: {subjects: subjects.csv, where: site == y}
  z: {subjects: subjects.csv, where: site == z}
claims:
  - {id: edited, says: Fast, measure: hrv.pulse_rate, expect: "> 40", pool: [x, y]}
  - {id: untouched, says: Fast, measure: hrv.pulse_rate, expect: "> 40", pool: [y, z]}`, Options{})
	for _, claim := range r.Claims {
		pool := first(t, claim.Trials, func(t results.Trial) bool { return t.Pool != nil })
		if got := slices.ContainsFunc(pool.Checks, func(c results.Check) bool { return c.Kind == results.UneditedCheck }); got != (claim.ID == "edited") {
			t.Errorf("the %s pool has the checks %v", claim.ID, pool.Checks)
		}
	}
}

// A minute at 50 bpm and one at 100 make a twin at 75, in which the beats from 30 to 45 s come at 20 to 30 s.
func TestAnEditLeavesTheSameBeatsOutOfTheTwin(t *testing.T) {
	l := newLab(t)
	l.record("a.csv", 1, restingAt(50, 100, 60), restingAt(100, 100, 60))
	study := (*spec.Handle)(l.load("cohorts: {lab: {subjects: subjects.csv}}\nmethods: [prv]")).Study()
	store := must(cache.Open(t.TempDir()))
	defer store.Close()
	engine := recording.Engine{Resources: method.Resources{Cache: store}, ShortestS: stretch.ShortestS}
	for _, pass := range []string{"computed", "cached"} {
		session := must(engine.Open(plan.Row{
			Name: "a.csv", Path: filepath.Join(l.dir, "a.csv"), Conditions: spec.Named[spec.Condition]{{}},
			Edits: []edits.Edit{{Change: edits.Change{Action: edits.Exclude, FromS: 30, ToS: 45}}},
		}))
		track := must(session.Track(t.Context(), study, "prv", stretch.Stretch{ToS: 120}, true))
		got := first(t, track.Excluded, func(s series.Span) bool { return s.Reason == mend.ByHand })
		if math.Abs(got.FromS-20) > 1 || math.Abs(got.ToS-30) > 1 {
			t.Errorf("the %s twin leaves out %.1f to %.1f s, want 20 to 30", pass, got.FromS, got.ToS)
		}
	}
}
