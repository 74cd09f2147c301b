package load

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"reproduce/internal/catalog"
	"reproduce/internal/diag"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// slot is a Go value waiting for its part of the YAML.
type slot struct {
	value reflect.Value
	key   spec.Key // of the field that is, or holds, the value
	path  path
}

func (s slot) inner(value reflect.Value, step any) slot { return slot{value, s.key, s.path.to(step)} }

func (l *loader) decodeStudy(root *yaml.Node) {
	study := reflect.ValueOf(l.study).Elem()
	catalog.Builtin.SetDefaults(study)
	l.decodeSection(root, slot{value: study, key: spec.Key{Name: "the study"}})
}

// decode fills a slot from a node, by the slot's type alone. Slices are made at
// their final length, so that deferred work may keep pointers into them.
func (l *loader) decode(node *yaml.Node, s slot) {
	node = follow(node)
	t := s.value.Type()
	_, named := spec.NamedOf(t)
	switch {
	case t.Kind() == reflect.Pointer && spec.IsSection(t.Elem()):
		s.value.Set(reflect.New(t.Elem()))
		s.value = s.value.Elem()
		l.decode(node, s)
	case spec.IsSection(t):
		catalog.Builtin.SetDefaults(s.value)
		l.decodeSection(node, s)
	case named:
		l.decodeNamed(node, s)
	case t.Kind() == reflect.Slice:
		l.decodeList(node, s)
	default:
		l.decodeScalar(node, s)
	}
}

func (l *loader) wantMapping(node *yaml.Node, s slot, hint string) bool {
	if node.Kind == yaml.MappingNode || isNull(node) {
		return true
	}
	if key, value, ok := strings.Cut(node.Value, ":"); ok && !strings.HasPrefix(value, " ") {
		hint = "a colon needs a space after it, as in " + key + ": " + value
	}
	l.report(s.path, problem(hint, "%s takes keys and values, not %s", s.key.Name, shapeOf(node)))
	return false
}

func (l *loader) decodeSection(node *yaml.Node, s slot) {
	keys := catalog.Builtin.Keys(s.value.Type())
	if !l.wantMapping(node, s, "its keys are "+words.List(spec.KeyNames(keys))) {
		return
	}
	identity := func(name string) string {
		if key, ok := spec.FindKey(name, keys); ok {
			return key.Name
		}
		return name
	}
	pairs := l.pairs(node, identity)
	for i, p := range pairs {
		key, ok := spec.FindKey(p.name, keys)
		if !ok && i > 0 && splitByComma(pairs[i-1].value, p.key) {
			l.add(positionOf(pairs[i-1].value), problem("write decimals with a point", "inside braces, this comma ends the number"))
			l.markFaulty(s.path.to(identity(pairs[i-1].name)))
			continue
		}
		if !ok {
			// Reading a misspelt key as the one meant keeps one slip from raising many problems.
			key, ok = l.unknownKey(node, p, s, keys)
			ok = ok && !slices.ContainsFunc(pairs, func(other pair) bool { return identity(other.name) == key.Name })
		}
		if ok && (!isNull(p.value) || key.Type.Kind() == reflect.Pointer && spec.IsSection(key.Type.Elem())) {
			l.study.Source.Places.Set(s.path.to(key.Name), p.place())
			l.decode(p.value, slot{key.In(s.value), key, s.path.to(key.Name)})
		}
	}
	for _, key := range keys {
		if p := s.path.to(key.Name); key.Required && (!l.given(p) || isEmpty(key.In(s.value))) {
			l.report(p, problem(key.Doc, "%s is missing", key.Name))
		}
	}
}

func isEmpty(v reflect.Value) bool {
	return (v.Kind() == reflect.Slice || v.Kind() == reflect.String) && v.Len() == 0
}

