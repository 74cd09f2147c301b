package recording

import (
	"cmp"
	"context"
	"slices"

	"reproduce/internal/cache"
	"reproduce/internal/lists"
	"reproduce/internal/method"
	"reproduce/internal/observation"
	"reproduce/internal/results"
	"reproduce/internal/signal/grade"
	"reproduce/internal/study/spec"
)

// Grades judges the stretches of each signal that the methods read, before any edit, and by the same beats whichever methods are asked.
func (s *Session) Grades(ctx context.Context, methods []spec.Method) (observation.Grades, error) {
	layout, err := s.Layout()
	grades := observation.Grades{}
	for _, m := range methods {
		on, offer := layout.Offers.Role(m), layout.Offers.For(m)
		if _, done := grades[on]; err == nil && !done && offer.Present && offer.Trouble == "" && len(layout.Stretches) > 0 {
			var g grade.Grade
			g, err = s.gradeSignal(ctx, layout, method.Grader(m, on))
			grades[on] = results.Grade{Word: g.Word, Reason: g.Reason, SetAsidePercent: results.Round(g.SetAsidePercent, 4), Doubt: results.Round(g.Doubt, 4), Channels: offer.Words()}
		}
	}
	return grades, err
}

// Grade is the recording's one grade under some methods.
func (s *Session) Grade(ctx context.Context, methods []spec.Method) (*results.Grade, error) {
	grades, err := s.Grades(ctx, methods)
	layout, _ := s.Layout() // Grades has told of any failure
	return grades.Worst(lists.Map(methods, layout.Offers.Role)), err
}

// gradeSignal goes by the worst condition, which the others must not hide.
func (s *Session) gradeSignal(ctx context.Context, layout Layout, m spec.Method) (grade.Grade, error) {
	return cache.Get(s.engine.Cache, cache.NewKey("grade", s.Identity, m.Kind().Reads, layout.Stretches, s.engine.ShortestS), func() (grade.Grade, error) {
		var tallies spec.Named[grade.Tally]
		for _, st := range layout.Stretches {
			tally, _ := tallies.Get(st.Condition)
			e, err := s.unedited(ctx, m, 0, st, false)
			switch {
			case err != nil:
				return grade.Grade{}, err
			case e.Failure != "":
				tally.Fail(st.DurationS(), e.Failure)
			default:
				tally.Add(s.within(e.Track, m, st), st.DurationS())
			}
			tallies = tallies.With(st.Condition, tally)
		}
		grades := lists.Map(tallies, func(tally spec.Entry[grade.Tally]) grade.Grade {
			g := tally.Value.Grade()
			if len(tallies) > 1 {
				g.Reason = "in " + tally.Name + ", " + g.Reason
			}
			return g
		})
		return slices.MaxFunc(grades, func(a, b grade.Grade) int { return cmp.Compare(a.Doubt, b.Doubt) }), nil
	})
}
