package page

import "reproduce/internal/results"

// storedFact ends the facts of a recording that this run did not read.
func storedFact(c results.Cohort) string {
	if !c.Stored.Used() {
		return ""
	}
	return " · from stored observations, so there is no waveform"
}
