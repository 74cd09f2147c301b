package robust

import (
	"math"

	"reproduce/internal/signal/series"
)

const (
	points     = 25 // across a window
	neighbours = 20 // on each side of a beat, averaged into its template
	// This share of a snippet's mean level is ignored. All of it would make
	// matching blind to leftover baseline, but a rounded pulse is timed mostly
	// by its level.
	ignoredLevel = 0.85
)

// snippet is a signal's values across a window.
type snippet [points]float64

func (s *snippet) add(other *snippet, times float64) {
	for j := range s {
		s[j] += times * other[j]
	}
}

// taper is a Hann window that sums to 1.
var taper = func() (weights snippet) {
	for j := range weights {
		weights[j] = (1 - math.Cos(2*math.Pi*float64(j+1)/(points+1))) / (points + 1)
	}
	return weights
}()

// dot is the inner product under which snippets are compared.
func (s *snippet) dot(other *snippet) float64 {
	var sum, level, otherLevel float64
	for j, weight := range &taper {
		sum += weight * s[j] * other[j]
		level += weight * s[j]
		otherLevel += weight * other[j]
	}
	return sum - ignoredLevel*level*otherLevel
}

// remove takes from s its part along direction, and returns that part's size.
func (s *snippet) remove(direction *snippet) float64 {
	size := s.dot(direction) / direction.dot(direction)
	s.add(direction, -size)
	return size
}

// window is the part of a beat that is compared, in beats from its upstroke.
type window struct{ from, to float64 }

func (w window) step() float64 { return (w.to - w.from) / (points - 1) }

func (w window) cut(x series.Signal, b beat) (s snippet) {
	for j := range s {
		s[j] = cubicAt(x, b.timeS+(w.from+float64(j)*w.step())*b.periodS)
	}
	return s
}

// eachTemplate sets every beat's height, and calls visit with its shape and the
// sum of its neighbours'. Shapes have unit power, so no jolt outweighs the rest.
func (w window) eachTemplate(x series.Signal, beats []beat, visit func(b *beat, own, template *snippet)) {
	shapes := make([]snippet, len(beats))
	for k, b := range beats {
		s := w.cut(x, b)
		if beats[k].height = math.Sqrt(s.dot(&s)); beats[k].height > 0 {
			shapes[k].add(&s, 1/beats[k].height)
		}
	}
	var sum, own, template snippet
	for k := -neighbours; k < len(beats); k++ {
		if k+neighbours < len(beats) {
			sum.add(&shapes[k+neighbours], 1)
		}
		if k > neighbours {
			sum.add(&shapes[k-neighbours-1], -1)
		}
		if k >= 0 {
			own, template = shapes[k], sum
			template.add(&own, -1)
			visit(&beats[k], &own, &template)
		}
	}
}
