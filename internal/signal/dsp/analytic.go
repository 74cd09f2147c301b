package dsp

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
)

// FastLength is the least number of at least n with no prime factor above 5.
func FastLength(n int) int {
	best := 1
	for best < n {
		best *= 2
	}
	for fives := 1; fives < best; fives *= 5 {
		for odd := fives; odd < best; odd *= 3 {
			length := odd
			for length < n {
				length *= 2
			}
			best = min(best, length)
		}
	}
	return best
}

// Longer input is transformed in overlapping blocks, to bound the memory used.
const (
	blockLength = 1 << 19
	blockMargin = 1 << 16
)

// Analytic returns x + i·H(x), where H is the Hilbert transform. x is padded
// with zeros to FastLength, so it should have a mean near zero, and the first
// and last few cycles of the result are unreliable. Beyond half a million
// samples, so are components with a period above some 10,000 samples.
func Analytic(x []float64) []complex128 {
	z := make([]complex128, len(x))
	if len(x) == 0 {
		return z
	}
	margin := 0
	if len(x) > blockLength {
		margin = blockMargin
	}
	block := make([]float64, min(FastLength(max(2, len(x))), blockLength))
	fft := fourier.NewFFT(len(block))
	spectrum := make([]complex128, len(block)/2+1)
	for first, kept := 0, len(block)-2*margin; first < len(x); first += kept {
		clear(block)
		copy(block[max(0, margin-first):], x[max(0, first-margin):])
		for i := range margin {
			taper := 0.5 - 0.5*math.Cos(math.Pi*float64(i)/float64(margin))
			block[i] *= taper
			block[len(block)-1-i] *= taper
		}
		hilbert(fft, block, spectrum)
		for i := first; i < min(first+kept, len(x)); i++ {
			z[i] = complex(x[i], block[margin+i-first])
		}
	}
	return z
}

// hilbert delays each component of block by a quarter cycle, in place.
func hilbert(fft *fourier.FFT, block []float64, spectrum []complex128) {
	fft.Coefficients(spectrum, block)
	for k := range spectrum {
		spectrum[k] *= complex(0, -1/float64(len(block)))
	}
	spectrum[0] = 0
	if len(block)%2 == 0 {
		spectrum[len(spectrum)-1] = 0
	}
	fft.Sequence(block, spectrum)
}
