// Command asmgen writes the AVX2 and AVX-512 kernels of package emd. It is a
// module of its own so that the product does not depend on avo.
//
// Each kernel is written once, for vectors of either width. It does the same
// operations in the same order as its portable twin, and none of them fused.
package main

import (
	"github.com/mmcloughlin/avo/build"
)

// These mirror package emd, whose tests fail if the two drift apart.
const (
	wordSamples = 64
	groupSize   = 4
	haloRows    = 32
	pieceBytes  = 8 * (512 + 16) // between the arrays of emd.pieces
)

func main() {
	build.ConstraintExpr("!purego")
	for _, v := range []isa{{"AVX2", 4}, {"AVX512", 8}} {
		v.scan()
		v.solve()
		v.pieces()
		v.subtract()
		v.peel()
	}
	build.Generate()
}
