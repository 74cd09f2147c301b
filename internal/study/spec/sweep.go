package spec

import (
	"reflect"
	"strings"

	"reproduce/internal/diag"
)

// SweepKey returns a sweep key as the study spells it: seed, method.setting or
// method.bands.name. The error is a diag.Problem without a place.
func (s *Study) SweepKey(text string) (string, error) {
	if name, ok := Find(text, []string{"seed"}); ok {
		return name, nil
	}
	parts := strings.SplitN(text, ".", 3)
	if len(parts) == 1 {
		return "", problem("write seed or method.setting, such as iprv.noise", "%q cannot be swept", text)
	}
	name, ok := Find(parts[0], s.Methods.Names())
	if !ok {
		return "", problem(diag.Suggest(name, s.Methods.Names()), "there is no method %q", name)
	}
	method, _ := s.Methods.Get(name)
	keys := method.SettingKeys()
	key, ok := FindKey(parts[1], keys)
	switch {
	case !ok || key.Name != "bands" && len(parts) == 3:
		setting := strings.Join(parts[1:], ".")
		return "", problem(diag.Suggest(setting, KeyNames(keys)), "%s has no setting %q", name, setting)
	case key.Name != "bands":
		return name + "." + key.Name, nil
	case len(parts) == 2:
		return "", problem("write "+name+".bands.vhf: [[0.4, 0.5], [0.4, 0.9]]", "bands are swept one at a time")
	}
	band, ok := Find(parts[2], method.Bands.Names())
	if !ok {
		return "", problem(diag.Suggest(band, method.Bands.Names()), "%s has no band %q", name, band)
	}
	return name + ".bands." + band, nil
}

// With returns a copy of the study with one sweep key changed. The copy shares
// all else with s. The error is a diag.Problem without a place.
func (s *Study) With(key, value string) (*Study, error) {
	key, err := s.SweepKey(key)
	if err != nil {
		return nil, err
	}
	changed := *s
	name, setting, ofMethod := strings.Cut(key, ".")
	if ofMethod {
		method, _ := s.Methods.Get(name)
		err = method.set(setting, value)
		changed.Methods = s.Methods.With(name, method)
	} else {
		err = s.Catalog.setKey(&changed, key, value)
	}
	if err != nil {
		return nil, err
	}
	return &changed, nil
}

func (m *Method) set(setting, value string) error {
	m.Own = m.cloneOwn()
	if name, isBand := strings.CutPrefix(setting, "bands."); isBand {
		var band Band
		if err := band.Parse(value); err != nil {
			return err
		}
		m.Bands = m.Bands.With(name, band)
	} else if err := m.catalog.setKey(m, setting, strings.ToLower(value)); err != nil {
		return err
	}
	if conflicts := m.Conflicts(); conflicts != nil {
		return conflicts[0].Problem
	}
	return nil
}

// setKey sets a key that the section is known to have.
func (c *Catalog) setKey(section any, name, text string) error {
	v := reflect.ValueOf(section).Elem()
	key, _ := FindKey(name, c.Keys(v.Type()))
	return key.Set(key.In(v), text)
}
