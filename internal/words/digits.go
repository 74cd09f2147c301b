package words

import (
	"math"
	"strconv"
	"strings"

	"reproduce/internal/median"
)

const maxDecimals = 8

// Decimals is how many decimal places show so many significant digits of v.
func Decimals(v float64, digits int) int {
	if v == 0 {
		return 0
	}
	return min(maxDecimals, max(0, digits-1-int(math.Floor(math.Log10(math.Abs(v))))))
}

// Fixed prints v with a true minus sign, and never as −0.
func Fixed(v float64, decimals int) string {
	text := strconv.FormatFloat(math.Abs(v), 'f', decimals, 64)
	if math.Abs(v) >= 1e9 {
		text = strconv.FormatFloat(math.Abs(v), 'e', 2, 64)
	}
	if v < 0 && strings.Trim(text, "0.") != "" {
		return "−" + text
	}
	return text
}

// Quantity prints a Number with its unit.
func Quantity(v float64, unit string) string { return WithUnit(Number(v), unit) }

// WithUnit sets a unit after a printed number.
func WithUnit(number, unit string) string {
	if unit == "" || unit == "%" {
		return number + unit
	}
	return number + " " + unit
}

// Percent prints a share as a whole percentage.
func Percent(share float64) string { return Fixed(100*share, 0) + "%" }

// Number prints three significant digits, or all those of a whole number, without trailing zeros.
func Number(v float64) string {
	if v != 0 && math.Abs(v) < 1e-6 {
		return strings.ReplaceAll(strconv.FormatFloat(v, 'g', 3, 64), "-", "−")
	}
	text := Fixed(v, Decimals(v, 3))
	if strings.Contains(text, ".") && !strings.Contains(text, "e") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// Value is a mean with its SD, which is 0 when there is none.
type Value struct{ Mean, SD float64 }

// Shared is the decimal places for values that are read together: two digits
// of their median SD or, without any, three of their median size.
func Shared(values []Value) int {
	var sds, sizes []float64
	for _, v := range values {
		if v.SD > 0 {
			sds = append(sds, v.SD)
		}
		if v.Mean != 0 {
			sizes = append(sizes, math.Abs(v.Mean))
		}
	}
	if len(sds) > 0 {
		return Decimals(median.Lower(sds), 2)
	}
	return Decimals(median.Lower(sizes), 3)
}

// Within adapts shared decimal places to a value far larger or smaller than
// its neighbours: it shows at least one significant digit, and at most three of
// its SD or else of itself. The SD does not print as zero if one more place would show it.
func (v Value) Within(shared int) int {
	size := max(math.Abs(v.Mean), v.SD)
	if size == 0 {
		return shared
	}
	if v.SD == 0 {
		return max(min(shared, Decimals(size, 3)), min(Decimals(size, 1), shared+3))
	}
	if Decimals(2*v.SD, 1) == shared+1 {
		shared++
	}
	return max(min(shared, Decimals(v.SD, 3)), min(Decimals(size, 1), shared+3))
}

// Interval prints an estimate and its interval to one precision: two digits of the half-width.
// A nil end is open.
func Interval(estimate float64, low, high *float64) (value, interval string) {
	if low == nil && high == nil {
		return Number(estimate), ""
	}
	decimals := IntervalDecimals(estimate, low, high)
	end := func(v float64) string { return Fixed(v, decimals) }
	switch {
	case low != nil && high != nil:
		interval = end(*low) + " to " + end(*high)
	case low != nil:
		interval = "at least " + end(*low)
	case high != nil:
		interval = "at most " + end(*high)
	}
	return Fixed(estimate, decimals), interval
}

// Ratio is Interval for a ratio: two digits of its lower end, and enough that no end prints as 1.
func Ratio(estimate float64, low, high *float64) (value, interval string) {
	if low == nil || high == nil || *high <= *low {
		return Interval(estimate, low, high)
	}
	decimals := max(Decimals(*low, 2), min(Decimals((*high-*low)/2, 1), 4))
	if *low < 3 {
		decimals = max(decimals, 2)
	}
	decimals = apartFrom(1, decimals, low, high)
	return Fixed(estimate, decimals), Fixed(*low, decimals) + " to " + Fixed(*high, decimals)
}

// apartFrom adds up to two decimals where an end would print as the null, since the side that it lies on decides a verdict.
func apartFrom(null float64, decimals int, ends ...*float64) int {
	needed := decimals
	for _, end := range ends {
		if end != nil {
			needed = max(needed, min(Decimals(2*(*end-null), 1), decimals+2))
		}
	}
	return needed
}

// Duration prints seconds in the unit that a person would use.
func Duration(seconds float64) string {
	switch {
	case seconds < 120:
		return Number(math.Round(seconds)) + " s"
	case seconds < 3*3600:
		return Number(math.Round(seconds/6)/10) + " min"
	}
	return Number(math.Round(seconds/360)/10) + " h"
}

// IntervalDecimals is how many Interval prints.
func IntervalDecimals(estimate float64, low, high *float64) int {
	decimals := Decimals(estimate, 3)
	if low != nil && high != nil && *high > *low {
		decimals = min(Decimals((*high-*low)/2, 2), Decimals(max(math.Abs(*low), math.Abs(*high)), 5))
	}
	return apartFrom(0, decimals, low, high)
}
