package robust

// beat is one upstroke.
type beat struct {
	timeS    float64
	periodS  float64 // the guide's
	strength float64 // its slope over the usual one
	height   float64 // its size in the matching window
	likeness float64 // the correlation of its whole slope with its neighbours'
	errorS   float64 // how far timeS may be out, going by the misfit to its neighbours
	spread   float64 // variance, in beats², of the phases over which timeS is an average
}

func column(beats []beat, of func(beat) float64) []float64 {
	values := make([]float64, len(beats))
	for k, b := range beats {
		values[k] = of(b)
	}
	return values
}

func timesS(beats []beat) []float64 { return column(beats, func(b beat) float64 { return b.timeS }) }

// bendsS gives at each beat the next interval less the last, and 0 at the ends.
func bendsS(beats []beat) []float64 {
	bends := make([]float64, len(beats))
	for k := 1; k+1 < len(beats); k++ {
		bends[k] = beats[k+1].timeS - 2*beats[k].timeS + beats[k-1].timeS
	}
	return bends
}
