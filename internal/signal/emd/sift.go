package emd

import (
	"context"
	"math/bits"
	"sync"
)

const (
	// minExtrema is the fewest extrema that still count as an oscillation.
	minExtrema = 3
	// wordSamples is the number of samples that one word of marks covers.
	wordSamples = 64
	// slack is the spare room after a buffer, which vector code may read and overwrite.
	slack = 2 * wordSamples
	// sifterBytesPerSample counts a sifter's five long buffers.
	sifterBytesPerSample = 5 * 8
)

// A sifter is one worker's workspace. Sifting allocates nothing.
type sifter struct {
	pieces  pieces
	scratch scratch
	kernels *kernels
	rest    []float64 // what the earlier modes left
	mode    []float64 // starts as rest, and is sifted in place
	knots   knots
}

var sifters = sync.Pool{New: func() any { return new(sifter) }}

// borrowSifter returns a workspace for n samples, with arbitrary contents.
func borrowSifter(n int, k *kernels) *sifter {
	s := sifters.Get().(*sifter)
	s.kernels = k
	s.rest, s.mode = resize(s.rest, n), resize(s.mode, n)
	s.knots.resize(n)
	return s
}

func (s *sifter) release() { sifters.Put(s) }

func resize[T any](buffer []T, n int) []T {
	if cap(buffer) < n+slack {
		return make([]T, n, n+slack)
	}
	return buffer[:n]
}

// sift turns s.mode into its fastest oscillation, or into zeros if it has none.
// With sNumber > 0 it stops early by the rule of Huang et al. (2003).
func (s *sifter) sift(ctx context.Context, limit, sNumber int) {
	var rule sNumberRule
	for done := 0; done < limit && ctx.Err() == nil; done++ {
		s.kernels.findExtrema(&s.knots, s.mode)
		if s.knots.extrema < minExtrema {
			if done == 0 {
				clear(s.mode)
			}
			return
		}
		if sNumber > 0 && done > 0 && rule.streak(s.knots.extrema, s.knots.zeroCrossings(s.mode)) >= sNumber {
			return
		}
		s.knots.addEnds(s.mode)
		s.knots.fitSplines(s.kernels, &s.scratch)
		s.subtractMeanEnvelope()
	}
}

// subtractMeanEnvelope works through the signal in stretches whose pieces fit
// in the first-level cache.
func (s *sifter) subtractMeanEnvelope() {
	marks := s.knots.marks
	first := 1 // the knot at which the stretch's first piece starts
	for from, to := 0, 0; from < len(marks); from = to {
		count := 1
		for ; to < len(marks) && count+wordSamples <= maxPieces; to++ {
			count += bits.OnesCount64(marks[to])
		}
		s.kernels.meanPieces(&s.pieces, &s.knots, first, count)
		stretch := s.mode[from*wordSamples : min(to*wordSamples, len(s.mode))]
		s.kernels.subtract(stretch, from*wordSamples, marks[from:to], s.knots.t[first:first+count], &s.pieces)
		first += count - 1
	}
}

// sNumberRule follows the counts that define an intrinsic mode function.
type sNumberRule struct{ extrema, crossings, run int }

// streak is the number of sifts running, this one included, after which the
// counts were the same and differed from each other by at most one.
func (r *sNumberRule) streak(extrema, crossings int) int {
	switch {
	case extrema > crossings+1 || crossings > extrema+1:
		r.run = 0
	case extrema == r.extrema && crossings == r.crossings:
		r.run++
	default:
		r.run = 1
	}
	r.extrema, r.crossings = extrema, crossings
	return r.run
}

// peel adds the finished mode to the ensemble's sum, takes it from the rest,
// and starts the next mode.
func peel(sum, rest, mode []float64) {
	for i := range sum {
		sum[i] += mode[i]
		rest[i] -= mode[i]
		mode[i] = rest[i]
	}
}
