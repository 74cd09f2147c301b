package brainvision

import (
	"fmt"
	"math"
	"path/filepath"

	"gonum.org/v1/gonum/stat"

	"reproduce/data/internal/source"
	"reproduce/data/internal/waveform"
)

// countPoints settles how many points each channel has. Where channels are stored
// one after another, a wrong count would put one's samples in the next.
func (r *recording) countPoints(f *source.File, fileBytes int64, promised int, markers []marker) error {
	name, pointBytes := filepath.Base(r.dataPath), int64(len(r.channels)*r.number.Bytes)
	r.points = int(fileBytes / pointBytes)
	inTurn := r.vectorised && len(r.channels) > 1
	switch {
	case promised > r.points:
		return fmt.Errorf("the header promises %d points, but %s holds %d; it may be an unfinished copy, cut short", promised, name, r.points)
	case promised > 0 && promised < r.points && inTurn:
		return fmt.Errorf("the header counts %d points, but %s holds %d, so where each of its vectorized channels starts is unknown; correct DataPoints, or export the data again", promised, name, r.points)
	case promised > 0 && promised < r.points:
		f.Warnf("the header counts %d points, but the data file holds %d; only the first are read", promised, r.points)
		r.points = promised
	}
	if promised > 0 {
		return nil
	}
	sign := "" // that the file is cut short
	switch {
	case fileBytes%pointBytes != 0:
		sign = "it ends in the middle of a point"
	case len(markers) > 0 && markers[len(markers)-1].point > r.points:
		sign = "markers lie past its end"
	case inTurn && r.runsOn():
		sign = "one channel's signal runs on into the next"
	}
	switch {
	case sign != "" && inTurn:
		return fmt.Errorf("%s seems to be cut short (%s), so where each of its vectorized channels starts is unknown; copy it again, or if it is whole, add DataPoints=%d to the header's [Common Infos]", name, sign, r.points)
	case sign != "":
		f.Warnf("the data file seems to be cut short: %s", sign)
	case inTurn:
		f.Warnf("the header has no DataPoints, so the vectorized channels are told apart by the data file's length; if that file is incomplete, they are mixed up")
	}
	return nil
}

// texture is how far a stretch of signal swings, and how far it moves from sample to sample.
type texture struct{ spread, step float64 }

func textureOf(x []float64) texture {
	return texture{stat.StdDev(x, nil), stat.StdDev(waveform.Differences(x), nil)}
}

// apart is the larger factor by which two textures differ.
func (a texture) apart(b texture) float64 {
	return max(a.spread/b.spread, b.spread/a.spread, a.step/b.step, b.step/a.step)
}

// runsOn reports whether no channel breaks off where the next is taken to start,
// and one starts as the channel before it ends and quite unlike its own end.
func (r *recording) runsOn() bool {
	const windowS, mostWindow, fewestWindow = 3, 1 << 14, 30
	const alike, unlike = 1.5, 2 // factors of texture
	n := int(min(windowS*r.rateHz, mostWindow, float64(r.points/2)))
	if n < fewestWindow {
		return false
	}
	found, before := false, r.stored(0, r.points-n, n)
	for channel := 1; channel < len(r.channels); channel++ {
		start, end := r.stored(channel, 0, n), r.stored(channel, r.points-n, n)
		if len(before) < n || len(start) < n || len(end) < n {
			return false
		}
		jump := math.Abs(start[0] - before[n-1])
		if waveform.Share(waveform.Differences(before), func(d float64) bool { return math.Abs(d) >= jump }) == 0 {
			return false
		}
		found = found || textureOf(start).apart(textureOf(before)) < alike && textureOf(start).apart(textureOf(end)) > unlike
		before = end
	}
	return found
}

// stored gives n of a channel's numbers as the file has them, or fewer if it cannot be read.
func (r *recording) stored(channel, from, n int) (values []float64) {
	unbroken := *r
	unbroken.segments = []segment{{}}
	_ = unbroken.stream(channel, true, source.NewSink(from, from+n, func(block []float64) bool { // Whoever reads the channel is told of a fault.
		values = append(values, block...)
		return true
	}))
	return values
}
