package textfile

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
	"gonum.org/v1/gonum/stat"
)

// Mark is a decimal mark. The other of point and comma then groups thousands.
type Mark byte

// The marks. With Either, a lone point or comma is the decimal mark.
const (
	Either Mark = 0
	Point  Mark = '.'
	Comma  Mark = ','
)

// Number reads one cell with nothing known of its neighbours. It takes a
// decimal point or comma, but not "1,234", which could be either of two numbers.
// NaN and infinities are not numbers.
func Number(s string) (float64, bool) {
	s = strings.TrimSpace(s)
	if strings.Contains(s, ",") && MarkOf(s) == Either {
		return 0, false
	}
	return Either.Parse(s)
}

var (
	twoWays    = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}[.,]\d{3}$`)
	grouped    = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(_\d{3})+(\.\d*)?$`)
	typography = strings.NewReplacer("−", "-", "–", "-", " ", "_", "\u00a0", "_", "\u202f", "_", "\u2009", "_", "'", "_", "’", "_", "_", "?")
)

// MarkOf is the decimal mark that a number's spelling proves, or Either.
func MarkOf(s string) Mark {
	last := strings.LastIndexAny(s, ".,")
	switch {
	case last < 0, twoWays.MatchString(s):
		return Either
	case strings.IndexByte(s, s[last]) < last: // A mark that repeats groups thousands.
		return Mark(s[last]).other()
	}
	return Mark(s[last])
}

func (m Mark) other() Mark {
	if m == Comma {
		return Point
	}
	return Comma
}

// Parse reads a trimmed cell whose decimal mark is m.
func (m Mark) Parse(s string) (float64, bool) {
	if m.plain(s) && strings.Count(s, ".") < 2 {
		v, err := strconv.ParseFloat(s, 64)
		return v, err == nil
	}
	if strings.ContainsAny(s, ":[/") { // Stamps and dates are common, and slow to fail below.
		return 0, false
	}
	s, ok := m.Rewrite(s)
	if !ok {
		return 0, false
	}
	v, _ := strconv.ParseFloat(s, 64) // Rewrite has checked it.
	return v, true
}

func (m Mark) plain(s string) bool {
	for i := range len(s) {
		if c := s[i]; (c < '0' || c > '9') && c != '-' && c != '+' && c != 'e' && c != 'E' && (c != '.' || m == Comma) {
			return false
		}
	}
	return true
}

// Rewrite spells a number with a decimal point and no grouping, keeping its
// digits. A cell that proves its own mark overrules m.
func (m Mark) Rewrite(s string) (string, bool) {
	if m == Comma && strings.Count(s, ",") == 1 && m.plain(strings.Replace(s, ",", "", 1)) {
		s = strings.Replace(s, ",", ".", 1)
	} else {
		s = width.Fold.String(s)
		if own := MarkOf(s); own != Either {
			m = own
		} else if m == Either && strings.Contains(s, ",") {
			m = Comma
		}
		s = strings.ReplaceAll(typography.Replace(s), string(m.other()), "_")
		s = strings.ReplaceAll(s, ",", ".")
		if grouped.MatchString(s) {
			s = strings.ReplaceAll(s, "_", "")
		}
	}
	_, err := strconv.ParseFloat(s, 64)
	return s, err == nil && Point.plain(s)
}

// ColumnMark is the decimal mark that a column's trimmed cells show, or Either.
// Beside whole numbers in the hundreds, "1,024" is a thousand and not one.
func ColumnMark(cells []string) Mark {
	var doubtful Mark
	var marked, whole []float64
	for _, cell := range cells {
		v, ok := Either.Parse(cell)
		switch last := strings.LastIndexAny(cell, ".,"); {
		case !ok:
		case last < 0:
			whole = append(whole, math.Abs(v))
		case MarkOf(cell) != Either:
			return MarkOf(cell)
		default:
			doubtful, marked = Mark(cell[last]), append(marked, math.Abs(v))
		}
	}
	if len(marked) > 0 && len(whole) > 0 && 50*stat.Mean(marked, nil) < stat.Mean(whole, nil) && stat.Mean(whole, nil) < 1000 {
		return doubtful.other()
	}
	return Either
}

// Doubtful reports whether a cell such as "1,234" depends on knowing the mark.
func Doubtful(s string) bool { return strings.Contains(s, ",") && twoWays.MatchString(s) }
