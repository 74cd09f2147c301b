package plan

import (
	"cmp"
	"fmt"
	"slices"

	"reproduce/data/simulate"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// Rate is the mean pulse rate of one group, condition, or both.
type Rate struct {
	spec.Selection
	BPM float64
}

// GivenRates are the pulse rates that the study sets for its rate-only control.
func GivenRates(study *spec.Study) []Rate {
	var rates []Rate
	for _, entry := range study.Controls.RateOnly.PulseBPM {
		selection, _ := study.Select(entry.Name) // the loader has checked the name
		rates = append(rates, Rate{selection, entry.Value})
	}
	return rates
}

// RateOnly plans the control in which the same simulated people, with the same
// variability, breathing and noise, are recorded at each of the rates.
func RateOnly(study *spec.Study, rates []Rate, samplingHz float64, basis string) *Cohort {
	settings := study.Controls.RateOnly
	c := &Cohort{Name: "rate-only", Control: true}
	for study.Cohorts.Has(c.Name) {
		c.Name += "-control"
	}
	c.Cohort = spec.Cohort{Title: "Rate-only control", Evidence: spec.Simulated, Methods: study.Methods.Names()}
	model := settings.Model.Over(spec.FallbackModel())
	people := sample{matched: settings.Draws == spec.MatchedDraws}
	for i := range settings.Subjects {
		people.subjects = append(people.subjects, draws{study.Seed, "rate-only", fmt.Sprintf("%02d", i+1)})
	}
	var stated []string
	for _, rate := range rates {
		stated = append(stated, fmt.Sprintf("%s %s bpm", study.TitleOf(rate.Selection), words.Number(rate.BPM)))
		c.GroupLabels = withLabel(c.GroupLabels, rate.Group, study.GroupTitle(rate.Group))
		c.ConditionLabels = withLabel(c.ConditionLabels, rate.Condition, study.ConditionTitle(rate.Condition))
		model.PulseBPM = &spec.Spread{Mean: rate.BPM, SD: model.PulseBPM.SD}
		phases := people.phases("", settings.Duration, model, spec.Model{})
		for i, person := range people.subjects {
			subject := cmp.Or(rate.Group, "sim") + "-" + person.subject
			c.Recordings = append(c.Recordings, Row{
				Name: words.Joined(subject, rate.Condition), Subject: subject, Group: rate.Group, NoiseName: person.subject,
				Conditions: spec.Named[spec.Condition]{{Name: rate.Condition}},
				Simulation: &simulate.Config{
					RateHz: cmp.Or(settings.RateHz, samplingHz), Seed: person.key("signal").Seed(), ECG: true,
					Phases: []simulate.Phase{phases[i]}, BroadPeaks: settings.Spectrum == spec.BroadSpectrum,
				},
			})
		}
	}
	c.Basis = fmt.Sprintf("The same %s at each mean pulse rate: %s. %s", words.Count(settings.Subjects, "simulated subject"), words.List(stated), cmp.Or(settings.Basis, basis))
	return c
}

func withLabel(labels []results.Label, name, title string) []results.Label {
	label := results.Label{Name: name, Title: title}
	if name == "" || slices.Contains(labels, label) {
		return labels
	}
	return append(labels, label)
}
