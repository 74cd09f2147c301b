// Package beats finds heartbeats in an ECG or a pulse wave, marks those that
// are not normal, and turns a series of beats into a Track.
package beats

import (
	"fmt"
	"math"

	"reproduce/internal/describe"
	"reproduce/internal/signal/series"
)

// Beats is a series of beats in order of time.
type Beats struct {
	TimeS  []float64
	Normal []bool
	// Doubtful, which may be nil, marks a beat that does not close a true
	// interval although it may be normal: beats were missed before it, or the
	// signal was disturbed.
	Doubtful []bool

	// FromPulse alone sets these.
	Bad       []series.Span    // what Track must leave out: the artefacts that spoil the timing, and noise
	Noise     float64          // one less the lower quartile of the other pulses' correlation with the median pulse
	Distorted bool             // most mistimed pulses lie among distorted ones, so they say nothing of the rhythm
	Warnings  []series.Warning // which Track passes on
}

const (
	minIntervalS = 0.2 // the heart's refractory period
	maxIntervalS = 3   // anything longer is a gap
)

// EctopicS lists the beats that are not normal.
func (b Beats) EctopicS() (timesS []float64) {
	for i, normal := range b.Normal {
		if !normal {
			timesS = append(timesS, b.TimeS[i])
		}
	}
	return timesS
}

func (b Beats) validate() error {
	if len(b.Normal) != len(b.TimeS) || b.Doubtful != nil && len(b.Doubtful) != len(b.TimeS) {
		return fmt.Errorf("the %d beats do not have one label each", len(b.TimeS))
	}
	for i, timeS := range b.TimeS {
		if math.IsNaN(timeS) || math.IsInf(timeS, 0) {
			return fmt.Errorf("beat %d has no time", i+1)
		}
		if i > 0 && timeS < b.TimeS[i-1] {
			return fmt.Errorf("beat %d, at %g s, comes before the one listed ahead of it; sort the beats by time", i+1, timeS)
		}
	}
	return nil
}

func differences(x []float64) []float64 {
	steps := make([]float64, max(0, len(x)-1))
	for i := range steps {
		steps[i] = x[i+1] - x[i]
	}
	return steps
}

// around is the 2×reach + 1 values centred on i, shifted to fit at the ends.
func around(x []float64, i, reach int) []float64 {
	first := max(0, min(i-reach, len(x)-2*reach-1))
	return x[first:min(len(x), first+2*reach+1)]
}

// Source is where a Track's beats came from.
type Source int

// The sources, by the function that handles each.
const (
	ECG          Source = iota // FromECG
	Pulse                      // FromPulse
	Labelled                   // annotations, passed straight to Track
	IntervalList               // TrackIntervals
	Unreviewed                 // a detector's annotations, passed through Classify
)

// Describe gives the methods text from the source to the Track. Only Pulse uses fiducial.
func Describe(source Source, fiducial string) describe.Step {
	const classified = " A beat was marked as ectopic, extra or following a missed beat when its interval departed abruptly " +
		"from its neighbours, by more than a limit scaled to the local beat-to-beat variability."
	var step describe.Step
	switch source {
	case ECG:
		step.Name = "R-peak detection"
		step.Text = fmt.Sprintf("QRS complexes were detected in the ECG's %d–%d Hz envelope, and R peaks were timed between samples by "+
			"aligning each complex with the recording's median complex. Noisy and flat stretches were excluded. "+
			"Complexes were grouped by shape, and each group was taken as sinus or ectopic by its prematurity, width and P wave; "+
			"a beat unlike every sinus group was left out.", qrsLowHz, qrsHighHz) + classified +
			" A long interval was kept as a pause if the ECG within it held no trace of a beat."
	case Pulse:
		point := map[string]string{Peak: "systolic peak", Foot: "foot (by intersecting tangents)"}[fiducial]
		if point == "" {
			point = "steepest rise"
		}
		step.Name = "Pulse detection"
		step.Text = "Pulses were detected from the slope of the band-passed wave, guided by its running pulse rate, " +
			"and timed between samples at their " + point + ". Pulses of distorted shape and noisy stretches were left out; where clipping recurred, pulses whose timing it spared were kept." + classified
	case Labelled:
		step.Name, step.Text = "Annotated beats", "Beat times and labels were taken from the recording's annotations. "+
			"An interval about twice as long as its neighbours, or longer, was taken for a hole in the annotations and left out."
	case Unreviewed:
		step.Name, step.Text = "Annotated beats", "Beat times were taken from the recording's annotations."+classified
	case IntervalList:
		step.Name, step.Text = "Recorded intervals", "Beat intervals were taken as the device recorded them."+classified
	}
	step.Text += Interpolated
	return step
}

// Interpolated is the methods text of Track, to follow that of the beats.
var Interpolated = fmt.Sprintf(" Intervals between normal beats were placed at their middle and interpolated with a windowed sinc. "+
	"Holes of up to %d intervals were bridged by straight lines, and longer ones excluded.", maxBridged)
