package doc

import (
	"encoding/json"
	"maps"
	"math"
	"reflect"

	"gopkg.in/yaml.v3"

	"reproduce/internal/catalog"
	"reproduce/internal/datasets"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// Schema returns the study file's JSON Schema, in draft 7, which editors know best.
// It checks keys and types; what one key says of another is left to the loader.
func Schema() ([]byte, error) {
	sections := spec.Sections()
	definitions := object{}
	for _, section := range sections[1:] {
		definitions[section.Type.Name()] = sectionSchema(section.Type)
	}
	root := sectionSchema(sections[0].Type)
	maps.Copy(root, object{
		"$schema":     "http://json-schema.org/draft-07/schema#",
		"title":       "A study for reproduce",
		"definitions": definitions,
	})
	text, err := json.MarshalIndent(root, "", "  ")
	return append(text, '\n'), err
}

func sectionSchema(t reflect.Type) object {
	properties := object{}
	var required []string
	for _, key := range catalog.Builtin.Keys(t) {
		properties[key.Name] = keySchema(key)
		if key.Required {
			required = append(required, key.Name)
		}
	}
	schema := object{"type": []string{"object", "null"}, "properties": properties, "additionalProperties": false}
	if required != nil {
		schema["type"], schema["required"] = "object", required
	}
	return schema
}

func keySchema(key spec.Key) object {
	schema := typeSchema(key.Type, key)
	schema["description"] = key.Doc
	if key.For != nil {
		schema["description"] = key.Doc + " Only for " + words.List(key.For) + "."
	}
	var value any
	if err := yaml.Unmarshal([]byte(key.Default), &value); err == nil && value != nil {
		schema["default"] = value
	}
	return schema
}

func typeSchema(t reflect.Type, key spec.Key) object {
	entry, named := spec.NamedOf(t)
	switch {
	case named:
		mapping := object{"type": "object", "additionalProperties": typeSchema(entry, key)}
		if spec.ListsNames(entry) {
			return object{"anyOf": []object{mapping, typeSchema(reflect.TypeFor[[]string](), key)}}
		}
		return mapping
	case t.Kind() == reflect.Pointer:
		return typeSchema(t.Elem(), key)
	case spec.IsSection(t):
		// Draft 7 ignores whatever stands beside $ref, such as a description.
		return object{"allOf": []object{{"$ref": "#/definitions/" + t.Name()}}}
	case t.Kind() == reflect.Slice && spec.IsSection(t.Elem()):
		return object{"type": "array", "items": typeSchema(t.Elem(), key)}
	case t.Kind() == reflect.Slice && key.Name == "sweep":
		return anyOf("array", "string", "number")
	case t.Kind() == reflect.Slice:
		item := typeSchema(t.Elem(), key)
		return object{"anyOf": []object{{"type": "array", "items": item}, item}}
	case choices(key) != nil:
		return object{"enum": choices(key)}
	}
	return withRange(maps.Clone(formOf(t).schema), key.Range)
}

func choices(key spec.Key) []string {
	if key.Name == "dataset" {
		return datasets.Names()
	}
	return key.Enum
}

func withRange(schema object, r *spec.Range) object {
	if r == nil || schema["type"] == nil {
		return schema
	}
	low, high := "minimum", "maximum"
	if r.Open {
		low, high = "exclusiveMinimum", "exclusiveMaximum"
	}
	schema[low] = r.Min
	if !math.IsInf(r.Max, 1) {
		schema[high] = r.Max
	}
	if r.OrZero {
		return object{"anyOf": []object{schema, {"const": 0}}}
	}
	return schema
}
