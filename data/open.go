// Package data opens recordings, and fetches the public data sets.
package data

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"reproduce/data/internal/acq"
	"reproduce/data/internal/aecg"
	"reproduce/data/internal/arrays"
	"reproduce/data/internal/bids"
	"reproduce/data/internal/brainvision"
	"reproduce/data/internal/edf"
	"reproduce/data/internal/fit"
	"reproduce/data/internal/ishne"
	"reproduce/data/internal/source"
	"reproduce/data/internal/tabular"
	"reproduce/data/internal/wfdb"
)

var (
	// ErrRate marks a recording whose sampling rate must be declared in Options.
	ErrRate = source.ErrRate
	// ErrChannel marks a channel that is absent, ambiguous or unfit for its use.
	ErrChannel = errors.New("cannot choose a channel")
)

// Options supplies what a file may leave unsaid.
type Options struct {
	// RateHz is the sampling rate of a file that has neither a rate nor usable
	// time stamps. Where the file has one and it differs, the file's is used
	// and Recording.Warnings says so.
	RateHz float64
	// IntervalUnit is "s" or "ms" for a list of beat intervals. If empty, it
	// comes from the column's name or the size of the values.
	IntervalUnit string
	// IntervalColumn names a column to be read as beat intervals or beat times,
	// whatever it is called. It is passed over if it is absent or a waveform.
	IntervalColumn string
}

// Open reads a recording's description; samples are read on demand. A WFDB
// record is named by its .hea file, and opens even without its signal files.
// Errors begin with the path; warnings do not hold it.
func Open(path string, o Options) (*Recording, error) {
	file, err := open(path, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	bids.AddEvents(file, path)
	r := &Recording{Format: file.Format, Comments: file.Comments, Warnings: file.Warnings, GuessedUnit: file.Guessed, path: path, file: file}
	for _, c := range file.Channels {
		r.Channels = append(r.Channels, Channel{c.Name, c.Unit, c.RateHz, c.Samples, Kind(c.Kind)})
	}
	r.numberNamesakes()
	r.judgeByValues()
	r.checkDeclaredRate(o.RateHz)
	return r, nil
}

func open(path string, o Options) (*source.File, error) {
	if !(o.RateHz >= 0 && o.RateHz <= source.MaxRateHz) {
		return nil, fmt.Errorf("the declared rate of %g Hz must be above 0 and at most 1 MHz", o.RateHz)
	}
	if o.IntervalUnit != "" && o.IntervalUnit != "s" && o.IntervalUnit != "ms" {
		return nil, fmt.Errorf("the unit of intervals must be s or ms, not %q", o.IntervalUnit)
	}
	if isWFDB(path) {
		return wfdb.Open(path)
	}
	size, err := source.Size(path, source.MaxFileBytes)
	if err != nil {
		return nil, err
	}
	start, err := readStart(path)
	if err != nil {
		return nil, err
	}
	switch extension := extensionOf(path); {
	case edf.Recognise(start):
		return edf.Open(path, size)
	case fit.Recognise(start):
		return fit.Open(path)
	case ishne.Recognise(start):
		return ishne.Open(path, size)
	case aecg.IsXML(start, extension):
		return aecg.Open(path)
	case extension == ".vhdr":
		return brainvision.Open(path)
	case extension == ".acq":
		return acq.Open(path, size)
	case extension == ".npz":
		return arrays.OpenNumPyArchive(path, size, tabular.Options(o))
	case bytes.HasPrefix(start, []byte(arrays.NumPyMagic)):
		return arrays.OpenNumPy(path, tabular.Options(o))
	}
	if err := refuseUnread(path, start); err != nil {
		return nil, err
	}
	// A .mat file may also be text, as "save -ascii" and Octave write it.
	if extensionOf(path) == ".mat" && bytes.IndexByte(start, 0) >= 0 {
		return arrays.OpenMATLAB(path, tabular.Options(o))
	}
	return tabular.Open(path, tabular.Options(o))
}

func readStart(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer source.Close(file)
	return io.ReadAll(io.LimitReader(file, 256))
}

func isWFDB(path string) bool { return extensionOf(path) == ".hea" }

// numberNamesakes lets channels with one name be chosen, as "ECG #1" and "ECG #2".
func (r *Recording) numberNamesakes() {
	uses, seen := map[string]int{}, map[string]int{}
	for _, c := range r.Channels {
		uses[c.Name]++
	}
	for i, c := range r.Channels {
		if seen[c.Name]++; uses[c.Name] > 1 {
			r.Channels[i].Name = fmt.Sprintf("%s #%d", c.Name, seen[c.Name])
		}
	}
}

// checkDeclaredRate warns when no channel runs within 1% of the declared rate.
func (r *Recording) checkDeclaredRate(declaredHz float64) {
	usedHz := 0.0
	for _, c := range r.Channels {
		if math.Abs(c.RateHz-declaredHz) <= 0.01*declaredHz {
			return
		}
		usedHz = max(usedHz, c.RateHz)
	}
	if declaredHz > 0 && usedHz > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf(
			"the declared rate of %.6g Hz disagrees with the file, whose header or time stamps give %.6g Hz; the file's rate is used", declaredHz, usedHz))
	}
}

// Files lists the files whose bytes determine a recording's samples and events, path
// first, without reading the samples. Files that are absent are left out, and
// so are WFDB annotation files, which are path with the annotator as extension.
func Files(path string) ([]string, error) {
	files := []string{path}
	_, err := source.Size(path, source.MaxFileBytes)
	switch {
	case err != nil:
	case isWFDB(path):
		files, err = wfdb.Files(path)
	case extensionOf(path) == ".vhdr":
		files, err = brainvision.Files(path)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return append(files, bids.Files(path)...), nil
}
