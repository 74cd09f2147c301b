package frozen

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Spectra are half of a file, so each value of three digits is written as three letters.
// They spell, in base 64, 0 for zero, or for d.dd × 10^e the number 900 (e + 100) + ddd − 99.
const (
	alphabet       = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"
	lowestExponent = -100
)

var (
	listedSpectrum = regexp.MustCompile(`(spectrum":\{"start":[^,]+,"step":[^,]+,)"values":\[([^\]]+)\]`)
	packedSpectrum = regexp.MustCompile(`(spectrum":\{"start":[^,]+,"step":[^,]+,)"packed":"((?:[\w-]{3})+)"`)
)

// packSpectra leaves a spectrum as a list if any of its values would change.
func packSpectra(text []byte) []byte {
	return listedSpectrum.ReplaceAllFunc(text, func(listed []byte) []byte {
		parts := listedSpectrum.FindSubmatch(listed)
		packed := fmt.Appendf(nil, `%s"packed":"`, parts[1])
		for item := range bytes.SplitSeq(parts[2], []byte(",")) {
			v, err := strconv.ParseFloat(string(item), 64)
			digits, power, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
			exponent, _ := strconv.Atoi(power)
			if err != nil || v < 0 || len(digits) > len("d.dd") || exponent < lowestExponent || exponent > -lowestExponent {
				return listed
			}
			code := 0
			if mantissa, _ := strconv.Atoi((strings.Replace(digits, ".", "", 1) + "00")[:3]); v > 0 {
				code = 900*(exponent-lowestExponent) + mantissa - 99
			}
			packed = append(packed, alphabet[code>>12], alphabet[code>>6&63], alphabet[code&63])
		}
		return append(packed, '"')
	})
}

func unpackSpectra(text []byte) []byte {
	return packedSpectrum.ReplaceAllFunc(text, func(packed []byte) []byte {
		head, letters, _ := bytes.Cut(packed[:len(packed)-1], []byte(`"packed":"`))
		listed := fmt.Appendf(nil, `%s"values":[`, head)
		for value := range slices.Chunk(letters, 3) {
			digit := func(i int) int { return strings.IndexByte(alphabet, value[i]) }
			if code := digit(0)<<12 | digit(1)<<6 | digit(2); code == 0 {
				listed = append(listed, "0,"...)
			} else {
				listed = fmt.Appendf(listed, "%de%d,", (code-1)%900+100, (code-1)/900+lowestExponent-2)
			}
		}
		return append(listed[:len(listed)-1], ']')
	})
}
