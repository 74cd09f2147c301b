// Package doc writes the study file's JSON Schema and reference page from
// the tags in package spec.
package doc

import (
	"reflect"

	"reproduce/internal/study/spec"
)

type object = map[string]any

// form is a way to write a single value.
type form struct {
	goType   reflect.Type
	name     string
	examples string // Markdown; empty if the name says it all
	schema   object
}

func anyOf(types ...string) object { return object{"type": types} }

// forms are in the order of the reference page. Text may be a number to YAML, as in pulse: 2.
var forms = []form{
	{reflect.TypeFor[string](), "text", "", anyOf("string", "number")},
	{reflect.TypeFor[bool](), "true or false", "", object{"type": "boolean"}},
	{reflect.TypeFor[int](), "whole number", "", object{"type": "integer"}},
	{reflect.TypeFor[uint64](), "whole number", "", object{"type": "integer", "minimum": 0}},
	{reflect.TypeFor[float64](), "number", "", object{"type": "number"}},
	{reflect.TypeFor[spec.Duration](), "duration", "`90s`, `10m`, `1h30m`, `2 min`. Only 0 may go without a unit.",
		object{"anyOf": []object{{"type": "string", "pattern": `^\s*([0-9.]+\s*[A-Za-z]+\s*)+$`}, {"const": 0}}}},
	{reflect.TypeFor[spec.Time](), "time", "A duration, `mm:ss` or `h:mm:ss` from the recording's start, a time of day, or the name of a subjects-table column that holds one; see [times](../guide/study.md#times).",
		object{"anyOf": []object{{"type": "string"}, {"const": 0}}}},
	{reflect.TypeFor[spec.Band](), "band", "`[0.15, 0.4]`: low and high edge, from 0 to 4 Hz.",
		object{"type": "array", "minItems": 2, "maxItems": 2, "items": object{"type": "number", "minimum": 0, "maximum": 4}}},
	{reflect.TypeFor[spec.Spread](), "spread", "`70` or `70 ± 8` (mean ± SD). `+-` and `+/-` stand for ±.", anyOf("string", "number")},
	{reflect.TypeFor[spec.Published](), "printed cell", "`0.47 ± 0.16 *`: a spread with its digits as printed, then any marks; `-` for an empty cell. `72.1 (8.0)` is a mean and SD, and `\"68 [61, 77]\"` or `\"68 [16]\"` a median and IQR. A cell with `[` or the mark `#` needs quotes.",
		anyOf("string", "number", "null")},
	{reflect.TypeFor[spec.Mirror](), "mirror", "`huang2016 Table I`: a key under `papers`, then the paper's own number.", object{"type": "string"}},
	{reflect.TypeFor[spec.Selection](), "selection", "`fever`, `tilt` or `fever/iprv`: at most one group, one condition and one method.", anyOf("string", "integer")},
	{reflect.TypeFor[spec.Expectation](), "expectation", "`fever > control`, `rest != tilt`, `prv = iprv`, `\"> 0\"`, `every < 0.06`, `rises with temperature`. A leading `>` needs quotes.",
		object{"type": "string"}},
	{reflect.TypeFor[spec.Change](), "change", "`post - pre`: one condition less another.", object{"type": "string"}},
	{reflect.TypeFor[spec.Where](), "row test", "`age >= 65 and not site in [a, b]`; see [Row tests](#row-tests).", object{"type": "string"}},
}

// formOf returns the form of t. A type without one is text that the loader parses.
func formOf(t reflect.Type) form {
	for _, f := range forms {
		if f.goType == t {
			return f
		}
	}
	return forms[0]
}
