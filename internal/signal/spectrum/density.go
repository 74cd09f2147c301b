package spectrum

import (
	"fmt"
	"math"

	"reproduce/internal/signal/dsp"
)

// Density is a spectrum. Bin i is centred on i × StepHz and is StepHz wide.
type Density struct {
	StepHz   float64
	MS2PerHz []float64
	LongestS float64 // the longest stretch transformed in one piece
}

// TopHz is the highest frequency covered.
func (d Density) TopHz() float64 { return float64(max(0, len(d.MS2PerHz)-1)) * d.StepHz }

// Power integrates the density over the part of the band below TopHz, in ms².
// A bin on an edge counts in proportion, so adjoining bands add up exactly.
func (d Density) Power(lowHz, highHz float64) float64 {
	lowHz, highHz = max(lowHz, 0), min(highHz, d.TopHz())
	if !(highHz > lowHz) {
		return 0
	}
	low, high := lowHz/d.StepHz, highHz/d.StepHz
	sum := 0.0
	for i := int(low + 0.5); i <= int(high+0.5); i++ {
		sum += d.MS2PerHz[i] * (min(high, float64(i)+0.5) - max(low, float64(i)-0.5))
	}
	return sum * d.StepHz
}

// PeakHz is the frequency of the highest local maximum in the band. The slope
// of a peak that lies outside the band does not count.
func (d Density) PeakHz(lowHz, highHz float64) (float64, error) {
	y, best := d.MS2PerHz, 0
	for _, i := range dsp.Peaks(y) {
		hz := float64(i) * d.StepHz
		if hz >= lowHz && hz <= highHz && (best == 0 || y[i] > y[best]) {
			best = i
		}
	}
	if best == 0 {
		return 0, fmt.Errorf("the spectrum has no peak between %g and %g Hz", lowHz, highHz)
	}
	return max(lowHz, min((float64(best)+dsp.Vertex(y, best))*d.StepHz, highHz)), nil
}

// ProminenceDB is the band's mean density over the geometric mean of those of
// its two flanks: about 0 for a smooth or 1/f spectrum, negative for a trough.
// The flanks are as wide as the band. For a band wider than half its lower edge,
// whose lower flank would near 0 Hz, they are as wide on a logarithmic axis.
func (d Density) ProminenceDB(lowHz, highHz float64) (float64, error) {
	if !(lowHz > 0 && highHz > lowHz) {
		return 0, fmt.Errorf("the band from %g to %g Hz has no flank below it", lowHz, highHz)
	}
	widthHz := highHz - lowHz
	fromHz, toHz := lowHz-widthHz, highHz+widthHz
	if widthHz > lowHz/2 {
		fromHz, toHz = lowHz*lowHz/highHz, highHz*highHz/lowHz
	}
	if toHz > d.TopHz() {
		return 0, fmt.Errorf("the spectrum ends at %.2f Hz, and judging a peak at %.3g–%.3g Hz needs it up to %.2f Hz", d.TopHz(), lowHz, highHz, toHz)
	}
	mean := func(lowHz, highHz float64) float64 { return d.Power(lowHz, highHz) / (highHz - lowHz) }
	band, flanks := mean(lowHz, highHz), math.Sqrt(mean(fromHz, lowHz)*mean(highHz, toHz))
	if band == 0 || flanks == 0 {
		return 0, fmt.Errorf("the spectrum has no power round %.3g–%.3g Hz", lowHz, highHz)
	}
	return 10 * math.Log10(band/flanks), nil
}

// TooShortFor reports whether fewer than four cycles of a band's lower edge fit
// in the longest stretch. The usual two minutes for LF, less trimmed ends, pass.
// A band that starts at 0 Hz sets no limit.
func (d Density) TooShortFor(lowHz float64) bool {
	const minCycles = 4
	return lowHz > 0 && d.LongestS*lowHz < minCycles
}

// average is a weighted mean of densities whose steps may differ. Those with
// one step are summed first, so many short parts beside a long one stay cheap.
type average struct {
	sums   []Density
	weight float64
}

func (a *average) add(d Density, weight float64) {
	a.weight += weight
	i := 0
	for i < len(a.sums) && a.sums[i].StepHz != d.StepHz {
		i++
	}
	if i == len(a.sums) {
		a.sums = append(a.sums, Density{StepHz: d.StepHz})
	}
	sum := &a.sums[i]
	sum.LongestS = max(sum.LongestS, d.LongestS)
	sum.MS2PerHz = append(sum.MS2PerHz, make([]float64, max(0, len(d.MS2PerHz)-len(sum.MS2PerHz)))...)
	for k, value := range d.MS2PerHz {
		sum.MS2PerHz[k] += weight * value
	}
}

// density interpolates the sums onto the finest step.
func (a *average) density() Density {
	mean, topHz := Density{StepHz: math.Inf(1)}, 0.0
	for _, sum := range a.sums {
		mean.StepHz, mean.LongestS, topHz = min(mean.StepHz, sum.StepHz), max(mean.LongestS, sum.LongestS), max(topHz, sum.TopHz())
	}
	mean.MS2PerHz = make([]float64, int(math.Round(topHz/mean.StepHz))+1)
	for _, sum := range a.sums {
		ratio, last := mean.StepHz/sum.StepHz, len(sum.MS2PerHz)-1
		for k := range mean.MS2PerHz {
			x := float64(k) * ratio
			if x > float64(last) {
				break
			}
			i := int(x)
			mean.MS2PerHz[k] += (sum.MS2PerHz[i] + (x-float64(i))*(sum.MS2PerHz[min(i+1, last)]-sum.MS2PerHz[i])) / a.weight
		}
	}
	return mean
}
