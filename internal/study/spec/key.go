package spec

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"reproduce/internal/diag"
	"reproduce/internal/lists"
)

// Key is what a struct field's tags say of one key of the study file.
type Key struct {
	Name     string
	Type     reflect.Type
	Doc      string
	Default  string
	Fallback string
	Required bool
	Enum     []string
	For      []string // the kinds that take the key; nil for all
	Range    *Range
	Costly   bool   // another value needs a new decomposition
	Zero     string // what a value of 0 means, where the report must say

	index int       // of the field in its struct
	own   *ownField // where it lies in that field, if that is an Own
}

type ownField struct{ part, index int }

// In returns the key's field in a section.
func (k Key) In(section reflect.Value) reflect.Value {
	field := section.Field(k.index)
	switch {
	case k.own == nil:
		return field
	case field.IsNil():
		return reflect.Zero(k.Type)
	}
	return field.Index(k.own.part).Elem().Elem().Field(k.own.index)
}

// bare declares nothing.
var bare Catalog

// Keys is Catalog.Keys for a section that is no method or figure.
func Keys(t reflect.Type) []Key { return bare.Keys(t) }

// Keys lists the keys of a struct type in order. The caller must not change them.
func (c *Catalog) Keys(t reflect.Type) []Key {
	if keys, ok := c.keys.Load(t); ok {
		return keys.([]Key)
	}
	list := func(tag string) []string {
		if tag == "" {
			return nil
		}
		return strings.Split(tag, ",")
	}
	var keys []Key
	for i := range t.NumField() {
		field := t.Field(i)
		tag := field.Tag.Get
		if field.Type == reflect.TypeFor[Own]() {
			keys = append(keys, c.ownKeys(i)...)
		} else if name := tag("yaml"); name != "" && name != "-" {
			keys = append(keys, Key{
				Name: name, index: i, Type: field.Type, Doc: tag("doc"),
				Default: tag("default"), Fallback: tag("fallback"), Required: tag("required") == "true",
				Enum: list(tag("enum")), Range: parseRange(tag("range")), Costly: tag("costly") == "true", Zero: tag("zero"),
			})
			c.complete(&keys[len(keys)-1], field.Tag)
		}
	}
	c.keys.Store(t, keys)
	return keys
}

// KeyNames lists the names of keys.
func KeyNames(keys []Key) []string {
	return lists.Map(keys, func(key Key) string { return key.Name })
}

// FindKey returns the key that word spells, in any case and with spaces or hyphens for underscores.
func FindKey(word string, keys []Key) (Key, bool) {
	word = strings.NewReplacer(" ", "_", "-", "_").Replace(tidy(word))
	for _, key := range keys {
		if strings.EqualFold(word, key.Name) {
			return key, true
		}
	}
	return Key{}, false
}

// Applies reports whether a method or figure of this kind takes the key.
func (k Key) Applies(kind string) bool { return k.For == nil || slices.Contains(k.For, kind) }

// NamedOf returns T if t is Named[T].
func NamedOf(t reflect.Type) (reflect.Type, bool) {
	if t.Kind() != reflect.Slice || !strings.HasPrefix(t.Name(), "Named[") {
		return nil, false
	}
	return t.Elem().Field(1).Type, true
}

// IsSection reports whether t is written as a mapping with fixed keys.
func IsSection(t reflect.Type) bool { return t.Kind() == reflect.Struct && Keys(t) != nil }

// SetDefaults gives a section, and the sections inside it, the values of their default tags.
func (c *Catalog) SetDefaults(section reflect.Value) {
	if m, ok := section.Addr().Interface().(*Method); ok {
		m.Own, m.catalog = c.newOwn(), c
	}
	for _, key := range c.Keys(section.Type()) {
		if field := key.In(section); key.Default != "" {
			key.mustSet(field, key.Default)
		} else if IsSection(key.Type) {
			c.SetDefaults(field)
		}
	}
}

// mustSet is for text from tags, which a test reads in full.
func (k Key) mustSet(v reflect.Value, text string) {
	if err := k.Set(v, text); err != nil {
		panic(fmt.Sprintf("spec: tag of %s: %v", k.Name, err))
	}
}

// Set reads text into v, which is the key's field or an item of it, and checks
// its enum and range. On an error, a diag.Problem without a place, v is unchanged.
func (k Key) Set(v reflect.Value, text string) error {
	fresh := reflect.New(v.Type()).Elem()
	if err := k.parse(fresh, strings.TrimSpace(text)); err != nil {
		return err
	}
	if err := k.checkRange(fresh); err != nil {
		return err
	}
	v.Set(fresh)
	return nil
}

func (k Key) parse(v reflect.Value, text string) error {
	if textual, ok := v.Addr().Interface().(Textual); ok {
		return textual.Parse(text)
	}
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return k.Set(v.Elem(), text)
	case reflect.Slice:
		for i, item := range listItems(text) {
			v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem())))
			if err := k.Set(v.Index(i), item); err != nil {
				return err
			}
		}
	case reflect.String:
		choice, ok := Find(text, k.Enum)
		if k.Enum != nil && !ok {
			return problem(diag.Suggest(text, k.Enum), "%s cannot be %q", k.Name, text)
		}
		v.SetString(choice)
	case reflect.Bool:
		_, isTrue := Find(text, []string{"true", "yes", "on"})
		if _, isFalse := Find(text, []string{"false", "no", "off"}); !isTrue && !isFalse {
			return problem("", "%s must be true or false, not %q", k.Name, text)
		}
		v.SetBool(isTrue)
	case reflect.Int, reflect.Uint64, reflect.Float64:
		return k.parseNumeric(v, text)
	default:
		return problem("", "%s cannot be written as %q", k.Name, text)
	}
	return nil
}

func (k Key) parseNumeric(v reflect.Value, text string) error {
	const exactlyWhole = 1 << 53
	if whole, err := strconv.ParseUint(text, 10, 64); err == nil && v.CanUint() {
		v.SetUint(whole)
		return nil
	}
	number, ok := parseNumber(text)
	switch {
	case !ok:
		return problem(numberHint(text, "write it in digits, without a unit"), "%s must be a number, not %q", k.Name, text)
	case v.CanFloat():
		v.SetFloat(number)
	case number != math.Trunc(number):
		return problem("", "%s must be a whole number, not %s", k.Name, text)
	case math.Abs(number) > exactlyWhole:
		return problem("", "%s is too large for %s", text, k.Name)
	case v.CanInt():
		v.SetInt(int64(number))
	case number < 0:
		return problem("", "%s must be at least 0, not %s", k.Name, text)
	default:
		v.SetUint(uint64(number))
	}
	return nil
}

// Text writes a value as a study file would, on one line.
func Text(v reflect.Value) string {
	if v.Kind() == reflect.Pointer {
		if v.IsNil() {
			return ""
		}
		v = v.Elem()
	}
	if stringer, ok := v.Interface().(fmt.Stringer); ok {
		return stringer.String()
	}
	switch v.Kind() {
	case reflect.Float64:
		return formatNumber(v.Float())
	case reflect.Slice:
		_, named := NamedOf(v.Type())
		items := make([]string, v.Len())
		for i := range items {
			if item := v.Index(i); named {
				items[i] = item.Field(0).String() + ": " + Text(item.Field(1))
			} else {
				items[i] = Text(item)
			}
		}
		if named {
			return "{" + strings.Join(items, ", ") + "}"
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	return fmt.Sprint(v.Interface())
}
