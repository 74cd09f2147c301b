package measure

import (
	"errors"
	"fmt"

	"reproduce/internal/describe"
	"reproduce/internal/results"
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/study/spec"
)

const (
	ulfTopHz     = 0.003
	shortestVLFS = 200 // four cycles at the middle of the band
	vlfSegmentS  = 300
)

var slowPowers = Family{
	Traits:  spec.Traits{Folded: true, Slow: true, Yields: true},
	Heading: "Of slow power", Doc: "A band of the method's own named `vlf` takes the place of this one.",
	Measures: always(restingOn(bandKeys,
		define("vlf", "VLF", "ms²", "Power below LF. It needs 200 s without a long gap.", vlf.of),
		define("total_power", "Total power", "ms²", "VLF + LF + HF.", totalPower),
	)...),
	Describe: func(scope spec.Scope) []describe.Step {
		text := "Total power was VLF + LF + HF (Task Force, 1996)."
		if m := scope.Method; !m.Bands.Has("vlf") {
			from := ""
			if slow := vlfSettings(m); slow != spectrumSettings(m) {
				from = fmt.Sprintf(", from segments of %g s", slow.SegmentS)
			}
			text = fmt.Sprintf("VLF was the power below LF%s, less that below %g Hz where the spectrum resolved it. %s", from, ulfTopHz, text)
		}
		return []describe.Step{{Name: "Slow power", Text: text, References: []string{taskForce}}}
	},
}

// vlfSettings lengthen Welch's segments if they are too short to hold VLF.
func vlfSettings(m spec.Method) spectrum.Settings {
	settings := spectrumSettings(m)
	if settings.Method == "welch" && settings.SegmentS < shortestVLFS {
		settings.SegmentS = vlfSegmentS
	}
	return settings
}

var vlf = share(func(in *Input) (float64, error) {
	d, err := in.Density()
	if slow := vlfSettings(in.Method); err == nil && slow != spectrumSettings(in.Method) {
		d, err = spectrum.Estimate(in.Track, slow)
	}
	lf, _ := in.Method.Bands.Get("lf")
	switch {
	case err != nil:
		return 0, err
	case d.LongestS < shortestVLFS:
		return 0, fmt.Errorf("too short: VLF needs %d s without a long gap", shortestVLFS)
	case lf.LowHz <= ulfTopHz:
		return 0, errors.New("the method's LF band leaves no room for VLF")
	case d.TooShortFor(ulfTopHz) || in.Method.Spectrum == "ar": // a model of a few seconds cannot tell ULF apart
		return d.Power(0, lf.LowHz), nil
	}
	return d.Power(ulfTopHz, lf.LowHz), nil
})

func totalPower(in *Input) (sum float64, err error) {
	for _, name := range []string{"vlf", "lf", "hf"} {
		var power float64
		if edges, ok := in.Method.Bands.Get(name); ok {
			power, err = in.power(band{Name: name, Value: edges})
		} else {
			power, err = vlf.of(in)
		}
		if err != nil {
			return 0, err
		}
		sum += results.Round(power, results.Digits)
	}
	return sum, nil
}
