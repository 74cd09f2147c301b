// Package method declares each way of turning a recording into a track of its
// period: one file and one value a method, with its name, needs, settings,
// estimate and methods text. Nothing else asks which method it has.
package method

import (
	"context"
	"slices"

	"reproduce/internal/cache"
	"reproduce/internal/describe"
	"reproduce/internal/method/lmdrate"
	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/emd"
	"reproduce/internal/signal/motion"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

// Kinds lists every method, in the order in which they are offered.
var Kinds = []Kind{auto, iPRV, robustPeriod, lmdPeriod, prv, hrv}

// Kind is one method.
type Kind struct {
	spec.MethodKind

	// Estimate may depend on the kind's own settings, and on no others: methods
	// that differ only in later steps share one estimate.
	Estimate func(context.Context, Input) (Estimate, error)
	// Describe gives the steps up to the period. sources are where the heart's beats came from.
	Describe func(m spec.Method, sources []beats.Source) []describe.Step

	HeedsMovement bool // Estimate reads Input.Sensor, and leaves movement out

	// The rest may be nil.
	Seeded     func(spec.Method) bool                         // whether Estimate uses Input.Seed
	Sifts      func(spec.Method) int                          // passes over each sample, to foretell a run's length
	Components func(rateguide.Pulse) ([]Component, error)     // for figures
	Period     func(periodMS series.Signal, beatsS []float64) // over a run of edited beats, unless it is their intervals interpolated
}

// Component is one part of a decomposed wave.
type Component = lmdrate.Component

// Of returns a method's kind, which the loader has checked.
func Of(m spec.Method) Kind {
	return Kinds[slices.IndexFunc(Kinds, func(k Kind) bool { return k.Name == m.Use })]
}

// Upstrokes is the method whose beats are each pulse's steepest rise, by which edits name it.
func Upstrokes(beside spec.Method) spec.Method { return beside.Other(prv.Name) }

// Input is one stretch with its margins.
type Input struct {
	Method     spec.Method
	FromS, ToS float64
	Pulse      rateguide.Pulse // if the kind reads the pulse
	Survey     *Survey         // of that pulse
	Sensor     motion.Sensor   // worn with the pulse sensor, if any
	Heart      Heart           // if it reads the heart
	Seed       uint64          // of this study, subject and stretch
	Twin       bool            // the pulse is a steady twin, whose warnings nobody reads
	Resources
}

// Resources change how fast an estimate comes, never its result.
type Resources struct {
	Cache *cache.Store
	Jobs  int
	Slots emd.Slots // the free cores; may be nil
}

// Estimate is a method's work on one stretch.
type Estimate struct {
	Track series.Track
	Bad   []series.Span // artefacts that the method found, beyond those of Input.Pulse
	Mode  series.Signal // the component behind the track, if there is one
}

// fromPulse puts the steps that every pulse method shares before its own.
func fromPulse(own ...describe.Step) []describe.Step {
	return append([]describe.Step{artefact.Describe(), rateguide.Describe()}, own...)
}
