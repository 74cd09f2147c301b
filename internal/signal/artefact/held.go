package artefact

import (
	"math"

	"reproduce/internal/signal/series"
)

const (
	shortestClipS = 0.1 // less leaves the pulse's shape and timing all but whole
	shortestHoldS = 0.5
	fineQuanta    = 50 // a pulse with fewer levels repeats values by rounding alone
)

// held finds runs of one value that rounding does not explain.
func held(pulse, shape series.Signal, s scale) []series.Span {
	var spans []series.Span
	x := pulse.Values
	for first, end := 0, 0; first < len(x); first = end {
		for end = first + 1; end < len(x) && x[end] == x[first]; {
			end++
		}
		lengthS := float64(end-first) / pulse.RateHz
		if lengthS < shortestClipS || end-first < 3 {
			continue
		}
		height := s.heightAt(pulse.TimeS(first))
		switch {
		case lengthS >= slowestBeatS || end-first == len(x):
			spans = append(spans, pulse.Span(first, end, series.Flat))
		case cutOff(pulse, first, end, height, s.quantum) && atLimit(shape, pulse.TimeS(first), x[first], height):
			spans = append(spans, pulse.Span(first, end, series.Clipped))
		case lengthS >= max(shortestHoldS, 4*s.longRunS) && height >= fineQuanta*s.quantum:
			spans = append(spans, pulse.Span(first, end, series.Flat))
		}
	}
	return spans
}

// cutOff tells whether a run is a peak or trough with a corner on both sides.
// A parabola that rounding has flattened over ±w falls by only four quanta at
// ±2w, and a resting diastole is entered gently, so neither counts.
func cutOff(pulse series.Signal, first, end int, height, quantum float64) bool {
	const cornerS, cornerHeight, cornerQuanta = 0.04, 0.04, 5.5
	x := pulse.Values
	reach := max(2, int(math.Round(cornerS*pulse.RateHz)))
	if first < reach || end+reach > len(x) {
		return false
	}
	if x[first-1] == x[first-2] && x[end] == x[end+1] && x[first-1] == x[first-reach] {
		return false // a slower signal whose samples were repeated
	}
	before, after := x[first-reach]-x[first], x[end-1+reach]-x[first]
	return (before > 0) == (after > 0) &&
		min(math.Abs(before), math.Abs(after)) > max(cornerHeight*height, cornerQuanta*quantum)
}

// atLimit tells whether level is as high or as low as the signal gets around timeS.
func atLimit(shape series.Signal, timeS, level, height float64) bool {
	const aroundS, slack = 10, 0.005
	above, below := false, false
	for _, v := range shape.Between(timeS-aroundS, timeS+aroundS).Values {
		above = above || v > level+slack*height
		below = below || v < level-slack*height
	}
	return !above || !below
}
