// Package rateguide follows the pulse frequency through a recording. It scores
// candidate frequencies in short spectra by all their harmonics, and takes the
// best smooth path through those scores.
package rateguide

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"reproduce/internal/describe"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

const (
	shortestS     = 8.0 // four beats at 30 bpm
	lowestRateHz  = 8.0 // two samples a beat at 240 bpm
	workingRateHz = 20.0
	smoothingHz   = 0.1
)

// Follow returns the pulse frequency in Hz, averaged over some eight seconds.
// It covers the whole recording at series.GridHz, and runs straight through
// the bad spans and missing samples.
func Follow(pulse series.Signal, bad []series.Span) (series.Signal, error) {
	frames, err := follow(pulse, bad)
	if err != nil {
		return series.Signal{}, err
	}
	frames = dsp.LowPass(frames, smoothingHz)
	out := series.Signal{RateHz: series.GridHz, StartS: pulse.StartS}
	out.Values = make([]float64, int(math.Ceil(pulse.DurationS()*series.GridHz)))
	for i := range out.Values {
		out.Values[i] = dsp.At(frames, out.TimeS(i))
	}
	return out, nil
}

// Describe gives the step's methods text.
func Describe() describe.Step {
	return describe.Step{
		Name: "Pulse rate tracking",
		Text: fmt.Sprintf("The pulse rate was followed between 30 and 240 bpm in %g s spectra taken every %g s. "+
			"Each candidate rate was scored by the amplitude at its harmonics less that midway between them, "+
			"and the best smooth path through the scores was found by dynamic programming.", windowS, hopS),
	}
}

// follow returns the frequency in every frame.
func follow(pulse series.Signal, bad []series.Span) (frames series.Signal, err error) {
	if len(pulse.Values) > 0 && !(pulse.RateHz >= lowestRateHz) {
		return frames, fmt.Errorf("a signal sampled at %.6g Hz is too slow to show a pulse wave; at least %g Hz is needed",
			pulse.RateHz, lowestRateHz)
	}
	if pulse.DurationS() < shortestS {
		return frames, fmt.Errorf("the signal is too short: it lasts %.1f s, and finding a pulse takes at least %g s",
			pulse.DurationS(), shortestS)
	}
	wave, lost, err := prepare(pulse, bad)
	if err != nil {
		return frames, err
	}
	best := bestPath(evenOut(wave, lost))
	frames = series.Signal{RateHz: 1 / hopS, StartS: wave.StartS, Values: make([]float64, len(best))}
	var clarities []float64
	for i, c := range best {
		frames.Values[i] = math.NaN()
		if c.usable {
			frames.Values[i] = c.hz
			clarities = append(clarities, c.clarity)
		}
	}
	if len(clarities) == 0 {
		return frames, errors.New("the signal is too broken by gaps and artefacts to show a pulse")
	}
	frames = dsp.Bridge(frames, nil)
	if hz := tooFast(pulse, frames); hz > 0 {
		return frames, fmt.Errorf("the pulse repeats about %.0f times a minute, and only 30 to 240 can be followed; "+
			"if the heart is not that fast, check the sampling rate", 10*math.Round(6*hz))
	}
	if !pulsatile(clarities, inPulseBand(wave)) {
		return frames, errors.New("no pulse was found: nothing in the signal repeats at 30 to 240 beats a minute; " +
			"check the channel and its sampling rate, and whether movement swamps the pulse")
	}
	return frames, nil
}

// pulsatile tells a pulse from noise by the frames' scores. The best fifth of
// them exceed 0.7 for a steady pulse, 0.3 in atrial fibrillation, and 0.1 to
// 0.17 for noise. A wrist device that filters its output to the pulse band
// scores little better than noise while the arm moves, so it gets the benefit
// of the doubt.
func pulsatile(clarities []float64, filtered bool) bool {
	const limit, filteredLimit, clearLimit, clearFrames = 0.24, 0.12, 0.45, 5
	slices.Sort(clarities)
	n := len(clarities)
	bestFifth := clarities[n*4/5]
	return bestFifth > limit || filtered && bestFifth > filteredLimit ||
		n > clearFrames && clarities[n-clearFrames] > clearLimit
}
