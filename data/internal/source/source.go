// Package source holds what the format readers share: the description of a
// file, the sink that receives samples, and the limits.
package source

import (
	"errors"
	"fmt"
)

// ErrRate marks a recording whose sampling rate cannot be known.
var ErrRate = errors.New("the sampling rate is unknown")

// RateHint says how a user declares a rate.
const RateHint = "pass --rate, or set rate: in the study's cohort"

// File is an opened recording. It holds no file handle.
type File struct {
	Format    string
	Channels  []Channel
	DurationS float64
	Start     DayTime // of time 0, on the recorder's clock
	Comments  []string
	Warnings  []string
	Guessed   string // if beats were told by their values alone: their unit, which is s, ms or samples

	// Unreadable, if set, says why a channel may be streamed but not held in memory.
	Unreadable error

	// Stream puts a channel's samples into out, beginning with out.Next().
	// Samples that it leaves unwritten at the end are missing.
	Stream func(channel int, digital bool, out *Sink) error
	// Intervals is set for lists of beat intervals.
	Intervals func(channel int) (endS, lengthMS []float64)
	// Annotations and Annotators are nil where the format has none.
	Annotations func(annotator string) ([]Annotation, error)
	Annotators  func() []string
}

// Warnf adds a warning.
func (f *File) Warnf(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// Annotate gives the file one set of annotations, which has the annotator "".
func (f *File) Annotate(read func() ([]Annotation, error)) {
	f.Annotators = func() []string { return []string{""} }
	f.Annotations = func(annotator string) ([]Annotation, error) {
		if annotator != "" {
			return nil, fmt.Errorf("the file holds its own annotations, so leave out the annotator %q", annotator)
		}
		return read()
	}
}

// Channel describes one signal.
type Channel struct {
	Name, Unit string
	RateHz     float64
	Samples    int
	Kind       Kind
	Alias      string // another name that finds it, where a label replaced its place in a matrix
}

// Annotation mirrors data.Annotation, which documents the fields.
type Annotation struct {
	TimeS, DurationS      float64
	Label, Text           string
	Beat                  bool
	Sample                int64
	Subtype, Chan, Number int
}
