package complexity

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"
)

// blockSize balances the searches in each block against the words of its bit sets.
const blockSize = 2048

// tally counts the templates that match one in its first m values, itself among them.
type tally struct {
	all       int
	continued int // those that have a next value; 0 if this one has none
	longer    int // those whose next value matches too; likewise
}

// neighbours tallies templates of m values, each followed by the next unless it
// ends a run. It reorders them, and the tallies follow that order.
//
// A day of beats has 5 × 10⁹ pairs. So the templates are sorted by their first
// value and cut into blocks, of which each meets only the templates near it in
// that value, and then 64 pairs at a time as bit sets.
func neighbours(templates [][]float64, m int, r float64) []tally {
	slices.SortFunc(templates, func(a, b []float64) int { return cmp.Compare(a[0], b[0]) })
	tallies, places := make([]tally, len(templates)), make([]place, m+1)
	for block := range slices.Chunk(templates, blockSize) {
		for k := range places {
			places[k].index(block, k)
		}
		first := sort.Search(len(templates), func(i int) bool { return m == 0 || block[0][0]-templates[i][0] < r })
		end := sort.Search(len(templates), func(i int) bool { return m > 0 && templates[i][0]-block[len(block)-1][0] >= r })
		matching, next := make([]uint64, places[0].words), &places[m]
		for i := first; i < end; i++ {
			copy(matching, places[0].all())
			for k := range m {
				places[k].keepNear(matching, templates[i][k], r)
			}
			tallies[i].all += shared(matching, matching)
			if len(templates[i]) > m {
				tallies[i].continued += shared(matching, next.all())
				next.keepNear(matching, templates[i][m], r)
				tallies[i].longer += shared(matching, matching)
			}
		}
	}
	return tallies
}

// shared counts the members of both sets.
func shared(a, b []uint64) (count int) {
	for w, word := range a {
		count += bits.OnesCount64(word & b[w])
	}
	return count
}

// place holds the values that a block's templates have at one place.
type place struct {
	sorted []float64
	lowest []uint64 // for each n, the set of the templates with the n lowest values
	words  int      // in one set
}

func (p *place) index(block [][]float64, k int) {
	order := make([]int, 0, len(block))
	for i, template := range block {
		if k < len(template) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(block[a][k], block[b][k]) })
	p.words, p.sorted = (len(block)+63)/64, p.sorted[:0]
	p.lowest = append(slices.Grow(p.lowest[:0], (len(block)+1)*p.words), make([]uint64, p.words)...)
	for n, i := range order {
		p.sorted, p.lowest = append(p.sorted, block[i][k]), append(p.lowest, p.set(n)...)
		p.set(n + 1)[i/64] |= 1 << (i % 64)
	}
}

func (p *place) set(n int) []uint64 { return p.lowest[n*p.words : (n+1)*p.words] }

// all is the set of the templates that reach this place.
func (p *place) all() []uint64 { return p.set(len(p.sorted)) }

// keepNear removes from a set the templates whose value is not within r of the given one.
func (p *place) keepNear(set []uint64, value, r float64) {
	if n := len(p.sorted); n == blockSize && value-p.sorted[0] < r && p.sorted[n-1]-value < r {
		return // as for most first values in a long series
	}
	below := p.set(sort.Search(len(p.sorted), func(i int) bool { return value-p.sorted[i] < r }))
	notAbove := p.set(sort.Search(len(p.sorted), func(i int) bool { return p.sorted[i]-value >= r }))
	for w := range set {
		set[w] &= notAbove[w] &^ below[w]
	}
}
