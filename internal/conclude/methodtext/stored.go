package methodtext

import (
	"reproduce/internal/findings"
	"reproduce/internal/results"
)

// storedObservations says which recordings this run did not analyse itself.
func storedObservations(r *results.Results) (text string) {
	for _, notice := range findings.Notices(r) {
		if notice.State == results.StoredUsed {
			text += " " + notice.Text
		}
	}
	return text
}
