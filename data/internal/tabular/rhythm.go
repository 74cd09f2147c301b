package tabular

import (
	"math"
	"slices"

	"reproduce/data/internal/source"
	"reproduce/data/internal/waveform"
	"reproduce/internal/median"
)

// stampedByBeats reports whether a table has a row for each beat, such as its
// time and height, and no column of intervals.
func (t *table) stampedByBeats(channels []int, o Options) bool {
	unitS, _ := t.beatTimeUnitS(t.timeColumn, o)
	steps := differences(t.stamps[:min(len(t.stamps), headLines)])
	if unitS == 0 || t.blockFormat != nil || !heartlike(steps) {
		return false
	}
	typical := median.Upper(steps)
	return !slices.ContainsFunc(channels, func(i int) bool {
		c, values := &t.columns[i], t.readings(i)
		if len(values) == 0 {
			return false
		}
		if source.KindOf(c.name, c.unit) == source.HeartRate { // It tells whether the rows are beats.
			return math.Abs(median.Upper(values)*typical*unitS/60-1) > 0.05
		}
		unitMS := intervalUnitMS(values)
		return c.namesIntervals() || c.packets || unitMS > 0 && (c.hintsAtIntervals() || follows(t.first[i], steps, typical*unitS*1000/unitMS))
	})
}

// heartlike reports whether steps drift, or swing with the breath, beyond chance.
// A logger's do neither: they are independent, or a late stamp makes one long and the next short.
func heartlike(steps []float64) bool {
	if !beatToBeat(steps) {
		return false
	}
	typical := median.Upper(steps)
	unbroken := slices.DeleteFunc(slices.Clone(steps), func(d float64) bool { return math.Abs(d/typical-1) > 0.3 })
	chance := max(0.2, 3/math.Sqrt(float64(len(unbroken))))
	next, nextButOne := waveform.Autocorrelation(unbroken, 1), waveform.Autocorrelation(unbroken, 2)
	return beatToBeat(unbroken) && (next > chance || next > -0.3 && nextButOne < -chance)
}

// follows reports whether values near level tell each row's step, before it or
// after it, better than the usual step does.
func follows(values, steps []float64, level float64) bool {
	own, typical := median.Upper(present(values)), median.Upper(steps)
	if math.Abs(own/level-1) > 0.1 {
		return false
	}
	for _, shifted := range [][]float64{values, values[1:]} {
		n, nearer := min(len(shifted), len(steps)), 0
		for k := range n {
			if math.Abs(steps[k]-shifted[k]/own*typical) <= math.Abs(steps[k]-typical) {
				nearer++
			}
		}
		if 2*nearer > n {
			return true
		}
	}
	return false
}
