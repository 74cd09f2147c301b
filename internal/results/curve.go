package results

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// Curve is an evenly spaced series for drawing: value i lies at Start + i·Step.
type Curve struct {
	Start  float64 `json:"start"`
	Step   float64 `json:"step"`
	Values Samples `json:"values"`
}

// Samples are stored to a hundredth of their range, or to three digits of
// their own size where that is finer, as a logarithmic axis needs. NaN is a
// break in the curve and is stored as null.
type Samples []float64

// Thin returns a curve of at most limit values that keeps the peaks: each pair
// of new values is the lowest and highest of a stretch, in the order they came.
func (c Curve) Thin(limit int) Curve {
	pairs := max(1, limit/2)
	if len(c.Values) <= 2*pairs {
		c.Values = slices.Clone(c.Values)
		return c
	}
	width := (len(c.Values) + pairs - 1) / pairs
	thin := Curve{Start: c.Start + c.Step*(float64(width)/4-0.5), Step: c.Step * float64(width) / 2}
	for stretch := range slices.Chunk(c.Values, width) {
		low, high := 0, 0
		for i, v := range stretch {
			if v < stretch[low] || math.IsNaN(stretch[low]) {
				low = i
			}
			if v > stretch[high] || math.IsNaN(stretch[high]) {
				high = i
			}
		}
		thin.Values = append(thin.Values, stretch[min(low, high)], stretch[max(low, high)])
	}
	return thin
}

// Extent is the range of the finite values; low > high if there are none.
func (s Samples) Extent() (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, v := range s {
		if finite(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	return low, high
}

// MarshalJSON writes the values with no more digits than a drawing shows.
func (s Samples) MarshalJSON() ([]byte, error) {
	low, high := s.Extent()
	digits := 3
	if high > low {
		digits += int(math.Ceil(max(0, math.Log10(max(-low, high)/(high-low))-0.1)))
	}
	out := append(make([]byte, 0, 6*len(s)+2), '[')
	for i, v := range s {
		if i > 0 {
			out = append(out, ',')
		}
		if finite(v) {
			out = strconv.AppendFloat(out, Round(v, min(digits, 15)), 'g', -1, 64)
		} else {
			out = append(out, "null"...)
		}
	}
	return append(out, ']'), nil
}

// UnmarshalJSON reads a list of numbers and nulls.
func (s *Samples) UnmarshalJSON(text []byte) error {
	text = bytes.TrimSpace(text)
	*s = nil
	if string(text) == "null" {
		return nil
	}
	if len(text) < 2 || text[0] != '[' {
		return fmt.Errorf("a curve's values must be a list, not %.20q", text)
	}
	list := bytes.TrimSpace(text[1 : len(text)-1])
	if len(list) == 0 {
		return nil
	}
	*s = make(Samples, 0, bytes.Count(list, []byte(","))+1)
	for item := range bytes.SplitSeq(list, []byte(",")) {
		v := math.NaN()
		if item = bytes.TrimSpace(item); string(item) != "null" {
			var err error
			if v, err = strconv.ParseFloat(string(item), 64); err != nil {
				return fmt.Errorf("a curve holds %.20q, which is not a number", item)
			}
		}
		*s = append(*s, v)
	}
	return nil
}

// Round keeps so many significant digits.
func Round(v float64, digits int) float64 {
	var buffer [32]byte
	rounded, err := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], v, 'e', digits-1, 64)), 64)
	if err != nil {
		return v
	}
	return rounded
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
