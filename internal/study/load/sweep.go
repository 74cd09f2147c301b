package load

import (
	"slices"
	"strings"

	"reproduce/internal/diag"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

func (l *loader) sweep() {
	s, p := l.study, at("sweep")
	runs, combinations := 0, 1.0
	for _, entry := range s.Sweep {
		runs += len(entry.Value)
		combinations *= float64(len(entry.Value))
	}
	crossed := s.SweepGrid == "crossed"
	switch {
	case runs > maxSweepRuns:
		l.report(p, problem("", "the sweep has %d values, and the limit is %d", runs, maxSweepRuns))
		return
	case crossed && combinations > maxSweepRuns:
		l.report(at("sweep_grid"), problem("list fewer values, or write each", "the crossed grid has %.0f combinations, and the limit is %d", combinations, maxSweepRuns))
	}
	for i := range s.Sweep {
		l.sweepEntry(i)
	}
	if crossed && len(l.problems) == 0 {
		l.crossed(s, s.Sweep, nil)
	}
}

func (l *loader) sweepEntry(index int) {
	s := l.study
	entry := &s.Sweep[index]
	p := at("sweep", entry.Name)
	method, _, _ := strings.Cut(entry.Name, ".")
	if !l.sound(at("methods", method, "use")) {
		return
	}
	key, err := s.SweepKey(entry.Name)
	switch {
	case err != nil:
		l.reportKey(p, diag.From(err))
		return
	case s.Sweep[:index].Has(key):
		l.reportKey(p, problem("keep one of them", "%s is swept twice", key))
	case s.Method(method).Spectrum == "even" && !s.Sweep.Has(method+".spectrum") && (key == method+".window" || key == method+".welch_segment"):
		l.reportKey(p, problem("set the method's spectrum to welch", "%s has no effect on the even spectrum", key))
	case len(entry.Value) == 0:
		l.report(p, problem("", "%s has no values to try", key))
	}
	entry.Name = key
	s.Source.Places.Set(at("sweep", key), s.Source.Places.Nearest(p...))
	for i, value := range entry.Value {
		if _, err := s.With(key, value); err != nil && l.sound(at("methods", method)) {
			l.report(p.to(i), diag.From(err))
		} else if slices.Contains(entry.Value[:i], value) {
			l.report(p.to(i), problem("", "%s is listed twice", value))
		}
	}
}

// crossed tries every combination, since values that are each sound may clash.
func (l *loader) crossed(s *spec.Study, rest spec.Named[[]string], chosen []string) {
	if len(rest) == 0 {
		return
	}
	for _, value := range rest[0].Value {
		chosen := append(slices.Clip(chosen), rest[0].Name+" = "+value)
		changed, err := s.With(rest[0].Name, value)
		if err != nil {
			l.report(at("sweep_grid"), problem("remove one of these values, or write each", "with %s, %s", words.List(chosen), diag.From(err).Message))
			return
		}
		l.crossed(changed, rest[1:], chosen)
	}
}
