package chart

import (
	"encoding/binary"
	"math"

	"reproduce/internal/results"
)

const (
	levels         = 1000 // at least so many steps from a curve's lowest value to its highest
	stepsPerDecade = 250  // on a logarithmic axis: within 0.5% of the value
)

// Curves holds a page's curves, which are nearly all of its data.
type Curves struct {
	list []storedCurve
}

type storedCurve struct {
	results.Curve
	log bool
}

func (c *Curves) add(curve results.Curve, log bool) int {
	c.list = append(c.list, storedCurve{curve, log})
	return len(c.list) - 1
}

// Values counts the values that remain when no curve keeps more than limit.
func (c *Curves) Values(limit int) int {
	total := 0
	for _, curve := range c.list {
		total += min(len(curve.Values), limit)
	}
	return total
}

// Pack thins each curve to at most limit values and writes it as
// templates/script/data.js reads it: the length in bytes of what follows
// (uint32); start, step and quantum (float64; all little-endian); then a varint
// a value. That is 0 for a break, or else 1 plus the zigzag-coded change in
// round(value/quantum). Quantum 0 marks round(stepsPerDecade·log10(value)).
func (c *Curves) Pack(limit int) []byte {
	out := make([]byte, 0, 2*c.Values(limit)+28*len(c.list))
	for _, stored := range c.list {
		curve := stored.Curve
		if len(curve.Values) > limit {
			curve = curve.Thin(limit)
		}
		start := len(out)
		out = appendCurve(append(out, 0, 0, 0, 0), curve, stored.log)
		binary.LittleEndian.PutUint32(out[start:], uint32(len(out)-start-4))
	}
	return out
}

func appendCurve(out []byte, curve results.Curve, log bool) []byte {
	quantum := 0.0
	if !log {
		quantum = quantumOf(curve.Values)
	}
	for _, v := range []float64{curve.Start, curve.Step, quantum} {
		out = binary.LittleEndian.AppendUint64(out, math.Float64bits(v))
	}
	var previous int64
	for _, v := range curve.Values {
		if !drawable(v, log) {
			out = append(out, 0)
			continue
		}
		if log {
			v = stepsPerDecade * math.Log10(v)
		} else {
			v /= quantum
		}
		level := int64(math.Round(v))
		change := level - previous
		out = binary.AppendUvarint(out, uint64(change<<1^change>>63)+1)
		previous = level
	}
	return out
}

// quantumOf is a round step, so that unpacked values are short decimals.
func quantumOf(values []float64) float64 {
	low, high := results.Samples(values).Extent()
	if low > high {
		return 1
	}
	// The second term serves a flat curve, and keeps levels within JavaScript's exact integers.
	return roundStep(max(high/levels-low/levels, max(-low, high)*1e-9, 1e-300))
}
