package robust

import (
	"math"
	"slices"

	"reproduce/internal/median"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// riseBeats is the usual width of the slope's peak at half its height, in beats.
func riseBeats(slope series.Signal, beats []beat) float64 {
	const step = 0.005
	return median.Of(column(beats, func(b beat) float64 {
		half, width := cubicAt(slope, b.timeS)/2, step
		for _, side := range []float64{-1, 1} {
			for away := step; away < 0.5 && dsp.At(slope, b.timeS+side*away*b.periodS) > half; away += step {
				width += step
			}
		}
		return width
	}))
}

// align times every beat by least squares against its neighbours. The window
// is as wide as the upstroke needs: narrow for a sharp pulse, whose later waves
// say little about its timing, and most of a beat for a rounded one.
func align(wave series.Signal, beats []beat, rise float64) {
	const passes, widestReach = 2, 0.45
	reach := min(2*rise, widestReach)
	w := window{-reach, reach}
	wave.Values = slices.Clone(wave.Values) // its heights are levelled
	for range passes {
		w.eachTemplate(wave, beats, w.fit)
		levelHeights(wave, beats)
	}
	w.eachTemplate(wave, beats, w.fit)
	sharpen(beats)
}

// fit solves own ≈ gain·(template − shift·template′), and moves b by the shift.
func (w window) fit(b *beat, own, template *snippet) {
	const largestShift = 0.05 // beats; the linear model holds no further
	var slope snippet
	for j := range slope {
		before, after := max(0, j-1), min(j+1, points-1)
		slope[j] = (template[after] - template[before]) / (float64(after-before) * w.step())
	}
	slope.remove(template)
	gain := own.remove(template)
	shift := -own.remove(&slope) / gain
	if !(gain > 0) || math.IsNaN(shift) {
		b.errorS = b.periodS
		return
	}
	b.timeS += max(-largestShift, min(shift, largestShift)) * b.periodS

	information := slope.dot(&slope)
	b.errorS = min(1, math.Sqrt(max(0, own.dot(own))/information)/gain) * b.periodS

	// Each phase counts towards the shift by the square of the slope there.
	var first, second snippet
	for j, v := range slope {
		phase := w.from + float64(j)*w.step()
		first[j], second[j] = phase*v, phase*phase*v
	}
	centre := first.dot(&slope) / information
	b.spread = second.dot(&slope)/information - centre*centre
}

// levelHeights divides the wave by its beats' heights, smoothly joined. While
// breathing swells a pulse it also tilts it, which would pass for a delay.
func levelHeights(wave series.Signal, beats []beat) {
	const largest, stepsPerBeat = 0.4, 8 // a log height beyond this is not breathing
	logs := column(beats, func(b beat) float64 { return math.Log(b.height + math.SmallestNonzeroFloat64) })
	for k, usual := range median.Running(logs, neighbours) {
		logs[k] = max(-largest, min(logs[k]-usual, largest))
	}
	byPhase := dsp.Resample(series.Signal{RateHz: 1, Values: logs}, stepsPerBeat)
	for i, v := range byPhase.Values {
		byPhase.Values[i] = math.Exp(-v)
	}
	k := 0
	for i := range wave.Values {
		timeS := wave.TimeS(i)
		for k+2 < len(beats) && beats[k+1].timeS <= timeS {
			k++
		}
		wave.Values[i] *= cubicAt(byPhase, float64(k)+(timeS-beats[k].timeS)/(beats[k+1].timeS-beats[k].timeS))
	}
}

// sharpen undoes the window's averaging, which adds spread·t″/2 to each time t.
func sharpen(beats []beat) {
	const smoothBend = 0.3 // beats; more is a break in the rhythm
	spread := median.Of(column(beats, func(b beat) float64 { return b.spread }))
	for k, bendS := range bendsS(beats) {
		if math.Abs(bendS) < smoothBend*beats[k].periodS {
			beats[k].timeS -= spread * bendS / 2
		}
	}
}

// compare sets each beat's likeness.
func compare(slope series.Signal, beats []beat) {
	window{-0.5, 0.7}.eachTemplate(slope, beats, func(b *beat, own, template *snippet) {
		if power := template.dot(template); power > 0 {
			b.likeness = own.dot(template) / math.Sqrt(power)
		}
	})
}
