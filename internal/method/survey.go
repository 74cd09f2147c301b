package method

import (
	"sync"

	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/motion"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

// Survey is what every pulse method asks of a stretch. Each part is worked out once, when first needed.
type Survey struct {
	inverted   func() bool
	halvedRate func() []series.Warning
	upstrokes  func() (beats.Beats, error)
	verdict    *motion.Verdict // on the detector's beats
}

// NewSurvey does no work yet.
func NewSurvey(p rateguide.Pulse) *Survey {
	return &Survey{
		inverted:   sync.OnceValue(func() bool { return beats.Inverted(p) }),
		upstrokes:  sync.OnceValues(func() (beats.Beats, error) { return beats.FromPulse(p, beats.Upstroke) }),
		halvedRate: sync.OnceValue(func() []series.Warning { return beats.HalvedRate(p) }),
	}
}

// pulses are timed at a fiducial point. Callers share them, and must change nothing.
func (s *Survey) pulses(p rateguide.Pulse, fiducial string) (beats.Beats, error) {
	if fiducial == beats.Upstroke {
		return s.upstrokes()
	}
	return beats.FromPulse(p, fiducial)
}

// judge is the verdict on the stretch for a method that has no beats of its own.
func (s *Survey) judge(p rateguide.Pulse, sensor motion.Sensor) motion.Verdict {
	if s.verdict == nil {
		found, _ := s.upstrokes() // without beats the accelerometer speaks alone
		s.verdict = new(sensor.Judge(p.Wave, p.Bad, found.TimeS, false))
	}
	return *s.verdict
}
