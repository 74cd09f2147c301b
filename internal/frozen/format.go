// Package frozen is the format of stored observations: a file for each cohort, in a
// folder beside the study. Files of every release must stay readable, so add fields,
// and never rename or reuse one. docs/reference/stored.md describes it.
package frozen

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"

	"reproduce/internal/observation"
	"reproduce/internal/results"
	"reproduce/internal/role"
)

// Format is the version of the files that this program writes.
const Format = 2

// File is one cohort's observations.
type File struct {
	Program    string      `json:"program"`         // the version that made them
	Study      string      `json:"study"`           // its title
	Source     string      `json:"source"`          // the data set or subjects table
	Swept      bool        `json:"swept,omitempty"` // with the sweeps that decompose again
	Table      *Table      `json:"table,omitempty"`
	Methods    []method    `json:"methods"`
	Recordings []recording `json:"recordings"`

	Reasons map[string]string `json:"reasons,omitempty"` // why measures have no value, by the short names that values use
}

type method struct {
	Name     string     `json:"name"`
	Measures []string   `json:"measures"`
	Settings settings   `json:"settings"`
	Variants []settings `json:"variants,omitempty"` // of the sweep, as changes to Settings; an empty value is a key without effect
}

type recording struct {
	File     string   `json:"file"` // as in the subjects table
	Settings settings `json:"settings"`
	record
	Unedited *record `json:"unedited,omitempty"`
}

type record struct {
	Inputs    []results.Input      `json:"inputs,omitempty"`
	RateHz    float64              `json:"rate_hz,omitempty"`
	DurationS float64              `json:"duration_s,omitempty"`
	Excluded  string               `json:"excluded,omitempty"`
	Grades    observation.Grades   `json:"grades,omitempty"`
	Warnings  []string             `json:"warnings,omitempty"`
	Signals   map[role.Role]signal `json:"signals,omitempty"`
	Lacks     []lack               `json:"lacks,omitempty"`
	Effects   []effect             `json:"edits,omitempty"`
	Windows   []window             `json:"windows,omitempty"`
}

type signal struct {
	RateHz float64 `json:"rate_hz"`
	Beats  string  `json:"beats,omitempty"` // where the heart's came from
	Moving bool    `json:"accelerometer,omitempty"`
	Passed bool    `json:"passed,omitempty"` // auto read the pulse instead
}

type lack struct {
	Condition string `json:"condition"`
	Key       string `json:"key"`
	Why       string `json:"why"`
}

type effect struct {
	Used bool   `json:"used"`
	Text string `json:"effect"`
}

type window struct {
	Condition string              `json:"condition,omitempty"`
	FromS     float64             `json:"from_s"`
	ToS       float64             `json:"to_s"`
	Values    map[string][]values `json:"values,omitempty"` // by measure, then in the order of File.Methods
	Methods   map[string]outcomes `json:"methods"`
}

// outcomes are all but the values of one method in one window. Only its own settings have spectra.
type outcomes struct {
	Excluded     cells          `json:"excluded,omitempty"`
	Warnings     cells          `json:"warnings,omitempty"`
	Spectral     cells          `json:"spectral,omitempty"` // the places of the warnings that bear only on the spectrum
	Spectrum     *results.Curve `json:"spectrum,omitempty"`
	TwinSpectrum *results.Curve `json:"twin_spectrum,omitempty"`
}

type envelope struct {
	Format       int             `json:"format"`
	SHA256       string          `json:"sha256"` // of Observations without white space
	Observations json.RawMessage `json:"observations"`
}

// Encode writes the file. Equal observations give equal bytes.
func (f *File) Encode() ([]byte, error) {
	content, err := compact(f)
	if err != nil {
		return nil, err
	}
	content = packSpectra(content)
	text, err := compact(envelope{Format, checksum(content), content})
	return layOut(text), err
}

// Decode reads a file of this or any earlier format.
func Decode(text []byte) (*File, error) {
	var e envelope
	var content bytes.Buffer
	err := json.Unmarshal(bytes.TrimPrefix(text, []byte("\ufeff")), &e)
	switch {
	case e.Format > Format:
		return nil, fmt.Errorf("the file has format %d, and this program reads up to %d; install a newer reproduce", e.Format, Format)
	case err != nil || e.Format < 1 || json.Compact(&content, e.Observations) != nil:
		return nil, errors.New("the file is damaged or cut short")
	case checksum(content.Bytes()) != e.SHA256:
		return nil, errors.New("the file was edited or damaged, as its checksum shows")
	}
	f := new(File)
	if err := json.Unmarshal(unpackSpectra(content.Bytes()), f); err != nil {
		return nil, fmt.Errorf("the file is damaged (%w)", err)
	}
	return f, nil
}

func checksum(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}
