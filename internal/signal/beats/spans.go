package beats

import (
	"math"
	"slices"
	"sort"

	"reproduce/internal/median"
	"reproduce/internal/signal/series"
)

// missingSpans are the runs of NaN that could hide part of a QRS complex.
func missingSpans(s series.Signal) []series.Span {
	const harmlessS = 0.012
	var spans []series.Span
	fromS := s.StartS
	for _, valid := range append(s.Runs(), series.Signal{StartS: s.EndS()}) {
		if valid.StartS-fromS > harmlessS {
			spans = append(spans, series.Span{FromS: fromS, ToS: valid.StartS, Reason: series.Gap})
		}
		fromS = valid.EndS()
	}
	return spans
}

// noisySpans are the blocks whose envelope does not fall quiet between beats,
// or has all but vanished, as when a lead comes off. A fast heart leaves no
// quiet either, but its complexes are alike, which recurs tells if it is not nil.
func noisySpans(envelope series.Signal, levels []float64, recurs func(fromS, toS float64) bool) []series.Span {
	const (
		quietShare = 0.3                 // of the time
		maxFloor   = 0.27                // of a beat's height; noise alone gives about 0.4
		faintShare = 1.5 * minLevelShare // of the usual beat
		maxLullS   = 2.5 * blockS        // a shorter lull in noise is chance
	)
	var spans []series.Span
	first, usual := 0, median.Quantile(levels, 0.75)
	for i, block := range blocks(envelope) {
		quiet := 0
		for _, value := range block {
			if value <= maxFloor*levels[i] {
				quiet++
			}
		}
		toS := envelope.TimeS(first + len(block))
		lost := float64(quiet) < quietShare*float64(len(block)) || levels[i] < faintShare*usual
		if lost && (recurs == nil || slices.Min(block) > levels[i]/2 || !recurs(envelope.TimeS(first)-blockS/2, toS+blockS/2)) {
			if n := len(spans); n > 0 && envelope.TimeS(first)-spans[n-1].ToS < maxLullS {
				spans[n-1].ToS = toS
			} else {
				spans = append(spans, series.Span{FromS: envelope.TimeS(first), ToS: toS, Reason: Noisy})
			}
		}
		first += len(block)
	}
	// A block passes as quiet with up to half of it in the noise next door.
	for i := range spans {
		spans[i].FromS, spans[i].ToS = spans[i].FromS-blockS/2, spans[i].ToS+blockS/2
	}
	return series.Clip(spans, envelope.StartS, envelope.EndS())
}

// silent is the reason for a stretch of ECG that is alive but holds no beat.
const silent = "pause or lost contact"

// lostSpans are the long stretches without beats that known does not explain.
func lostSpans(timesS []float64, ecg series.Signal, known []series.Span) []series.Span {
	const marginS = 0.1
	c := causes{bad: series.Union(known)}
	var spans []series.Span
	fromS := ecg.StartS - marginS
	for _, toS := range append(slices.Clone(timesS), ecg.EndS()+marginS) {
		if toS-fromS > maxIntervalS && c.badReason(fromS, toS) == "" {
			span := series.Span{FromS: fromS + marginS, ToS: toS - marginS, Reason: silent}
			if middle := ecg.Between(fromS+1, toS-1).Values; slices.Min(middle) == slices.Max(middle) {
				span.Reason = series.Flat
			}
			spans = append(spans, span)
		}
		fromS = toS
	}
	return spans
}

// unlikeNeighbours marks the beats that match the median beat far worse than
// those round them do. The comparison is local since shape drifts with posture.
func unlikeNeighbours(likeness []float64) []bool {
	const (
		reach   = 15 // beats
		maxDrop = 0.3
	)
	unlike := make([]bool, len(likeness))
	for i, usual := range median.RunningWhole(likeness, reach) {
		unlike[i] = math.IsNaN(likeness[i]) || likeness[i] < usual-maxDrop
	}
	return unlike
}

// distortedSpans are the runs of three or more distorted beats.
func distortedSpans(timesS []float64, distorted []bool) (spans []series.Span) {
	const marginS = minIntervalS / 4
	for _, run := range series.Ranges(distorted, func(is bool) bool { return is }) {
		if run.End-run.First >= 3 {
			spans = append(spans, series.Span{FromS: timesS[run.First] - marginS, ToS: timesS[run.End-1] + marginS, Reason: Noisy})
		}
	}
	return spans
}

// placesOutside lists which of the times lie in no bad span. The spans are a Union.
func placesOutside(timesS []float64, bad []series.Span) (places []int) {
	for k, timeS := range timesS {
		if series.Overlapping(bad, timeS, timeS) == "" {
			places = append(places, k)
		}
	}
	return places
}

// recurs tells whether nearly all the complexes in [fromS, toS) have a shape seen elsewhere.
func (s shapes) recurs(fromS, toS float64) bool {
	first := sort.Search(len(s.found), func(k int) bool { return s.found[k].timeS >= fromS })
	all, known := 0, 0
	for k := first; k < len(s.found) && s.found[k].timeS < toS; k++ {
		if _, distance := s.nearest(k, nil); distance < sameShape {
			known++
		}
		all++
	}
	return known >= 3 && 5*known >= 4*all
}

// outside drops the candidates within marginS of a bad span.
func outside(found []candidate, bad []series.Span, marginS float64) []candidate {
	c := causes{bad: series.Union(bad)}
	return slices.DeleteFunc(found, func(f candidate) bool { return c.badReason(f.timeS-marginS, f.timeS+marginS+1e-6) != "" })
}
