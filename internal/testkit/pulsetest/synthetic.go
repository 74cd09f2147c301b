package pulsetest

import (
	"math"
	"math/rand/v2"

	"reproduce/internal/signal/series"
)

// Shape is a pulse about 1 high. It either stretches with the phase, or is
// fixed and placed at each beat.
type Shape struct {
	Name    string
	ofPhase func(beats float64) float64
	ofTime  func(sinceBeatS float64) float64
}

func bell(x, centre, width float64) float64 {
	return math.Exp(-(x - centre) * (x - centre) / (2 * width * width))
}

func cosine(beats, radians float64) float64 { return math.Cos(2*math.Pi*beats + radians) }

// The shapes. Sine is the least like a pulse, and the hardest to time.
var (
	Sine      = Shape{Name: "sine", ofPhase: func(p float64) float64 { return cosine(p, 0) / 2 }}
	Harmonics = Shape{Name: "three harmonics", ofPhase: func(p float64) float64 {
		return 0.5*cosine(p, -1.6) + 0.2*cosine(2*p, -0.6) + 0.075*cosine(3*p, 0.4)
	}}
	Doubled = Shape{Name: "strong second harmonic", ofPhase: func(p float64) float64 {
		return 0.25*cosine(p, 0) + 0.35*cosine(2*p, 0.5) + 0.12*cosine(3*p, 1.2)
	}}
	Bells = Shape{Name: "two bells", ofTime: func(t float64) float64 { return bell(t, 0.15, 0.06) + 0.45*bell(t, 0.4, 0.08) }}
	Decay = Shape{Name: "rise and decay", ofTime: func(t float64) float64 {
		x := max(0, t/0.15)
		return x*x*math.Exp(2-2*x) + 0.25*bell(t, 0.42, 0.07)
	}}
	Shapes = []Shape{Harmonics, Doubled, Bells, Decay}
)

// Synthetic describes a recording.
type Synthetic struct {
	Shape             Shape
	RateHz, DurationS float64
	PeriodS           func(timeS float64) float64 // instantaneous; see Steady
	BreathingHz       float64                     // swells the pulse by 15% and swings its baseline by 0.25
	Noise             float64                     // SD of white noise
}

// Steady is the period of an unvarying pulse.
func Steady(bpm float64) func(float64) float64 { return func(float64) float64 { return 60 / bpm } }

// Ramp is the period of a pulse whose rate changes evenly.
func Ramp(fromBPM, toBPM, durationS float64) func(float64) float64 {
	return func(timeS float64) float64 { return 60 / (fromBPM + (toBPM-fromBPM)*timeS/durationS) }
}

// Signal generates the recording. A beat falls each time ∫dt/period gains 1.
func (c Synthetic) Signal() series.Signal {
	s := series.Signal{RateHz: c.RateHz, Values: make([]float64, int(c.DurationS*c.RateHz))}
	phase := 0.0
	for i := -int(2 * c.RateHz); i < len(s.Values); i++ {
		step := 1 / c.RateHz / c.PeriodS(s.TimeS(i)+0.5/c.RateHz)
		if c.Shape.ofPhase != nil && i >= 0 {
			s.Values[i] = c.Shape.ofPhase(phase)
		}
		if c.Shape.ofTime != nil && phase+step >= 1 {
			c.Shape.Add(s, s.TimeS(i)+(1-phase)/step/c.RateHz, 1)
		}
		_, phase = math.Modf(phase + step)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i, v := range s.Values {
		if c.BreathingHz > 0 {
			breaths := c.BreathingHz * s.TimeS(i)
			v = v*(1+0.15*cosine(breaths, 0)) + 0.25*cosine(breaths, 1)
		}
		s.Values[i] = v + c.Noise*random.NormFloat64()
	}
	return s
}

// Add places one pulse of a fixed shape in s.
func (shape Shape) Add(s series.Signal, beatS, height float64) {
	for i, end := s.Index(beatS-0.5), s.Index(beatS+2); i < end; i++ {
		s.Values[i] += height * shape.ofTime(s.TimeS(i)-beatS)
	}
}

// Noise is white noise that has passed through y = memory·y + x.
func Noise(rateHz, durationS, memory float64, seed uint64) series.Signal {
	s := series.Signal{RateHz: rateHz, Values: make([]float64, int(durationS*rateHz))}
	random, y := rand.New(rand.NewPCG(seed, 3)), 0.0
	for i := range s.Values {
		y = memory*y + random.NormFloat64()
		s.Values[i] = y
	}
	return s
}

// Mapped returns a copy of s with f applied to every value.
func Mapped(s series.Signal, f func(float64) float64) series.Signal {
	values := make([]float64, len(s.Values))
	for i, v := range s.Values {
		values[i] = f(v)
	}
	s.Values = values
	return s
}

// Sampled evaluates f at each sample's time.
func Sampled(rateHz, startS, durationS float64, f func(timeS float64) float64) series.Signal {
	s := series.Signal{RateHz: rateHz, StartS: startS, Values: make([]float64, int(rateHz*durationS))}
	for i := range s.Values {
		s.Values[i] = f(s.TimeS(i))
	}
	return s
}
