package beats

import (
	"math"
	"slices"

	"reproduce/internal/median"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// blockS is long enough to hold a beat at 30 bpm.
const blockS = 2

// minLevelShare of the usual beat is the least level, which keeps the noise of a lost signal from becoming beats.
const minLevelShare = 0.05

// blocks cuts a signal into pieces of blockS; the last takes the remainder.
func blocks(s series.Signal) [][]float64 {
	size := int(blockS * s.RateHz)
	pieces := make([][]float64, max(1, len(s.Values)/size))
	for i := range pieces {
		pieces[i] = s.Values[i*size:]
		if i < len(pieces)-1 {
			pieces[i] = pieces[i][:size]
		}
	}
	return pieces
}

// beatLevels is the height of a usual beat in each block of a detection
// signal: the running median of the blocks' maxima. NaN samples are ignored.
func beatLevels(s series.Signal) []float64 {
	const reach = 3 // blocks
	var maxima []float64
	for _, block := range blocks(s) {
		maxima = append(maxima, slices.Max(block)) // NaN if any sample is
	}
	usual := median.Quantile(maxima, 0.75)
	levels := median.RunningWhole(maxima, reach)
	for i, level := range levels {
		if levels[i] = max(level, minLevelShare*usual); math.IsNaN(level) {
			levels[i] = usual
		}
	}
	return levels
}

// candidate is a peak of a detection signal that may be a beat.
type candidate struct {
	index     int
	timeS     float64
	height    float64 // as a share of a usual beat's
	expectedS float64 // the usual interval here

	overlooked bool // choose passed it over
}

// candidates are the peaks that are the highest within reachS.
func candidates(s series.Signal, levels []float64, reachS float64) []candidate {
	const minHeight = 0.08
	x, reach, size := s.Values, int(reachS*s.RateHz), int(blockS*s.RateHz)
	var found []candidate
	for _, i := range dsp.Peaks(x) {
		height := x[i] / levels[min(i/size, len(levels)-1)]
		if height > minHeight && slices.Max(x[max(0, i-reach):min(len(x), i+reach+1)]) == x[i] {
			found = append(found, candidate{index: i, timeS: s.TimeS(i), height: height})
		}
	}
	return found
}

// choose picks, by dynamic programming, the series of candidates with the most
// height and the fewest unusual intervals. A dicrotic or T wave is left out
// since it would cut an interval in two; a weak beat is taken if it fills a
// hole; a premature beat of fair height pays for its short interval.
func choose(found []candidate) []candidate {
	const (
		breakEvenHeight = 0.35
		freeLogRatio    = 0.2 // intervals within about 20% of the usual cost nothing
		costWeight      = 1.2
		gapCost         = 0.6 // the most that a long interval costs
		gapRatio        = 2.5 // where it reaches that
	)
	type path struct {
		score float64
		last  int
	}
	best := make([]path, len(found)) // the best series that ends on each candidate, and its beat before
	distant, passed := path{0, -1}, 0
	end := path{math.Inf(-1), -1}
	for i, c := range found {
		for ; c.timeS-found[passed].timeS > gapRatio*c.expectedS; passed++ {
			if best[passed].score > distant.score {
				distant = path{best[passed].score, passed}
			}
		}
		from := distant
		if from.last >= 0 {
			from.score -= gapCost
		}
		for j := passed; j < i && c.timeS-found[j].timeS >= minIntervalS; j++ {
			excess := max(0, math.Abs(math.Log((c.timeS-found[j].timeS)/c.expectedS))-freeLogRatio)
			if score := best[j].score - costWeight*excess*excess; score > from.score {
				from = path{score, j}
			}
		}
		// Height beyond the usual counts little, so that a spike cannot buy its way in.
		best[i] = path{from.score + min(c.height, 1) + 0.1*min(c.height, 2) - breakEvenHeight, from.last}
		if best[i].score > end.score {
			end = path{best[i].score, i}
		}
	}
	var chosen []candidate
	for i := end.last; i >= 0; i = best[i].last {
		chosen = append(chosen, found[i])
	}
	slices.Reverse(chosen)
	return chosen
}

const enoughBeats = 300 // for a template

// medianBeat is the sample-by-sample median of x[i−before : i+after+1] over a
// spread of the beats, which must all lie far enough from the ends.
func medianBeat(x []float64, found []candidate, before, after int) []float64 {
	template := make([]float64, before+after+1)
	column := make([]float64, min(len(found), enoughBeats))
	for j := range template {
		for k := range column {
			column[k] = x[found[k*len(found)/len(column)].index-before+j]
		}
		template[j] = median.Of(column)
	}
	return template
}

// awayFromEnds drops the candidates within margin samples of the ends of n.
func awayFromEnds(found []candidate, margin, n int) []candidate {
	return slices.DeleteFunc(found, func(c candidate) bool { return c.index < margin || c.index >= n-margin })
}
