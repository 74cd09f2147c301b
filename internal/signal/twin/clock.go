package twin

import "sort"

// Clock is when each beat falls in the recording, and in its twin. Where the
// pulse rate drifts, the two lie many beats apart.
type Clock struct{ SourceS, TwinS []float64 }

// At is the twin's time for one of the recording. Outside the twin the two are the same.
func (c Clock) At(sourceS float64) float64 {
	k := sort.SearchFloat64s(c.SourceS, sourceS)
	if k == 0 || k == len(c.SourceS) {
		return sourceS
	}
	share := (sourceS - c.SourceS[k-1]) / (c.SourceS[k] - c.SourceS[k-1])
	return c.TwinS[k-1] + share*(c.TwinS[k]-c.TwinS[k-1])
}
