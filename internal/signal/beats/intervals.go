package beats

import (
	"errors"
	"fmt"
	"math"

	"reproduce/internal/signal/series"
)

// TrackIntervals makes a track from a device's list of intervals and the times
// at which they closed. The lengths are trusted over the times, which are often
// coarse: a time only shows a gap, when it comes over half an interval late.
// An interval that is missing or not positive breaks the series.
func TrackIntervals(endS, lengthMS []float64) (series.Track, error) {
	if len(endS) != len(lengthMS) {
		return series.Track{}, fmt.Errorf("there are %d intervals but %d times", len(lengthMS), len(endS))
	}
	var timesS []float64
	var afterGap []int
	broken := false
	for i, ms := range lengthMS {
		lengthS, openS := ms/1000, endS[i]-ms/1000
		if !(lengthS > 0) || math.IsNaN(openS) || math.IsInf(openS, 0) {
			broken = true
			continue
		}
		if len(timesS) == 0 {
			timesS = append(timesS, openS)
		} else if lastS := timesS[len(timesS)-1]; broken || openS-lastS > lengthS/2 {
			afterGap, timesS = append(afterGap, len(timesS)), append(timesS, max(openS, lastS))
		}
		timesS, broken = append(timesS, timesS[len(timesS)-1]+lengthS), false
	}
	if len(timesS) == 0 {
		return series.Track{}, errors.New("the list holds no beat intervals")
	}

	// Classify the recorded intervals end to end, so that gaps do not look like ectopy.
	b := Beats{TimeS: timesS, Normal: make([]bool, len(timesS)), Doubtful: make([]bool, len(timesS))}
	for _, i := range afterGap {
		b.Normal[i], b.Doubtful[i] = true, true
	}
	joinedS, source := []float64{0}, []int{0}
	for i := 1; i < len(timesS); i++ {
		if !b.Doubtful[i] {
			joinedS, source = append(joinedS, joinedS[len(joinedS)-1]+timesS[i]-timesS[i-1]), append(source, i)
		}
	}
	joined := Classify(joinedS)
	for k, i := range source {
		b.Normal[i], b.Doubtful[i] = joined.Normal[k], joined.Doubtful[k]
	}
	var bad []series.Span
	for _, run := range miscountedRuns(joinedS) {
		bad = append(bad, series.Span{FromS: timesS[source[run.First+1]-1], ToS: timesS[source[run.End]], Reason: miscounted})
		for _, i := range source[run.First+1 : run.End+1] {
			b.Normal[i] = true // they are not known to be ectopic
		}
	}
	return Track(b, bad, timesS[0], timesS[len(timesS)-1]+1/series.GridHz)
}
