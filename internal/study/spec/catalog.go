package spec

import (
	"cmp"
	"reflect"
	"slices"
	"sync"

	"reproduce/internal/lists"
	"reproduce/internal/role"
)

// Catalog is what a study may name. Each entry is declared beside the code that
// computes it; the loader, the schema, the reference and the help read it here.
type Catalog struct {
	Methods  []MethodKind
	Families []MeasureFamily
	Figures  []FigureKind

	keys     sync.Map // by type
	measures sync.Map // by all that decides them
}

// MethodKind is what a study needs to know of a kind of method.
type MethodKind struct {
	Name, Title string
	Doc         string // a phrase, for the help and the reference

	// Settings are structs whose tagged fields are the kind's own keys. Kinds may share one.
	Settings []any

	Default     bool      // it runs when a study of version 1 or 2 names no method
	Version     int       // it has this version's defaults, even in an older study
	Reads       role.Role // empty if each recording decides
	Beatwise    bool      // its period is interpolated between single beats
	Demodulates bool      // its period is that of a component of the wave, ectopic beats and all
	Steadiness  int       // default figures show the steadiest method: the least open to artefact
}

// MeasureFamily is a set of measures that are computed together.
type MeasureFamily struct {
	Heading, Doc string // in the reference
	Settings     any    // a struct of keys that every method takes, or nil
	Measures     func(Scope) []Measure
}

// FigureKind is what a study needs to know of a kind of figure.
type FigureKind struct {
	Name, Doc string
	Keys      []string                // those that it takes of Figure's keys tagged `for`
	Conflicts func(Figure) []Conflict // may be nil
}

// MethodKindNames lists the kinds of method.
func (c *Catalog) MethodKindNames() []string {
	return c.methodKindsWhere(func(MethodKind) bool { return true })
}

func (c *Catalog) methodKindsWhere(holds func(MethodKind) bool) []string {
	return lists.Map(lists.Where(c.Methods, holds), func(kind MethodKind) string { return kind.Name })
}

// Kind describes the method's kind; it is empty if there is no such kind.
func (m Method) Kind() MethodKind {
	kind := lists.First(cmp.Or(m.catalog, &bare).Methods, func(kind MethodKind) bool { return kind.Name == m.Use })
	if m.Use == Auto {
		kind.Reads = OwnSettings[AutoSettings](m).role()
	}
	return kind
}

// Conflicts lists what a figure lacks for its kind.
func (c *Catalog) Conflicts(f Figure) []Conflict {
	for _, kind := range c.Figures {
		if kind.Name == f.Kind && kind.Conflicts != nil {
			return kind.Conflicts(f)
		}
	}
	return nil
}

// ownTypes lists each struct of settings that a kind of method or a family of measures declares, once.
func (c *Catalog) ownTypes() []reflect.Type {
	var types []reflect.Type
	add := func(settings any) {
		if t := reflect.TypeOf(settings); t != nil && !slices.Contains(types, t) {
			types = append(types, t)
		}
	}
	for _, kind := range c.Methods {
		for _, settings := range kind.Settings {
			add(settings)
		}
	}
	for _, family := range c.Families {
		add(family.Settings)
	}
	return types
}

// ownKeys are the keys of those structs, which stand among Method's at field index.
func (c *Catalog) ownKeys(index int) []Key {
	var keys []Key
	for part, t := range c.ownTypes() {
		for _, key := range Keys(t) {
			key.index, key.own = index, &ownField{part, key.index}
			key.For = c.methodKindsWhere(func(kind MethodKind) bool {
				return slices.ContainsFunc(kind.Settings, func(settings any) bool { return reflect.TypeOf(settings) == t })
			})
			keys = append(keys, key)
		}
	}
	return keys
}

// complete finishes a key whose tags leave its choices or its kinds to the catalog.
func (c *Catalog) complete(k *Key, tag reflect.StructTag) {
	switch tag.Get("kinds") {
	case "method":
		for _, kind := range c.Methods {
			k.Enum, k.Doc = append(k.Enum, kind.Name), k.Doc+" "+kind.Name+": "+kind.Doc+"."
		}
	case "figure":
		for _, kind := range c.Figures {
			k.Enum, k.Doc = append(k.Enum, kind.Name), k.Doc+" "+kind.Name+": "+kind.Doc+"."
		}
	}
	if tag.Get("for") == "figure" {
		taking := lists.Where(c.Figures, func(kind FigureKind) bool { return slices.Contains(kind.Keys, k.Name) })
		k.For = lists.Map(taking, func(kind FigureKind) string { return kind.Name })
	}
}
