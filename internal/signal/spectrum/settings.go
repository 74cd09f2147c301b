// Package spectrum estimates the power spectral density of the heart period.
// Densities are one-sided, so a sine of amplitude A has the power A²/2.
package spectrum

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/describe"
)

// The values that Settings allows. The first of each is the default.
var (
	Methods  = []string{"periodogram", "welch", "lomb", "ar", Even}
	Windows  = []string{"hann", "hamming", "none"}
	Detrends = []string{"linear", "mean", SmoothnessPriors}
)

// Even is the estimator in which every valid second counts alike.
const Even = "even"

// SmoothnessPriors is the detrending that acts as a high-pass filter.
const SmoothnessPriors = "smoothness-priors"

const (
	defaultSegmentS = 120
	defaultOrder    = 16
	defaultLambda   = 500
)

// Settings chooses the estimator. The zero value is a Hann periodogram after linear detrending.
type Settings struct {
	Method   string
	Window   string
	Detrend  string
	SegmentS float64 // for welch only
	Order    int     // for ar only
	Lambda   float64 // for smoothness priors only, at 4 Hz
	Spline   bool    // Estimate reads a cubic spline through the intervals, in place of the period
}

func (s Settings) withDefaults() Settings {
	return Settings{
		Method:   cmp.Or(s.Method, Methods[0]),
		Window:   cmp.Or(s.Window, Windows[0]),
		Detrend:  cmp.Or(s.Detrend, Detrends[0]),
		SegmentS: cmp.Or(s.SegmentS, defaultSegmentS),
		Order:    cmp.Or(s.Order, defaultOrder),
		Lambda:   cmp.Or(s.Lambda, defaultLambda),
		Spline:   s.Spline,
	}
}

// Validate says which setting is wrong.
func (s Settings) Validate() error {
	s = s.withDefaults()
	for _, choice := range []struct {
		name, value string
		allowed     []string
	}{{"spectrum method", s.Method, Methods}, {"window", s.Window, Windows}, {"detrending", s.Detrend, Detrends}} {
		if !slices.Contains(choice.allowed, choice.value) {
			return fmt.Errorf("unknown %s %q; use one of %s", choice.name, choice.value, strings.Join(choice.allowed, ", "))
		}
	}
	if !(s.SegmentS >= minStretchS) {
		return fmt.Errorf("a segment of %g s is too short for a spectrum; use at least %d s", s.SegmentS, minStretchS)
	}
	if s.Order < 0 || !(s.Lambda > 0) {
		return fmt.Errorf("the order, %d, and lambda, %g, must be positive", s.Order, s.Lambda)
	}
	return nil
}

// Describe gives the methods text for these settings.
func Describe(s Settings) describe.Step {
	s = s.withDefaults()
	step := describeEstimator(s)
	if s.Spline && s.Method != "lomb" {
		step.Text = "For the spectrum, a cubic spline was laid through each unbroken run of intervals, each at its closing beat. " + step.Text
	}
	if s.Detrend == SmoothnessPriors {
		step.References = append(step.References, "Tarvainen MP, Ranta-aho PO, Karjalainen PA. An advanced detrending method with application to HRV analysis. "+
			"IEEE Trans Biomed Eng 49(2):172–175, 2002.")
	}
	return step
}

func describeEstimator(s Settings) describe.Step {
	trend := map[string]string{
		"linear": "linear trend", "mean": "mean",
		SmoothnessPriors: fmt.Sprintf("smoothness-priors trend (λ = %g at %g Hz, a cut-off of %.2g Hz; Tarvainen et al., 2002)", s.Lambda, customaryHz, cutoffHz(s.Lambda)),
	}[s.Detrend]
	window := map[string]string{"hann": "a Hann window", "hamming": "a Hamming window", "none": "no window"}[s.Window]
	prepared := fmt.Sprintf("after removing the %s and with %s", trend, window)
	split := fmt.Sprintf(" A gap longer than %d s split the series, and the parts' spectra were averaged by duration.", maxGapS)

	if s.Method == Even {
		return describe.Step{
			Name: "Even spectrum",
			Text: fmt.Sprintf("Power spectral density was estimated by a smoothed periodogram in which every usable second had the same weight, after removing the %s. "+
				"An autoregressive model of the valid samples filled the gaps (Janssen et al., 1986) and continued the series for %d s at each end; only that continuation was tapered. "+
				"The power that the model could not predict was added back. Longer gaps were shortened to %[2]d s.", trend, runOnS),
			References: []string{janssen},
		}
	}
	if s.Method == "ar" {
		return describe.Step{
			Name: "Autoregressive spectrum",
			Text: fmt.Sprintf("Power spectral density was that of an autoregressive model of order %d at %g Hz (Boardman et al., 2002), fitted by Burg's method "+
				"after removing the %s.%s The fit did not reach across shorter gaps, and a part too broken for it was left out.", s.Order, customaryHz, trend, split),
			References: []string{"Boardman A, Schlindwein FS, Rocha AP, Leite A. A study on the optimum order of autoregressive models for heart rate variability. " +
				"Physiol Meas 23:325–336, 2002."},
		}
	}
	if s.Method == "lomb" {
		return describe.Step{
			Name: "Lomb–Scargle spectrum",
			Text: "Power spectral density was estimated from the beat intervals, each placed at its middle, by the fast Lomb–Scargle " +
				"periodogram (Press and Rybicki, 1989) up to half the mean beat rate, " + prepared + "." + split,
			References: []string{"Press WH, Rybicki GB. Fast algorithm for spectral analysis of unevenly sampled data. Astrophys J 338:277–280, 1989."},
		}
	}
	step := describe.Step{Name: "Periodogram", Text: "Power spectral density was estimated by the periodogram, "}
	if s.Method == "welch" {
		step.Name = "Welch spectrum"
		step.Text = fmt.Sprintf("Power spectral density was averaged over segments of %g s (or the whole stretch, if shorter) that ran from end to end and overlapped by half or more (Welch, 1967), ", s.SegmentS)
		step.References = []string{"Welch PD. The use of the fast Fourier transform for the estimation of power spectra: " +
			"a method based on time averaging over short, modified periodograms. IEEE Trans Audio Electroacoust 15:70–73, 1967."}
	}
	step.Text += prepared + "." + split + " Shorter gaps were filled from an autoregressive model of the valid samples " +
		"(Janssen et al., 1986), and the power that the model could not predict there was added back."
	step.References = append(step.References, janssen)
	return step
}

const janssen = "Janssen AJEM, Veldhuis RNJ, Vries LB. Adaptive interpolation of discrete-time signals " +
	"that can be modeled as autoregressive processes. IEEE Trans Acoust Speech Signal Process 34(2):317–330, 1986."
