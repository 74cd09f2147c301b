package load

import (
	"cmp"
	"slices"
	"strings"

	"reproduce/internal/catalog"
	"reproduce/internal/diag"
	"reproduce/internal/role"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

func (l *loader) methods() {
	s := l.study
	defer l.versionDefaults()
	if len(s.Methods) == 0 {
		s.Source.DefaultMethods = true
		for _, kind := range catalog.Builtin.Methods {
			if s.Version < 3 && kind.Default || s.Version >= 3 && kind.Name == spec.Auto {
				s.Methods = s.Methods.With(kind.Name, catalog.Builtin.NewMethod(kind.Name))
			}
		}
		return
	}
	for i := range s.Methods {
		l.methodKind(&s.Methods[i])
	}
	for i := range s.Methods {
		l.method(s.Methods[i].Name, &s.Methods[i].Value)
	}
}

func (l *loader) versionDefaults() {
	for i, entry := range l.study.Methods {
		m := &l.study.Methods[i].Value
		m.SetVersionDefaults(l.study.Version, func(key string) bool { return l.given(at("methods", entry.Name, key)) })
		if len(m.AgreeWith) > 0 { // the heart's beats would be scored against themselves
			*m = m.Reading(role.Pulse)
		}
	}
}

func (l *loader) methodKind(entry *spec.Entry[spec.Method]) {
	p, m := at("methods", entry.Name), &entry.Value
	l.checkName(p, entry.Name)
	methodKinds := catalog.Builtin.MethodKindNames()
	kind, isKind := spec.Find(entry.Name, methodKinds)
	if isKind {
		entry.Name, m.Use = kind, cmp.Or(m.Use, kind)
	}
	if m.Use == "" {
		hint := "add use: " + words.Join(methodKinds, "or")
		if _, near := diag.Nearest(entry.Name, methodKinds); near {
			hint = diag.Suggest(entry.Name, methodKinds) + " If not, " + hint
		}
		l.report(p.to("use"), problem(hint, "%q is not a kind of method", entry.Name))
	}
	if entry.Name == m.Use {
		m.Title = cmp.Or(m.Title, m.Kind().Title)
	}
	m.Title = cmp.Or(m.Title, entry.Name)
}

func (l *loader) method(name string, m *spec.Method) {
	p := at("methods", name)
	l.checkKind(p, *m, "method")
	l.refer(p.to("paper"), &m.Paper, "paper", l.study.Papers.Names())
	l.referEach(p.to("agree_with"), m.AgreeWith, "method", l.study.Methods.Names())
	if i := slices.Index(m.AgreeWith, name); i >= 0 {
		l.report(p.to("agree_with", i), problem("", "%s cannot be scored against itself", name))
	}
	if m.Use != "" {
		l.referEach(p.to("given"), m.Given, "setting", spec.KeyNames(m.SettingKeys()))
	}
	if len(m.Given) > 0 && m.Paper == "" {
		l.report(p.to("given"), problem("add paper", "given lists what a paper states, but %s names no paper", name))
	}
	l.bands(p, m)
	ownSound := !slices.ContainsFunc(m.SettingKeys(), func(key spec.Key) bool { return key.For != nil && !l.sound(p.to(key.Name)) })
	for _, conflict := range m.Conflicts() {
		// A faulty key keeps its default, which may then seem to clash with another.
		blamed := slices.Concat(p, conflict.Path)
		switch {
		case conflict.Path[0] != "total":
			if ownSound {
				l.report(blamed, conflict.Problem)
			}
		case !l.given(p.to("total")):
			l.report(p.to("bands"), conflict.Problem)
		case l.sound(p.to("bands")):
			l.report(blamed, conflict.Problem)
		}
	}
}

// bands lays a method's own bands over the standard ones.
func (l *loader) bands(p path, m *spec.Method) {
	own := m.Bands
	m.Bands = catalog.Builtin.NewMethod(m.Use).Bands
	for _, band := range own {
		name := strings.ToLower(band.Name)
		if !spec.BandName.MatchString(name) {
			l.reportKey(p.to("bands", name), problem("use a to z, digits and _, and start with a letter", "%q cannot name a band", band.Name))
		}
		m.Bands = m.Bands.With(name, band.Value)
	}
	for i := range m.Total {
		m.Total[i] = strings.ToLower(m.Total[i])
	}
	if _, ownVHF := spec.Find("vhf", own.Names()); !ownVHF && !l.given(p.to("total")) {
		m.YieldVHF()
	}
}

// bandNames reports bands whose measures would take another measure's name.
func (l *loader) bandNames() {
	for _, method := range l.study.Methods {
		counts := map[string]int{}
		for _, name := range l.study.MeasureNames(method.Name) {
			counts[strings.ToLower(name)]++
		}
		for _, band := range method.Value.Bands {
			if counts[band.Name] > 1 {
				l.reportKey(at("methods", method.Name, "bands", band.Name), problem("give the band another name", "%s already names a measure", band.Name))
			}
		}
	}
}

func (l *loader) controls() {
	s, p := l.study, at("controls")
	l.refer(p.to("beside"), &s.Controls.Beside, "method", s.Methods.Names())
	l.referEach(p.to("twin"), s.Controls.Twin, "method", s.Methods.Names())
	for i, name := range s.Controls.Twin {
		if m := s.Method(name); m.Use == spec.Auto {
			s.Methods = s.Methods.With(name, m.Reading(role.Pulse))
		}
		if s.Method(name).Kind().Reads == role.Heart {
			l.report(p.to("twin", i), problem("the twin is made from the pulse wave", "%s reads no pulse, so it has no steady twin", name))
		}
	}
	if name := &s.Controls.BandSources; *name != "" && l.refer(p.to("band_sources"), name, "method", s.Methods.Names()) {
		if _, ensemble := s.Method(*name).Settings().Get("ensemble"); !ensemble {
			l.report(p.to("band_sources"), problem("name an iprv method that uses eemd or ceemd", "%s has no ensemble", *name))
		} else if !slices.Contains(s.Controls.Twin, *name) {
			l.report(p.to("band_sources"), problem("add twin: ["+*name+"]", "%s has no steady twin", *name))
		}
	}
	if s.Controls.RateOnly == nil {
		return
	}
	p = p.to("rate_only", "pulse_rate")
	rates, groups := s.Controls.RateOnly.PulseBPM, s.GroupNames()
	referKeys(l, p, rates, "group or condition", slices.Concat(groups, s.ConditionNames()))
	among := func(names []string) bool {
		return slices.ContainsFunc(rates.Names(), func(name string) bool { return slices.Contains(names, name) })
	}
	switch {
	case among(groups) && among(s.ConditionNames()):
		l.report(p, problem("give rates for groups or for conditions", "pulse_rate mixes groups and conditions"))
	case len(rates) == 1:
		l.report(p, problem("", "pulse_rate needs at least two rates to compare"))
	}
}
