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
	return wasText && isText && slices.EqualFunc(token.FindAllString(a, -1), token.FindAllString(b, -1),
		func(x, y string) bool { return x == y || otherDigits(x, y) })
}

// otherDigits says whether the shorter of two decimals, of two digits or more, is the longer one rounded.
func otherDigits(x, y string) bool {
	if decimals(x) > decimals(y) {
		x, y = y, x
	}
	digits := len(strings.TrimLeft(strings.Replace(x, ".", "", 1), "-−0"))
	return decimals(x) < decimals(y) && digits >= 2 && !strings.Contains(x+y, "e") &&
		sameNumber(x, y, func(a, b float64) bool { return math.Abs(a-b) <= 0.5001*math.Pow10(-decimals(x)) })
}

func decimals(number string) int {
	_, after, _ := strings.Cut(number, ".")
	return len(after)
}
