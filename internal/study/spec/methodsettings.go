package spec

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"reproduce/internal/diag"
)

const smoothnessPriors = "smoothness-priors"

// SettingKeys lists the keys that shape the numbers of the method.
func (m Method) SettingKeys() []Key {
	return slices.DeleteFunc(slices.Clone(cmp.Or(m.catalog, &bare).Keys(reflect.TypeFor[Method]())), func(key Key) bool {
		return !key.Applies(m.Use) || slices.Contains([]string{"use", "title", "paper", "given", "agree_with"}, key.Name)
	})
}

// Settings returns the processing keys that have an effect, with their values as text.
func (m Method) Settings() Named[string] { return m.SettingsWhere(func(Key) bool { return true }) }

// SettingsWhere returns some of the Settings.
func (m Method) SettingsWhere(wanted func(Key) bool) Named[string] {
	var idle []string
	for key, acts := range map[string]bool{
		"welch_segment": m.Spectrum == "welch", "ar_order": m.Spectrum == "ar", "window": m.Spectrum != "ar" && m.Spectrum != "even",
		"lambda": m.Detrend == smoothnessPriors, "detrend_intervals": m.Detrend == smoothnessPriors,
		"interpolation": m.Kind().Beatwise && m.Spectrum != "lomb",
	} {
		if !acts {
			idle = append(idle, key)
		}
	}
	for _, part := range m.applying() {
		if settings, ok := part.(interface{ Idle() []string }); ok {
			idle = append(idle, settings.Idle()...)
		}
	}
	var settings Named[string]
	for _, key := range m.SettingKeys() {
		if wanted(key) && !slices.Contains(idle, key.Name) {
			settings = append(settings, Entry[string]{key.Name, strings.Trim(Text(key.In(reflect.ValueOf(m))), "{}")})
		}
	}
	return settings
}

// Conflict is a fault among the keys of a method or figure, with the path of the key to blame.
type Conflict struct {
	Path    []string
	Problem diag.Problem
}

// Blame makes a Conflict of one key.
func Blame(key, hint, format string, args ...any) Conflict {
	return Conflict{[]string{key}, problem(hint, format, args...)}
}

// Conflicts lists the settings that contradict each other.
func (m Method) Conflicts() []Conflict {
	var found []Conflict
	add := func(p diag.Problem, path ...string) { found = append(found, Conflict{path, p}) }
	for _, part := range m.applying() {
		if settings, ok := part.(interface{ Conflicts() []Conflict }); ok {
			found = append(found, settings.Conflicts()...)
		}
	}
	if m.DetrendIntervals && m.Detrend != smoothnessPriors {
		add(problem("set detrend to "+smoothnessPriors, "detrend_intervals needs a smoothness-priors trend"), "detrend_intervals")
	}
	if m.Interpolation == "spline" && m.Use != "" && !m.Kind().Beatwise {
		beatwise := m.catalog.methodKindsWhere(func(k MethodKind) bool { return k.Beatwise })
		add(problem("it is for "+strings.Join(beatwise, ", "), "%s has a continuous period, so it needs no interpolation", m.Use), "interpolation")
	}
	if len(m.Total) == 0 {
		add(problem("list the bands that shares are taken of, such as [lf, hf]", "total names no band"), "total")
	}
	for i, name := range m.Total {
		band, ok := m.Bands.Get(name)
		if !ok {
			add(problem(diag.Suggest(name, m.Bands.Names()), "there is no band %q", name), "total", fmt.Sprint(i))
			continue
		}
		for _, earlier := range m.Total[:i] {
			if other, _ := m.Bands.Get(earlier); band.LowHz < other.HighHz && other.LowHz < band.HighHz {
				add(problem("move an edge, or set total to bands that do not overlap",
					"%s %s and %s %s overlap, so total would count some power twice", earlier, other, name, band), "total", fmt.Sprint(i))
			}
		}
	}
	return found
}

// TrackSettings are the kind's own, which shape its track. The others shape only what is measured in it.
func (m Method) TrackSettings() Named[string] {
	return m.SettingsWhere(func(key Key) bool { return key.For != nil })
}
