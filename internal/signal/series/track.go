package series

import "sort"

// GridHz is the rate of every Track.PeriodMS. Its samples fall on multiples of
// 1/GridHz, so that tracks of one recording line up, and its Nyquist frequency
// is the fastest pulse (240 bpm).
const GridHz = 8.0

// Intervals is a beat series: the usable beat-to-beat intervals, in order.
type Intervals struct {
	EndS     []float64 // time of the closing beat
	LengthMS []float64
	Follows  []bool // the interval opens on the previous one's closing beat
}

// IntervalsOf keeps the interval that closes on beat k wherever usable(k).
func IntervalsOf(beatsS []float64, usable func(k int) bool) (v Intervals) {
	follows := false
	for k := 1; k < len(beatsS); k++ {
		kept := usable(k)
		if kept {
			v.EndS = append(v.EndS, beatsS[k])
			v.LengthMS = append(v.LengthMS, 1000*(beatsS[k]-beatsS[k-1]))
			v.Follows = append(v.Follows, follows)
		}
		follows = kept
	}
	return v
}

// Between returns the intervals that close in [fromS, toS).
func (v Intervals) Between(fromS, toS float64) Intervals {
	first, last := within(v.EndS, fromS, toS)
	follows := append([]bool(nil), v.Follows[first:last]...)
	if len(follows) > 0 {
		follows[0] = false
	}
	return Intervals{EndS: v.EndS[first:last], LengthMS: v.LengthMS[first:last], Follows: follows}
}

// Track is what every method makes of a recording.
type Track struct {
	PeriodMS  Signal // at GridHz; NaN where excluded
	Intervals Intervals
	BeatsS    []float64 // every beat found, usable or not
	EctopicS  []float64 // the beats among them that are not normal
	Excluded  []Span
	Corrected []Span             // bridged by interpolation in PeriodMS, and absent from Intervals
	Quality   map[string]float64 // figures particular to the method; see the Quality keys
	Warnings  []Warning
}

// Keys of Track.Quality.
const (
	ModePower     = "mode_power"   // share of the pulse's power in the chosen mode
	InvalidShare  = "invalid"      // share of frequency samples that were negative or implausible
	ResolvableHz  = "resolvable"   // highest modulation frequency that the pulse rate resolves
	NoiseShare    = "noise"        // share of the squared changes between intervals that was timing noise
	WorkingRateHz = "working_rate" // rate at which the signal was decomposed
)

// Between returns the part of the track in [fromS, toS).
func (t Track) Between(fromS, toS float64) Track {
	t.PeriodMS = t.PeriodMS.Between(fromS, toS)
	t.Intervals = t.Intervals.Between(fromS, toS)
	first, last := within(t.BeatsS, fromS, toS)
	t.BeatsS = t.BeatsS[first:last]
	first, last = within(t.EctopicS, fromS, toS)
	t.EctopicS = t.EctopicS[first:last]
	t.Excluded = Clip(t.Excluded, fromS, toS)
	t.Corrected = Clip(t.Corrected, fromS, toS)
	return t
}

func within(timesS []float64, fromS, toS float64) (first, last int) {
	first = sort.SearchFloat64s(timesS, fromS)
	return first, max(first, sort.SearchFloat64s(timesS, toS))
}
