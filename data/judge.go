package data

import (
	"fmt"
	"slices"

	"reproduce/data/internal/source"
	"reproduce/data/internal/waveform"
)

// A channel is judged by a few minutes of it, spread from its start to its end.
const (
	probeS       = 60
	probeSamples = 1 << 20
	mostProbes   = 8
)

// opticalNames are what a sensor's firmware calls its PPG, the usual choice first.
var opticalNames = []string{"ir", "infrared", "green", "red"}

// probe is empty if the channel cannot be read; whoever reads it is told why.
func (r *Recording) probe(i, first int) []float64 {
	var values []float64
	for block, err := range r.Stream(i, first, first+r.probeLength(i), false) {
		if err != nil {
			break
		}
		values = append(values, block...)
	}
	return values
}

func (r *Recording) probeLength(i int) int {
	return max(1, int(min(probeS*r.Channels[i].RateHz, probeSamples)))
}

// shapeOf goes by the first probe that is plain, since a recording often starts before its sensor is in place.
// Bursts alone make an ECG of a channel that is nowhere a plain pulse, and not named as one.
// A sensor that is off can give spikes, so one named as a pulse must be a plain ECG in most probes.
func (r *Recording) shapeOf(i int) waveform.Shape {
	c, length := r.Channels[i], r.probeLength(i)
	probes, shape, spiky := min(mostProbes, 1+2*c.Samples/length), waveform.Unclear, 0
	if c.Samples <= length {
		probes = 1
	}
	for k := range probes {
		values := r.probe(i, k*max(0, c.Samples-length)/max(1, probes-1))
		switch plain := waveform.ShapeOf(values, c.RateHz); {
		case plain == waveform.ECG && c.Kind == Pulse:
			if spiky++; k == 0 || 2*spiky > probes {
				shape = plain
			}
		case plain != waveform.Unclear:
			return plain
		case shape == waveform.Unclear && c.Kind != Pulse && waveform.HasBursts(values, c.RateHz):
			shape = waveform.ECG
		}
	}
	return shape
}

// judgeByValues corrects the kinds that the channels' names gave.
func (r *Recording) judgeByValues() {
	pulses := r.where(func(c Channel) bool { return c.Kind == Pulse })
	for _, i := range pulses[:min(len(pulses), mostProbes)] {
		c, values := &r.Channels[i], r.probe(i, 0)
		present, slow := waveform.Present(values), c.RateHz < waveform.SlowestHz
		mayBeRate := slices.Contains([]string{"pulse", "puls"}, source.Words(c.Name))
		switch {
		case mayBeRate && slow, mayBeRate && waveform.HeartRates(present, c.RateHz) && waveform.Repeats(present) > 0.8:
			c.Kind = HeartRate // an oximeter's reading, held between updates
		case slow && len(pulses) > 1:
			c.Kind = Other
		case r.shapeOf(i) == waveform.ECG:
			if c.Kind = ECG; source.Words(c.Name) != "cardiac" { // BIDS's name for either
				r.Warnings = append(r.Warnings, fmt.Sprintf("%q has the sharp spikes of an ECG, so it is taken as one despite its name", c.Name))
			}
		}
	}
	if len(r.Channels) == 1 {
		switch c := &r.Channels[0]; {
		case c.Kind == Other && !source.IsOtherSignal(c.Name, c.Unit) && r.shapeOf(0) == waveform.ECG:
			c.Kind = ECG
		case c.Kind == ECG && len(c.Name) == 1 && r.shapeOf(0) == waveform.Pulse: // V is also volts, and I intensity.
			c.Kind = Other
		}
	}
	if len(pulses) > 0 || len(r.Channels) == 1 {
		return
	}
	for _, name := range opticalNames {
		if found := r.named(name); len(found) == 1 && r.Channels[found[0]].Kind == Other && r.Channels[found[0]].RateHz >= waveform.SlowestHz {
			r.Channels[found[0]].Kind = Pulse
			return
		}
	}
}

// Mismatch says how the values of channel i plainly contradict its use as Pulse
// or ECG, or is "". A channel whose Kind is the one wanted has none.
func (r *Recording) Mismatch(i int, kind Kind) string {
	switch {
	case r.checkIndex(i) != nil, r.Channels[i].Kind == kind, r.Channels[i].Kind == Intervals:
	case kind == Pulse && r.shapeOf(i) == waveform.ECG:
		return fmt.Sprintf("%q has the sharp spikes of an ECG, not a pulse wave; analyse it with method auto or hrv", r.Channels[i].Name)
	case kind == Pulse && r.Channels[i].Kind == ECG && r.shapeOf(i) != waveform.Pulse:
		return fmt.Sprintf("%q is named as an ECG, and is no plain pulse wave; analyse it with method auto or hrv", r.Channels[i].Name)
	case kind == ECG && r.shapeOf(i) == waveform.Pulse:
		return fmt.Sprintf("%q is a smooth pulse wave, not an ECG; analyse it with method auto, prv or iprv", r.Channels[i].Name)
	}
	return ""
}