// unknownKey reports a key that the section lacks, and returns the one probably meant.
func (l *loader) unknownKey(mapping *yaml.Node, p pair, s slot, keys []spec.Key) (spec.Key, bool) {
	names := spec.KeyNames(keys)
	nearest, near := diag.Nearest(p.name, names)
	hint := diag.Suggest(p.name, names)
	bare := mapping.Style&yaml.FlowStyle != 0 && isNull(p.value)
	switch owners := sectionsWith(p.name); {
	case bare && strings.Contains(p.name, ":"):
		hint, near = "a colon needs a space after it", false
	case bare:
		hint, near = "inside braces a comma ends the value, so put the text in quotes", false
	case owners != nil && !near:
		hint = "check its indentation; it is a key of " + words.List(owners)
	}
	l.add(positionOf(p.key), problem(hint, "unknown key %q in %s", p.name, s.key.Name))
	key, _ := spec.FindKey(nearest, keys)
	return key, near
}

// sectionsWith names the sections that have a key.
func sectionsWith(name string) []string {
	var owners []string
	for _, section := range spec.Sections() {
		if _, ok := spec.FindKey(name, catalog.Builtin.Keys(section.Type)); ok {
			owners = append(owners, section.Name)
		}
	}
	return owners
}

func (l *loader) decodeNamed(node *yaml.Node, s slot) {
	entryType, _ := spec.NamedOf(s.value.Type())
	if spec.ListsNames(entryType) && node.Kind != yaml.MappingNode {
		node = namesAsMapping(node)
	}
	if !l.wantMapping(node, s, "give each a name and a colon, with no dash before it") {
		return
	}
	pairs := l.pairs(node, strings.ToLower)
	if len(pairs) > maxNames {
		l.report(s.path, problem("", "%s has %d entries, and the limit is %d", s.key.Name, len(pairs), maxNames))
		return
	}
	s.value.Set(reflect.MakeSlice(s.value.Type(), len(pairs), len(pairs)))
	for i, p := range pairs {
		entry := s.value.Index(i)
		entry.Field(0).SetString(p.name)
		inner := s.inner(entry.Field(1), p.name)
		if spec.IsSection(entryType) {
			inner.key.Name = p.name
		}
		l.study.Source.Places.Set(inner.path, p.place())
		l.decode(p.value, inner)
	}
}

