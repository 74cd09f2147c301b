package beats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A complex's shape is this many samples around its middle: 100 ms before, and 140 ms after.
const shapeBefore, shapeAfter = 25, 35

// The distance between shapes x and y is |x − y|² / (|x|² + |y|²). That is one
// less their correlation if they are equally large, and 0.2 if one is twice the other.
const (
	sameShape = 0.1
	kinShape  = 0.25
)

// family is a shape that recurs.
type family struct {
	template []float64
	members  []int // the complexes nearest to it, if they are kin
}

// fit is how a complex matches a template.
type fit struct {
	index    int
	distance float64
}

// shapes sorts a recording's complexes into families.
type shapes struct {
	x        []float64 // the band-passed ECG
	found    []candidate
	families []family
	fits     [][]fit // by family, then complex
}

// newShapes draws its families from the complexes that models lists.
func newShapes(x []float64, found []candidate, models []int) shapes {
	const mostFamilies = 12
	s := shapes{x: x, found: found}
	left := slices.Clone(models)
	for len(s.families) < mostFamilies {
		template := s.commonest(left)
		if template == nil {
			break
		}
		fits := make([]fit, len(found))
		for k, c := range found {
			fits[k] = s.fit(template, c.index)
		}
		s.families, s.fits = append(s.families, family{template: template}), append(s.fits, fits)
		before := len(left)
		if left = slices.DeleteFunc(left, func(k int) bool { return fits[k].distance < sameShape }); len(left) == before {
			break
		}
	}
	return s
}

// commonest is the median of the largest set of like complexes in a sample of
// them, or nil if there is none. If noise leaves few alike, the first family is the median of all.
func (s shapes) commonest(among []int) []float64 {
	const sampled, seeds, fewest = 48, 12, 3
	sample := spread(among, sampled)
	var best []candidate
	for _, seed := range spread(sample, seeds) {
		template := s.at(s.found[seed].index)
		var like []candidate
		for _, k := range sample {
			if f := s.fit(template, s.found[k].index); f.distance < sameShape {
				like = append(like, candidate{index: f.index})
			}
		}
		if len(like) > len(best) {
			best = like
		}
		if 2*len(best) > len(sample) {
			break
		}
	}
	switch {
	case len(best) >= fewest && (len(s.families) > 0 || 5*len(best) > len(sample)):
		return medianBeat(s.x, best, shapeBefore, shapeAfter)
	case len(s.families) == 0:
		all := pick(s.found, spread(among, enoughBeats))
		for k := range all {
			all[k].index = s.inside(all[k].index)
		}
		return medianBeat(s.x, all, shapeBefore, shapeAfter)
	}
	return nil
}

// spread is at most n items, evenly spaced.
func spread[T any](items []T, n int) []T {
	picked := make([]T, min(n, len(items)))
	for i := range picked {
		picked[i] = items[i*len(items)/len(picked)]
	}
	return picked
}

func (s shapes) inside(index int) int { return max(shapeBefore, min(index, len(s.x)-1-shapeAfter)) }

func (s shapes) at(index int) []float64 {
	index = s.inside(index)
	return s.x[index-shapeBefore : index+shapeAfter+1]
}

// fit slides the template up to qrsSearch samples from index. The distance is
// taken between samples, since half a sample's error would count against a sharp complex.
func (s shapes) fit(template []float64, index int) fit {
	var scores [2*qrsSearch + 1]float64
	for i := range scores {
		scores[i] = floats.Dot(template, s.at(index+i-qrsSearch))
	}
	best := floats.MaxIdx(scores[:])
	top := scores[best]
	if best > 0 && best < len(scores)-1 {
		if before, after := scores[best-1], scores[best+1]; before+after < 2*top {
			top += (after - before) * (after - before) / (8 * (2*top - before - after))
		}
	}
	index = s.inside(index + best - qrsSearch)
	x := s.at(index)
	return fit{index, max(0, 1-2*top/(floats.Dot(x, x)+floats.Dot(template, template)+math.SmallestNonzeroFloat64))}
}

// nearest is the family closest to complex k, among those marked, or all if among is nil.
func (s shapes) nearest(k int, among []bool) (family int, distance float64) {
	family, distance = -1, math.Inf(1)
	for f, fits := range s.fits {
		if (among == nil || among[f]) && fits[k].distance < distance {
			family, distance = f, fits[k].distance
		}
	}
	return family, distance
}

// apart is the distance between two families.
func (s shapes) apart(f, g int) float64 {
	return shapes{x: slices.Concat(make([]float64, qrsSearch), s.families[f].template, make([]float64, qrsSearch))}.
		fit(s.families[g].template, qrsSearch+shapeBefore).distance
}

// width is a family's size over its slope, in samples. It grows with the length of the complex.
func (f family) width() float64 {
	return floats.Norm(f.template, 2) / floats.Norm(differences(f.template), 2)
}
