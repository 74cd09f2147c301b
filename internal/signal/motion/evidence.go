package motion

import (
	"math"

	"reproduce/internal/median"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// evidence is what the beats within reach of one have in common.
type evidence struct {
	steadiness   float64 // share of the slope's power that is in the mean beat
	fundamental  float64 // share of the mean beat's power that is in its first harmonic
	steepness    float64 // skewness of the mean beat's slope, either way up
	alternation  float64 // share of the changes in level that turn with every beat
	inStep       float64 // share of the acceleration's power that repeats with the beats
	irregularity float64 // usual change from one interval to the next, in beats
	periodS      float64
	cancelled    bool // movement has been taken out of the wave here
}

// stepping beats keep time with the accelerometer.
func (e evidence) stepping() bool { return e.inStep > 0.25 }

// arrhythmic beats share a shape and no rhythm, whereas a limb keeps time.
func (e evidence) arrhythmic() bool { return e.irregularity > 0.12 && e.steadiness >= 0.75 }

// gait finds the marks of a limb. Left and right steps differ, and come at over 80 a minute.
func (e evidence) gait() bool {
	const slowestStepS, flawless = 0.75, 0.98
	return e.stepping() || e.alternation > 0.2 && e.periodS < slowestStepS && e.steadiness < flawless && !e.cancelled && !e.arrhythmic()
}

// clean beats are a pulse in nearly any shape, for no limb repeats itself so well.
// Footfalls can come close, but ring at their higher harmonics.
func (e evidence) clean() bool { return e.steadiness >= 0.92 && e.fundamental >= 0.15 && !e.gait() }

// unsteady beats may be a pulse, but something other than the heart disturbs them.
func (e evidence) unsteady() bool { return e.steadiness < 0.85 && !e.arrhythmic() }

// proven beats are clean, or fairly steady and with a mark of the heart: one
// wave a beat where a stride has two, an upstroke far steeper than the fall, or an arrhythmia.
func (e evidence) proven() bool {
	steady := e.steadiness >= 0.75 || e.cancelled && e.steadiness >= 0.6
	marked := e.fundamental >= 0.7 || e.fundamental >= 0.15 && (e.steepness >= 1 && e.steadiness >= 0.8 || e.arrhythmic())
	return e.clean() || steady && marked && !e.gait()
}

// continues tells whether beats may carry on from some that are proven.
func (e evidence) continues(proven evidence) bool {
	return e.steadiness >= 0.4 && e.fundamental >= proven.fundamental/2 && !e.gait()
}

// examine gathers the evidence at each of two or more beats.
func (s Sensor) examine(pulse series.Signal, bad []series.Span, beatsS []float64, cancelled bool) []evidence {
	intervalsS, bendsS := make([]float64, len(beatsS)), make([]float64, len(beatsS))
	for k, timeS := range beatsS {
		before, after := max(0, k-1), min(k+1, len(beatsS)-1)
		intervalsS[k] = (beatsS[after] - beatsS[before]) / float64(after-before)
		bendsS[k] = math.Abs(beatsS[after] - 2*timeS + beatsS[before])
	}
	c, usualBendS := cycles{beatsS, median.Running(intervalsS, 4)}, median.Running(bendsS, reach)
	wave := inBand(pulse, bad)
	found := make([]evidence, len(beatsS))
	eachMean(c.shapes(dsp.Slope(wave, 1)), func(k int, mean []float64, common float64) {
		found[k] = evidence{
			steadiness: common, fundamental: fundamentalShare(mean), steepness: skewness(mean),
			irregularity: usualBendS[k] / c.periodS[k], periodS: c.periodS[k], cancelled: cancelled && s.movingAt(beatsS[k]),
		}
	})
	eachMean(c.swings(wave), func(k int, _ []float64, common float64) { found[k].alternation = common })
	if s.Moved() {
		eachMean(c.shapes(s.axes...), func(k int, _ []float64, common float64) {
			if s.movingAt(beatsS[k]) { // at rest an accelerometer feels the heartbeat
				found[k].inStep = common
			}
		})
	}
	return found
}
