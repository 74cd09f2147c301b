package beats

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"reproduce/internal/median"
	"reproduce/internal/signal/dsp"
	"reproduce/internal/signal/series"
)

// Noisy is the reason given for a stretch of ECG whose beats cannot be trusted.
const Noisy = "noisy ECG"

const (
	ecgRateHz           = 250 // the working rate
	minECGRateHz        = 50
	qrsLowHz, qrsHighHz = 8, 25
	minSignalS          = 5
	minBeats            = minIntervals + 1
)

var errNoQRS = errors.New("no heartbeats at 30 to 240 a minute stand out in the ECG; check that the channel is an ECG and that its sampling rate is right")

// FromECG finds and classifies the R peaks, in either polarity. The spans are
// the stretches where the ECG is missing, flat or noisy; they hold no beats.
func FromECG(ecg series.Signal) (Beats, []series.Span, error) {
	if !(ecg.RateHz >= minECGRateHz) {
		return Beats{}, nil, fmt.Errorf("the ECG is sampled at %.6g Hz, and finding R peaks needs at least %d", ecg.RateHz, minECGRateHz)
	}
	if ecg.DurationS() < minSignalS {
		return Beats{}, nil, fmt.Errorf("the ECG lasts %.1f s, and finding beats needs at least %d", ecg.DurationS(), minSignalS)
	}
	work := dsp.Bridge(ecg, nil)
	if slices.Min(work.Values) == slices.Max(work.Values) {
		return Beats{}, nil, errors.New("the ECG is flat")
	}
	if work.RateHz != ecgRateHz {
		work = dsp.Resample(work, ecgRateHz)
	}
	wave, broad := passBands(work)
	envelope := qrsEnvelope(work)
	if bpm := tooFastBPM(wave); bpm > 0 {
		return Beats{}, nil, fmt.Errorf("the ECG repeats about %.0f times a minute, and only 30 to 240 can be followed; "+
			"if the heart is not that fast, check the sampling rate", bpm)
	}
	levels := beatLevels(envelope)
	bad := missingSpans(ecg)
	all := awayFromEnds(outside(candidates(envelope, levels, 0.12), bad, 0), qrsReach+qrsSearch, len(work.Values))
	if !expectFromClearBeats(all) {
		return Beats{}, nil, errNoQRS
	}
	found := choose(all)
	if len(found) < minBeats {
		return Beats{}, nil, errNoQRS
	}
	usual := newSizes(wave.Values, envelope.Values, found)
	found = append(found, usual.overlooked(wave.Values, envelope.Values, all, found)...)
	slices.SortFunc(found, func(a, b candidate) int { return a.index - b.index })

	// Templates come from the calm stretches. A fast heart leaves none, and then from all.
	models := placesOutside(timesOfCandidates(found), series.Union(noisySpans(envelope, levels, nil)))
	if len(models) < max(minBeats, len(found)/10) {
		models = placesOutside(timesOfCandidates(found), nil)
	}
	s := newShapes(broad, alignQRS(wave, pick(found, models), found), models).confirmed()
	bad = series.Union(append(bad, noisySpans(envelope, levels, s.recurs)...))
	if s = s.only(placesOutside(timesOfCandidates(s.found), bad)); len(s.found) < minBeats {
		return Beats{}, nil, errNoQRS
	}
	o := newOrigins(s, work, timesOfCandidates(s.found))
	sinus, main := o.sinusFamilies()
	ectopic, distorted := o.ectopic(sinus)
	timesS := o.retimed(wave, sinus, main, ectopic)
	bad = series.Union(slices.Concat(bad, lostSpans(timesS, ecg, bad), distortedSpans(timesS, distorted)))

	kept := placesOutside(timesS, bad)
	if len(kept) < minBeats {
		return Beats{}, nil, errNoQRS
	}
	found = pick(s.found, kept)
	b := classify(pick(timesS, kept), evidence{
		ectopic: pick(ectopic, kept),
		unsure:  pick(distorted, kept),
		empty:   func(i int) bool { return isPause(ecg, envelope, found, i) },
	})
	return b, series.Clip(bad, ecg.StartS, ecg.EndS()), nil
}

