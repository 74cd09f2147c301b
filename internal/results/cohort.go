package results

import "slices"

// Cohort is one set of recordings and what was measured in it.
type Cohort struct {
	Name        string   `json:"name" verify:"name"`
	Title       string   `json:"title" verify:"prose"`
	Evidence    string   `json:"evidence"`          // original, stand-in or simulated
	Control     bool     `json:"control,omitempty"` // the rate-only control; its recordings have no previews
	Differences []string `json:"differences,omitempty"`
	Basis       string   `json:"basis,omitempty" verify:"prose"` // where a simulation's inputs come from
	Dataset     string   `json:"dataset,omitempty"`              // as reproduce fetch names it
	Licence     string   `json:"licence,omitempty"`
	Citation    string   `json:"citation,omitempty" verify:"prose"`
	Missing     *Missing `json:"missing,omitempty"` // set when the cohort was not analysed
	Stored      *Stored  `json:"stored,omitempty" verify:"origin"`

	Groups     []Label     `json:"groups,omitempty"`
	Conditions []Label     `json:"conditions,omitempty"`
	Subjects   []Subject   `json:"subjects,omitempty" verify:"whole"`
	Recordings []Recording `json:"recordings,omitempty" verify:"whole"`
	Account    *Account    `json:"account,omitempty"`                // of a cohort of files
	Inputs     []Input     `json:"inputs,omitempty" verify:"origin"` // the subjects and edits tables
	Warnings   []string    `json:"warnings,omitempty" verify:"prose"`
}

// AllInputs lists the cohort's files and those of its recordings.
func (c Cohort) AllInputs() []Input {
	inputs := slices.Clone(c.Inputs)
	for _, recording := range c.Recordings {
		inputs = append(inputs, recording.Inputs...)
	}
	return inputs
}

// Grades counts the recordings of each grade.
func (c Cohort) Grades() map[string]int {
	counts := map[string]int{}
	for _, r := range c.Recordings {
		if r.Grade != nil {
			counts[r.Grade.Word]++
		}
	}
	return counts
}

// Missing says why a cohort was not analysed and how to change that.
type Missing struct {
	What    string `json:"what" verify:"prose"`
	How     string `json:"how,omitempty" verify:"prose"`
	Command string `json:"command,omitempty" verify:"prose"`
}

// Label is a key with the title shown for it.
type Label struct {
	Name  string `json:"name" verify:"name"`
	Title string `json:"title" verify:"prose"`
}

// Input is a file that was read.
type Input struct {
	File   string `json:"file"` // as the study or subjects table names it
	SHA256 string `json:"sha256"`
}

// Subject is the unit of analysis.
type Subject struct {
	Name      string            `json:"name" verify:"name"`
	Group     string            `json:"group,omitempty"`
	Variables map[string]string `json:"variables,omitempty"`
	Analyses  []Analysis        `json:"analyses,omitempty"` // means over the subject's segments; measures.csv lists these
}

// Analysis is what one method gave in one condition.
type Analysis struct {
	Condition string             `json:"condition,omitempty" verify:"name"`
	Method    string             `json:"method" verify:"name"`
	Values    map[string]float64 `json:"values,omitempty"`
	Absent    map[string]string  `json:"absent,omitempty" verify:"prose,reason"`   // why a measure has no value
	Excluded  string             `json:"excluded,omitempty" verify:"prose,reason"` // why there are no values at all
	Grade     string             `json:"grade,omitempty"`                          // from version 3, of the signal read; of a mean, the worst
	Warnings  []string           `json:"warnings,omitempty" verify:"prose"`
	Spectral  []string           `json:"spectral,omitempty" verify:"prose"` // those of Warnings that bear only on measures of the spectrum
}

// Recording is one row of a subjects table, or one simulated signal.
type Recording struct {
	Name      string    `json:"name" verify:"name"`
	Subject   string    `json:"subject"`
	Inputs    []Input   `json:"inputs,omitempty" verify:"origin"`
	RateHz    float64   `json:"rate_hz,omitempty"`
	DurationS float64   `json:"duration_s,omitempty"`
	Excluded  string    `json:"excluded,omitempty" verify:"prose,reason"` // why it gave nothing
	Grade     *Grade    `json:"grade,omitempty"`                          // of a real recording, before any edit
	Warnings  []string  `json:"warnings,omitempty" verify:"prose"`
	Segments  []Segment `json:"segments,omitempty" verify:"whole"`
}

// Grade says how far a recording's variability can be trusted.
type Grade struct {
	Word            string  `json:"word"` // good, fair or poor
	Reason          string  `json:"reason" verify:"prose"`
	SetAsidePercent float64 `json:"set_aside_percent" verify:"drawn"` // of the beats
	Doubt           float64 `json:"doubt" verify:"drawn"`             // from 0 to 1, in the order of the words and finer
	Channels        string  `json:"channels,omitempty" verify:"prose"`
}

// Segment is one analysed stretch of a recording.
type Segment struct {
	Condition string    `json:"condition,omitempty" verify:"name"`
	FromS     float64   `json:"from_s"`
	ToS       float64   `json:"to_s"`
	Pulse     *Curve    `json:"pulse,omitempty"` // an excerpt of the waveform
	ECG       *Curve    `json:"ecg,omitempty"`   // the same excerpt, when there is no pulse
	Outcomes  []Outcome `json:"outcomes"`
}

// Outcome is one method's work on one segment. Only the first segment of each
// recording and condition has curves.
type Outcome struct {
	Analysis
	Spans        []Span `json:"spans,omitempty" verify:"whole"` // excluded stretches
	Mode         *Curve `json:"mode,omitempty"`                 // pulse mode or product function, over the waveform's excerpt
	PeriodMS     *Curve `json:"period_ms,omitempty"`            // over the whole segment
	Spectrum     *Curve `json:"spectrum,omitempty"`             // ms²/Hz
	TwinSpectrum *Curve `json:"twin_spectrum,omitempty"`        // ms²/Hz
}

// Span is a labelled stretch of an axis.
type Span struct {
	From  float64 `json:"from" verify:"drawn"`
	To    float64 `json:"to" verify:"drawn"`
	Label string  `json:"label" verify:"name,prose"`
}
