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
	verdict    *motion.Verdict // on the detector's beats
}

// NewSurvey does no work yet.
func NewSurvey(p rateguide.Pulse) *Survey {
	return &Survey{
		inverted:   sync.OnceValue(func() bool { return beats.Inverted(p) }),
		halvedRate: sync.OnceValue(func() []series.Warning { return beats.HalvedRate(p) }),
	}
}

// judge is the verdict on the stretch for a method that has no beats of its own.
func (s *Survey) judge(p rateguide.Pulse, sensor motion.Sensor) motion.Verdict {
	if s.verdict == nil {
		found, _ := beats.FromPulse(p, beats.Upstroke) // without beats the accelerometer speaks alone
		s.verdict = new(sensor.Judge(p.Wave, p.Bad, found.TimeS, false))
	}
	return *s.verdict
}
