package beats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/median"
)

// A lower peak this near a beat is its P or T wave.
const pWaveS, tWaveS = 0.3, 0.42

// deflection is the largest size of x in the samples [first, last].
func deflection(x []float64, first, last int) float64 {
	first, last = max(0, first), min(last, len(x)-1)
	if first > last {
		return 0
	}
	return floats.Norm(x[first:last+1], math.Inf(1))
}

// sizes are those of the smaller complexes in the band-passed ECG, and of their T waves.
type sizes struct{ qrs, tWave, sharpness float64 }

func qrsSize(x []float64, c candidate) float64 {
	return deflection(x, c.index-qrsSearch, c.index+qrsSearch)
}

func newSizes(x, envelope []float64, chosen []candidate) sizes {
	var qrs, tWave, sharpness []float64
	for _, c := range spread(chosen, 100) {
		size := qrsSize(x, c)
		qrs, sharpness = append(qrs, size), append(sharpness, envelope[c.index]/size)
		tWave = append(tWave, deflection(x, c.index+shapeAfter, c.index+int(min(tWaveS, 0.7*c.expectedS)*ecgRateHz)))
	}
	return sizes{median.Quantile(qrs, 0.25), median.Quantile(tWave, 0.25), median.Of(sharpness)}
}

// overlooked lists the candidates between chosen beats that may be beats too: a
// wide ventricular complex has little energy in the envelope's band, and a tall one dwarfs its neighbours.
func (s sizes) overlooked(x, envelope []float64, all, chosen []candidate) (extra []candidate) {
	const leastHeight, standsOut = 0.15, 4
	next := 0
	for _, c := range all {
		for next < len(chosen) && chosen[next].index <= c.index {
			next++
		}
		if next == 0 || next == len(chosen) || chosen[next].timeS-c.timeS < pWaveS {
			continue
		}
		before := chosen[next-1]
		if n := len(extra); n > 0 && extra[n-1].index > before.index {
			before = extra[n-1]
		}
		size, sinceS := qrsSize(x, c), c.timeS-before.timeS
		if sinceS < minIntervalS || sinceS < tWaveS && size < max(2*s.tWave, 0.8*qrsSize(x, before)) {
			continue
		}
		isSharp := c.height > leastHeight && envelope[c.index] > s.sharpness*size
		if size > 0.75*s.qrs || (size > 0.4*s.qrs || isSharp) && size > standsOut*background(x, c) {
			c.overlooked = true
			extra = append(extra, c)
		}
	}
	return extra
}

// background is the median size of x in the second around c. Tremor's peaks stand only 1.4 times above theirs.
func background(x []float64, c candidate) float64 {
	var near []float64
	for i := max(0, c.index-ecgRateHz/2); i < min(len(x), c.index+ecgRateHz/2); i += 3 {
		near = append(near, math.Abs(x[i]))
	}
	return median.Of(near)
}

// confirmed keeps the overlooked complexes whose shape recurs, or that lie where a beat is missing.
func (s shapes) confirmed() shapes {
	const longRatio = 1.4
	var kept []int
	for k, c := range s.found {
		if _, distance := s.nearest(k, nil); !c.overlooked || distance < kinShape ||
			s.found[k+1].timeS-s.found[k-1].timeS > longRatio*c.expectedS {
			kept = append(kept, k)
		}
	}
	return s.only(kept)
}

// only is s with just some of its complexes.
func (s shapes) only(kept []int) shapes {
	s.found, s.fits, s.families = pick(s.found, kept), slices.Clone(s.fits), slices.Clone(s.families)
	for f := range s.fits {
		s.fits[f], s.families[f].members = pick(s.fits[f], kept), nil
	}
	for k := range s.found {
		if f, distance := s.nearest(k, nil); distance < kinShape {
			s.families[f].members = append(s.families[f].members, k)
		}
	}
	return s
}

func pick[T any](items []T, places []int) []T {
	picked := make([]T, len(places))
	for i, k := range places {
		picked[i] = items[k]
	}
	return picked
}
