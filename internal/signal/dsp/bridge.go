package dsp

import (
	"slices"

	"reproduce/internal/signal/series"
)

// Bridge returns a copy of s in which NaN, infinities and the bad spans are
// filled by straight lines. At either end the nearest good value is held, and
// a signal with no good value becomes zeros.
func Bridge(s series.Signal, bad []series.Span) series.Signal {
	s.Values = slices.Clone(s.Values)
	s.Blank(bad)
	x := s.Values
	good := -1 // the latest good sample
	for i, v := range x {
		if series.Missing(v) {
			continue
		}
		for j := good + 1; j < i; j++ {
			x[j] = v
			if good >= 0 {
				x[j] = x[good] + (v-x[good])*float64(j-good)/float64(i-good)
			}
		}
		good = i
	}
	if good < 0 {
		clear(x)
		return s
	}
	for j := good + 1; j < len(x); j++ {
		x[j] = x[good]
	}
	return s
}

// Lost is the union of the bad spans and the missing samples, within s.
func Lost(s series.Signal, bad []series.Span) []series.Span {
	lost := series.Clip(bad, s.StartS, s.EndS())
	for _, r := range series.Ranges(s.Values, series.Missing) {
		lost = append(lost, s.Span(r.First, r.End, series.Gap))
	}
	return series.Union(lost)
}

// Slight tells whether bridging a span leaves a pulse's timing whole: a
// clipped tip, or a few dropped samples.
func Slight(span series.Span) bool {
	const tipS, dropS = 0.5, 0.045
	lengthS := span.ToS - span.FromS
	return span.Reason == series.Clipped && lengthS < tipS || span.Reason == series.Gap && lengthS < dropS
}
