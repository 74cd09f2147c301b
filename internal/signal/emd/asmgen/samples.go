package main

//nolint:revive // dot imports let avo read like assembly
import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Predicates of VCMPPD.
const (
	equal    = U8(0x00)
	lessThan = U8(0x11)
)

// scan compares each sample with the next. Where the bit for "rises" differs
// from the bit before it, the signal turns.
func (v isa) scan() {
	v.begin("scan", "func(x *float64, marks *uint64, words int, rising uint64, t, y *float64) (count int, plateau bool)",
		"marks and lists the turns of x, which is rising (1) or not (0) at its start.")
	x, marks, words, carry := argument("x"), argument("marks"), argument("words"), argument("rising")
	list := knotList{t: argument("t"), y: argument("y"), count: zeroed(), ramp: address(ramp()), start: v.zero()}
	step := v.constant(wordSamples)
	ties := v.newTies()

	countDown("word", words, 1, func() {
		rises, turns := v.rises(x, ties), GP64()
		LEAQ(Mem{Base: carry, Index: rises, Scale: 2}, turns)
		XORQ(rises, turns)
		SHRQ(U8(63), rises)
		MOVQ(rises, carry)
		MOVQ(turns, at(marks, 0))
		v.appendKnots(list, x, turns)
		VADDPD(step, list.start, list.start)
		advance(8*wordSamples, x)
		advance(8, marks)
	})

	Store(list.count, ReturnIndex(0))
	if v.wide() {
		KORTESTB(ties, ties)
	} else {
		VPTEST(ties, ties)
	}
	plateau := GP8()
	SETNE(plateau)
	Store(plateau, ReturnIndex(1))
	end()
}

func (v isa) newTies() Register {
	if !v.wide() {
		return v.zero()
	}
	ties := K()
	KXORB(ties, ties, ties)
	return ties
}

// rises has bit i set where x[i] < x[i+1]. Equal neighbours set bits in ties.
func (v isa) rises(x, ties Register) GPVirtual {
	word := zeroed()
	for i := 0; i < wordSamples; i += v.lanes {
		here, next, part := v.load(at(x, 8*i)), v.load(at(x, 8*i+8)), GP64()
		if v.wide() {
			less, same := K(), K()
			VCMPPD(lessThan, next, here, less)
			VCMPPD(equal, next, here, same)
			KORB(same, ties, ties)
			KMOVB(less, part.As32())
		} else {
			less, same := v.vector(), v.vector()
			VCMPPD(lessThan, next, here, less)
			VCMPPD(equal, next, here, same)
			VORPD(same, ties, ties)
			VMOVMSKPD(less, part.As32())
		}
		SHLQ(U8(i), part)
		ORQ(part, word)
	}
	return word
}

// A knotList is the output of scan. start is the current word's first position.
type knotList struct {
	t, y, count, ramp GPVirtual
	start             VecVirtual
}

// appendKnots lists one word's turns. It writes several at a time, needed or
// not, since a mispredicted branch costs more than the surplus does.
func (v isa) appendKnots(list knotList, x Register, turns GPVirtual) {
	const atOnce, dense = 4, 16
	next, found := GP64(), GP64()
	MOVQ(list.count, next)
	POPCNTQ(turns, found)
	ADDQ(found, list.count)
	if v.wide() {
		CMPQ(found, U8(dense))
		JLE(LabelRef("sparse"))
		v.compressKnots(list, x, turns, next)
		JMP(LabelRef("listed"))
	}
	countDown("sparse", found, atOnce, func() {
		for i := range atOnce {
			index, value, position := GP64(), GP64(), XMM()
			TZCNTQ(turns, index)
			BLSRQ(turns, turns)
			MOVQ(element(x, index, 0), value)
			MOVQ(value, element(list.y, next, 8*i))
			VADDSD(element(list.ramp, index, 0), list.start.AsX(), position)
			VMOVSD(position, element(list.t, next, 8*i))
		}
		ADDQ(U8(atOnce), next)
	})
	if v.wide() {
		Label("listed")
	}
}

// compressKnots packs in registers: VCOMPRESSPD to memory is very slow on AMD.
func (v isa) compressKnots(list knotList, x Register, turns, next GPVirtual) {
	for i := 0; i < wordSamples; i += v.lanes {
		part, keep := GP64(), K()
		MOVBLZX(turns.As8(), part.As32())
		SHRQ(U8(8), turns)
		KMOVB(part.As32(), keep)
		values, positions := v.load(at(x, 8*i)), v.add(list.start, at(list.ramp, 8*i))
		VCOMPRESSPD(values, keep, values)
		VCOMPRESSPD(positions, keep, positions)
		VMOVUPD(values, element(list.y, next, 0))
		VMOVUPD(positions, element(list.t, next, 0))
		POPCNTL(part.As32(), part.As32())
		ADDQ(part, next)
	}
}

