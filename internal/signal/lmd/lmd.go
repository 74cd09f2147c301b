// Package lmd is the local mean decomposition of Smith (2005). It splits a
// signal into product functions, each an envelope times a frequency-modulated
// wave of unit amplitude, from the fastest to the slowest.
package lmd

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/describe"
)

// Settings bound the work. A zero field takes its default.
type Settings struct {
	PFs        int     // most product functions; default 8
	Iterations int     // most demodulations of one product function; default 10
	Tolerance  float64 // an envelope is flat once its mean distance from 1 is below this; default 0.01
}

// PF is a product function: Values[i] = Envelope[i] · FM[i].
type PF struct {
	Values   []float64
	Envelope []float64 // positive, in the signal's unit
	FM       []float64 // swings between about -1 and 1
}

const (
	fewestExtrema = 3     // one whole oscillation
	roundingLevel = 1e-10 // of the signal's peak; a residue that varies less is rounding error
	jitterLevel   = 1e-12 // of the signal's peak; so is a smaller step between samples
)

// Validate says which setting is out of range.
func (s Settings) Validate() error {
	switch {
	case s.PFs < 0:
		return fmt.Errorf("the number of product functions is %d; give 1 or more", s.PFs)
	case s.Iterations < 0:
		return fmt.Errorf("the number of iterations is %d; give 1 or more", s.Iterations)
	case !(s.Tolerance >= 0 && s.Tolerance < 1):
		return fmt.Errorf("the envelope tolerance is %g; give a value between 0 and 1", s.Tolerance)
	}
	return nil
}

func (s Settings) withDefaults() Settings {
	return Settings{PFs: cmp.Or(s.PFs, 8), Iterations: cmp.Or(s.Iterations, 10), Tolerance: cmp.Or(s.Tolerance, 0.01)}
}

// Decompose returns product functions and a residue that add up to x. It stops
// short of s.PFs once the residue no longer oscillates. Each iteration takes
// time linear in len(x), whatever the distance between extrema.
func Decompose(x []float64, s Settings) (pfs []PF, residue []float64, err error) {
	if err := s.Validate(); err != nil {
		return nil, nil, err
	}
	if len(x) == 0 {
		return nil, nil, errors.New("the signal is empty")
	}
	for i, v := range x {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, nil, fmt.Errorf("sample %d is missing or infinite; decompose a stretch without gaps", i)
		}
	}
	s = s.withDefaults()
	peak := floats.Norm(x, math.Inf(1))
	residue = slices.Clone(x)
	local := newLocalMeans(len(x), jitterLevel*peak)
	for len(pfs) < s.PFs && floats.Max(residue)-floats.Min(residue) > roundingLevel*peak {
		pf, ok := extract(residue, s, local)
		if !ok {
			break
		}
		floats.Sub(residue, pf.Values)
		pfs = append(pfs, pf)
	}
	return pfs, residue, nil
}

// extract repeats fm ← (fm − mean) / magnitude until the magnitude is flat; the
// envelope is the product of the magnitudes. The first magnitude carries the
// signal's unit and is not tested, which keeps the stop rule free of scale.
func extract(x []float64, s Settings, local *localMeans) (PF, bool) {
	fm, envelope := slices.Clone(x), slices.Repeat([]float64{1}, len(x))
	if !local.fit(fm, envelope) {
		return PF{}, false
	}
	for iteration := 1; ; iteration++ {
		for i, at := range local.curve {
			fm[i] = (fm[i] - at.mean) / at.magnitude
			envelope[i] *= at.magnitude
		}
		if iteration == s.Iterations || !local.fit(fm, envelope) || local.unevenness() < s.Tolerance {
			break
		}
	}
	return PF{Values: floats.MulTo(make([]float64, len(x)), envelope, fm), Envelope: envelope, FM: fm}, true
}

// Describe gives the methods text.
func Describe(s Settings) describe.Step {
	s = s.withDefaults()
	return describe.Step{
		Name: "Local mean decomposition",
		Text: fmt.Sprintf("The signal was split into at most %d product functions by local mean decomposition (Smith, 2005). "+
			"Local means and magnitudes between successive extrema were joined by straight lines and smoothed by %d passes of a moving average "+
			"%.2g times as wide as the typical gap between extrema, and demodulation was repeated until the envelope "+
			"lay within %g of 1 on average, or %d times.", s.PFs, smoothingPasses, widthInGaps, s.Tolerance, s.Iterations),
		References: []string{"Smith JS (2005). The local mean decomposition and its application to EEG perception data. " +
			"Journal of the Royal Society Interface 2(5):443–454. doi:10.1098/rsif.2005.0058"},
	}
}
