package difference

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"reproduce/internal/results"
)

// shape is what the Go type of a JSON value, and the verify tags above it, say of it.
type shape struct {
	prose, reason, footnote, drawn, origin bool // these hold for all inside it too
	whole, curve                           bool
	place                                  string            // the keys that lead to it
	members                                map[string]*shape // of a struct
	names                                  []string          // the members that name it in a list
	item                                   *shape            // of a list or map
}

// describe fills in a shape from its type, which must not contain itself.
func (s *shape) describe(t reflect.Type) *shape {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if s.curve = t == reflect.TypeFor[results.Samples](); t.Kind() == reflect.Slice || t.Kind() == reflect.Map {
		s.item = s.inside("").describe(t.Elem())
	}
	if t.Kind() != reflect.Struct {
		return s
	}
	s.members = map[string]*shape{}
	for _, field := range reflect.VisibleFields(t) {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if key == "" {
			continue
		}
		has := func(tag string) bool { return slices.Contains(strings.Split(field.Tag.Get("verify"), ","), tag) }
		member := &shape{
			prose: s.prose || has("prose"), reason: has("reason"), footnote: has("footnote"), drawn: s.drawn || has("drawn"), origin: s.origin || has("origin"),
			whole: has("whole"), place: strings.TrimPrefix(s.place+"."+key, "."),
		}
		if s.members[key] = member.describe(field.Type); has("name") {
			s.names = append(s.names, key)
		}
	}
	return s
}

// inside is the shape of a member or an item. One that is not declared inherits the tags.
func (s *shape) inside(key string) *shape {
	return cmp.Or(s.members[key], s.item, &shape{prose: s.prose, reason: s.reason, footnote: s.footnote, drawn: s.drawn, origin: s.origin, place: s.place})
}
