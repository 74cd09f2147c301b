// Package blockwise processes a long signal in overlapping blocks and joins
// the results, which keeps time linear and memory flat.
package blockwise

import (
	"math"

	"reproduce/internal/signal/series"
)

// Layout says how a signal is cut.
type Layout struct {
	LongestS float64 // blocks are equally long, and no longer than this without their margins
	MarginS  float64 // added on each side of a block; its outer half is dropped, its inner half fades
}

// Block is one part of the signal.
type Block struct {
	Index      int
	FromS, ToS float64       // the stretch that this block answers for
	Input      series.Signal // that stretch and its margins; it shares the signal's storage
}

// Apply joins what process makes of each block into a signal at rateHz that
// starts with s. Each result must be at rateHz and start with the block's
// input, which begins on a sample of s; it is placed to a fraction of a sample.
// An empty result stands for zeros. Neighbours cross-fade with weights that add up to 1.
func Apply(s series.Signal, rateHz float64, layout Layout, process func(Block) (series.Signal, error)) (series.Signal, error) {
	joined := series.Signal{RateHz: rateHz, StartS: s.StartS}
	joined.Values = make([]float64, int(math.Round(s.DurationS()*rateHz)))
	count := max(1, int(math.Ceil(s.DurationS()/layout.LongestS)))
	lengthS := s.DurationS() / float64(count)
	for index := range count {
		fromS, toS := s.StartS+float64(index)*lengthS, s.StartS+float64(index+1)*lengthS
		result, err := process(Block{index, fromS, toS, s.Between(fromS-layout.MarginS, toS+layout.MarginS)})
		if err != nil {
			return series.Signal{}, err
		}
		if len(result.Values) == 0 {
			continue
		}
		part := joined.Between(fromS-layout.MarginS/2, toS+layout.MarginS/2)
		for i := range part.Values {
			timeS, weight := part.TimeS(i), 1.0
			if index > 0 {
				weight *= fade((timeS - fromS) / layout.MarginS)
			}
			if index < count-1 {
				weight *= fade((toS - timeS) / layout.MarginS)
			}
			part.Values[i] += weight * cubicAt(result, timeS)
		}
	}
	return joined, nil
}

// fade rises smoothly from 0 at u = −½ to 1 at u = ½.
func fade(u float64) float64 {
	if u >= 0.5 {
		return 1
	}
	return (1 + math.Sin(math.Pi*max(u, -0.5))) / 2
}

// cubicAt is the Catmull–Rom interpolant of s, with the end values held.
func cubicAt(s series.Signal, timeS float64) float64 {
	position := (timeS - s.StartS) * s.RateHz
	i := int(math.Floor(position))
	u := position - float64(i)
	at := func(k int) float64 { return s.Values[max(0, min(k, len(s.Values)-1))] }
	a, b, c, d := at(i-1), at(i), at(i+1), at(i+2)
	return b + u/2*(c-a+u*(2*a-5*b+4*c-d+u*(3*(b-c)+d-a)))
}
