package method

import (
	"sync"

	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

// Survey is what every pulse method asks of a stretch. Each part is worked out once, when first needed.
type Survey struct {
	inverted   func() bool
	halvedRate func() []series.Warning
	beatsS     func() []float64 // empty if none can be found
}

// NewSurvey does no work yet.
func NewSurvey(p rateguide.Pulse) *Survey {
	return &Survey{
		inverted:   sync.OnceValue(func() bool { return beats.Inverted(p) }),
		halvedRate: sync.OnceValue(func() []series.Warning { return beats.HalvedRate(p) }),
		beatsS: sync.OnceValue(func() []float64 {
			found, _ := beats.FromPulse(p, beats.Upstroke) // without beats the accelerometer speaks alone
			return found.TimeS
		}),
	}
}
