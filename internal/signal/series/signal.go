// Package series holds the types that the numerical packages exchange.
// All times are seconds from the start of the recording.
package series

import "math"

// Signal is an evenly sampled series. NaN marks a missing or excluded sample.
type Signal struct {
	RateHz float64
	StartS float64
	Values []float64
}

// TimeS is the time of sample i.
func (s Signal) TimeS(i int) float64 { return s.StartS + float64(i)/s.RateHz }

// DurationS counts one sampling period for each sample.
func (s Signal) DurationS() float64 {
	if len(s.Values) == 0 {
		return 0
	}
	return float64(len(s.Values)) / s.RateHz
}

// EndS is the time just after the last sample.
func (s Signal) EndS() float64 { return s.StartS + s.DurationS() }

// Index is the first sample at or after timeS, within [0, len(Values)].
func (s Signal) Index(timeS float64) int {
	const roundingSlack = 1e-6 // samples
	i := math.Ceil((timeS-s.StartS)*s.RateHz - roundingSlack)
	return int(max(0, min(i, float64(len(s.Values)))))
}

// Between returns the samples in [fromS, toS). It shares their storage.
func (s Signal) Between(fromS, toS float64) Signal {
	if len(s.Values) == 0 {
		return s
	}
	first := s.Index(fromS)
	last := max(first, s.Index(toS))
	return Signal{RateHz: s.RateHz, StartS: s.TimeS(first), Values: s.Values[first:last]}
}

// Span is the time that the samples [first, end) cover.
func (s Signal) Span(first, end int, reason string) Span {
	return Span{s.TimeS(first), s.TimeS(end), reason}
}

// Missing tells whether a sample is NaN or infinite.
func Missing(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

// Blank overwrites the samples inside the spans with NaN.
func (s Signal) Blank(spans []Span) {
	for _, span := range spans {
		inside := s.Between(span.FromS, span.ToS).Values
		for i := range inside {
			inside[i] = math.NaN()
		}
	}
}

// Runs returns the longest stretches that hold no NaN. They share storage with s.
func (s Signal) Runs() []Signal {
	var runs []Signal
	for _, r := range Ranges(s.Values, func(v float64) bool { return !math.IsNaN(v) }) {
		runs = append(runs, Signal{RateHz: s.RateHz, StartS: s.TimeS(r.First), Values: s.Values[r.First:r.End]})
	}
	return runs
}

// PresentS is the time that the samples other than NaN cover.
func (s Signal) PresentS() float64 {
	total := 0.0
	for _, run := range s.Runs() {
		total += run.DurationS()
	}
	return total
}
