package pipeline

import (
	"slices"

	"reproduce/internal/diag"
	"reproduce/internal/observe/recording"
	"reproduce/internal/study/spec"
)

// offers reports whether any recording has the signal that a method reads.
func (b *batch) offers(m spec.Method) bool {
	return slices.ContainsFunc(b.done, func(done recording.Result) bool {
		return recording.Layout{Pulse: done.Pulse, Heart: done.Heart}.Offer(m).Present
	})
}

// unanswered says, for each of the cohort's methods that can give nothing, what is missing.
func (b *batch) unanswered(study *spec.Study) spec.Named[string] {
	var reasons spec.Named[string]
	for _, name := range b.Methods {
		answering, lead := name, ""
		if substitute, ok := b.Substitute.Get(name); ok {
			answering, lead = substitute, substitute+" stands in for it, and "
		}
		switch m := study.Method(answering); {
		case !slices.Contains(b.Methods, answering):
			reasons = reasons.With(name, lead+"is not among the cohort's methods")
		case !b.offers(m):
			reasons = reasons.With(name, lead+"no recording has "+m.Kind().Signal())
		}
	}
	return reasons
}

// noAnswer is the problem of a study in which no method gives anything.
func (s *schedule) noAnswer(b *batch) diag.Problem {
	message := "no method gives results for cohort " + b.Name
	for _, entry := range b.unanswered(s.study) {
		message += "\n    " + entry.Name + ": " + entry.Value
	}
	return s.study.Problem(message, "a substitute is for a cohort that lacks the method's own signal; remove it, or name the channel under channels", "cohorts", b.Name, "substitute")
}
