// Package motion tells a pulse from the rhythm of a moving limb, by the shape
// of its beats and by an accelerometer if there is one, and takes out of the
// wave what the accelerometer explains. docs/methods/pulse.md describes it.
package motion

import (
	"fmt"
	"slices"

	"reproduce/internal/describe"
	"reproduce/internal/signal/series"
)

// Unlike is the reason for setting aside beats that are not shown to be a
// pulse, where no accelerometer shows that movement is the cause.
const Unlike = "unlike a pulse"

// These shares of the time earn a warning. One jolt makes all the beats around it unsteady, so that share is the larger.
const notable, notablyUnsteady = 0.1, 0.5

// Verdict is what Judge makes of a series of beats.
type Verdict struct {
	Doubted []series.Span // the beats may not be the heart's
	Clean   []series.Span // they are, and nothing disturbs them

	doubtedShare, unsteadyShare, movingShare float64 // of the time
	sensed                                   bool
}

// Warn puts the cause and its consequence ahead of a method's warnings. Where
// the accelerometer shows that movement prevails, those about the heart's rhythm go.
func (v Verdict) Warn(others []series.Warning, consequence string) []series.Warning {
	if v.cause() == "" {
		return others
	}
	others = slices.DeleteFunc(slices.Clone(others), func(w series.Warning) bool { return w.Kind == series.OfRhythm && v.movingShare > 0.5 })
	return slices.Insert(others, 0, series.OfMovement.Warn("%s: %s", v.cause(), consequence))
}

// MerelyUnsteady reports whether the beats are the heart's and no movement shows, but most are disturbed.
func (v Verdict) MerelyUnsteady() bool {
	return v.movingShare <= notable && v.doubtedShare <= notable && v.unsteadyShare > notablyUnsteady
}

// Blame adds the cause, if one was found, to a method's failure.
func (v Verdict) Blame(err error) error {
	if v.cause() == "" {
		return err
	}
	return fmt.Errorf("%w; %s", err, v.cause())
}

// cause words what was found, or is empty if nothing notable was.
func (v Verdict) cause() string {
	share := max(v.doubtedShare, v.unsteadyShare)
	switch {
	case v.movingShare > notable:
		return fmt.Sprintf("movement disturbs the wave for %.0f%% of the time, going by the accelerometer", 100*v.movingShare)
	case v.doubtedShare <= notable && v.unsteadyShare <= notablyUnsteady:
		return ""
	case v.sensed:
		return fmt.Sprintf("for %.0f%% of the time the wave lacks the steady shape of a pulse "+
			"(the accelerometer is mostly at rest, so noise, a loose sensor or an irregular heartbeat may be the cause)", 100*share)
	}
	return fmt.Sprintf("for %.0f%% of the time the wave lacks the steady shape of a pulse "+
		"(movement is the usual cause, but noise or an irregular heartbeat can do the same)", 100*share)
}

// Describe gives the methods text of Cancel and Judge.
func Describe() describe.Step {
	return describe.Step{
		Name: "Movement",
		Text: fmt.Sprintf("A run of beats was kept only if, somewhere in it, %d successive beats shared a pulse-like shape; beats that alternated as steps do were excluded.", 2*reach+1),
		WithAccelerometer: fmt.Sprintf(" Where an accelerometer showed over %g g RMS and the pulse was disturbed, the part of the wave that the acceleration explained "+
			"had first been removed by ridge regression in %g s windows, and beats that kept time with it were excluded.", stillG, fitS),
	}
}
