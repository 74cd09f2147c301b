package measure

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/lists"
	"reproduce/internal/signal/series"
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/study/spec"
)

// Intervals are those that a method's measures of spread, entropy and scaling read.
func Intervals(t series.Track, m spec.Method) series.Intervals {
	if m.DetrendIntervals {
		return spectrum.DetrendedIntervals(t, m.Lambda)
	}
	return t.Intervals
}

func (in *Input) intervals() series.Intervals {
	v, _ := remember(in, "intervals", func() (series.Intervals, error) { return Intervals(in.Track, in.Method), nil })
	return v
}

// lengthRuns are the lengths in each unbroken run of intervals.
func lengthRuns(v series.Intervals) [][]float64 {
	return lists.Map(v.Runs(), func(run series.Intervals) []float64 { return run.LengthMS })
}

// minIntervals is the least for a histogram, or for an entropy of two-beat templates.
const minIntervals = 100

var (
	errFewIntervals = fmt.Errorf("too short: it needs %d usable intervals", minIntervals)
	errSteady       = errors.New("the intervals do not vary")
)

// steady reports whether the intervals differ by no more than the rounding of their times.
func steady(lengthMS []float64) bool {
	const roundingMS = 1e-6
	return !(stat.StdDev(lengthMS, nil) > roundingMS)
}
