package recording

import (
	"context"
	"strings"

	"reproduce/internal/cache"
	"reproduce/internal/lists"
	"reproduce/internal/method"
	"reproduce/internal/results"
	"reproduce/internal/role"
	"reproduce/internal/signal/grade"
	"reproduce/internal/study/spec"
)

// Grade judges the stretches before any edit, and by the same beats whichever methods are asked.
// Where those read both the pulse and the heart, it is the grade of the worse. It is nil if they read neither.
func (s *Session) Grade(ctx context.Context, methods []spec.Method) (*results.Grade, error) {
	layout, err := s.Layout()
	if err != nil {
		return nil, err
	}
	if len(layout.Stretches) == 0 {
		return nil, nil
	}
	var read []role.Role
	for _, m := range methods {
		if offer := layout.Offers.For(m); offer.Present && offer.Trouble == "" {
			read = lists.Add(read, layout.Offers.Role(m))
		}
	}
	var worst *results.Grade
	var channels []string
	for _, on := range read {
		g, err := s.gradeSignal(ctx, layout, method.Grader(methods[0], on))
		if err != nil {
			return nil, err
		}
		if len(read) > 1 {
			g.Reason = "in the " + string(on) + " signal, " + g.Reason
		}
		if worst == nil || g.Doubt > worst.Doubt {
			worst = &results.Grade{Word: g.Word, Reason: g.Reason, SetAsidePercent: results.Round(g.SetAsidePercent, 4), Doubt: results.Round(g.Doubt, 4)}
		}
		if name := layout.Offers[on].Words(); name != "" {
			channels = append(channels, name)
		}
		worst.Channels = strings.Join(channels, "; ")
	}
	return worst, nil
}

func (s *Session) gradeSignal(ctx context.Context, layout Layout, m spec.Method) (grade.Grade, error) {
	return cache.Get(s.engine.Cache, cache.NewKey("grade", s.Identity, m.Kind().Reads, layout.Stretches, s.engine.ShortestS), func() (grade.Grade, error) {
		var tally grade.Tally
		for _, st := range layout.Stretches {
			e, err := s.unedited(ctx, m, 0, st, false)
			switch {
			case err != nil:
				return grade.Grade{}, err
			case e.Failure != "":
				tally.Fail(st.DurationS(), e.Failure)
			default:
				tally.Add(s.within(e.Track, m, st), st.DurationS())
			}
		}
		return tally.Grade(), nil
	})
}
