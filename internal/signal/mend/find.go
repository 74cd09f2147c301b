package mend

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/edits"
	"reproduce/internal/median"
	"reproduce/internal/role"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// How far a time may lie from its beat. Stored tables rely on these.
const (
	reachS     = 0.15
	peakReachS = 0.25 // after a pulse's steepest rise, so that its peak names it too
	reachShare = 0.4  // of the usual interval, at most
	sameBeatS  = 0.1  // two methods' times for one pulse agree this well
)

// after indexes the first beat at or after timeS.
func (m *mender) after(timeS float64) int {
	return sort.Search(len(m.beats), func(k int) bool { return m.beats[k].timeS >= timeS })
}

// find gives the beats that a change names: the nearest to one time, or all between two.
func (m *mender) find(c edits.Change) (series.Range, Fit) {
	if len(m.beats) == 0 {
		return series.Range{}, Fit{Outcome: NoBeat}
	}
	timeS := c.FromS + m.offsetS
	k := m.after(timeS)
	found := series.Range{First: k, End: m.after(math.Nextafter(c.ToS+m.offsetS, math.Inf(1)))}
	if k == len(m.beats) || k > 0 && timeS-m.beats[k-1].timeS < m.beats[k].timeS-timeS {
		k--
	}
	if c.ToS == c.FromS {
		if found = (series.Range{First: k, End: k}); m.names(c, timeS-m.beats[k].timeS) {
			found.End++
		}
	}
	if found.End == found.First {
		return found, Fit{Outcome: NoBeat, AtS: m.beats[k].timeS}
	}
	return found, Fit{Outcome: Already, AtS: m.beats[found.First].timeS, Beats: found.End - found.First}
}

// names reports whether a change, which comes lateS after a beat, is about that beat.
func (m *mender) names(c edits.Change, lateS float64) bool {
	limitS := reachS
	if m.Signal == role.Pulse && lateS > 0 && c.Action != edits.AddBeat {
		limitS = peakReachS
	}
	if len(m.UpstrokesS) > 0 && math.Abs(nearest(m.UpstrokesS, c.FromS)-c.FromS)+sameBeatS < math.Abs(lateS) {
		return false // it is about a pulse that this method does not have
	}
	return math.Abs(lateS) <= min(limitS, reachShare*usualS(m.Track.BeatsS, c.FromS))
}

// nearest is the closest of some sorted times.
func nearest(timesS []float64, timeS float64) float64 {
	k := sort.SearchFloat64s(timesS, timeS)
	if k == len(timesS) || k > 0 && timeS-timesS[k-1] < timesS[k]-timeS {
		k--
	}
	return timesS[k]
}

// usualS is the median interval round a time.
func usualS(beatsS []float64, timeS float64) float64 {
	const reach = 15 // beats
	k := sort.SearchFloat64s(beatsS, timeS)
	var lengthsS []float64
	for j := max(1, k-reach); j < min(len(beatsS), k+reach); j++ {
		lengthsS = append(lengthsS, beatsS[j]-beatsS[j-1])
	}
	if len(lengthsS) == 0 {
		return 1
	}
	return median.Of(lengthsS)
}

// offsetS is how long after the steepest rise a method times a pulse.
func offsetS(beatsS, upstrokesS []float64) float64 {
	if len(beatsS) == 0 || len(upstrokesS) == 0 {
		return 0
	}
	lagsS := make([]float64, len(beatsS))
	for k, timeS := range beatsS {
		lagsS[k] = timeS - nearest(upstrokesS, timeS)
	}
	return median.Of(lagsS)
}

// aligned moves an added beat to where the wave's slope is most like that of the
// beats round it, so that it is timed at their point however rough the time given.
// A wave that is like them nowhere near leaves the time as it is.
func (m *mender) aligned(timeS float64) float64 {
	const neighbours, points, steps, leastLikeness = 10, 48, 150, 0.7
	if len(m.Wave.Values) == 0 {
		return timeS
	}
	wave, periodS := m.Wave, usualS(m.Track.BeatsS, timeS)
	halfS, earlyS := min(0.25, 0.3*periodS), min(peakReachS, reachShare*periodS)
	lateS := min(reachS, earlyS)
	if m.Signal == role.Heart {
		halfS, earlyS = min(0.1, 0.2*periodS), lateS
	}
	shape := func(atS float64) []float64 {
		if atS-2*halfS < wave.StartS || atS+2*halfS > wave.EndS() {
			return nil
		}
		const lag = 3 // points; a difference over fewer would be mostly noise
		rises, stepS := make([]float64, points), 2*halfS/points
		for i := range rises {
			fromS := atS - halfS + float64(i)*stepS
			if rises[i] = dsp.At(wave, fromS+lag*stepS) - dsp.At(wave, fromS); math.IsNaN(rises[i]) {
				return nil
			}
		}
		return rises
	}
	template, k := make([]float64, points), m.after(timeS)
	for _, b := range m.beats[max(0, k-neighbours):min(len(m.beats), k+neighbours)] {
		if b.normal && b.usable {
			for i, rise := range shape(b.timeS) {
				template[i] += rise
			}
		}
	}
	bestS, best := timeS, leastLikeness
	try := func(fromS, toS float64) {
		for i := range steps + 1 {
			atS := fromS + (toS-fromS)*float64(i)/steps
			if rises := shape(atS); rises != nil {
				if likeness := stat.Correlation(template, rises, nil); likeness > best {
					bestS, best = atS, likeness
				}
			}
		}
	}
	if try(timeS-earlyS, timeS+lateS); best > leastLikeness {
		stepS := (earlyS + lateS) / steps
		try(bestS-stepS, bestS+stepS)
	}
	return bestS
}
