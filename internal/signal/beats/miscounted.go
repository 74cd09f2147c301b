package beats

import (
	"math"
	"slices"

	"reproduce/internal/median"
	"reproduce/internal/signal/series"
)

// miscounted is the reason for a run in which a device counted each beat twice, or every other one.
const miscounted = "intervals halved or doubled"

// miscountedRuns finds the runs of intervals, too long for Classify, that start or end by halving
// or doubling at a stroke. No sinus rhythm does that. Of the two sides of such a jump, the shorter is taken as wrong.
func miscountedRuns(timesS []float64) (runs []series.Range) {
	const longestS = 600 // a longer run may have ended by degrees, so only its jump is marked
	lengthS := differences(timesS)
	bounds, ways := []int{0}, []float64{0}
	for i := range lengthS {
		if way := octaveJump(lengthS, i); way != 0 {
			bounds, ways = append(bounds, i), append(ways, way)
		}
	}
	bounds, last := append(bounds, len(lengthS)), len(ways)-1
	durationS := func(part int) float64 { return timesS[bounds[part+1]] - timesS[bounds[part]] }
	wrong := make([]bool, len(ways))
	for part := 1; part < last; part++ {
		wrong[part] = ways[part] != ways[part+1] && durationS(part) < min(longestS, durationS(part-1)+durationS(part+1))
	}
	if last > 0 {
		wrong[0] = !wrong[1] && durationS(0) < min(longestS, durationS(1))
		wrong[last] = !wrong[last-1] && durationS(last) < min(longestS, durationS(last-1))
	}
	for part, is := range wrong {
		if is {
			runs = append(runs, series.Range{First: bounds[part], End: bounds[part+1]})
		} else if part > 0 && !wrong[part-1] {
			runs = append(runs, series.Range{First: bounds[part], End: bounds[part] + 1})
		}
	}
	return runs
}

// octaveJump is 1 where a steady run of intervals doubles at interval i, −1 where it halves, and otherwise 0.
func octaveJump(lengthS []float64, i int) float64 {
	const run, slack = 5, 0.25 // intervals; octaves
	if i < run || i+run > len(lengthS) {
		return 0
	}
	step := math.Log2(lengthS[i] / lengthS[i-1])
	if math.Abs(math.Abs(step)-1) > slack {
		return 0
	}
	before, after := lengthS[i-run:i], lengthS[i:i+run]
	steady := func(x []float64) bool { return math.Log2(slices.Max(x)/slices.Min(x)) < 2*slack }
	if way := math.Round(step); steady(before) && steady(after) && math.Abs(math.Log2(median.Of(after)/median.Of(before))-way) < slack {
		return way
	}
	return 0
}
