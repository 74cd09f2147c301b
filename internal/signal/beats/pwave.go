package beats

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// In samples at ecgRateHz.
const (
	leadIn  = 120 // before a complex's middle: 480 ms
	pLength = 55  // before its onset: 220 ms
	pSlide  = 14  // conduction may be slower, or faster by an accessory path
)

// beforeOnset is the slope of the mean ECG that leads up to a family's complexes, until they
// begin. P waves that do not drive the complexes average out, and the slope plays down T waves.
func (o origins) beforeOnset(f int) []float64 {
	const earliest, calmShare, calmLength = 40, 0.12, 4
	mean := make([]float64, leadIn+qrsReach)
	members := spread(o.families[f].members, 100)
	for _, k := range members {
		if index := o.fits[f][k].index; index >= leadIn {
			floats.AddScaled(mean, 1/float64(len(members)), o.ecg.Values[index-leadIn:index+qrsReach])
		}
	}
	mean = dsp.LowPass(series.Signal{RateHz: ecgRateHz, Values: mean}, 30).Values
	slope := differences(mean)
	steepest := deflection(slope, leadIn-qrsReach, len(slope))
	onset := leadIn - qrsReach
	for math.Abs(slope[onset]) < steepest/2 {
		onset++
	}
	for onset > leadIn-earliest && deflection(slope, onset-calmLength, onset) > calmShare*steepest {
		onset--
	}
	return differences(dsp.LowPass(series.Signal{RateHz: ecgRateHz, Values: mean[:onset]}, 15).Values)
}

// pDistance is the distance between two families' P waves, as between shapes.
func (o origins) pDistance(f, g int) float64 {
	a, b := o.beforeOnset(f), o.beforeOnset(g)
	least := math.Inf(1)
	for shift := -pSlide; shift <= pSlide; shift++ {
		x, y := level(a[len(a)-pLength-max(0, shift):][:pLength]), level(b[len(b)-pLength-max(0, -shift):][:pLength])
		least = min(least, 1-2*floats.Dot(x, y)/(floats.Dot(x, x)+floats.Dot(y, y)))
	}
	return least
}

// lacksPWave tells whether family f has next to nothing where g has its P wave.
func (o origins) lacksPWave(f, g int) bool {
	const share = 0.4
	size := func(x []float64) float64 { return floats.Norm(level(x[len(x)-pLength:]), 2) }
	return size(o.beforeOnset(f)) < share*size(o.beforeOnset(g))
}

// level is x less its straight line.
func level(x []float64) []float64 {
	places := floats.Span(make([]float64, len(x)), 0, 1)
	offset, slope := stat.LinearRegression(places, x, nil, false)
	for i, place := range places {
		places[i] = x[i] - offset - slope*place
	}
	return places
}
