package measure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/describe"
	"reproduce/internal/study/spec"
)

const (
	geometricBinMS = 1000.0 / 128
	stressBinMS    = 50
)

var histograms = Family{
	Traits:  spec.Traits{Folded: true, Slow: true, Yields: true},
	Heading: "Of the histogram", Doc: "Each needs 100 intervals.",
	Measures: always(
		define("triangular_index", "Triangular index", "", "Number of intervals over the height of their histogram, in bins of 1/128 s.",
			ofHistogram(geometricBinMS, func(h histogram) float64 { return 1 / h.peakShare() })),
		define("tinn", "TINN", "ms", "Base of the triangle that fits that histogram by least squares.", ofHistogram(geometricBinMS, histogram.triangleBaseMS)),
		define("stress_index", "Stress index", "", "Baevsky's index: the percentage in the fullest 50 ms bin, over twice its centre times the range, both in s.",
			ofHistogram(stressBinMS, func(h histogram) float64 { return 100 * h.peakShare() / (2 * h.modeMS / 1000 * h.rangeMS / 1000) })),
	),
	Describe: func(spec.Scope) []describe.Step {
		return []describe.Step{{
			Name: "Histogram measures",
			Text: "The triangular index and TINN came from a histogram of the usable intervals in bins of 1/128 s (Task Force, 1996), " +
				"and the stress index, AMo / (2 Mo × MxDMn), from one in bins of 50 ms (Baevsky and Chernikova, 2017).",
			References: []string{taskForce, "Baevsky RM, Chernikova AG. Heart rate variability analysis: physiological foundations and main methods. Cardiometry 10:66–76, 2017."},
		}}
	},
}

// histogram has bins whose edges are multiples of binMS, from the lowest that is used to the highest.
type histogram struct {
	counts                 []float64
	peak                   int // the first of the fullest bins
	binMS, modeMS, rangeMS float64
}

func ofHistogram(binMS float64, formula func(histogram) float64) func(*Input) (float64, error) {
	return func(in *Input) (float64, error) {
		switch lengthMS := in.intervals().LengthMS; {
		case len(lengthMS) < minIntervals:
			return 0, errFewIntervals
		case steady(lengthMS):
			return 0, errSteady
		default:
			return formula(histogramOf(lengthMS, binMS)), nil
		}
	}
}

func histogramOf(lengthMS []float64, binMS float64) histogram {
	// Intervals in whole samples can lie on an edge; rounding must not tip them.
	bin := func(ms float64) int { return int(math.Floor((ms + 1e-6) / binMS)) }
	lowMS, highMS := slices.Min(lengthMS), slices.Max(lengthMS)
	h := histogram{counts: make([]float64, bin(highMS)-bin(lowMS)+1), binMS: binMS, rangeMS: highMS - lowMS}
	for _, ms := range lengthMS {
		h.counts[bin(ms)-bin(lowMS)]++
	}
	h.peak = floats.MaxIdx(h.counts)
	h.modeMS = (float64(bin(lowMS)+h.peak) + 0.5) * binMS
	return h
}

func (h histogram) peakShare() float64 { return h.counts[h.peak] / floats.Sum(h.counts) }

// triangleBaseMS has the apex on the peak and each foot on a bin's centre, so the sides are fitted apart.
func (h histogram) triangleBaseMS() float64 {
	left := slices.Clone(h.counts[:h.peak+1])
	slices.Reverse(left)
	return float64(bestFoot(left)+bestFoot(h.counts[h.peak:])) * h.binMS
}

// bestFoot is how many bins from the peak, counts[0], the best-fitting side comes down.
// Even a flat top is fitted best within twice its width.
func bestFoot(counts []float64) (best int) {
	least := math.Inf(1)
	for foot := 1; foot <= 2*len(counts); foot++ {
		squares := 0.0
		for i := range max(foot, len(counts)) {
			miss := counts[0] * max(0, 1-float64(i)/float64(foot))
			if i < len(counts) {
				miss -= counts[i]
			}
			squares += miss * miss
		}
		if squares < least-1e-9 { // a tie goes to the narrower on every processor
			best, least = foot, squares
		}
	}
	return best
}
