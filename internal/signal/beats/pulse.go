package beats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/median"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

// The points of a pulse at which it can be timed.
const (
	Upstroke = "upstroke" // the steepest rise
	Peak     = "peak"     // the systolic maximum
	Foot     = "foot"     // where the tangent at the steepest rise meets the level of the trough
)

// Fiducials lists those points; the first is the default.
var Fiducials = []string{Upstroke, Peak, Foot}

const pulseRateHz = 125 // the working rate

// NoisyPulse is the reason given for a stretch whose upstrokes have no shape in common.
const NoisyPulse = "noisy pulse"

// FromPulse finds and classifies the pulses outside the bad spans, in either
// polarity. An empty fiducial means Upstroke.
func FromPulse(p rateguide.Pulse, fiducial string) (Beats, error) {
	if fiducial != "" && !slices.Contains(Fiducials, fiducial) {
		return Beats{}, fmt.Errorf("unknown fiducial point %q; use one of %s", fiducial, strings.Join(Fiducials, ", "))
	}
	if !(p.Wave.DurationS() >= minSignalS) {
		return Beats{}, fmt.Errorf("the pulse wave lasts %.1f s, and finding beats needs at least %d", p.Wave.DurationS(), minSignalS)
	}
	tips, bad := splitTips(p)
	u, err := findUpstrokes(p, bad)
	if err != nil {
		return Beats{}, err
	}
	found := u.chosen
	timesS, likeness, like := make([]float64, len(found)), make([]float64, len(found)), u.likeness()
	for i, c := range found {
		likeness[i] = like(c)
		timesS[i] = u.wave.StartS + locate(fiducial, u.wave.Values, u.slope.Values, c)/pulseRateHz
		if i > 0 {
			timesS[i] = max(timesS[i], timesS[i-1]) // in noise, two upstrokes can lead to one peak
		}
	}
	spoiling := u.spoiling(tips, likeness, fiducial)
	bad = append(bad, spoiling...)
	noisy := noisyPulses(likeness)
	b := classify(timesS, evidence{unsure: noisy})
	for i, unlike := range unlikeNeighbours(likeness) {
		if unlike {
			b.Doubtful[i], b.Doubtful[min(i+1, len(found)-1)] = true, true
		}
	}
	for _, run := range series.Ranges(noisy, func(is bool) bool { return is }) {
		bad = append(bad, series.Span{FromS: timesS[run.First] - minIntervalS/4, ToS: timesS[run.End-1] + minIntervalS/4, Reason: NoisyPulse})
		for i := run.First; i < run.End; i++ {
			likeness[i] = math.NaN()
		}
	}
	if spared := len(tips) - len(spoiling); 20*spared > len(found) {
		b.Warnings = append(b.Warnings, series.OfNoise.Warn("%.0f%% of the pulses have a clipped peak or trough; they were kept, but clipping can move a pulse by some milliseconds",
			100*min(1, float64(spared)/float64(len(found)))))
	}
	b.Distorted = amongDistorted(b, likeness)
	b.Bad, b.Noise = series.Union(bad), 1-median.Quantile(likeness, 0.25)
	return b, nil
}

// amongDistorted tells whether most of the pulses that were ruled out have a
// distorted one beside them. An ectopic beat leaves its neighbours' shapes alone.
func amongDistorted(b Beats, likeness []float64) bool {
	const reach = 2
	var worst []float64
	for k := range likeness {
		if !b.Normal[k] {
			worst = append(worst, slices.Min(slices.Concat([]float64{1}, likeness[max(0, k-reach):k], likeness[k+1:min(len(likeness), k+reach+1)])))
		}
	}
	return median.Of(worst) < clearLikeness
}

// upstrokes are the peaks of an upright pulse's slope, and those chosen as beats.
type upstrokes struct {
	wave, slope   series.Signal // at pulseRateHz
	all, chosen   []candidate
	before, after int // samples: a shape is judged from a little before the steepest rise until past the peak
}

