// Package difference lists where two JSON documents differ, by readable paths.
package difference

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// Difference is one value that is not as it was.
type Difference struct {
	Path     string
	Was, Now any // nil where there is no such value

	Rounding bool // within what another processor may do
	Wording  bool // in a field tagged prose, and no number
	Origin   bool // in a field tagged origin

	// For what just one side has, and a version may add: the kind of place, such as tables.views.rows, and its name there.
	In, Name string
}

func (d Difference) String() string {
	return fmt.Sprintf("%s: was %s, now %s", d.Path, show(d.Was), show(d.Now))
}

// Between compares two documents of type T, by the verify tags that package results describes.
func Between[T any](was, now []byte) ([]Difference, error) {
	var a, b any
	if err := cmp.Or(json.Unmarshal(was, &a), json.Unmarshal(now, &b)); err != nil {
		return nil, err
	}
	return new(shape).describe(reflect.TypeFor[T]()).compare("", a, b), nil
}

func (s *shape) compare(path string, was, now any) []Difference {
	d := Difference{Path: path, Was: was, Now: now, Wording: s.prose && (now != nil || !s.reason), Origin: s.origin}
	switch a := was.(type) {
	case map[string]any:
		if b, ok := now.(map[string]any); ok {
			return s.objects(path, a, b)
		}
	case []any:
		if b, ok := now.([]any); ok {
			return s.lists(path, a, b)
		}
	case float64:
		b, ok := now.(float64)
		if ok && a == b {
			return nil
		}
		d.Wording, d.Rounding = s.footnote, ok && (Near(a, b) || s.drawn && Tipped(a, b))
	default:
		if was == now {
			return nil
		}
	}
	return []Difference{d}
}

func (s *shape) objects(path string, was, now map[string]any) []Difference {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(was)), maps.Keys(now))
	slices.Sort(keys)
	var found []Difference
	for _, key := range slices.Compact(keys) {
		found = append(found, s.member(s.inside(key), strings.TrimPrefix(path+"."+key, "."), key, was, now)...)
	}
	return found
}

// member compares one member of an object or list.
func (s *shape) member(inner *shape, path, name string, was, now map[string]any) []Difference {
	found := inner.compare(path, was[name], now[name])
	if (was[name] == nil || now[name] == nil) && len(found) == 1 && !s.whole && !inner.whole {
		found[0].In, found[0].Name = cmp.Or(s.place, "results"), name
	}
	return found
}

func (s *shape) lists(path string, was, now []any) []Difference {
	if s.curve {
		moved, beyond := movedPoints(was, now)
		if moved == 0 {
			return nil
		}
		return []Difference{{Path: path, Was: "a curve", Now: fmt.Sprintf("different at %d of its points", moved), Rounding: beyond == 0}}
	}
	item := s.inside("")
	a, order := item.named(was)
	b, added := item.named(now)
	for _, name := range added {
		if _, old := a[name]; !old {
			order = append(order, name)
		}
	}
	var found []Difference
	for _, name := range order {
		found = append(found, s.member(item, path+"["+name+"]", name, a, b)...)
	}
	return found
}

// named keys each item by what names it, or else by its place.
func (s *shape) named(items []any) (map[string]any, []string) {
	byName, order := make(map[string]any, len(items)), make([]string, len(items))
	for i, item := range items {
		var parts []string
		object, _ := item.(map[string]any)
		for _, key := range s.names {
			if text, _ := object[key].(string); text != "" {
				parts = append(parts, text)
			}
		}
		name := strings.Join(parts, "/")
		if _, taken := byName[name]; name == "" || taken {
			name = strings.TrimSpace(fmt.Sprintf("%s %d", name, i+1))
		}
		byName[name], order[i] = item, name
	}
	return byName, order
}

func show(value any) string {
	switch value.(type) {
	case nil:
		return "absent"
	case map[string]any:
		return "present"
	}
	text, _ := json.Marshal(value) // it came from JSON
	if runes := []rune(string(text)); len(runes) > 80 {
		return string(runes[:77]) + "…"
	}
	return string(text)
}
