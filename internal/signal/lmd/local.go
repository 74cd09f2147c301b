package lmd

import (
	"math"
	"slices"
)

const (
	smoothingPasses = 2
	widthInGaps     = 0.5

	// Running sums leave rounding error in proportion to the largest value
	// that they have held, so magnitudes are kept above this share of it.
	smallestMagnitude = 1e-9
)

// level is the local mean and local magnitude at one sample.
type level struct{ mean, magnitude float64 }

// localMeans is the workspace that fits the smoothed levels of a signal.
type localMeans struct {
	curve, spare []level
	extrema      []int
	gapCounts    []int
	jitter       float64 // in the signal's unit; a change no larger is rounding error
}

func newLocalMeans(n int, jitter float64) *localMeans {
	return &localMeans{curve: make([]level, n), spare: make([]level, n), jitter: jitter}
}

// fit fills curve, or reports that x has too few extrema. The envelope takes x to the signal's unit.
func (l *localMeans) fit(x, envelope []float64) bool {
	l.extrema = appendExtrema(l.extrema[:0], x, envelope, l.jitter)
	if len(l.extrema) < fewestExtrema {
		return false
	}
	reach := max(1, int(widthInGaps*float64(l.typicalGap())/2))
	l.extrema = withOverreachingEnds(l.extrema, x)
	if !l.drawLevels(x) {
		return false
	}
	for range smoothingPasses {
		average(l.spare, l.curve, reach)
		l.curve, l.spare = l.spare, l.curve
	}
	return true
}

// drawLevels gives the gap between extrema p and q the mean (p + q)/2 and the
// magnitude |p − q|/2, and joins the gaps' midpoints by straight lines. That is
// a first moving average as wide as each gap. Without it a gap much longer than
// the typical one would stay a step, and the step would become a false extremum.
// The first and last levels are held out to the ends.
func (l *localMeans) drawLevels(x []float64) bool {
	var previous level
	i, previousAt, largest := 0, -1.0, 0.0
	for k := 1; k < len(l.extrema); k++ {
		p, q := x[l.extrema[k-1]]/2, x[l.extrema[k]]/2
		largest = max(largest, math.Abs(p-q))
		next, at := level{p + q, max(math.Abs(p-q), smallestMagnitude*largest)}, float64(l.extrema[k-1]+l.extrema[k])/2
		if k == 1 {
			previous = next
		}
		perSample := 1 / (at - previousAt)
		for ; i <= int(at); i++ {
			u := (float64(i) - previousAt) * perSample
			l.curve[i] = level{previous.mean + u*(next.mean-previous.mean), previous.magnitude + u*(next.magnitude-previous.magnitude)}
		}
		previous, previousAt = next, at
	}
	for ; i < len(x); i++ {
		l.curve[i] = previous
	}
	return l.curve[0].magnitude > 0
}

// withOverreachingEnds counts an end as an extremum if it lies beyond the
// nearest extremum of its kind. Otherwise it would grow at every iteration.
func withOverreachingEnds(extrema []int, x []float64) []int {
	overreaches := func(end, nearest, second int) bool {
		return math.Abs(x[end]-x[nearest]) > math.Abs(x[second]-x[nearest])
	}
	if n := len(extrema); overreaches(len(x)-1, extrema[n-1], extrema[n-2]) {
		extrema = append(extrema, len(x)-1)
	}
	if overreaches(0, extrema[0], extrema[1]) {
		extrema = slices.Insert(extrema, 0, 0)
	}
	return extrema
}

// unevenness is the mean distance of the magnitude from 1.
func (l *localMeans) unevenness() float64 {
	sum := 0.0
	for _, at := range l.curve {
		sum += math.Abs(at.magnitude - 1)
	}
	return sum / float64(len(l.curve))
}

// appendExtrema lists the turning points of x, each at the centre of its plateau.
//
// A plateau may jitter. Levels are held out to the ends, so every residue ends
// in a stretch that is flat but for rounding. Extrema there would have
// magnitudes near 1e-16, and dividing by those would let rounding shape the result.
func appendExtrema(extrema []int, x, envelope []float64, jitter float64) []int {
	arrived, rising := 0, false // the sample at which x last changed, and which way
	for i := 1; i < len(x); i++ {
		if math.Abs(x[i]-x[arrived])*envelope[i] <= jitter {
			continue
		}
		up := x[i] > x[arrived]
		if up != rising && arrived > 0 {
			extrema = append(extrema, (arrived+i-1)/2)
		}
		arrived, rising = i, up
	}
	return extrema
}

// typicalGap is the median distance between extrema, in samples, with each gap
// weighted by its length so that a cluster of ripples does not set it. The
// weight is capped so that a dropout does not either.
func (l *localMeans) typicalGap() int {
	const capInMeanGaps = 4
	gaps := len(l.extrema) - 1
	longest := capInMeanGaps * (l.extrema[gaps] - l.extrema[0]) / gaps
	l.gapCounts = append(l.gapCounts[:0], make([]int, longest+1)...)
	total := 0
	for k := range gaps {
		gap := min(l.extrema[k+1]-l.extrema[k], longest)
		l.gapCounts[gap]++
		total += gap
	}
	below := 0
	for gap, count := range l.gapCounts {
		if below += gap * count; 2*below >= total {
			return gap
		}
	}
	return longest
}

// average is the moving average over 2·reach + 1 samples, with the end values held.
func average(dst, src []level, reach int) {
	last := len(src) - 1
	var mean, magnitude float64
	for i := -reach; i <= reach; i++ {
		at := src[max(0, min(i, last))]
		mean += at.mean
		magnitude += at.magnitude
	}
	weight := 1 / float64(2*reach+1)
	for i := range dst {
		dst[i] = level{mean * weight, magnitude * weight}
		entering, leaving := src[min(i+reach+1, last)], src[max(i-reach, 0)]
		mean += entering.mean - leaving.mean
		magnitude += entering.magnitude - leaving.magnitude
	}
}
