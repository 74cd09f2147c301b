package verify

import (
	"math"
	"slices"
	"strings"
)

// reprinted says whether two texts differ only in how many digits their numbers show.
func reprinted(was, now any) bool {
	a, wasText := was.(string)
	b, isText := now.(string)
	if !wasText || !isText {
		return false
	}
	x, y := token.FindAllString(a, -1), token.FindAllString(b, -1)
	return slices.EqualFunc(x, y, func(p, q string) bool { return p == q || rounds(p, q, x...) || rounds(q, p, y...) })
}

// rounds says whether short is long to fewer digits. It must keep two, or end at the
// same place as a number beside it that does, as the ends of an interval do.
func rounds(short, long string, beside ...string) bool {
	place, _ := lastPlace(short)
	finer, _ := lastPlace(long)
	return place > finer && !strings.Contains(short+long, "e") &&
		slices.ContainsFunc(append(beside, short), func(n string) bool { at, digits := lastPlace(n); return at == place && digits >= 2 }) &&
		sameNumber(short, long, func(a, b float64) bool { return math.Abs(a-b) <= 0.5001*math.Pow10(place) })
}

// lastPlace is the power of ten of a number's last digit, and how many it has. Past the third, a whole number's zeros only pad.
func lastPlace(number string) (power, digits int) {
	whole, fraction, _ := strings.Cut(number, ".")
	significant := strings.TrimLeft(whole+fraction, "-−0")
	if strings.Trim(significant, "0123456789") != "" {
		return 0, 0
	} else if fraction != "" {
		return -len(fraction), len(significant)
	}
	return max(0, len(significant)-max(3, len(strings.TrimRight(significant, "0")))), len(significant)
}
