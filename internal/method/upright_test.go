package method_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/catalog"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/testkit/pulsetest"
)

func TestAnInvertedPulseGivesTheSameBeatsAndAnInvertedMode(t *testing.T) {
	up := pulsetest.Simulated(t, 50, pulsetest.Varying(40, 70)).Pulse
	down := pulsetest.Mapped(up, func(v float64) float64 { return 5 - v })
	for _, name := range []string{"iprv", "lmd"} {
		m := catalog.Builtin.NewMethod(name)
		a, b := numbers(t, m, rateguide.NewPulse(up, nil)), numbers(t, m, rateguide.NewPulse(down, nil))
		floats.Scale(-1, b["mode"])
		for _, part := range []string{"beats", "period", "mode"} {
			if apart := distance(a[part], b[part]); !(apart < 1e-6) {
				t.Errorf("%s: its %s moves by %.1e of its size", name, part, apart)
			}
		}
	}
}
