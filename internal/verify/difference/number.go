package difference

import (
	"math"
	"strconv"
	"strings"
)

// What another processor's rounding may do to a result. The floor serves values that are zero but for rounding.
const (
	Relative = 1e-6
	floor    = 1e-12
	ofPeak   = 1e-5 // of a curve, for its points near zero; late LMD components move by 2e-6 beside a gap
)

// Near says whether two results are equal but for rounding.
func Near(a, b float64) bool {
	return math.Abs(a-b) <= Relative*max(math.Abs(a), math.Abs(b))+floor
}

// Tipped says whether two numbers, stored to four digits or more, differ by at most one in the last.
func Tipped(a, b float64) bool {
	return Near(a, b) || math.Abs(a-b) <= 1.001*min(lastDigit(a), lastDigit(b))
}

// lastDigit is the value of a number's last digit, taking it to have at least four.
func lastDigit(v float64) float64 {
	if v == 0 {
		return 0
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent) // FormatFloat wrote it
	return math.Pow10(power - max(3, len(digits)-2))
}

// movedPoints counts the points of a results.Samples that differ, and those that do so by more than the last stored digit.
func movedPoints(was, now []any) (moved, beyond int) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, item := range now {
		if v, ok := item.(float64); ok {
			low, high = min(low, v), max(high, v)
		}
	}
	for i := range max(len(was), len(now)) {
		if i >= min(len(was), len(now)) {
			moved, beyond = moved+1, beyond+1
			continue
		}
		a, wasNumber := was[i].(float64)
		b, isNumber := now[i].(float64)
		if wasNumber == isNumber && a == b {
			continue
		}
		moved++
		digit := min(0.0101*max(math.Abs(a), math.Abs(b)), 0.013*(high-low))
		if wasNumber != isNumber || math.Abs(a-b) > digit+ofPeak*max(-low, high)+floor {
			beyond++
		}
	}
	return moved, beyond
}
