package artefact

import (
	"math"
	"slices"

	"reproduce/internal/median"
	"reproduce/internal/signal/series"
)

// outline is the pulse at about 50 Hz, smoothed by short means and a 0.1 s
// median. Unlike a low-pass filter, these leave steps sharp and plateaus level.
func outline(pulse series.Signal) series.Signal {
	const rateHz, medianS = 50, 0.1
	block := max(1, int(math.Round(min(pulse.RateHz/rateHz, float64(len(pulse.Values))))))
	means := make([]float64, len(pulse.Values)/block)
	for i := range means {
		for _, v := range pulse.Values[i*block : (i+1)*block] {
			means[i] += v / float64(block)
		}
		if series.Missing(means[i]) {
			means[i] = math.NaN()
		}
	}
	if pulse.RateHz >= rateHz/2 {
		calm(means)
	}
	out := series.Signal{RateHz: pulse.RateHz / float64(block), StartS: pulse.StartS, Values: slices.Clone(means)}
	half := int(min(medianS*out.RateHz/2, 3))
	// A missing sample counts as the lowest, so one among mostly missing neighbours goes missing too.
	for i, v := range means {
		if math.IsNaN(v) {
			means[i] = math.Inf(-1)
		}
	}
	for i, v := range median.Running(means, half) {
		if i >= half && i < len(means)-half && !series.Missing(means[i]) {
			if out.Values[i] = v; series.Missing(v) {
				out.Values[i] = math.NaN()
			}
		}
	}
	return out
}

// calm removes the sample-to-sample ringing that resampling leaves around a step.
func calm(x []float64) {
	before := math.NaN()
	for i := 0; i+1 < len(x); i++ {
		mean := before/4 + x[i]/2 + x[i+1]/4
		if before = x[i]; !series.Missing(mean) {
			x[i] = mean
		}
	}
}

// scale is what the recording's ordinary stretches look like.
type scale struct {
	height   float64       // of the typical pulse, trough to peak
	heights  series.Signal // the same, over the surrounding minute
	quantum  float64       // least change from one sample to the next
	longRunS float64       // typical longest run of one value within slowestBeatS
}

func (s scale) heightAt(timeS float64) float64 {
	return s.heights.Values[min(s.heights.Index(timeS), len(s.heights.Values)-1)]
}

func measure(pulse, shape series.Signal) scale {
	var ranges, runsS []float64
	quantum := math.Inf(1)
	for fromS := pulse.StartS; len(ranges) == 0 || fromS < pulse.EndS(); fromS += max(slowestBeatS, 1/pulse.RateHz) {
		ranges = append(ranges, extent(shape.Between(fromS, fromS+slowestBeatS).Values))
		x := pulse.Between(fromS, fromS+slowestBeatS).Values
		longest, run := 1, 1
		for i := 1; i < len(x); i++ {
			if x[i] == x[i-1] {
				run++
				longest = max(longest, run)
				continue
			}
			run = 1
			if step := math.Abs(x[i] - x[i-1]); step < quantum {
				quantum = step
			}
		}
		if longest < len(x) {
			runsS = append(runsS, float64(longest)/pulse.RateHz)
		}
	}
	const neighbours = 15
	heights := series.Signal{RateHz: 1 / slowestBeatS, StartS: pulse.StartS, Values: make([]float64, len(ranges))}
	for i := range ranges {
		heights.Values[i] = positiveMedian(ranges[max(0, i-neighbours):min(len(ranges), i+neighbours+1)])
	}
	return scale{height: positiveMedian(ranges), heights: heights, quantum: quantum, longRunS: median.Upper(runsS)}
}

// extent is the range of the values that are present.
func extent(x []float64) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range x {
		if !series.Missing(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	return max(0, high-low)
}

func positiveMedian(x []float64) float64 {
	return median.Upper(slices.DeleteFunc(slices.Clone(x), func(v float64) bool { return v <= 0 }))
}