func timesOfCandidates(found []candidate) []float64 {
	timesS := make([]float64, len(found))
	for k, c := range found {
		timesS[k] = c.timeS
	}
	return timesS
}

// tooFastBPM is the rate of an ECG that, in most of a few windows, repeats
// itself faster than the detector can follow. It is 0 for any other.
func tooFastBPM(wave series.Signal) float64 {
	const (
		windows, length   = 5, 2 * ecgRateHz
		shortest, longest = 18, 58 // samples: 830 and 260 bpm
		repeats           = 0.6
	)
	var lags []float64
	for i := range windows {
		x := differences(wave.Values[(2*i+1)*(len(wave.Values)-length-longest-3)/(2*windows):][:length+longest+3])
		r := make([]float64, longest+2)
		for lag := range r {
			r[lag] = floats.Dot(x[:length], x[lag:lag+length])
		}
		// Hum repeats too, but sooner; and tremor, like any sine, is its own opposite half way.
		peaks := dsp.Peaks(r)
		if k := slices.IndexFunc(peaks, func(lag int) bool { return r[lag] > repeats*r[0] }); k >= 0 && peaks[k] >= shortest && r[peaks[k]/2] > -repeats/2*r[0] {
			lags = append(lags, float64(peaks[k])+dsp.Vertex(r, peaks[k]))
		}
	}
	if 2*len(lags) < windows {
		return 0
	}
	return 10 * math.Round(6*ecgRateHz/median.Of(lags))
}

// passBands gives the ECG from 3 to 40 Hz, in which complexes are timed, and
// from 1.5 to 40 Hz, in which a wide complex differs more from a narrow one.
func passBands(ecg series.Signal) (wave series.Signal, broad []float64) {
	above := dsp.HighPass(ecg, 3)
	wave, broad = dsp.LowPass(above, 40), dsp.HighPass(ecg, 1.5).Values
	floats.Sub(broad, above.Values)
	floats.Add(broad, wave.Values)
	return wave, broad
}

// qrsEnvelope is the RMS over about one QRS complex, in the band where the
// complex outweighs P and T waves, wander and mains hum.
func qrsEnvelope(ecg series.Signal) series.Signal {
	const (
		reach       = 10 // samples; 84 ms in all
		afreshEvery = 32 // so that the running sum's rounding cannot build up
	)
	band := dsp.BandPass(ecg, qrsLowHz, qrsHighHz).Values
	ecg.Values = make([]float64, len(band))
	energy := 0.0
	for i := range band {
		near := band[max(0, i-reach):min(len(band), i+reach+1)]
		if i%afreshEvery == 0 || i <= reach || i+reach >= len(band) {
			energy = floats.Dot(near, near)
		} else {
			energy += band[i+reach]*band[i+reach] - band[i-reach-1]*band[i-reach-1]
		}
		ecg.Values[i] = math.Sqrt(math.Abs(energy) / float64(len(near)))
	}
	return ecg
}

// expectFromClearBeats sets each candidate's expected interval from the beats
// that need no second look, and reports whether there are enough of those.
func expectFromClearBeats(found []candidate) bool {
	const (
		clearHeight = 0.45
		tWaveHeight = 0.7
		reach       = 7 // intervals
	)
	var clearS []float64
	for i, c := range found {
		isClear := c.height > clearHeight
		for _, other := range found[max(0, i-3):min(len(found), i+4)] {
			apartS := math.Abs(other.timeS - c.timeS)
			if (apartS < pWaveS || apartS < tWaveS && other.timeS < c.timeS) && c.height < tWaveHeight*other.height || apartS < minIntervalS && c.height < other.height {
				isClear = false
			}
		}
		if isClear {
			clearS = append(clearS, c.timeS)
		}
	}
	if len(clearS) < minBeats {
		return false
	}
	usualS, k := median.RunningWhole(differences(clearS), reach), 0
	for i, c := range found {
		for k < len(usualS)-1 && clearS[k+1] < c.timeS {
			k++
		}
		found[i].expectedS = min(usualS[k], blockS)
	}
	return true
}