func findUpstrokes(p rateguide.Pulse, bad []series.Span) (u upstrokes, err error) {
	rate, err := p.RateHz()
	if err != nil {
		return u, err
	}
	typicalHz := median.Of(rate.Values)
	bad = append(missingSpans(p.Wave), bad...)
	u.wave, u.slope, _ = uprightPulse(p.Wave, bad, typicalHz)
	u.before, u.after = int(0.15/typicalHz*pulseRateHz), int(0.3/typicalHz*pulseRateHz)
	u.all = outside(candidates(u.slope, beatLevels(u.slope), 0.08), bad, 0.1)
	u.all = awayFromEnds(u.all, u.after+1, len(u.slope.Values))
	for i, c := range u.all {
		u.all[i].expectedS = 1 / rate.Values[min(rate.Index(c.timeS), len(rate.Values)-1)]
	}
	if u.chosen = choose(u.all); len(u.chosen) < minBeats {
		return u, errors.New("too few pulses stand out in the wave")
	}
	return u, nil
}

// likeness gives the correlation of an upstroke's slope with the median pulse's.
func (u upstrokes) likeness() func(candidate) float64 {
	template := medianBeat(u.slope.Values, u.chosen, u.before, u.after)
	return func(c candidate) float64 {
		return stat.Correlation(template, u.slope.Values[c.index-u.before:c.index+u.after+1], nil)
	}
}

// clearLikeness lies between that of real pulses, over 0.95 even in fibrillation, and of peaks in noise, under 0.8.
const clearLikeness = 0.88

// noisyPulses marks the stretches in which most upstrokes are far less like a pulse than the recording's better ones.
func noisyPulses(likeness []float64) []bool {
	const reach, maxDrop = 3, 0.15
	limit := median.Quantile(likeness, 0.75) - maxDrop
	noisy := make([]bool, len(likeness))
	for i, usual := range median.Running(likeness, reach) {
		noisy[i] = usual < limit
	}
	return noisy
}

// uprightPulse gives the band-passed wave and its slope per sample, turned so
// that the wave rises faster than it falls, as a pulse does.
func uprightPulse(pulse series.Signal, bad []series.Span, typicalHz float64) (wave, slope series.Signal, turned bool) {
	wave = dsp.Bridge(pulse, bad)
	if wave.RateHz != pulseRateHz {
		wave = dsp.Resample(wave, pulseRateHz)
	}
	wave = dsp.BandPass(wave, min(0.3*typicalHz, 0.4), max(7, min(5*typicalHz, 12)))
	slope = dsp.Slope(wave, 1)
	slope.Blank(bad)

	votes := 0.0
	for _, block := range blocks(slope) {
		if rise, fall := slices.Max(block), -slices.Min(block); rise > 0 && fall > 0 {
			votes += (rise - fall) / (rise + fall)
		}
	}
	if votes < 0 {
		floats.Scale(-1, wave.Values)
		floats.Scale(-1, slope.Values)
	}
	return wave, slope, votes < 0
}

// Inverted reports whether the pulse falls faster than it rises.
func Inverted(p rateguide.Pulse) bool {
	rate, err := p.RateHz()
	if err != nil {
		return false // whoever asks for the rate reports this
	}
	_, _, turned := uprightPulse(p.Wave, append(missingSpans(p.Wave), p.Bad...), median.Of(rate.Values))
	return turned
}

// locate gives the fiducial point of the pulse that rises at c, in samples.
func locate(fiducial string, wave, slope []float64, c candidate) float64 {
	rise := float64(c.index) + dsp.Vertex(slope, c.index)
	switch fiducial {
	case Peak:
		end := min(len(wave), c.index+1+int(0.4*c.expectedS*pulseRateHz))
		top := c.index + floats.MaxIdx(wave[c.index:end])
		return float64(top) + dsp.Vertex(wave, top)
	case Foot:
		first := max(0, c.index-int(0.25*c.expectedS*pulseRateHz))
		return max(float64(first), float64(c.index)-(wave[c.index]-slices.Min(wave[first:c.index+1]))/slope[c.index])
	default:
		return rise
	}
}