// namesAsMapping turns [a, b] into {a: , b: }, and leaves anything else as it is.
func namesAsMapping(node *yaml.Node) *yaml.Node {
	mapping := &yaml.Node{Kind: yaml.MappingNode}
	for _, item := range itemsOf(node) {
		if follow(item).Kind != yaml.ScalarNode {
			return node
		}
		mapping.Content = append(mapping.Content, item, &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null"})
	}
	return mapping
}

func (l *loader) decodeList(node *yaml.Node, s slot) {
	items := itemsOf(node)
	switch {
	case node.Kind == yaml.MappingNode:
		l.report(s.path, problem("start each item with a dash, or write [a, b]", "%s takes a list, not keys and values", s.key.Name))
		return
	case s.value.Type() == reflect.TypeFor[spec.Covariates]() && node.Kind == yaml.ScalarNode && strings.TrimSpace(node.Value) == "":
		return
	case len(items) > maxItems:
		l.report(s.path, problem("", "%s has %d items, and the limit is %d", s.key.Name, len(items), maxItems))
		return
	}
	s.value.Set(reflect.MakeSlice(s.value.Type(), len(items), len(items)))
	for i, item := range items {
		inner := s.inner(s.value.Index(i), i)
		l.study.Source.Places.Set(inner.path, spec.Place{Key: positionOf(item), Value: positionOf(item)})
		if i > 0 && splitByComma(items[i-1], item) && s.key.Name == "published" {
			l.report(inner.path, problem("write decimals with a point, and a space after the comma between cells", "this comma may be a decimal mark"))
		}
		l.decode(item, inner)
	}
}

// splitByComma reports whether two items were typed as one number, as in [0,63].
func splitByComma(a, b *yaml.Node) bool {
	const digits = "0123456789"
	return a.Line == b.Line && b.Column == a.Column+utf8.RuneCountInString(a.Value)+1 &&
		strings.TrimRight(a.Value, digits) != a.Value && strings.TrimLeft(b.Value, digits) != b.Value &&
		!strings.Contains(a.Value+b.Value, ".")
}

func (l *loader) decodeScalar(node *yaml.Node, s slot) {
	text, err := l.textFor(node, s)
	if err != nil {
		l.reportValue(node, s.path, err)
		return
	}
	switch target := s.value.Addr().Interface().(type) {
	case *spec.Selection:
		l.deferred = append(l.deferred, func() {
			*target, err = l.study.Select(text)
			l.reportValue(node, s.path, err)
		})
	case *spec.Change:
		l.deferred = append(l.deferred, func() {
			*target, err = l.study.Change(text)
			l.reportValue(node, s.path, err)
		})
	case *spec.Expectation:
		l.deferred = append(l.deferred, func() {
			*target, err = l.study.Expect(text)
			l.reportValue(node, s.path, err)
		})
	default:
		l.reportValue(node, s.path, s.key.Set(s.value, text))
	}
}

// textFor returns the text from which a slot's value is read.
func (l *loader) textFor(node *yaml.Node, s slot) (string, error) {
	t := s.value.Type()
	isCell := t == reflect.TypeFor[spec.Published]() || t == reflect.TypeFor[*spec.Published]()
	if node.Kind == yaml.SequenceNode && (t == reflect.TypeFor[spec.Band]() || s.path[0] == "sweep") {
		if text, ok := listText(node); ok {
			return text, nil
		}
	}
	switch {
	case node.Kind != yaml.ScalarNode:
		hint := ""
		if t.Kind() == reflect.String {
			hint = "put text in quotes if it holds a colon or starts with a bracket"
		}
		return "", problem(hint, "%s takes a single value, not %s", s.key.Name, shapeOf(node))
	case isCell && node.Style == 0 && node.LineComment != "" && strings.Trim(node.LineComment, "#*†‡§ ") == "":
		return "", problem(fmt.Sprintf("write %q", node.Value+" "+node.LineComment), "YAML reads the mark # as the start of a comment")
	case isNull(node) && isCell:
		return "", nil
	case isNull(node) || strings.TrimSpace(node.Value) == "" && node.Style&yaml.FoldedStyle == 0 && s.path[len(s.path)-1] != s.key.Name:
		return "", problem("", "%s has an empty entry", s.key.Name)
	}
	return scalarText(node)
}

// reportValue records err, if any. The caret moves into the text when err
// gives a column and the text stands in the file just as it was read.
func (l *loader) reportValue(node *yaml.Node, p path, err error) {
	if err == nil || !l.sound(p) {
		return
	}
	fault, position := diag.From(err), l.study.Source.Places.Nearest(p...).Value
	if fault.Column > 0 && !l.full() {
		line := []rune(fault.At("", l.study.Source.YAML, position.Line, 0).Source)
		rest := string(line[min(max(position.Column-1, 0), len(line)):])
		if start := strings.Index(rest, strings.TrimSpace(uncurl(node))); start >= 0 {
			position.Column += utf8.RuneCountInString(rest[:start]) + fault.Column - 1
		}
	}
	l.add(position, fault)
	l.markFaulty(p)
}

// checkKind reports the keys of a method or figure that its kind does not take.
func (l *loader) checkKind(p path, section any, noun string) {
	v := reflect.ValueOf(section)
	kind := spec.KindOf(v)
	for _, key := range catalog.Builtin.Keys(v.Type()) {
		if kind != "" && !key.Applies(kind) && l.given(p.to(key.Name)) {
			l.reportKey(p.to(key.Name), problem("it is for "+words.List(key.For), "%s does not apply to a %s of kind %s", key.Name, noun, kind))
			l.markFaulty(p.to(key.Name))
		}
	}
}
