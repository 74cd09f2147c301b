package plan

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"reproduce/data/simulate"
	"reproduce/internal/cache"
	"reproduce/internal/study/spec"
)

// phaseCorrelation is how closely a subject keeps their rank in a trait from
// one phase to another that redefines it.
const phaseCorrelation = 0.9

// draws gives one simulated subject's random numbers. Each depends on its name
// alone, so adding a subject or trait changes no other.
type draws struct {
	seed            uint64
	cohort, subject string
}

func (d draws) key(names ...string) cache.Key {
	return cache.NewKey("draw", d.seed, d.cohort, d.subject, names)
}

func (d draws) normal(names ...string) float64 {
	return rand.New(rand.NewPCG(d.key(names...).Seed(), 0)).NormFloat64()
}

// sample is the subjects who share a model. If it is matched, each trait has
// just the given mean and SD over them.
type sample struct {
	subjects []draws
	matched  bool
}

// phases draws each subject's traits, with those in own replacing those in base.
func (s sample) phases(name string, duration spec.Duration, base, own spec.Model) []simulate.Phase {
	// Each trait is held within the limits that the simulator takes.
	trait := func(key string, inherited, redefined *spec.Spread, shape distribution, low, high float64) []float64 {
		spread := *inherited
		if redefined != nil {
			spread = *redefined
		}
		if spread.SD == 0 {
			return slices.Repeat([]float64{spread.Mean}, len(s.subjects))
		}
		z := make([]float64, len(s.subjects))
		for i, d := range s.subjects {
			if z[i] = d.normal(key); redefined != nil {
				z[i] = phaseCorrelation*z[i] + math.Sqrt(1-phaseCorrelation*phaseCorrelation)*d.normal(key, name)
			}
		}
		values := shape(spread, z, s.matched)
		for i, v := range values {
			values[i] = max(low, min(v, high))
		}
		return values
	}
	var (
		pulseBPM    = trait("pulse_rate", base.PulseBPM, own.PulseBPM, gaussian, 35, 220)
		endBPM      = trait("pulse_rate", base.EndBPM, own.EndBPM, gaussian, 35, 220)
		lf          = trait("lf", base.LFms2, own.LFms2, logNormal, 0, 1e6)
		hf          = trait("hf", base.HFms2, own.HFms2, logNormal, 0, 1e6)
		vhf         = trait("vhf", base.VHFms2, own.VHFms2, logNormal, 0, 1e6)
		lfHz        = trait("lf_frequency", base.LFHz, own.LFHz, gaussian, 0.01, 2)
		breathingHz = trait("breathing", base.BreathingHz, own.BreathingHz, gaussian, 0.05, 2)
		vhfHz       = trait("vhf_frequency", base.VHFHz, own.VHFHz, gaussian, 0.05, 2)
		depth       = trait("breathing_depth", base.BreathingDepth, own.BreathingDepth, gaussian, 0, 1)
		wander      = trait("wander", base.Wander, own.Wander, gaussian, 0, 100)
		dicrotic    = trait("dicrotic", base.Dicrotic, own.Dicrotic, gaussian, 0, 1)
		noise       = trait("noise", base.Noise, own.Noise, gaussian, 0, 100)
		motion      = trait("motion", base.Motion, own.Motion, gaussian, 0, 100)
	)
	phases := make([]simulate.Phase, len(s.subjects))
	for i := range phases {
		phases[i] = simulate.Phase{
			DurationS: float64(duration), PulseBPM: pulseBPM[i], EndBPM: endBPM[i],
			LFms2: lf[i], HFms2: hf[i], VHFms2: vhf[i], LFHz: lfHz[i], BreathingHz: breathingHz[i], VHFHz: vhfHz[i],
			BreathingDepth: depth[i], Wander: wander[i], Dicrotic: dicrotic[i], Noise: noise[i], Motion: motion[i],
		}
	}
	return phases
}

// distribution turns standard normal draws into values with a spread: that of
// their population or, if matched, their own.
type distribution func(s spec.Spread, z []float64, matched bool) []float64

func gaussian(s spec.Spread, z []float64, matched bool) []float64 {
	if matched {
		z = standardised(z)
	}
	return each(z, func(z float64) float64 { return s.Mean + s.SD*z })
}

// logNormal has σ² = ln(1 + SD²/mean²) and μ = ln mean − σ²/2.
// Powers are skewed, and papers print SDs larger than their means.
func logNormal(s spec.Spread, z []float64, matched bool) []float64 {
	switch {
	case s.Mean <= 0:
		return make([]float64, len(z))
	case matched:
		return matchedLogNormal(s, standardised(z))
	}
	variance := math.Log1p(s.SD * s.SD / (s.Mean * s.Mean))
	return each(z, func(z float64) float64 { return s.Mean * math.Exp(math.Sqrt(variance)*z-variance/2) })
}

// matchedLogNormal finds by bisection the σ at which exp(σz) has the spread's
// SD over its mean, and scales it. For n positive values that ratio stays below √n.
func matchedLogNormal(s spec.Spread, z []float64) (values []float64) {
	const widestSigma, steps = 5.0, 50
	low, high := 0.0, widestSigma
	for range steps {
		sigma := (low + high) / 2
		values = each(z, func(z float64) float64 { return math.Exp(sigma * z) })
		if mean, sd := stat.MeanStdDev(values, nil); sd/mean < s.SD/s.Mean {
			low = sigma
		} else {
			high = sigma
		}
	}
	floats.Scale(s.Mean/stat.Mean(values, nil), values)
	return values
}

// standardised has mean 0 and SD 1; values that do not vary all become 0.
func standardised(x []float64) []float64 {
	mean, sd := stat.MeanStdDev(x, nil)
	if !(sd > 0) {
		return make([]float64, len(x))
	}
	return each(x, func(x float64) float64 { return (x - mean) / sd })
}

func each(x []float64, f func(float64) float64) []float64 {
	y := make([]float64, len(x))
	for i := range x {
		y[i] = f(x[i])
	}
	return y
}
