package spectrum

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/series"
)

func lombOfIntervals(v series.Intervals, s Settings) (Density, error) {
	var parts []stretch
	var startS float64
	for i, endS := range v.EndS {
		lengthS := v.LengthMS[i] / 1000
		if i == 0 || endS-lengthS-v.EndS[i-1] > maxGapS {
			parts, startS = append(parts, stretch{Range: series.Range{First: i}}), endS-lengthS
		}
		part := &parts[len(parts)-1]
		part.End, part.durationS = i+1, endS-startS
		part.validS += lengthS
	}
	var mean average
	var scratch transformer
	for _, part := range worthUsing(parts) {
		mean.add(scratch.lomb(v.EndS[part.First:part.End], v.LengthMS[part.First:part.End], part.durationS, s), part.validS)
	}
	if mean.weight == 0 {
		return Density{}, errTooShort
	}
	return mean.density(), nil
}

// lombGridHz keeps the gridding error under 1% even for the doubled frequencies at 240 bpm.
const lombGridHz = 16

// lomb is the Lomb–Scargle periodogram up to half the mean beat rate, scaled so
// that it integrates to the variance:
//
//	S(f) = Δt/mean(w²) × [(Σy cos θ)²/Σcos²θ + (Σy sin θ)²/Σsin²θ],  θ = 2πf(t − τ)
//
// where y is the windowed series and τ makes the sine and cosine orthogonal.
func (t *transformer) lomb(endS, lengthMS []float64, durationS float64, s Settings) Density {
	count := float64(len(endS))
	startS := endS[0] - lengthMS[0]/1000
	positions, ones := make([]float64, len(endS)), make([]float64, len(endS))
	for i := range positions {
		positions[i], ones[i] = (endS[i]-lengthMS[i]/2000-startS)/durationS, 1
	}
	window, windowPower := weights(s.Window, positions)
	y := make([]float64, len(endS))
	prepare(y, lengthMS, positions, window, s.Detrend)

	cells := durationS * lombGridHz
	n := paddedLength(int(cells) + 4)
	meanS := stat.Mean(lengthMS, nil) / 1000
	d := Density{StepHz: lombGridHz / float64(n), LongestS: durationS}
	d.MS2PerHz = make([]float64, min(int(0.5/meanS/d.StepHz), n/4)+1)
	data := t.unevenSums(y, positions, cells, n, len(d.MS2PerHz))
	times := t.unevenSums(ones, positions, cells, n, 2*len(d.MS2PerHz)-1)
	for k := 1; k < len(d.MS2PerHz); k++ {
		length, angle := cmplx.Polar(times[2*k])
		z := data[k] * cmplx.Rect(1, -angle/2)
		// Σsin²θ vanishes at 0 Hz and, for even beats, at half their rate.
		cos2, sin2 := (count+length)/2, max((count-length)/2, count/100)
		d.MS2PerHz[k] = meanS * count / windowPower * (real(z)*real(z)/cos2 + imag(z)*imag(z)/sin2)
	}
	return d
}

// unevenSums gives Σ y e^(−2πikx/n) for the first bins k, where x = position × cells.
// Each value is spread over four grid cells by a cubic B-spline, whose
// transform sinc⁴ is divided out after the FFT.
func (t *transformer) unevenSums(y, positions []float64, cells float64, n, bins int) []complex128 {
	grid := t.zeroed(n)
	for i, position := range positions {
		whole, u := math.Modf(max(0, position) * cells)
		v := 1 - u
		for j, w := range [4]float64{v * v * v, 4 - 3*u*u*(1+v), 4 - 3*v*v*(1+u), u * u * u} {
			grid[(int(whole)+j-1+n)%n] += y[i] * w / 6
		}
	}
	sums := make([]complex128, bins)
	copy(sums, t.transform())
	for k := 1; k < bins; k++ {
		x := math.Pi * float64(k) / float64(n)
		sinc := math.Sin(x) / x
		sums[k] /= complex(sinc*sinc*sinc*sinc, 0)
	}
	return sums
}
