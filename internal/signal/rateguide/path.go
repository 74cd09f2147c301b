package rateguide

import (
	"math"
	"slices"

	"reproduce/internal/signal/series"
)

// The candidates run from 28 to 255 bpm in equal ratios.
const (
	candidates = 222 // an index fits in a byte
	slowestHz  = 28.0 / 60
	logStep    = 0.01
	// A path pays for each change of rate: a clean pulse scores about 0.7 a
	// frame, and doubling or halving the rate costs as much as 14 s of that.
	stepCost = 10 / hopS * logStep / math.Ln2
)

// choice is the path's frequency in one frame.
type choice struct {
	usable      bool
	hz, clarity float64 // clarity is the frequency's score
}

// bestPath maximises the sum of the scores less the cost of changing rate (Viterbi).
func bestPath(wave series.Signal) []choice {
	path := make([]choice, int(wave.DurationS()/hopS)+1)
	from := make([][candidates]uint8, len(path))
	var hz, totals [candidates]float64
	for c := range hz {
		hz[c] = slowestHz * math.Exp(logStep*float64(c))
	}
	s := newSpectrum()
	for frame := range path {
		spread(&totals, &from[frame])
		if !s.load(wave, frame) {
			continue
		}
		for c := range totals {
			totals[c] += s.score(hz[c]) - s.doubt(hz[c])
		}
	}
	c := slices.Index(totals[:], slices.Max(totals[:]))
	for frame := len(path) - 1; frame >= 0; frame-- {
		if s.load(wave, frame) {
			centreHz := max(hz[0], min(s.centre(hz[c]), hz[candidates-1]))
			path[frame] = choice{usable: true, hz: centreHz, clarity: max(s.score(hz[c]), s.score(centreHz))}
		}
		c = int(from[frame][c])
	}
	return path
}

// spread replaces each total by the best that can be reached from any
// candidate, and notes which. A cost linear in distance takes just two sweeps.
func spread(totals *[candidates]float64, from *[candidates]uint8) {
	for c := range from {
		from[c] = uint8(c)
	}
	offer := func(c, neighbour int) {
		if total := totals[neighbour] - stepCost; total > totals[c] {
			totals[c], from[c] = total, from[neighbour]
		}
	}
	for c := 1; c < candidates; c++ {
		offer(c, c-1)
	}
	for c := candidates - 2; c >= 0; c-- {
		offer(c, c+1)
	}
}
