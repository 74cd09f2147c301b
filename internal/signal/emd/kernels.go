package emd

//go:generate go run -C asmgen . -pkg emd -out ../vector_amd64.s -stubs ../vector_amd64.go

// kernels are the inner loops of sifting. Every set gives the same bits as the
// portable one, which is the reference.
type kernels struct {
	name        string
	findExtrema func(k *knots, x []float64)
	solveGroup  func(k *knots, s *scratch, g *group)
	meanPieces  func(p *pieces, k *knots, first, count int)
	subtract    func(x []float64, offset int, marks []uint64, t []float64, p *pieces)
	peel        func(sum, rest, mode []float64)
}

var portable = &kernels{"portable", findExtrema, solveGroup, meanPieces, subtract, peel}

// available lists the sets that this processor can run, slowest first.
var available = append([]*kernels{portable}, vectorKernels()...)

var fastest = available[len(available)-1]
