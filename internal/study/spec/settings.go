package spec

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Settings returns every key as JSON under its YAML name, in a fixed order and
// with defaults filled in. A list or section that is absent is null.
func (s *Study) Settings() json.RawMessage {
	var b bytes.Buffer
	s.Catalog.writeJSON(&b, reflect.ValueOf(*s))
	return b.Bytes()
}

func (c *Catalog) writeJSON(b *bytes.Buffer, v reflect.Value) {
	_, named := NamedOf(v.Type())
	switch kind := v.Kind(); {
	case v.Type() == reflect.TypeFor[Covariates]() && v.Len() < 2: // text, as stored results have it
		writeScalar(b, reflect.ValueOf(strings.Join(v.Interface().(Covariates), "")))
	case (kind == reflect.Pointer || kind == reflect.Slice) && v.IsNil():
		b.WriteString("null")
	case kind == reflect.Pointer:
		c.writeJSON(b, v.Elem())
	case named:
		writeEach(b, "{}", v.Len(), func(i int) { c.writeMember(b, v.Index(i).Field(0).String(), v.Index(i).Field(1)) })
	case kind == reflect.Slice:
		writeEach(b, "[]", v.Len(), func(i int) { c.writeJSON(b, v.Index(i)) })
	case IsSection(v.Type()):
		keys := slices.DeleteFunc(slices.Clone(c.Keys(v.Type())), func(k Key) bool { return !k.Applies(KindOf(v)) })
		writeEach(b, "{}", len(keys), func(i int) { c.writeMember(b, keys[i].Name, keys[i].In(v)) })
	default:
		writeScalar(b, v)
	}
}

func writeEach(b *bytes.Buffer, brackets string, n int, write func(i int)) {
	b.WriteByte(brackets[0])
	for i := range n {
		if i > 0 {
			b.WriteByte(',')
		}
		write(i)
	}
	b.WriteByte(brackets[1])
}

func (c *Catalog) writeMember(b *bytes.Buffer, name string, v reflect.Value) {
	writeScalar(b, reflect.ValueOf(name))
	b.WriteByte(':')
	c.writeJSON(b, v)
}

func writeScalar(b *bytes.Buffer, v reflect.Value) {
	value := v.Interface()
	switch typed := value.(type) {
	case Band:
		value = []float64{typed.LowHz, typed.HighHz}
	case fmt.Stringer:
		value = typed.String()
	}
	text, err := json.Marshal(value)
	if err != nil { // NaN or infinity, which no loaded study holds
		text = []byte("null")
	}
	b.Write(text)
}

// KindOf returns the kind that a section's `for` tags refer to, if it has one.
func KindOf(section reflect.Value) string {
	switch typed := section.Interface().(type) {
	case Method:
		return typed.Use
	case Figure:
		return typed.Kind
	}
	return ""
}
