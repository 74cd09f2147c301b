//go:build !purego

package emd

import "golang.org/x/sys/cpu"

func vectorKernels() []*kernels {
	if x := cpu.X86; !x.HasAVX2 || !x.HasBMI1 || !x.HasPOPCNT {
		return nil
	}
	sets := []*kernels{
		assembly{scanAVX2, solveAVX2, piecesAVX2, subtractAVX2, peelAVX2}.kernels("avx2"),
	}
	if x := cpu.X86; x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL {
		sets = append(sets, assembly{scanAVX512, solveAVX512, piecesAVX512, subtractAVX512, peelAVX512}.kernels("avx512"))
	}
	return sets
}

// assembly is one instruction set's routines. They work on whole words or
// vectors and run into the slack of a sifter's buffers; the methods below see
// to the ends.
type assembly struct {
	scanWords     func(x *float64, marks *uint64, words int, rising uint64, t, y *float64) (count int, plateau bool)
	solveCores    func(t, y, z *float64, startRow *[groupSize]int, rows int, upper, rhs *float64)
	pieceVectors  func(pieces, t, y, z *float64, count int, previous *float64)
	subtractWords func(x *float64, offset float64, marks *uint64, words int, t, pieces *float64)
	peelVectors   func(sum, rest, mode *float64, n int)
}

func (a assembly) kernels(name string) *kernels {
	return &kernels{name, a.findExtrema, a.solveGroup, a.meanPieces, a.subtract, a.peel}
}

func (a assembly) findExtrema(k *knots, x []float64) {
	// Past its end x is made to carry on the way it was going, so it never turns there.
	step := 1e300
	if x[len(x)-1] < x[len(x)-2] {
		step = -step
	}
	beyond := x[len(x) : len(k.marks)*wordSamples+1]
	for i := range beyond {
		beyond[i] = float64(i+1) * step
	}
	var rising uint64
	if x[1] > x[0] {
		rising = 1
	}
	var plateau bool
	k.extrema, plateau = a.scanWords(&x[0], &k.marks[0], len(k.marks), rising, &k.t[firstExtremum], &k.y[firstExtremum])
	if plateau { // rare once noise is added or a mean envelope taken away
		findExtrema(k, x)
	}
}

func (a assembly) solveGroup(k *knots, s *scratch, g *group) {
	a.solveCores(&k.t[0], &k.y[0], &k.z[0], &g.startRow, g.rows, &s.upper[0], &s.rhs[0])
	if g.startRow[0] > 0 {
		return
	}
	// The first window keeps its halo. In scratch, each row holds every window's pair.
	for i := 2*haloRows - 1; i >= 2; i-- {
		j := i/2*2*groupSize + i%2
		k.z[i] = s.rhs[j] - mul(s.upper[j], k.z[i+2])
	}
	clear(k.z[:2])
}

func (a assembly) meanPieces(p *pieces, k *knots, first, count int) {
	p.previous = k.cubicFrom(first - 1)
	a.pieceVectors(&p.a[0], &k.t[first], &k.y[first], &k.z[first], count, &p.previous.a)
}

func (a assembly) subtract(x []float64, offset int, marks []uint64, t []float64, p *pieces) {
	a.subtractWords(&x[0], float64(offset), &marks[0], len(marks), &t[0], &p.a[0])
}

func (a assembly) peel(sum, rest, mode []float64) {
	whole := len(sum) &^ 7
	if whole > 0 {
		a.peelVectors(&sum[0], &rest[0], &mode[0], whole)
	}
	peel(sum[whole:], rest[whole:], mode[whole:])
}
