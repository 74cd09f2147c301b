package motion

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/median"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

const (
	workingRateHz = 32.0
	// The band holds the slowest stride or pedal stroke, and the pulse's first harmonics.
	lowHz, highHz = 0.4, 8.0
	// stillG bounds the RMS acceleration of a body at rest. The heart's own
	// recoil stays below it, and walking gives several times more.
	stillG = 0.02
)

// Sensor is an accelerometer worn with the pulse sensor. The zero value is none.
type Sensor struct {
	axes   []series.Signal // in g, within the band
	moving []series.Span
}

// NewSensor takes the axes in g, over one stretch of time and at any rates.
func NewSensor(axesG []series.Signal) (s Sensor) {
	for _, axis := range axesG {
		if axis = inBand(axis, nil); len(axis.Values) > 0 {
			s.axes = append(s.axes, axis)
		}
	}
	if len(s.axes) == 0 {
		return s
	}
	power := zeros(s.axes[0])
	for _, axis := range s.axes {
		for i := range power.Values {
			g := dsp.At(axis, power.TimeS(i))
			power.Values[i] += g * g
		}
	}
	const blurS = 1
	for _, r := range series.Ranges(dsp.Blur(power, blurS).Values, func(g2 float64) bool { return g2 > stillG*stillG }) {
		s.moving = append(s.moving, power.Span(r.First, r.End, series.Movement))
	}
	return s
}

// Moved tells whether the sensor ever left rest.
func (s Sensor) Moved() bool { return len(s.moving) > 0 }

func (s Sensor) movingAt(timeS float64) bool { return series.Overlapping(s.moving, timeS, timeS) != "" }

// Gravity is the usual size of the slow part of three axes, in their own unit.
// Unless the device has taken gravity out, it is 1 g.
func Gravity(axes []series.Signal) float64 {
	const stepS = 1
	var sizes []float64
	for fromS := axes[0].StartS; fromS < axes[0].EndS(); fromS += stepS {
		size := 0.0
		for _, axis := range axes {
			size = math.Hypot(size, stat.Mean(axis.Between(fromS, fromS+stepS).Values, nil))
		}
		if !series.Missing(size) {
			sizes = append(sizes, size)
		}
	}
	return median.Of(sizes)
}

func inBand(x series.Signal, bad []series.Span) series.Signal {
	if len(x.Values) == 0 {
		return x
	}
	return dsp.BandPass(dsp.Resample(dsp.Bridge(x, bad), workingRateHz), lowHz, highHz)
}

func zeros(like series.Signal) series.Signal {
	like.Values = make([]float64, len(like.Values))
	return like
}
