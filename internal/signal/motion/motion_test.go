package motion_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"reproduce/internal/signal/motion"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/property"
	"reproduce/internal/testkit/pulsetest"
)

func TestCancelLeavesThePulse(t *testing.T) {
	truth, r := pulsetest.Running(125, 160, 0).Pulse, pulsetest.Running(125, 160, 3)
	for i, axis := range r.AxesG { // at a rate of its own
		r.AxesG[i] = pulsetest.Sampled(32, 0, axis.DurationS(), func(timeS float64) float64 { return axis.Values[axis.Index(timeS)] })
	}
	got, _ := motion.NewSensor(r.AxesG).Cancel(r.Pulse, nil, []series.Span{{FromS: 90, ToS: 120}})
	miss := func(x series.Signal) float64 {
		return floats.Distance(x.Between(5, 85).Values, truth.Between(5, 85).Values, 2)
	}
	if left := miss(got) / miss(r.Pulse); left > 0.05 {
		t.Errorf("%.3f of the artefact is left", left)
	}
	if !floats.EqualApprox(got.Between(95, 120).Values, r.Pulse.Between(95, 120).Values, 1e-9) {
		t.Error("the clean span changed")
	}
}

func TestGravityIsFoundInAnyUnit(t *testing.T) {
	axes := pulsetest.Running(70, 120, 0).AxesG
	for i, axis := range axes {
		axes[i] = pulsetest.Mapped(axis, func(g float64) float64 { return 64 * g })
	}
	axes[0].Blank([]series.Span{{FromS: 10, ToS: 30}})
	if g := motion.Gravity(axes); math.Abs(g-64) > 2 {
		t.Errorf("got %g, want 64", g)
	}
}

func TestAnyInputGivesOrderedSpans(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		signal := func() series.Signal {
			s := pulsetest.Noise(rapid.Float64Range(1, 70).Draw(t, "rate"), rapid.Float64Range(0, 40).Draw(t, "length"), 0.8, 1)
			part := s.Between(rapid.Float64Range(0, 40).Draw(t, "fault"), 40).Values
			floats.Scale(rapid.SampledFrom([]float64{1, 0, 1e300, math.NaN()}).Draw(t, "factor"), part)
			return s
		}
		pulse, sensor := signal(), motion.NewSensor([]series.Signal{signal(), signal()})
		beatsS := rapid.SliceOf(rapid.Float64Range(0, pulse.DurationS())).Draw(t, "beats")
		slices.Sort(beatsS)
		v := sensor.Judge(pulse, nil, beatsS, false)
		for _, spans := range [][]series.Span{v.Doubted, v.Clean} {
			for i, span := range spans {
				if !(span.ToS >= span.FromS) || i > 0 && span.FromS < spans[i-1].ToS {
					t.Fatalf("got %v", spans)
				}
			}
		}
		got, _ := sensor.Cancel(pulse, nil, v.Clean)
		if !slices.EqualFunc(got.Values, pulse.Values, func(a, b float64) bool { return series.Missing(a) == series.Missing(b) }) {
			t.Fatal("samples were lost or made up")
		}
	})
}
