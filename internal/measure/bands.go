package measure

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"reproduce/internal/describe"
	"reproduce/internal/results"
	"reproduce/internal/signal/series"
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

var bands = Family{
	Heading: "Of each band", Doc: "BAND is `lf`, `hf`, `vhf` or a name under the method's `bands`.",
	Measures: func(scope spec.Scope) []Measure {
		return slices.Concat(
			powers(scope), shares(scope),
			eachBand(scope, "_peak", " peak", "Hz", "Frequency of the highest density in the band.", inBand(spectrum.Density.PeakHz)),
			eachBand(scope, "_prominence", " prominence", "dB", "Mean density in the band, over the geometric mean of that in its two flanks. "+
				"They are as wide as the band, on a logarithmic axis if it is wider than half its lower edge.", inBand(spectrum.Density.ProminenceDB)),
		)
	},
	Warn: func(in *Input) []series.Warning {
		var short []string
		d, _ := in.Density() // without one no band has a power
		for _, b := range in.Method.Bands {
			if _, err := in.power(b); err == nil && d.TooShortFor(b.Value.LowHz) {
				short = append(short, spec.BandLabel(b.Name))
			}
		}
		if len(short) == 0 {
			return nil
		}
		return []series.Warning{series.OfSpectrum.Warn("%.0f s of signal is too short for a reliable %s power", d.LongestS, words.List(short))}
	},
	Describe: func(scope spec.Scope) []describe.Step { return []describe.Step{DescribeSpectrum(scope.Method)} },
}

var ratios = Family{
	Heading: "Of LF and HF",
	Measures: always(restingOn(bandKeys,
		define("nlf", "nLF", "", "LF over LF + HF.", ratio("lf", "lf", "hf")),
		define("nhf", "nHF", "", "HF over LF + HF.", ratio("hf", "lf", "hf")),
		define("lf_hf", "LF/HF", "", "LF over HF.", ratio("lf", "hf")),
	)...),
}

var (
	spectrumKeys = []string{"spectrum", "window", "detrend", "welch_segment", "ar_order", "lambda", "interpolation"}
	bandKeys     = append([]string{"bands"}, spectrumKeys...)
)

type band = spec.Entry[spec.Band]

// eachBand defines a measure for each band; its name and label follow the band's.
func eachBand(scope spec.Scope, suffix, label, unit, doc string, value func(*Input, band) (float64, error)) []Measure {
	measures := make([]Measure, len(scope.Method.Bands))
	for i, b := range scope.Method.Bands {
		lead := spec.BandLabel(b.Name)
		if lead == b.Name { // a study's own band, whose range no reader knows
			lead += fmt.Sprintf(" (%g–%g Hz)", b.Value.LowHz, b.Value.HighHz)
		}
		measures[i] = define(b.Name+suffix, lead+label, unit, doc, func(in *Input) (float64, error) { return value(in, b) })
	}
	return restingOn(bandKeys, measures...)
}

func powers(scope spec.Scope) []Measure {
	return eachBand(scope, "", "", "ms²", "Power in the band.", (*Input).power)
}

func shares(scope spec.Scope) []Measure {
	return restingOn(append([]string{"total"}, bandKeys...), eachBand(scope, "_share", " share", "", "Power over that of the method's total.",
		func(in *Input, b band) (float64, error) { return ratio(b.Name, in.Method.Total...)(in) })...)
}

// ratio is one band's power over the sum of others'.
func ratio(part string, whole ...string) func(*Input) (float64, error) {
	return func(in *Input) (float64, error) {
		named := func(name string) float64 {
			edges, _ := in.Method.Bands.Get(name)
			if power, err := in.power(band{Name: name, Value: edges}); err == nil {
				return power
			}
			return math.NaN()
		}
		if err := in.aboveRounding(); err != nil {
			return 0, err
		}
		sum := 0.0
		for _, name := range whole {
			sum += named(name)
		}
		return named(part) / sum, nil
	}
}

