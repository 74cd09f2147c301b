// Package observation is where the pipeline is cut. An observation is one measure
// of one window of one stretch, by one method. Package observe makes them from
// recordings, and package conclude makes results of them; neither knows the other.
package observation

import (
	"fmt"
	"slices"

	"reproduce/internal/plan/stretch"
	"reproduce/internal/results"
	"reproduce/internal/role"
	"reproduce/internal/signal/beats"
	"reproduce/internal/study/spec"
)

// Record is all that was observed in one recording.
type Record struct {
	Recording results.Recording // its segments are the windows, and hold no outcomes
	Offers    Offers
	Grades    Grades
	Lacks     []stretch.Lack
	Outcomes  [][]results.Outcome // by task, then segment; nil where the recording has no signal for the task

	Ruled    bool     // the study's leave_out has excluded it
	Effects  []Effect // of each edit, if the recording could be read
	Unedited *Record  // if it has edits, and the batch asks for it
}

// Offer says what a recording has for one role.
type Offer struct {
	Present bool
	Trouble string  // why what is present cannot be used
	RateHz  float64 // resolution of its times
	Channel string
	Unit    string
	Beats   beats.Source // of the heart
	Among   int          // how many channels it is the clearest of; 0 if there was no choice
	Moving  bool         // of the pulse: an accelerometer comes with it
	Passed  bool         // of the heart: auto reads the pulse instead
}

// Offers are a recording's signals.
type Offers map[role.Role]Offer

// For is what the recording has for a method.
func (o Offers) For(m spec.Method) Offer { return o[o.Role(m)] }

// Role is the one that a method reads here. One that may read either takes the heart's own beats if it can.
func (o Offers) Role(m spec.Method) role.Role {
	switch on := m.Kind().Reads; {
	case on != "":
		return on
	case o[role.Heart].Present && !o[role.Heart].Passed:
		return role.Heart
	}
	return role.Pulse
}

// Bound is the method as it runs here.
func (o Offers) Bound(m spec.Method) spec.Method { return m.Reading(o.Role(m)) }

// Words names the channel, and says if it was chosen.
func (o Offer) Words() string {
	if o.Among > 1 {
		return fmt.Sprintf("%s, the clearest of %d", o.Channel, o.Among)
	}
	return o.Channel
}

// NoSignal is why a recording that has nothing for any of its cohort's methods is excluded.
const NoSignal = "it has no signal for these methods: hrv needs an ECG, beat annotations or intervals, auto takes those or a pulse, and the others need a pulse; name the channel under channels: in the study's cohort"

// Settle excludes a recording of which no task could use any window.
func (r *Record) Settle() {
	outcomes := slices.Concat(r.Outcomes...)
	if slices.ContainsFunc(outcomes, func(o results.Outcome) bool { return o.Excluded == "" }) {
		return
	}
	reason := NoSignal
	if len(outcomes) > 0 {
		reason = outcomes[0].Excluded
	}
	r.Exclude(reason)
}

// Exclude leaves the recording with nothing but the reason.
func (r *Record) Exclude(reason string) {
	r.Recording.Excluded, r.Recording.Segments, r.Outcomes = reason, nil, nil
}
