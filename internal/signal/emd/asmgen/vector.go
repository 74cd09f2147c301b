package main

//nolint:revive // dot imports let avo read like assembly
import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// An isa is an instruction set, with the float64 lanes of its vectors.
// Its methods emit one operation each and return the register with the result.
type isa struct {
	name  string
	lanes int
}

func (v isa) wide() bool { return v.lanes == 8 }
func (v isa) bytes() int { return 8 * v.lanes }

func (v isa) begin(name, signature, doc string) {
	TEXT(name+v.name, NOSPLIT, signature)
	Doc(name + v.name + " " + doc)
	Pragma("noescape")
}

func end() {
	VZEROUPPER()
	RET()
}

func (v isa) vector() VecVirtual {
	if v.wide() {
		return ZMM()
	}
	return YMM()
}

func (v isa) binary(instruction func(...Op), a, b Op) VecVirtual {
	result := v.vector()
	instruction(b, a, result)
	return result
}

// In these four, b may be in memory.
func (v isa) add(a, b Op) VecVirtual { return v.binary(VADDPD, a, b) }
func (v isa) sub(a, b Op) VecVirtual { return v.binary(VSUBPD, a, b) }
func (v isa) mul(a, b Op) VecVirtual { return v.binary(VMULPD, a, b) }
func (v isa) div(a, b Op) VecVirtual { return v.binary(VDIVPD, a, b) }

func (v isa) load(from Mem) VecVirtual {
	result := v.vector()
	VMOVUPD(from, result)
	return result
}

func (v isa) broadcast(from Op) VecVirtual {
	result := v.vector()
	VBROADCASTSD(from, result)
	return result
}

func (v isa) constant(value float64) VecVirtual {
	return v.broadcast(table(fmt.Sprintf("f%016x", math.Float64bits(value)), 1, func(int) Constant { return F64(value) }))
}

func (v isa) zero() VecVirtual {
	result := v.vector()
	VXORPD(result, result, result)
	return result
}

// delayed is the last lane of before, followed by all but the last of now.
func (v isa) delayed(before, now VecVirtual) VecVirtual {
	result := v.vector()
	if v.wide() {
		VALIGNQ(U8(7), before, now, result)
	} else {
		VPERM2F128(U8(0x21), now, before, result)
		VSHUFPD(U8(5), now, result, result)
	}
	return result
}

var tables = map[string]Mem{}

// table is a read-only array of n 8-byte entries, emitted once.
func table(name string, n int, entry func(i int) Constant) Mem {
	if _, ok := tables[name]; !ok {
		tables[name] = GLOBL(name, RODATA|NOPTR)
		for i := range n {
			DATA(8*i, entry(i))
		}
	}
	return tables[name]
}

// ramp is 0, 1, …, 64.
func ramp() Mem {
	return table("ramp", wordSamples+1, func(i int) Constant { return F64(i) })
}

func argument(name string) GPVirtual {
	value := GP64()
	Load(Param(name), value)
	return value
}

func address(of Mem) GPVirtual {
	pointer := GP64()
	LEAQ(of, pointer)
	return pointer
}

func at(base Register, offset int) Mem { return Mem{Base: base, Disp: offset} }

// element is the float64 base[index], moved by offset bytes.
func element(base, index Register, offset int) Mem {
	return Mem{Base: base, Index: index, Scale: 8, Disp: offset}
}

func zeroed() GPVirtual {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

// countDown repeats body, once at least, taking step from count until none is left.
func countDown(label string, count Register, step int, body func()) {
	Label(label)
	body()
	SUBQ(U8(step), count)
	JG(LabelRef(label))
}

func advance(bytes int, pointers ...Register) {
	for _, p := range pointers {
		ADDQ(I32(bytes), p)
	}
}