// A cursor is the place that subtract has reached.
type cursor struct {
	x, t, pieces, piece GPVirtual
	position, step      VecVirtual
}

// terms are the start of the cursor's piece, then its coefficients d, c, b, a.
func (c cursor) terms() []Mem {
	terms := []Mem{element(c.t, c.piece, 0)}
	for power := 3; power >= 0; power-- {
		terms = append(terms, element(c.pieces, c.piece, power*pieceBytes))
	}
	return terms
}

func (v isa) subtract() {
	v.begin("subtract", "func(x *float64, offset float64, marks *uint64, words int, t, pieces *float64)",
		"is subtract for whole words.")
	marks, words, offset := argument("marks"), argument("words"), XMM()
	Load(Param("offset"), offset)
	c := cursor{
		x: argument("x"), t: argument("t"), pieces: argument("pieces"), piece: zeroed(),
		position: v.add(v.broadcast(offset), ramp()), step: v.constant(float64(v.lanes)),
	}
	countDown("word", words, 1, func() {
		word := GP64()
		MOVQ(at(marks, 0), word)
		TESTQ(word, word)
		JNE(LabelRef("several"))
		v.subtractOnePiece(c)
		JMP(LabelRef("subtracted"))
		Label("several")
		v.subtractSeveralPieces(c, word)
		Label("subtracted")
		advance(8*wordSamples, c.x)
		advance(8, marks)
	})
	end()
}

func (v isa) subtractOnePiece(c cursor) {
	var terms []VecVirtual
	for _, term := range c.terms() {
		terms = append(terms, v.broadcast(term))
	}
	for i := 0; i < wordSamples; i += v.lanes {
		v.subtractVector(c, i, terms)
	}
}

// subtractSeveralPieces gives each lane its own piece by a permutation, which
// it looks up from the marks. No branch depends on where the knots fall.
func (v isa) subtractSeveralPieces(c cursor, word GPVirtual) {
	permutations := address(v.permutations())
	for i := 0; i < wordSamples; i += v.lanes {
		part, row := GP64(), GP64()
		MOVQ(word, part)
		SHRQ(U8(v.lanes), word)
		ANDQ(U32(1<<v.lanes-1), part)
		MOVQ(part, row)
		ANDQ(U32(1<<(v.lanes-1)-1), row)
		SHLQ(U8(bits.TrailingZeros(uint(v.bytes()))), row)
		order := v.load(Mem{Base: permutations, Index: row, Scale: 1})

		var terms []VecVirtual
		for _, term := range c.terms() {
			terms = append(terms, v.permuted(term, order))
		}
		v.subtractVector(c, i, terms)
		POPCNTQ(part, part)
		ADDQ(part, c.piece)
	}
}

// subtractVector applies Horner's rule from the word's sample i on.
func (v isa) subtractVector(c cursor, i int, terms []VecVirtual) {
	u, mean := v.sub(c.position, terms[0]), terms[1]
	for _, coefficient := range terms[2:] {
		mean = v.add(v.mul(mean, u), coefficient)
	}
	VMOVUPD(v.sub(v.load(at(c.x, 8*i)), mean), at(c.x, 8*i))
	VADDPD(c.step, c.position, c.position)
}

// permutations has a vector for each pattern of marks in all lanes but the
// last. Each lane holds the number of marks before it.
func (v isa) permutations() Mem {
	return table("permutations"+v.name, v.lanes<<(v.lanes-1), func(i int) Constant {
		pattern, lane := uint(i/v.lanes), i%v.lanes
		before := uint64(bits.OnesCount(pattern & (1<<lane - 1)))
		if v.wide() {
			return U64(before)
		}
		return U64(2*before | (2*before+1)<<32) // AVX2 moves a float64 as two halves
	})
}

func (v isa) permuted(from Mem, order VecVirtual) VecVirtual {
	if v.wide() {
		return v.binary(VPERMPD, order, from)
	}
	return v.binary(VPERMPS, order, from)
}

func (v isa) peel() {
	v.begin("peel", "func(sum, rest, mode *float64, n int)", "is peel for whole vectors.")
	sum, rest, mode, n := argument("sum"), argument("rest"), argument("mode"), argument("n")
	countDown("vector", n, v.lanes, func() {
		finished := v.load(at(mode, 0))
		left := v.sub(v.load(at(rest, 0)), finished)
		VMOVUPD(v.add(finished, at(sum, 0)), at(sum, 0))
		VMOVUPD(left, at(rest, 0))
		VMOVUPD(left, at(mode, 0))
		advance(v.bytes(), sum, rest, mode)
	})
	end()
}
