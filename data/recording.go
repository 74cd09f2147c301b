package data

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"reproduce/data/internal/source"
)

// Kind says what a channel holds, as far as its name, unit and values show.
type Kind string

// The kinds of channel.
const (
	Pulse     = Kind(source.Pulse) // PPG or blood pressure
	ECG       = Kind(source.ECG)
	Intervals = Kind(source.Intervals) // a list of beat intervals, not evenly sampled
	HeartRate = Kind(source.HeartRate) // beats a minute, not a waveform
	Other     = Kind(source.Other)
)

// Channel describes one signal. A list of intervals has RateHz 0.
type Channel struct {
	Name, Unit string
	RateHz     float64
	Samples    int
	Kind       Kind
}

// Annotation is a labelled moment or stretch of a recording.
type Annotation struct {
	TimeS, DurationS float64
	// Label is the WFDB mnemonic, such as "N" for a normal beat. Text is the
	// note, which is all that other formats have.
	Label, Text string
	// Beat is true where the label marks a heartbeat of any type.
	Beat bool
	// Sample, Subtype, Chan and Number are the fields of a WFDB annotation.
	Sample                int64
	Subtype, Chan, Number int
}

// Recording is an opened file. It needs no closing, and is safe for concurrent use.
type Recording struct {
	Format   string
	Channels []Channel
	Comments []string // from the header
	Warnings []string
	// GuessedUnit is "s", "ms" or "samples" if the file was taken for a list of beats by its values alone.
	GuessedUnit string

	path string
	file *source.File
}

// DurationS is the recording's length, gaps included.
func (r *Recording) DurationS() float64 { return r.file.DurationS }

// StartClockS is the time of day at time 0, in seconds after midnight on the
// recorder's own clock, if the file tells it. Unix times do not: they have no zone.
func (r *Recording) StartClockS() (seconds float64, ok bool) {
	const dayS = 24 * 3600
	return math.Mod(r.file.Start.Seconds+dayS, dayS), r.file.Start.Known
}

// Read returns channel i in a new slice: physical units, evenly sampled from
// time 0, NaN where a sample is missing. If the signal file is absent, the
// error wraps fs.ErrNotExist. A recording that is nearly all one vast gap is
// refused here, and can only be streamed.
func (r *Recording) Read(i int) ([]float64, error) {
	if err := r.checkIndex(i); err != nil {
		return nil, err
	}
	if r.file.Unreadable != nil {
		return nil, fmt.Errorf("%s: %w", r.path, r.file.Unreadable)
	}
	var samples []float64
	for block, err := range r.Stream(i, 0, r.Channels[i].Samples, false) {
		if err != nil {
			return nil, err
		}
		if samples == nil { // Not sooner: the file may be absent.
			samples = make([]float64, 0, r.Channels[i].Samples)
		}
		samples = append(samples, block...)
	}
	return samples, nil
}

// Stream yields samples [from, to) of channel i as Read gives them, in blocks
// that are valid until the next. With digital, they are the integers that a
// WFDB or EDF file stores; text has only the numbers as written.
func (r *Recording) Stream(i, from, to int, digital bool) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		if err := r.checkIndex(i); err != nil {
			yield(nil, err)
			return
		}
		if r.Channels[i].Kind == Intervals {
			yield(nil, fmt.Errorf("%s: %w: %q is a list of beat intervals, not a waveform; use the hrv method", r.path, ErrChannel, r.Channels[i].Name))
			return
		}
		wanted := true
		to := min(to, r.Channels[i].Samples)
		out := source.NewSink(max(from, 0), to, func(block []float64) bool {
			wanted = yield(block, nil)
			return wanted
		})
		if err := r.file.Stream(i, digital, out); err == nil {
			out.MissUntil(to)
		} else if wanted {
			yield(nil, fmt.Errorf("%s: %w", r.path, err))
		}
	}
}

// Intervals returns when each interval of channel i ends, and its length. Where
// the device skipped or rejected beats, one ends later than its length implies.
func (r *Recording) Intervals(i int) (endS, lengthMS []float64, err error) {
	if err := r.checkIndex(i); err != nil {
		return nil, nil, err
	}
	if r.Channels[i].Kind != Intervals {
		return nil, nil, fmt.Errorf("%s: %w: %q is not a list of beat intervals", r.path, ErrChannel, r.Channels[i].Name)
	}
	endS, lengthMS = r.file.Intervals(i)
	return endS, lengthMS, nil
}

// Annotators lists the values for which Annotations has something to give.
func (r *Recording) Annotators() []string {
	if r.file.Annotators == nil {
		return nil
	}
	return r.file.Annotators()
}

// Annotations reads a set of annotations. For WFDB, annotator is the file's
// extension, and an absent file gives an error that wraps fs.ErrNotExist.
// A file's own annotations, a table's text columns and BIDS events have the annotator "".
func (r *Recording) Annotations(annotator string) ([]Annotation, error) {
	found, err := []source.Annotation(nil), errors.New("the file holds no annotations")
	if r.file.Annotations != nil {
		found, err = r.file.Annotations(annotator)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.path, err)
	}
	annotations := make([]Annotation, len(found))
	for i, a := range found {
		annotations[i] = Annotation(a)
	}
	return annotations, nil
}

func (r *Recording) checkIndex(i int) error {
	if i < 0 || i >= len(r.Channels) {
		return fmt.Errorf("%s: %w: there is no channel %d among %d", r.path, ErrChannel, i, len(r.Channels))
	}
	return nil
}
