// Package catalog gathers what a study may name: the methods, the measures and
// the kinds of figure.
package catalog

import (
	"reproduce/internal/conclude/figures"
	"reproduce/internal/lists"
	"reproduce/internal/measure"
	"reproduce/internal/method"
	"reproduce/internal/study/spec"
)

// Builtin is the catalog of this program. It must not be changed.
var Builtin = declare()

func declare() *spec.Catalog {
	c := new(spec.Catalog)
	for _, kind := range method.Kinds {
		c.Methods = append(c.Methods, kind.MethodKind)
	}
	for _, family := range measure.Families {
		c.Families = append(c.Families, spec.MeasureFamily{
			Heading: family.Heading, Doc: family.Doc, Settings: family.Settings,
			Measures: func(scope spec.Scope) []spec.Measure {
				return lists.Map(family.Of(scope), func(m measure.Measure) spec.Measure { return m.Measure })
			},
		})
	}
	for _, kind := range figures.Kinds {
		c.Figures = append(c.Figures, kind.FigureKind)
	}
	return c
}