var errRounding = errors.New("the intervals vary by no more than their rounding")

// aboveRounding is an error if the spectrum has no shape to speak of. Times rounded to a step give intervals a variance of at most step²/4.
func (in *Input) aboveRounding() error {
	const leastMS2 = 1e-9 // of arithmetic
	if in.knownPowers != nil {
		return nil
	}
	if d, err := in.Density(); err == nil && d.Power(0, d.TopHz()) <= max(leastMS2, in.StepMS*in.StepMS/4) {
		return errRounding
	}
	return nil
}

func inBand(formula func(d spectrum.Density, lowHz, highHz float64) (float64, error)) func(*Input, band) (float64, error) {
	return func(in *Input, b band) (float64, error) {
		if _, err := in.power(b); err != nil || in.aboveRounding() != nil {
			return 0, cmp.Or(err, in.aboveRounding())
		}
		d, _ := in.Density() // it gave the power
		return formula(d, b.Value.LowHz, b.Value.HighHz)
	}
}

var density = share(func(in *Input) (spectrum.Density, error) { return Density(in.Track, in.Method) })

// Density is the track's spectrum.
func (in *Input) Density() (spectrum.Density, error) { return density.of(in) }

// Density is a track's spectrum by a method's settings.
func Density(t series.Track, m spec.Method) (spectrum.Density, error) {
	return spectrum.Estimate(t, spectrumSettings(m))
}

func spectrumSettings(m spec.Method) spectrum.Settings {
	settings := spectrum.Settings{Method: m.Spectrum, Window: m.Window, Detrend: m.Detrend, Order: m.AROrder, Lambda: m.Lambda, Spline: m.Interpolation == "spline"}
	if m.Spectrum == "welch" {
		settings.SegmentS = float64(m.WelchSegment)
	}
	return settings
}

// power is a band's power as it is stored, so that ratios follow from the stored powers.
func (in *Input) power(b band) (float64, error) {
	if in.knownPowers != nil {
		power, known := in.knownPowers[b.Name]
		if !known {
			return 0, errIdle
		}
		return results.Round(power, results.Digits), nil
	}
	d, err := in.Density()
	power, err := bandPower(d, b.Value, err)
	return results.Round(power, results.Digits), err
}

func bandPower(d spectrum.Density, b spec.Band, failure error) (float64, error) {
	switch {
	case failure != nil:
		return 0, failure
	case b.LowHz >= d.TopHz():
		return 0, fmt.Errorf("the spectrum ends at %s Hz, below the band", words.Number(d.TopHz()))
	}
	return d.Power(b.LowHz, b.HighHz), nil
}

// FromPowers gives the band powers and every share and ratio that follows from them.
func FromPowers(method spec.Method, power func(spec.Entry[spec.Band]) (float64, bool)) map[string]float64 {
	in := &Input{Scope: spec.Scope{Method: method}, knownPowers: map[string]float64{}}
	for _, b := range method.Bands {
		if v, ok := power(b); ok {
			in.knownPowers[b.Name] = v
		}
	}
	a := results.Analysis{Values: map[string]float64{}, Absent: map[string]string{}}
	for _, m := range slices.Concat(powers(in.Scope), shares(in.Scope), ratios.Measures(in.Scope)) {
		m.store(in, &a)
	}
	return a.Values
}

// DescribeSpectrum gives the methods text of the spectrum and its bands.
func DescribeSpectrum(m spec.Method) describe.Step {
	step := spectrum.Describe(spectrumSettings(m))
	var listed, total []string
	for _, b := range m.Bands {
		listed = append(listed, fmt.Sprintf("%s (%g–%g Hz)", spec.BandLabel(b.Name), b.Value.LowHz, b.Value.HighHz))
	}
	for _, name := range m.Total {
		total = append(total, spec.BandLabel(name))
	}
	step.Text += fmt.Sprintf(" The bands were %s. nLF and nHF are shares of LF + HF, and a band's share is of %s.", words.List(listed), strings.Join(total, " + "))
	return step
}
