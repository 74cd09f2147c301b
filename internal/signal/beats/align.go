package beats

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// In samples at ecgRateHz.
const (
	qrsReach   = 20 // each side of a complex: 80 ms
	qrsSearch  = 14 // how far alignment moves a beat
	wideSearch = 50 // and how far if it matches poorly there: past a P wave or a pacing spike
)

const goodLikeness = 0.85

// alignQRS times each beat where it best matches the median of the models, counted
// at that complex's largest deflection. Unlike the highest sample, this does not
// jump between the tips of a notched complex. A beat that matches well moves there.
func alignQRS(ecg series.Signal, models, found []candidate) []candidate {
	// The first template is blurred by the envelope's jitter; the second is sharp.
	template := medianBeat(ecg.Values, models, qrsReach, qrsReach)
	aligned := spread(models, enoughBeats)
	for k, c := range aligned {
		aligned[k].index = bestMatch(ecg.Values, template, c.index, qrsSearch).index
	}
	template = medianBeat(ecg.Values, aligned, qrsReach, qrsReach)
	tipOffset := tip(template) - qrsReach

	aligned = slices.Clone(found)
	for k, c := range found {
		m := bestMatch(ecg.Values, template, c.index, qrsSearch)
		if m.likeness < goodLikeness {
			m = rematch(ecg.Values, template, found, k, m)
		}
		aligned[k].timeS = ecg.TimeS(m.index) + (m.fraction+tipOffset)/ecg.RateHz
		if m.likeness >= goodLikeness {
			aligned[k].index = m.index
		}
	}
	return aligned
}

// tip is the place of the largest deflection, between samples.
func tip(x []float64) float64 {
	i := floats.MaxIdx(x)
	if low := floats.MinIdx(x); -x[low] > x[i] {
		i = low
	}
	return float64(i) + dsp.Vertex(x, i)
}

type qrsMatch struct {
	index              int
	fraction, likeness float64
}

// bestMatch slides the template up to search samples from index, within x.
func bestMatch(x, template []float64, index, search int) qrsMatch {
	first, last := max(index-search, qrsReach), min(index+search, len(x)-1-qrsReach)
	scores := make([]float64, last-first+1)
	for i := range scores {
		scores[i] = floats.Dot(template, x[first+i-qrsReach:][:len(template)])
	}
	best := floats.MaxIdx(scores)
	return qrsMatch{first + best, dsp.Vertex(scores, best), stat.Correlation(template, x[first+best-qrsReach:][:len(template)], nil)}
}

// rematch looks further for beat k, short of its neighbours, for a good match of fair size.
func rematch(x, template []float64, found []candidate, k int, poor qrsMatch) qrsMatch {
	index, search := found[k].index, wideSearch
	for _, other := range found[max(0, k-1):min(len(found), k+2)] {
		if other.index != index {
			search = min(search, max(other.index-index, index-other.index)/3)
		}
	}
	best := poor
	for centre := index - search + qrsSearch; centre <= index+search-qrsSearch/2; centre += qrsSearch {
		if centre < qrsReach || centre >= len(x)-qrsReach {
			continue
		}
		m := bestMatch(x, template, centre, qrsSearch)
		size := floats.Dot(template, x[m.index-qrsReach:][:len(template)]) / floats.Dot(template, template)
		if m.likeness > max(best.likeness, goodLikeness) && size > 0.5 {
			best = m
		}
	}
	return best
}

// retimed times the normal beats of each shape by a template of their own, where
// the median of all complexes is not theirs, and ectopic beats at their largest deflection.
func (o origins) retimed(wave series.Signal, sinus []bool, main int, ectopic []bool) []float64 {
	const mostShare = 0.9
	leader := make([]int, len(sinus))
	for f := range leader {
		if leader[f] = f; o.apart(f, main) < 2*kinShape {
			leader[f] = main
		}
	}
	timesS, groups := slices.Clone(o.timesS), make([][]int, len(sinus))
	for k, c := range o.found {
		if f, _ := o.nearest(k, sinus); !ectopic[k] {
			groups[leader[f]] = append(groups[leader[f]], k)
		} else {
			timesS[k] = wave.TimeS(c.index-qrsReach) + tip(wave.Values[c.index-qrsReach:c.index+qrsReach+1])/wave.RateHz
		}
	}
	for _, group := range groups {
		if len(group) > 0 && float64(len(group)) < mostShare*float64(len(timesS)) {
			for i, c := range alignQRS(wave, pick(o.found, group), pick(o.found, group)) {
				timesS[group[i]] = c.timeS
			}
		}
	}
	for k := 1; k < len(timesS); k++ {
		timesS[k] = max(timesS[k], timesS[k-1])
	}
	return timesS
}
