package spec

import (
	"regexp"
	"slices"
	"strings"

	"reproduce/internal/diag"
)

// BandName is the form of a band's name.
var BandName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

var setsVHF = regexp.MustCompile(`(?i)^\s*bands\.vhf\s*=`)

// Assigned returns the method with settings changed, each written KEY=VALUE or
// bands.NAME=LOW,HIGH. The error is a diag.Problem without a place.
func (m Method) Assigned(assignments []string) (Method, error) {
	m.Own = m.cloneOwn()
	var assigned []string
	for _, assignment := range assignments {
		name, err := m.assign(strings.ToLower(assignment))
		if err != nil {
			return m, err
		}
		assigned = append(assigned, name)
	}
	given := func(key string) bool { return slices.Contains(assigned, key) }
	if m.SetVersionDefaults(1, given); !given("total") && !slices.ContainsFunc(assignments, setsVHF.MatchString) {
		m.YieldVHF()
	}
	if conflicts := m.Conflicts(); conflicts != nil {
		return m, conflicts[0].Problem
	}
	for _, name := range assigned {
		if !m.Settings().Has(name) {
			return m, problem("set the choice that it belongs to as well, as spectrum=welch for welch_segment", "%s has no effect with the other settings", name)
		}
	}
	study := Study{Methods: Named[Method]{{m.Use, m}}, Catalog: m.catalog}
	names := study.MeasureNames(m.Use)
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return m, problem("give the band another name", "%s already names a measure", name)
		}
	}
	return m, nil
}

func (m *Method) assign(assignment string) (keyName string, err error) {
	setting, value, paired := strings.Cut(assignment, "=")
	name, bandName, dotted := strings.Cut(strings.TrimSpace(setting), ".")
	keys := m.SettingKeys()
	key, known := FindKey(name, keys)
	switch {
	case !paired || strings.TrimSpace(value) == "":
		return "", problem("write KEY=VALUE, such as spectrum=welch", "%q gives no value", assignment)
	case !known || dotted && key.Name != "bands":
		return "", problem(diag.Suggest(setting, KeyNames(keys)), "%s has no setting %q", m.Use, setting)
	case key.Name != "bands":
		return key.Name, m.catalog.setKey(m, key.Name, value)
	case !BandName.MatchString(bandName):
		return "", problem("write bands.hf=0.15,0.5, with a name of a to z, digits and _", "%q names no band", setting)
	}
	var band Band
	err = band.Parse(strings.TrimSpace(value))
	m.Bands = m.Bands.With(bandName, band)
	return key.Name, err
}
