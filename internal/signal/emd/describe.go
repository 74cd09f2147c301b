package emd

import (
	"fmt"

	"reproduce/internal/describe"
	"reproduce/internal/words"
)

const (
	huang1998 = "Huang NE, Shen Z, Long SR, Wu MC, Shih HH, Zheng Q, Yen N-C, Tung CC, Liu HH (1998). " +
		"The empirical mode decomposition and the Hilbert spectrum for nonlinear and non-stationary time series analysis. " +
		"Proceedings of the Royal Society A 454:903–995."
	huang2003 = "Huang NE, Wu M-LC, Long SR, Shen SSP, Qu W, Gloersen P, Fan KL (2003). " +
		"A confidence limit for the empirical mode decomposition and Hilbert spectral analysis. " +
		"Proceedings of the Royal Society A 459:2317–2345."
	wu2009 = "Wu Z, Huang NE (2009). Ensemble empirical mode decomposition: a noise-assisted data analysis method. " +
		"Advances in Adaptive Data Analysis 1(1):1–41."
	yeh2010 = "Yeh J-R, Shieh J-S, Huang NE (2010). Complementary ensemble empirical mode decomposition: " +
		"a novel noise enhanced data analysis method. Advances in Adaptive Data Analysis 2(2):135–156."
)

// Describe gives the methods text for a decomposition with these settings.
func Describe(s Settings) describe.Step {
	step := describe.Step{References: []string{huang1998, wu2009}}
	switch {
	case s.Paired:
		step.Name = "Complementary ensemble EMD"
		step.Text = fmt.Sprintf("The signal was decomposed by complementary ensemble empirical mode decomposition "+
			"(CEEMD; Yeh et al., 2010), averaging %d members in pairs with opposite Gaussian white noise "+
			"of %g times the signal's standard deviation.", s.Members, s.Noise)
		step.References = append(step.References, yeh2010)
	case s.Members > 1:
		step.Name = "Ensemble EMD"
		step.Text = fmt.Sprintf("The signal was decomposed by ensemble empirical mode decomposition "+
			"(EEMD; Wu and Huang, 2009), averaging %d members with Gaussian white noise "+
			"of %g times the signal's standard deviation.", s.Members, s.Noise)
	default:
		step.Name = "Empirical mode decomposition"
		step.Text = "The signal was decomposed by empirical mode decomposition (EMD)."
	}
	step.Text += " Sifting (Huang et al., 1998) used natural cubic-spline envelopes, " +
		"with the extrema extrapolated linearly to the ends (Wu and Huang, 2009), and stopped "
	if s.SNumber > 0 {
		step.Text += fmt.Sprintf("at an S-number of %d (Huang et al., 2003) or ", s.SNumber)
		step.References = append(step.References, huang2003)
	}
	step.Text += fmt.Sprintf("after %s for each mode.", words.Count(s.siftLimit(), "sift"))
	if s.Modes > 0 {
		step.Text += fmt.Sprintf(" The decomposition ended after %s.", words.Count(s.Modes, "mode"))
	}
	return step
}
