package methodtext

import (
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// simulationOptions words what a study's simulations do beyond the defaults. Each sentence ends in a space.
func simulationOptions(study *spec.Study) (text string) {
	var broad, matched []string
	note := func(title, spectrum, draws string) {
		if spectrum == spec.BroadSpectrum {
			broad = append(broad, title)
		}
		if draws == spec.MatchedDraws {
			matched = append(matched, title)
		}
	}
	for _, c := range study.Cohorts {
		if s := c.Value.Simulate; s != nil {
			note("“"+c.Value.Title+"”", s.Spectrum, s.Draws)
		}
	}
	if control := study.Controls.RateOnly; control != nil {
		note("the rate-only control", control.Spectrum, control.Draws)
	}
	if len(broad) > 0 {
		text += "For " + words.List(broad) + ", the tones formed broad peaks over a 1/f floor. "
	}
	if len(matched) > 0 {
		text += "For " + words.List(matched) + ", the draws were shifted and scaled to the given means and SDs. "
	}
	return text
}
