package method_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"reproduce/internal/cache"
	"reproduce/internal/catalog"
	"reproduce/internal/method"
	"reproduce/internal/role"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
	"reproduce/internal/testkit/pulsetest"
)

// Processors round differently, so no method may amplify a change in its input's last bit.
func TestRoundingStaysSmall(t *testing.T) {
	plain := &spec.Study{Catalog: catalog.Builtin, Methods: spec.Named[spec.Method]{{Name: "iprv", Value: catalog.Builtin.NewMethod("iprv")}}}
	plain = pulsetest.Must(plain.With("iprv.decomposition", "emd"))(t)
	plain = pulsetest.Must(plain.With("iprv.working_rate", "64"))(t)
	methods := []spec.Method{plain.Method("iprv")}
	for _, kind := range method.Kinds {
		if kind.Reads == role.Pulse {
			methods = append(methods, catalog.Builtin.NewMethod(kind.Name))
		}
	}
	for bpm, bad := range map[float64][]series.Span{55: nil, 72: {{FromS: 50, ToS: 60}}, 95: {{ToS: 8}, {FromS: 25, ToS: 35}}} {
		random := rand.New(rand.NewPCG(1, 2))
		wave := pulsetest.Simulated(t, 50, pulsetest.Varying(60, bpm)).Pulse
		nudged := pulsetest.Mapped(wave, func(v float64) float64 { return math.Nextafter(v, v+random.NormFloat64()) })
		for i, m := range methods {
			a, b := numbers(t, m, rateguide.NewPulse(wave, bad)), numbers(t, m, rateguide.NewPulse(nudged, bad))
			if len(a) != len(b) {
				t.Errorf("method %d (%s) at %g bpm gives %d series, then %d", i, m.Use, bpm, len(a), len(b))
			}
			for name, x := range a {
				limit := 1e-9
				if bad != nil && strings.HasPrefix(name, "component") {
					// In a lost stretch LMD divides by the filter's dying ripple. Figures keep three digits.
					limit = 1e-5
				}
				if apart := distance(x, b[name]); !(apart < limit) {
					t.Errorf("method %d (%s) at %g bpm: %s moves by %.1e of its size", i, m.Use, bpm, name, apart)
				}
			}
		}
	}
}

func numbers(t *testing.T, m spec.Method, pulse rateguide.Pulse) map[string][]float64 {
	kind, in := method.Of(m), method.Input{Method: m, Pulse: pulse, Survey: method.NewSurvey(pulse)}
	in.Cache = pulsetest.Must(cache.Open(t.TempDir()))(t)
	e := pulsetest.Must(kind.Estimate(t.Context(), in))(t)
	all := map[string][]float64{"period": e.Track.PeriodMS.Values, "beats": e.Track.BeatsS, "mode": e.Mode.Values}
	for name, v := range e.Track.Quality {
		all[name] = []float64{v}
	}
	if kind.Components != nil {
		for k, c := range pulsetest.Must(kind.Components(pulse))(t) {
			all[fmt.Sprint("component ", k+1)] = c.Wave.Values
		}
	}
	return all
}

// distance is the largest difference over the largest size. It is NaN unless the gaps match.
func distance(x, y []float64) float64 {
	if len(x) != len(y) {
		return math.NaN()
	}
	apart, size := 0.0, math.SmallestNonzeroFloat64
	for i := range x {
		if !math.IsNaN(x[i]) || !math.IsNaN(y[i]) {
			apart, size = max(apart, math.Abs(x[i]-y[i])), max(size, math.Abs(x[i]))
		}
	}
	return apart / size
}
