// Package methodtext puts together the methods section from the steps that ran.
package methodtext

import (
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/measure"
	"reproduce/internal/method"
	"reproduce/internal/results"
	"reproduce/internal/role"
	"reproduce/internal/signal/beats"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// Method describes a method as it ran. sources are where hrv's beats came from.
// The flow ends at the spectrum; the references are those that the text cites.
func Method(study *spec.Study, name string, sources []beats.Source, accelerometer bool) (results.Method, results.Flow, []string) {
	m := study.Method(name)
	described := results.Method{Name: name, Title: m.Title, Kind: m.Use, Paper: m.Paper, Assumptions: assumptions(study, name)}
	steps := method.Of(m).Describe(m, sources)
	flow := results.Flow{Title: m.Title}
	for _, step := range steps {
		flow.Steps = append(flow.Steps, step.Name)
	}
	if m.Kind().Reads == role.Heart && len(steps) > 1 { // alternatives, not a sequence
		flow.Steps = []string{words.Join(flow.Steps, "or")}
	}
	if m.Kind().Reads == "" {
		flow.Steps = []string{"Beats of the heart or of the pulse"}
	}
	flow.Steps = append(flow.Steps, measure.DescribeSpectrum(m).Name)
	measured, aside := measure.Describe(study.Scope(name), namedMeasures(study))
	steps, described.Aside = append(steps, measured...), withReferences(aside)
	var references []string
	for _, step := range steps {
		if accelerometer {
			step.Text += step.WithAccelerometer
		}
		described.Steps = append(described.Steps, results.Section{Title: step.Name, Text: step.Text})
		references = append(references, step.References...)
	}
	for _, band := range m.Bands {
		described.Bands = append(described.Bands, results.Band{Label: spec.BandLabel(band.Name), LowHz: band.Value.LowHz, HighHz: band.Value.HighHz})
	}
	for _, yielded := range study.Measures(name) {
		described.Measures = append(described.Measures, results.Measure{
			Name: yielded.Name, Label: yielded.Label, Unit: yielded.Unit, Quality: yielded.Quality, Folded: yielded.Folded,
		})
	}
	return described, flow, references
}

// assumptions lists the settings of a paper's method that the paper does not
// give, apart from those that bear on no measure in the study's tables or claims.
func assumptions(study *spec.Study, name string) []string {
	var used []string
	use := func(written string) {
		_, name := study.Resolve(written)
		used = append(used, name)
	}
	for _, claim := range study.Claims {
		use(claim.Measure)
	}
	for _, table := range study.Tables {
		for _, row := range table.Rows {
			use(row.Measure)
		}
	}
	m := study.Method(name)
	var assumed []string
	for _, setting := range study.Bearing(name, func(m spec.Measure) bool { return len(used) == 0 || slices.Contains(used, m.Name) }) {
		if key, _ := spec.FindKey(setting.Name, m.SettingKeys()); setting.Value == "0" && key.Zero != "" {
			setting.Value = key.Zero
		}
		if m.Paper != "" && !slices.Contains(m.Given, setting.Name) {
			assumed = append(assumed, setting.Name+": "+setting.Value)
		}
	}
	return assumed
}

// Paper words a paper's citation.
func Paper(key string, p spec.Paper) results.Paper {
	year := ""
	if p.Year > 0 {
		year = fmt.Sprint(p.Year)
	}
	var parts []string
	for _, part := range []string{strings.Join(p.Authors, ", "), p.Title, words.Joined(p.Venue, year)} {
		if part != "" && !strings.ContainsAny(part[len(part)-1:], ".?!") {
			part += "."
		}
		if part != "" {
			parts = append(parts, part)
		}
	}
	return results.Paper{
		Key: key, Label: p.Label, Citation: strings.Join(parts, " "), DOI: p.DOI, Note: p.Note,
		Authors: p.Authors, Title: p.Title, Venue: p.Venue, Year: p.Year,
	}
}
