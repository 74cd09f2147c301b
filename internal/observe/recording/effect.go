package recording

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/cache"
	"reproduce/internal/edits"
	"reproduce/internal/lists"
	"reproduce/internal/method"
	"reproduce/internal/observation"
	"reproduce/internal/role"
	"reproduce/internal/signal/mend"
	"reproduce/internal/study/spec"
	"reproduce/internal/version"
	"reproduce/internal/words"
)

const fitStep = "fits"

// Effects says what each of the recording's edits does under some methods. It decomposes nothing.
func (s *Session) Effects(ctx context.Context, study *spec.Study, methods []string) ([]observation.Effect, error) {
	layout, err := s.Layout()
	if err != nil {
		return nil, err
	}
	var readers []fitted
	for _, name := range methods {
		m := layout.Offers.Bound(study.Method(name))
		if offer := layout.Offers.For(m); offer.Present && offer.Trouble == "" {
			r := fitted{Method: m, title: study.TitleOf(spec.Selection{Method: name})}
			if r.fits, err = s.fits(ctx, m, study.Seed, layout); err != nil {
				return nil, err
			}
			readers = append(readers, r)
		}
	}
	effects := make([]observation.Effect, len(s.recording.Edits))
	for i := range effects {
		effects[i] = s.effect(i, layout, readers)
	}
	return effects, nil
}

// fitted is a method that has a signal here, and how each edit fits its beats.
type fitted struct {
	spec.Method
	title string
	fits  []mend.Fit
}

// fits gives each edit's most telling fit in any stretch. A method without single beats goes by the detector's.
func (s *Session) fits(ctx context.Context, m spec.Method, studySeed uint64, layout Layout) ([]mend.Fit, error) {
	changes := s.changes()
	if !slices.ContainsFunc(changes, edits.Change.OfBeats) {
		return make([]mend.Fit, len(changes)), nil
	}
	if m.Kind().Demodulates {
		m = method.Upstrokes(m)
	}
	key := cache.NewKey(fitStep, s.Identity, s.recording.NoiseName, estimator(m, studySeed), layout.Stretches, s.engine.ShortestS, changes)
	return cache.Get(s.engine.Cache, key, func() ([]mend.Fit, error) {
		best := make([]mend.Fit, len(changes))
		for _, st := range layout.Stretches {
			e, err := s.estimate(ctx, m, studySeed, st, false)
			if err != nil {
				return nil, err
			}
			for i, fit := range e.fits {
				inMargin := changes[i].ToS < st.FromS || changes[i].FromS > st.ToS
				if fit.Outcome > best[i].Outcome && (fit.Outcome != mend.NoBeat || !inMargin) {
					best[i] = fit
					best[i].AtS -= e.offsetS
				}
			}
		}
		return best, nil
	})
}

func (s *Session) effect(i int, layout Layout, all []fitted) observation.Effect {
	e := s.recording.Edits[i]
	readers := slices.DeleteFunc(slices.Clone(all), func(r fitted) bool { return !e.Bears(r.Method.Kind().Reads) })
	reads := func(on role.Role) bool {
		return slices.ContainsFunc(readers, func(r fitted) bool { return r.Method.Kind().Reads == on })
	}
	inside := false
	for _, st := range layout.Stretches {
		inside = inside || e.Whole() || e.ToS >= st.FromS && e.FromS <= st.ToS
	}
	const slackS = 0.25 // a list of intervals ends on a beat
	switch {
	case e.FromS > layout.DurationS+slackS:
		return mistake(observation.Senseless, fmt.Sprintf("%g s is past the recording's end, at %.1f s", e.FromS, layout.DurationS), edits.FromColumn, "write seconds from the recording's start")
	case e.Signal != "" && !layout.Offers[e.Signal].Present && (e.Signal == role.Heart || !s.recording.Reading.BeatsOnly && !s.recording.Reading.HeartFirst):
		return mistake(observation.Senseless, fmt.Sprintf("the recording has no %s signal", e.Signal), edits.SignalColumn, "write pulse for a pulse wave, and heart for an ECG, annotations or intervals")
	case len(readers) == 0:
		return observation.Effect{Text: "not used, as no method reads that signal"}
	case e.OfBeats() && reads(role.Pulse) && reads(role.Heart):
		return mistake(observation.Senseless, "the recording has beats of both the pulse and the heart, and the row does not say which", edits.ActionColumn, "add a column named signal, and write pulse or heart in it")
	case e.OfBeats():
		return s.beatEffect(i, readers, inside)
	case !inside:
		return observation.Effect{Text: outside}
	}
	titles := lists.Map(readers, func(r fitted) string { return r.title })
	return observation.Effect{Standing: observation.Used, Text: "left out of " + words.List(titles)}
}

