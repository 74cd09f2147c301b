package instfreq_test

import (
	"math"
	"testing"

	"reproduce/internal/signal/instfreq"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/pulsetest"
)

// A frequency of 1.25 Hz that swings by 30% is 240 ms to first order. Inverting it would add a harmonic.
func TestTheLinearPeriodHasTheFrequencysOwnSpectrum(t *testing.T) {
	frequencyHz := pulsetest.Sampled(64, 0, 300, func(timeS float64) float64 { return 1.25 * (1 + 0.3*math.Sin(2*math.Pi*0.3*timeS)) })
	track := series.Track{PeriodMS: instfreq.LinearPeriod(frequencyHz, nil)}
	if hf, vhf := pulsetest.PowerMS2(track, 0.15, 0.4), pulsetest.VHFms2(track); math.Abs(hf/(240*240/2)-1) > 0.01 || vhf > 1 {
		t.Errorf("HF %.0f and VHF %.1f ms²", hf, vhf)
	}
}
