package spec

import "slices"

// SetVersionDefaults gives the method the defaults that later versions changed, but for the keys that were given.
func (m *Method) SetVersionDefaults(version int, given func(key string) bool) {
	version = max(version, m.Kind().Version)
	switch {
	case given("spectrum") || version < 2:
	case version < 3 || given("welch_segment") || given("window"):
		m.Spectrum = "welch"
	default:
		m.Spectrum = "even"
	}
	if version >= 3 && !given("follow_slowing") && slices.Contains(KeyNames(m.SettingKeys()), "follow_slowing") {
		_ = m.catalog.setKey(m, "follow_slowing", "true") // the key takes that value
	}
}

// SoleMethod is the method that a measure's bare name means: from version 3, a study's only one.
func (s *Study) SoleMethod() string {
	if s.Version >= 3 && len(s.Methods) == 1 {
		return s.Methods[0].Name
	}
	return ""
}

// loggedByDefault reports whether a lab's comparisons of a measure are made on logarithms.
func (s *Study) loggedByDefault(q Query) bool {
	return s.Version >= 2 && q.IsPower(s) || s.Version >= 3 && q.Method != "" && q.Measure == "lf_hf"
}