const outside = "not used, as it lies outside what is analysed"

func (s *Session) beatEffect(i int, readers []fitted, inside bool) observation.Effect {
	e := s.recording.Edits[i]
	best := slices.MaxFunc(readers, func(a, b fitted) int { return cmp.Compare(a.fits[i].Outcome, b.fits[i].Outcome) }).fits[i]
	// A later detector may no longer make the mistake that an edit mended.
	outgrown := e.MadeWith != "" && e.MadeWith != version.String()
	switch {
	case best.Outcome == mend.Clashes:
		return mistake(observation.Senseless, fmt.Sprintf("row %d gives the same beat the other label", s.recording.Edits[best.With].Line), edits.ActionColumn, "delete one of the two")
	case best.Outcome == mend.Outside && inside:
		return observation.Effect{Text: "not used, as no beats could be followed there"}
	case best.Outcome == mend.Outside:
		return observation.Effect{Text: outside}
	case best.Outcome == mend.NoBeat && !outgrown:
		where := fmt.Sprintf("at %g", e.FromS)
		if e.ToS > e.FromS {
			where = fmt.Sprintf("from %g to %g", e.FromS, e.ToS)
		}
		return mistake(observation.Unfit, fmt.Sprintf("there is no beat %s s", where), edits.FromColumn, fmt.Sprintf("the nearest is at %.3f s; reproduce serve shows them all", best.AtS))
	}
	var texts spec.Named[[]string]
	for _, r := range readers {
		text := fitText(e, r, r.fits[i])
		earlier, _ := texts.Get(text)
		texts = texts.With(text, append(earlier, r.title))
	}
	parts := lists.Map(texts, func(entry spec.Entry[[]string]) string { return words.List(entry.Value) + ": " + entry.Name })
	return observation.Effect{Standing: observation.Used, Text: strings.Join(parts, "; ")}
}

func fitText(e edits.Edit, r fitted, fit mend.Fit) string {
	done := map[edits.Action]string{edits.AddBeat: "added", edits.RemoveBeat: "removed", edits.MarkNormal: "kept as normal", edits.MarkEctopic: "left out as ectopic"}
	switch {
	case r.Kind().Demodulates && e.Action == edits.MarkNormal:
		return "no beat had been left out"
	case r.Kind().Demodulates:
		return "the cycles round it left out"
	case fit.Outcome == mend.Outside:
		return "no beats could be followed there"
	case fit.Outcome == mend.NoBeat:
		return "no such beat was found"
	case fit.Outcome == mend.Already && e.Action == edits.AddBeat:
		return fmt.Sprintf("there was a beat at %.2f s already", fit.AtS)
	case fit.Outcome == mend.Already:
		return "it was so already"
	case fit.Beats > 1:
		return words.Count(fit.Beats, "beat") + " " + done[e.Action]
	}
	return fmt.Sprintf("the beat at %.2f s %s", fit.AtS, done[e.Action])
}

func mistake(standing observation.Standing, text, column, hint string) observation.Effect {
	return observation.Effect{Standing: standing, Text: text, Column: column, Hint: hint}
}
