package figures

import (
	"fmt"
	"math"

	"reproduce/internal/results"
)

// needsRecordings notes that stored observations cannot give all of the figure.
func (d *drawing) needsRecordings(sentence string) {
	d.undrawn = true
	d.explain(sentence)
}

// lacksWaveform reports whether the figure shows an example up close, of a cohort whose recordings are absent.
func (d *drawing) lacksWaveform() bool {
	lacks := d.cohort.Stored.Used() && !d.figure.kind.stored
	if lacks {
		d.needsRecordings(fmt.Sprintf("Not drawn for %s: it needs the recordings, and only their observations are stored.", d.cohort.Title))
	}
	return lacks
}

// storedSpectrum is an example's spectrum, as far as it was stored.
func (d *drawing) storedSpectrum(e example, m shown, twin bool) *results.Curve {
	stored := spectrumIn(outcomeOf(e.segment, m.name), twin)
	if stored == nil || d.figure.MaxHz == 0 {
		return stored
	}
	curve := *stored
	if wanted := int(math.Round(d.figure.MaxHz / curve.Step)); wanted <= len(curve.Values) {
		curve.Values = curve.Values[:wanted]
	} else {
		d.needsRecordings(fmt.Sprintf("The stored spectra of %s stop short of %g Hz; the rest needs the recordings.", d.cohort.Title, d.figure.MaxHz))
	}
	return &curve
}
