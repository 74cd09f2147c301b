package dsp

import (
	"math"
	"slices"

	"reproduce/internal/signal/series"
)

// LowPass runs a fourth-order Butterworth filter forwards and backwards, with
// the ends mirrored. Well below the Nyquist frequency its gain is
// 1/(1+(f/cutHz)^8). A cut at or above that frequency changes nothing.
func LowPass(s series.Signal, cutHz float64) series.Signal {
	s.Values = slices.Clone(s.Values)
	smooth(s.Values, cutHz/s.RateHz)
	return s
}

// HighPass is what LowPass removes, which is also a Butterworth filter.
func HighPass(s series.Signal, cutHz float64) series.Signal {
	out := LowPass(s, cutHz)
	for i, slow := range out.Values {
		out.Values[i] = s.Values[i] - slow
	}
	return out
}

// BandPass is HighPass at lowHz, then LowPass at highHz.
func BandPass(s series.Signal, lowHz, highHz float64) series.Signal {
	out := HighPass(s, lowHz)
	smooth(out.Values, highHz/s.RateHz)
	return out
}

// smooth low-passes x in place; cut is in cycles a sample.
func smooth(x []float64, cut float64) {
	if len(x) < 2 || cut >= 0.5 {
		return
	}
	if !(cut > 0) {
		level := mean(x)
		for i := range x {
			x[i] = level
		}
		return
	}
	const settlingCycles = 4
	pad := int(min(settlingCycles/min(cut, 0.5-cut), float64(len(x)-1)))
	head, tail := slices.Clone(x[1:pad+1]), slices.Clone(x[len(x)-1-pad:len(x)-1])
	slices.Reverse(head)
	slices.Reverse(tail)

	f := newButterworth(cut, mean(head))
	f.run(head, forwards)
	f.run(x, forwards)
	f.run(tail, forwards)
	f = newButterworth(cut, mean(tail))
	f.run(tail, backwards)
	f.run(x, backwards)
}

func mean(x []float64) float64 {
	sum := 0.0
	for _, v := range x {
		sum += v
	}
	return sum / float64(len(x))
}

// butterworth is two low-pass sections, at rest on level.
type butterworth struct {
	first, second section
	state         [4]float64
	level         float64
}

// section is gain·(1 + 2/z + 1/z²)/(1 + a1/z + a2/z²) in transposed direct form II.
type section struct{ gain, a1, a2 float64 }

func newButterworth(cut, level float64) *butterworth {
	k := math.Tan(math.Pi * cut) // the bilinear transform's prewarping
	design := func(poleAngle float64) section {
		damping := 2 * math.Cos(poleAngle)
		norm := 1 / (1 + damping*k + k*k)
		return section{gain: k * k * norm, a1: 2 * (k*k - 1) * norm, a2: (1 - damping*k + k*k) * norm}
	}
	return &butterworth{first: design(math.Pi / 8), second: design(3 * math.Pi / 8), level: level}
}

// step gives the output and the next state.
func (s *section) step(x, z1, z2 float64) (y, next1, next2 float64) {
	x *= s.gain
	y = x + z1
	return y, 2*x + z2 - s.a1*y, x - s.a2*y
}

// subnormalGuard keeps the state from decaying into slow subnormal numbers on a flat stretch.
const subnormalGuard = 1e-250

const forwards, backwards = 1, -1

// run filters x in place. The state stays in registers meanwhile, since each sample waits on it.
func (f *butterworth) run(x []float64, direction int) {
	z1, z2, z3, z4 := f.state[0], f.state[1], f.state[2], f.state[3]
	for i := max(0, -direction*(len(x)-1)); i >= 0 && i < len(x); i += direction {
		y := x[i] - f.level + subnormalGuard
		y, z1, z2 = f.first.step(y, z1, z2)
		y, z3, z4 = f.second.step(y, z3, z4)
		x[i] = y + f.level
	}
	f.state = [4]float64{z1, z2, z3, z4}
}
