package main

//nolint:revive // dot imports let avo read like assembly
import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	rowBytes     = 16                   // a knot of each envelope
	scratchBytes = groupSize * rowBytes // a row of every window
)

// A chain is as many windows as fit in a vector, two lanes each, with the
// state that the Thomas algorithm carries from row to row.
type chain struct {
	starts                    []Register // each window's first entry
	offset                    int        // of its lanes in a row of scratch
	h, slope, inverse, rhs, z VecVirtual
	t, y                      VecVirtual
}

// solve runs the eight recurrences of a group side by side, so that they share
// each wait for a division.
func (v isa) solve() {
	v.begin("solve", "func(t, y, z *float64, startRow *[4]int, rows int, upper, rhs *float64)",
		"is solveGroup without the first haloRows rows of any window.")
	chains := v.chains(argument("startRow"))
	upper, rhs := argument("upper"), argument("rhs")
	v.eliminate(chains, upper, rhs)
	v.substitute(chains, upper, rhs)
	end()
}

func (v isa) chains(startRow Register) []*chain {
	var chains []*chain
	for window := range groupSize {
		if window%(v.lanes/2) == 0 {
			chains = append(chains, &chain{offset: window * rowBytes})
		}
		start, c := GP64(), chains[len(chains)-1]
		MOVQ(at(startRow, 8*window), start)
		ADDQ(start, start)
		c.starts = append(c.starts, start)
	}
	return chains
}

// eliminate is the forward sweep. It leaves upper and rhs on row rows−2.
func (v isa) eliminate(chains []*chain, upper, rhs Register) {
	t, y, rows := argument("t"), argument("y"), argument("rows")
	for _, c := range chains {
		c.t, c.y = v.loadRows(c, t, 1), v.loadRows(c, y, 1)
		c.h = v.sub(c.t, v.loadRows(c, t, 0))
		c.slope = v.div(v.sub(c.y, v.loadRows(c, y, 0)), c.h)
		c.inverse, c.rhs = v.zero(), v.zero()
	}
	SUBQ(U8(2), rows)
	countDown("eliminate", rows, 1, func() {
		advance(scratchBytes, upper, rhs)
		for _, c := range chains {
			h1 := v.stepTo(v.loadRows(c, t, 2), c.t)
			slope1 := v.div(v.stepTo(v.loadRows(c, y, 2), c.y), h1)
			bend := v.stepTo(slope1, c.slope)
			VSUBPD(v.mul(c.h, c.rhs), bend, c.rhs)
			span := v.add(c.h, h1)
			pivot := v.sub(v.add(span, span), v.mul(v.mul(c.h, c.h), c.inverse))
			VDIVPD(pivot, v.constant(1), c.inverse)
			VMULPD(c.inverse, c.rhs, c.rhs)
			VMOVUPD(c.rhs, at(rhs, c.offset))
			VMOVUPD(v.mul(h1, c.inverse), at(upper, c.offset))
			VMOVAPD(h1, c.h)
		}
		advance(rowBytes, t, y)
	})
}

// stepTo is next − state, and makes next the state.
func (v isa) stepTo(next, state VecVirtual) VecVirtual {
	step := v.sub(next, state)
	VMOVAPD(next, state)
	return step
}

// substitute is the backward sweep. Where windows overlap, the later window
// reaches a row last, so its value stands.
func (v isa) substitute(chains []*chain, upper, rhs Register) {
	z, rows := argument("z"), argument("rows")
	LEAQ(element(z, rows, 0), z)
	LEAQ(element(z, rows, -rowBytes), z)
	for _, c := range chains {
		c.z = v.zero()
		v.storeRows(c, z)
	}
	SUBQ(U8(haloRows+1), rows)
	countDown("substitute", rows, 1, func() {
		advance(-rowBytes, z)
		for _, c := range chains {
			VSUBPD(v.mul(c.z, at(upper, c.offset)), v.load(at(rhs, c.offset)), c.z)
			v.storeRows(c, z)
		}
		advance(-scratchBytes, upper, rhs)
	})
}

// loadRows gathers the same row of each window in the chain.
func (v isa) loadRows(c *chain, base Register, row int) VecVirtual {
	rows := v.vector()
	// A broadcast writes the whole register, which tells avo that its old value is dead.
	if first := element(base, c.starts[0], row*rowBytes); v.wide() {
		VBROADCASTF64X2(first, rows)
	} else {
		VBROADCASTF128(first, rows)
	}
	for i := 1; i < len(c.starts); i++ {
		from := element(base, c.starts[i], row*rowBytes)
		if v.wide() {
			VINSERTF64X2(U8(i), from, rows, rows)
		} else {
			VINSERTF128(U8(i), from, rows, rows)
		}
	}
	return rows
}

func (v isa) storeRows(c *chain, base Register) {
	VMOVUPD(c.z.AsX(), element(base, c.starts[0], 0))
	for i := 1; i < len(c.starts); i++ {
		if v.wide() {
			VEXTRACTF64X2(U8(i), c.z, element(base, c.starts[i], 0))
		} else {
			VEXTRACTF128(U8(i), c.z, element(base, c.starts[i], 0))
		}
	}
}

// pieces works out one envelope's cubic in each lane. The other envelope's is
// then the lane before.
func (v isa) pieces() {
	v.begin("pieces", "func(pieces, t, y, z *float64, count int, previous *float64)",
		"is meanPieces from the knot at t, y and z, given the cubic of the knot before.")
	out, t, y, z, count := argument("pieces"), argument("t"), argument("y"), argument("z"), argument("count")
	first := argument("previous")
	var previous [4]VecVirtual
	for power := range previous {
		previous[power] = v.broadcast(at(first, 8*power))
	}
	countDown("vector", count, v.lanes, func() {
		own := v.cubicFrom(t, y, z)
		var other [4]VecVirtual
		for power := range other {
			other[power] = v.delayed(previous[power], own[power])
			VMOVAPD(own[power], previous[power])
		}
		other = v.shifted(other, v.sub(v.load(at(t, 0)), at(t, -8)))
		half := v.constant(0.5)
		for power := range other {
			VMOVUPD(v.mul(v.add(previous[power], other[power]), half), at(out, power*pieceBytes))
		}
		advance(v.bytes(), out, t, y, z)
	})
	end()
}

func (v isa) cubicFrom(t, y, z Register) [4]VecVirtual {
	h := v.sub(v.load(at(t, rowBytes)), at(t, 0))
	inverse := v.div(v.constant(1), h)
	a, z0, z1 := v.load(at(y, 0)), v.load(at(z, 0)), v.load(at(z, rowBytes))
	b := v.sub(v.mul(v.sub(v.load(at(y, rowBytes)), a), inverse), v.mul(h, v.add(v.add(z0, z0), z1)))
	return [4]VecVirtual{a, b, v.mul(v.constant(3), z0), v.mul(v.sub(z1, z0), inverse)}
}

func (v isa) shifted(p [4]VecVirtual, u VecVirtual) [4]VecVirtual {
	du := v.mul(p[3], u)
	c1 := v.add(p[2], du)
	c2 := v.add(c1, du)
	b1 := v.add(p[1], v.mul(c1, u))
	return [4]VecVirtual{v.add(p[0], v.mul(b1, u)), v.add(b1, v.mul(c2, u)), v.add(c2, du), p[3]}
}
