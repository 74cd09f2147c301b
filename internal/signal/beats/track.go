package beats

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/series"
)

const (
	maxBridged   = 3 // intervals: an ectopic beat spoils two, and a couplet three
	minIntervals = 4
	maxEdgeS     = 5
	maxTrackS    = 31 * 24 * 3600
)

// Track turns beats into a track of [fromS, toS). It keeps every interval
// between two normal beats, unless it is doubtful, overlaps a bad span or is
// so long that it must be a gap.
func Track(b Beats, bad []series.Span, fromS, toS float64) (series.Track, error) {
	if err := b.validate(); err != nil {
		return series.Track{}, err
	}
	if !(toS > fromS && toS-fromS <= maxTrackS) {
		return series.Track{}, fmt.Errorf("cannot follow beats from %g to %g s; the stretch must last from 0 s to 31 days", fromS, toS)
	}
	t := series.Track{BeatsS: slices.Clone(b.TimeS), EctopicS: b.EctopicS()}
	causes := causes{bad: series.Union(bad), ectopicS: t.EctopicS}
	t.Intervals = series.IntervalsOf(b.TimeS, func(k int) bool {
		openS, closeS := b.TimeS[k-1], b.TimeS[k]
		return b.Normal[k-1] && b.Normal[k] && (b.Doubtful == nil || !b.Doubtful[k]) &&
			closeS > openS && closeS-openS <= maxIntervalS && causes.badReason(openS, closeS) == ""
	})
	if err := enoughIntervals(t, fromS, toS); err != nil {
		return series.Track{}, err
	}

	firstIndex := math.Ceil(fromS * series.GridHz)
	t.PeriodMS = series.Signal{
		RateHz: series.GridHz,
		StartS: firstIndex / series.GridHz,
		Values: slices.Repeat([]float64{math.NaN()}, int(math.Ceil(toS*series.GridHz)-firstIndex)),
	}
	var runs []run
	runs, t.Corrected = bridge(t.Intervals, causes)
	coveredS, predictor := fromS, fitSteps(runs)
	for i, r := range runs {
		r.interpolate(t.PeriodMS, predictor)
		t.Excluded = append(t.Excluded, causes.hole(coveredS, r.midS[0], i == 0))
		coveredS = r.midS[len(r.midS)-1]
	}
	t.Excluded = append(t.Excluded, causes.hole(coveredS, toS, true))

	t, err := Within(t, fromS, toS)
	if err == nil {
		t.Warnings = append(b.blamingNoise(t.Warnings), b.Warnings...)
	}
	return t, err
}

func enoughIntervals(t series.Track, fromS, toS float64) error {
	if n := len(t.Intervals.Between(fromS, toS).EndS); n < minIntervals {
		return fmt.Errorf("there are only %d usable beat intervals between %.0f and %.0f s", n, fromS, toS)
	}
	return nil
}

// Within is the part of a track of beats in [fromS, toS), with its own quality and warnings.
func Within(t series.Track, fromS, toS float64) (series.Track, error) {
	if err := enoughIntervals(t, fromS, toS); err != nil {
		return series.Track{}, err
	}
	t = t.Between(fromS, toS)
	// Beats sample the period once each, so they resolve up to half their rate.
	t.Quality = map[string]float64{series.ResolvableHz: 500 / stat.Mean(t.Intervals.LengthMS, nil)}
	t.Warnings = warnings(t, t.PeriodMS.DurationS())
	return t, nil
}

// causes says why intervals are missing. Both lists are sorted.
type causes struct {
	bad      []series.Span
	ectopicS []float64
}

// badReason is that of the bad span that overlaps most, or "" if none does.
func (c causes) badReason(fromS, toS float64) (reason string) {
	longestS := 0.0
	first := sort.Search(len(c.bad), func(i int) bool { return c.bad[i].ToS > fromS })
	for _, span := range c.bad[first:] {
		if span.FromS >= toS {
			break
		}
		if overlapS := min(span.ToS, toS) - max(span.FromS, fromS); overlapS > longestS {
			longestS, reason = overlapS, cmp.Or(span.Reason, series.Gap)
		}
	}
	return reason
}

func (c causes) hole(fromS, toS float64, atEnd bool) series.Span {
	span := series.Span{FromS: fromS, ToS: toS, Reason: c.badReason(fromS, toS)}
	ectopic := sort.SearchFloat64s(c.ectopicS, toS) - sort.SearchFloat64s(c.ectopicS, fromS)
	switch {
	case span.Reason != "":
	case atEnd && toS-fromS <= maxEdgeS:
		span.Reason = series.Edge
	case ectopic > 0 && toS-fromS <= float64(ectopic+1)*maxIntervalS:
		span.Reason = series.Ectopic
	default:
		span.Reason = series.Untracked
	}
	return span
}

// run is an unbroken series of intervals, each at its middle.
type run struct{ midS, lengthMS []float64 }

// bridge joins the intervals into runs, filling each short hole that no bad
// span touches with evenly spaced intervals on a straight line.
func bridge(v series.Intervals, c causes) (runs []run, corrected []series.Span) {
	for i, lengthMS := range v.LengthMS {
		midS := v.EndS[i] - lengthMS/2000
		if i == 0 {
			runs = append(runs, run{})
		} else if !v.Follows[i] {
			fromS, toS, lastMS := v.EndS[i-1], v.EndS[i]-lengthMS/1000, v.LengthMS[i-1]
			missing := math.Round((toS - fromS) * 2000 / (lastMS + lengthMS))
			if missing > maxBridged || c.badReason(fromS, toS) != "" {
				runs = append(runs, run{})
			} else {
				r, lastMidS := &runs[len(runs)-1], fromS-lastMS/2000
				for k := 1.0; k <= missing; k++ {
					r.add(lastMidS+(midS-lastMidS)*k/(missing+1), lastMS+(lengthMS-lastMS)*k/(missing+1))
				}
				corrected = append(corrected, c.hole(fromS, toS, false))
			}
		}
		runs[len(runs)-1].add(midS, lengthMS)
	}
	return runs, corrected
}

func (r *run) add(midS, lengthMS float64) {
	r.midS, r.lengthMS = append(r.midS, midS), append(r.lengthMS, lengthMS)
}
