package series

import (
	"cmp"
	"slices"
	"sort"
)

// Span is the stretch [FromS, ToS) and the reason it was set aside.
type Span struct {
	FromS, ToS float64
	Reason     string
}

// Range is the items [First, End) of a slice.
type Range struct{ First, End int }

// Ranges lists the longest runs of items that pass the test.
func Ranges[T any](items []T, test func(T) bool) []Range {
	var ranges []Range
	for i := 0; i < len(items); i++ {
		first := i
		for i < len(items) && test(items[i]) {
			i++
		}
		if i > first {
			ranges = append(ranges, Range{first, i})
		}
	}
	return ranges
}

// Reasons for setting a span aside. They appear in reports as written.
const (
	Gap         = "gap"
	Flat        = "flat"
	Clipped     = "clipped"
	Calibration = "calibration wave"
	Ectopic     = "ectopic beat"
	Untracked   = "pulse not followed"
	Movement    = "movement"
	Edge        = "edge"
)

// Union sorts spans and removes their overlaps; the earlier span keeps its
// reason. Touching spans with the same reason become one.
func Union(spans []Span) []Span {
	sorted := slices.Clone(spans)
	slices.SortStableFunc(sorted, func(a, b Span) int { return cmp.Compare(a.FromS, b.FromS) })
	var union []Span
	for _, span := range sorted {
		if n := len(union); n > 0 && span.FromS <= union[n-1].ToS {
			last := &union[n-1]
			if span.Reason == last.Reason {
				last.ToS = max(last.ToS, span.ToS)
				continue
			}
			span.FromS = last.ToS
		}
		if span.ToS > span.FromS {
			union = append(union, span)
		}
	}
	return union
}

// Clip returns the parts of the spans that lie in [fromS, toS).
func Clip(spans []Span, fromS, toS float64) []Span {
	var clipped []Span
	for _, span := range spans {
		span.FromS, span.ToS = max(span.FromS, fromS), min(span.ToS, toS)
		if span.ToS > span.FromS {
			clipped = append(clipped, span)
		}
	}
	return clipped
}

// Overlapping is the reason of the first span that reaches into [fromS, toS],
// or "" if none does. The spans are a Union.
func Overlapping(spans []Span, fromS, toS float64) string {
	i := sort.Search(len(spans), func(i int) bool { return spans[i].ToS > fromS })
	if i == len(spans) || spans[i].FromS > toS {
		return ""
	}
	return cmp.Or(spans[i].Reason, Gap)
}

// CoveredS is the time that the spans cover, counting overlaps once.
func CoveredS(spans []Span) float64 {
	total := 0.0
	for _, span := range Union(spans) {
		total += span.ToS - span.FromS
	}
	return total
}
