package artefact

import (
	"math"

	"reproduce/internal/signal/series"
)

// Heights are shares of the pulse's height.
const (
	quietHeight      = 0.02
	plateauHeight    = 0.04
	stepHeight       = 0.08
	shortestPlateauS = 0.3
	longestStepS     = 0.2
	leadS            = 0.1 // the step on to the first plateau
	recoveryS        = 0.5 // the cuff distorts the beat in which it resumes
)

// plateaus finds the stretches of at least shortestS whose range is within the tolerance.
func plateaus(shape series.Signal, shortestS float64, tolerance func(timeS float64) float64) []series.Range {
	var found []series.Range
	x := shape.Values
	shortest := max(3, int(math.Ceil(shortestS*shape.RateHz)))
	for first := 0; first+shortest <= len(x); first++ {
		limit := tolerance(shape.TimeS(first))
		if !(math.Abs(x[first+shortest-1]-x[first]) <= limit) {
			continue
		}
		low, high, end := x[first], x[first], first+1
		for ; end < len(x); end++ {
			low, high = min(low, x[end]), max(high, x[end])
			if !(high-low <= limit) {
				break
			}
		}
		if end-first >= shortest {
			found = append(found, series.Range{First: first, End: end})
			first = end - 1
		}
	}
	return found
}

// quiet finds flat lines that carry a little noise.
func quiet(shape series.Signal, s scale) []series.Span {
	var spans []series.Span
	for _, p := range plateaus(shape, slowestBeatS, func(float64) float64 { return quietHeight * s.height }) {
		spans = append(spans, shape.Span(p.First, p.End, series.Flat))
	}
	return spans
}

// calibrations finds plateaus that follow each other by abrupt steps. That
// describes both a recorder's square wave and the staircase with which a
// finger cuff finds its set point. A pulse may rest in diastole, but it never
// steps from one rest to another.
func calibrations(shape series.Signal, s scale) []series.Span {
	var spans []series.Span
	found := plateaus(shape, shortestPlateauS, func(timeS float64) float64 { return plateauHeight * s.heightAt(timeS) })
	for i := 1; i < len(found); i++ {
		a, b := found[i-1], found[i]
		if !stepped(shape, a, b, s) {
			continue
		}
		// A long plateau is a flat line in its own right.
		fromS := max(shape.TimeS(a.First), shape.TimeS(a.End)-slowestBeatS)
		toS := min(shape.TimeS(b.End), shape.TimeS(b.First)+slowestBeatS)
		spans = append(spans, series.Span{FromS: fromS - leadS, ToS: toS + recoveryS, Reason: series.Calibration})
	}
	return series.Clip(spans, shape.StartS, shape.EndS())
}

func stepped(shape series.Signal, a, b series.Range, s scale) bool {
	const stepQuanta, stepToDrift = 5.5, 5
	if float64(b.First-a.End)/shape.RateHz > longestStepS {
		return false
	}
	// The middle halves are clear of any ringing from the step.
	middle := func(p series.Range) []float64 {
		quarter := (p.End - p.First) / 4
		return shape.Values[p.First+quarter : p.End-quarter]
	}
	before, after := middle(a), middle(b)
	step := math.Abs(after[0] - before[len(before)-1])
	height := s.heightAt(shape.TimeS(a.End))
	return step > max(stepHeight*height, stepQuanta*s.quantum, stepToDrift*(extent(before)+extent(after)))
}
