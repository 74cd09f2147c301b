package series

import "fmt"

// Concern is the kind of a warning. Code chooses warnings by it, never by their words.
type Concern int

// What a warning can be about.
const (
	OfInput         Concern = iota // the file, or how it was read
	OfRhythm                       // the heart's rhythm is not a regular sinus rhythm
	OfLostTime                     // much of the time was excluded or bridged
	OfRate                         // the mean rate is in doubt
	OfNoise                        // the beats are too noisy to time
	OfDecomposition                // the component is not the pulse alone and whole
	OfSpectrum                     // it bears only on measures of the spectrum
	OfMovement                     // the rhythm followed may be that of a limb
	OfHalvedRate                   // much of the time, only every other heartbeat may have been counted
)

// Warning is something that a reader of the numbers should know.
type Warning struct {
	Kind Concern
	Text string
}

// Warn makes a warning of a kind.
func (c Concern) Warn(format string, args ...any) Warning {
	return Warning{c, fmt.Sprintf(format, args...)}
}

func (w Warning) String() string { return w.Text }
