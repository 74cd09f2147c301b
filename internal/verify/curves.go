package verify

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"

	"reproduce/internal/results"
)

// curveSlack is the share of its range by which a page's curve may move: a stored digit, and the packing's own step.
const curveSlack = 0.015

// curves compares the curves of two pages.
func (c *comparison) curves(wasPacked, nowPacked []byte) {
	if bytes.Equal(wasPacked, nowPacked) {
		return
	}
	was, now := unpackCurves(wasPacked), unpackCurves(nowPacked)
	if len(was) != len(now) {
		c.Differences = append(c.Differences, fmt.Sprintf("page curves: were %d, now %d", len(was), len(now)))
		return
	}
	for i := range was {
		if !follows(was[i], now[i]) || !follows(now[i], was[i]) {
			c.Differences = append(c.Differences, fmt.Sprintf("page curves: curve %d has another shape", i+1))
		}
	}
	c.rounded++
}

// follows says whether each point of a lies among its neighbours in b. Thinning
// keeps extremes in the order they came, so a tipped digit can swap two of them.
func follows(a, b results.Curve) bool {
	low, high := b.Values.Extent()
	slack, reach := curveSlack*(high-low)+1e-6*max(-low, high), 1.5*max(1, a.Step/b.Step)
	for i, v := range a.Values {
		if math.IsNaN(v) {
			continue
		}
		at := (a.Start + float64(i)*a.Step - b.Start) / b.Step
		from, to := max(0, math.Ceil(at-reach)), min(float64(len(b.Values)), math.Floor(at+reach)+1)
		if !(from < to) { // also for NaN
			return false
		}
		if low, high := b.Values[int(from):int(to)].Extent(); !(v >= low-slack && v <= high+slack) {
			return false
		}
	}
	return true
}

// unpackCurves reads what chart.Curves.Pack wrote, as far as it is whole. Logarithmic curves stay logarithms.
func unpackCurves(packed []byte) (curves []results.Curve) {
	const header = 3 * 8
	for len(packed) >= 4 {
		size := int(binary.LittleEndian.Uint32(packed))
		if size < header || size > len(packed)-4 {
			break
		}
		body := packed[4 : 4+size]
		packed = packed[4+size:]
		field := func(i int) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(body[8*i:])) }
		curve, quantum := results.Curve{Start: field(0), Step: field(1)}, field(2)
		if quantum == 0 {
			quantum = 1
		}
		var level int64
		for rest := body[header:]; len(rest) > 0; {
			code, n := binary.Uvarint(rest)
			if n <= 0 {
				return curves
			}
			rest = rest[n:]
			v := math.NaN()
			if code > 0 {
				level += int64((code-1)>>1) ^ -int64((code-1)&1)
				v = float64(level) * quantum
			}
			curve.Values = append(curve.Values, v)
		}
		curves = append(curves, curve)
	}
	return curves
}
