package beats

import (
	"slices"

	"reproduce/internal/signal/series"
)

// Labels says what became of each of a track's beats: "normal" if it was kept,
// "ectopic" if its timing or shape ruled it out, and otherwise "excluded".
// A beat between two ectopic ones is normal, though it bounds no usable interval.
func Labels(t series.Track) []string {
	among := func(timesS []float64, k int) bool {
		if k < 0 || k >= len(t.BeatsS) {
			return false
		}
		_, found := slices.BinarySearch(timesS, t.BeatsS[k])
		return found
	}
	labels := make([]string, len(t.BeatsS))
	for k := range labels {
		switch {
		case among(t.EctopicS, k):
			labels[k] = "ectopic"
		case among(t.Intervals.EndS, k), among(t.Intervals.EndS, k+1), among(t.EctopicS, k-1) && among(t.EctopicS, k+1):
			labels[k] = "normal"
		default:
			labels[k] = "excluded"
		}
	}
	return labels
}
