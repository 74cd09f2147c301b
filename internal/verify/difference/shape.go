package difference

import (
	"reflect"
	"slices"
	"strings"

	"reproduce/internal/results"
)

// shape is what the Go type of a JSON value, and the verify tags above it, say of it.
type shape struct {
	prose, drawn, origin, curve bool
	members                     map[string]*shape // of a struct
	names                       []string          // the members that name it in a list
	item                        *shape            // of a list or map
}

// shapeOf describes a type, which must not contain itself.
func shapeOf(t reflect.Type, above shape) *shape {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	s := &shape{prose: above.prose, drawn: above.drawn, origin: above.origin, curve: t == reflect.TypeFor[results.Samples]()}
	if t.Kind() == reflect.Slice || t.Kind() == reflect.Map {
		s.item = shapeOf(t.Elem(), *s)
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
		tags := strings.Split(field.Tag.Get("verify"), ",")
		s.members[key] = shapeOf(field.Type, shape{
			prose:  s.prose || slices.Contains(tags, "prose"),
			drawn:  s.drawn || slices.Contains(tags, "drawn"),
			origin: s.origin || slices.Contains(tags, "origin"),
		})
		if slices.Contains(tags, "name") {
			s.names = append(s.names, key)
		}
	}
	return s
}

// inside is the shape of a member or an item. One that is not declared inherits the tags.
func (s *shape) inside(key string) *shape {
	if member, ok := s.members[key]; ok {
		return member
	}
	if s.item != nil {
		return s.item
	}
	return &shape{prose: s.prose, drawn: s.drawn, origin: s.origin}
}
