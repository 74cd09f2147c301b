package rateguide

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"reproduce/internal/signal/series"
)

// pulseWithTone is 40 s of a pulse with three harmonics, a sine, and a little noise.
func pulseWithTone(bpm, toneHz, toneHeight float64) series.Signal {
	random := rand.New(rand.NewPCG(1, 1))
	s := series.Signal{RateHz: 100, Values: make([]float64, 4000)}
	for i := range s.Values {
		timeS := s.TimeS(i)
		phase := 2*math.Pi*bpm/60*timeS + 0.3*math.Sin(timeS)
		s.Values[i] = math.Sin(phase) + 0.4*math.Sin(2*phase) + 0.15*math.Sin(3*phase) +
			toneHeight*math.Sin(2*math.Pi*toneHz*timeS) + 0.05*random.NormFloat64()
	}
	return s
}

func TestAPulsePastTheRangeIsRefusedNotHalved(t *testing.T) {
	for _, bpm := range []float64{270, 300, 350, 420, 480, 560, 700} {
		for _, breathing := range []float64{0, 0.3, 2} {
			_, err := Follow(pulseWithTone(bpm, 1.3, breathing), nil)
			var said float64
			if _, scanErr := fmt.Sscanf(fmt.Sprint(err), "the pulse repeats about %g", &said); scanErr != nil ||
				math.Abs(said/bpm-1) > 0.03 || !strings.Contains(err.Error(), "240") {
				t.Errorf("%g bpm, breathing %g: %v", bpm, breathing, err)
			}
		}
	}
}

func TestTremorOrHumIsNoFastPulse(t *testing.T) {
	for _, bpm := range []float64{45, 70, 150, 235} {
		for _, toneHz := range []float64{5, 7, 10} {
			if _, err := Follow(pulseWithTone(bpm, toneHz, 2), nil); err != nil {
				t.Errorf("%g bpm beside %g Hz: %v", bpm, toneHz, err)
			}
		}
	}
}
