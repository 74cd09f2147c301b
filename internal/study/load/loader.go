package load

import (
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/catalog"
	"reproduce/internal/diag"
	"reproduce/internal/study/spec"
)

// path leads from the top of the file to a key or a list's item.
type path []string

func at(steps ...any) path { return path(nil).to(steps...) }

func (p path) to(steps ...any) path {
	p = slices.Clone(p)
	for _, step := range steps {
		p = append(p, fmt.Sprint(step))
	}
	return p
}

func (p path) id() string { return strings.ToLower(strings.Join(p, "\x00")) }

// loader is one study on its way in, with the problems found so far.
type loader struct {
	study    *spec.Study
	problems diag.List
	faulty   map[string]bool // paths that have a problem
	tainted  map[string]bool // those, and the paths that lead to them
	deferred []func()        // values that can be read only once all names are known
}

func newLoader(source spec.Source) *loader {
	source.Places = spec.Places{}
	return &loader{study: &spec.Study{Source: source, Catalog: catalog.Builtin}, faulty: map[string]bool{}, tainted: map[string]bool{}}
}

func problem(hint, format string, args ...any) diag.Problem {
	return diag.Problem{Message: fmt.Sprintf(format, args...), Hint: hint}
}

func (l *loader) full() bool { return len(l.problems) >= maxProblems }

func (l *loader) add(position spec.Position, p diag.Problem) {
	if source := l.study.Source; !l.full() {
		l.problems = append(l.problems, p.At(source.File, source.YAML, position.Line, position.Column))
	}
}

func (l *loader) sorted() diag.List {
	problems := l.problems.Sorted()
	// Text read in the wrong code page may be the cause of all the rest.
	for _, warning := range l.study.Source.Warnings {
		problems = append(problems, diag.Problem{Message: warning})
	}
	if l.full() {
		problems = append(problems, diag.Problem{File: l.study.Source.File, Message: "there may be more problems; mend these first"})
	}
	return problems
}

// report records a problem with the value at p, unless it may follow from one already found.
func (l *loader) report(p path, fault diag.Problem) {
	if l.sound(p) {
		l.add(l.study.Source.Places.Nearest(p...).Value, fault)
		l.markFaulty(p)
	}
}

// reportKey records a problem with the key at p, and leaves its value to be checked.
func (l *loader) reportKey(p path, fault diag.Problem) {
	l.add(l.study.Source.Places.Nearest(p...).Key, fault)
}

func (l *loader) markFaulty(p path) {
	l.faulty[p.id()] = true
	for n := range len(p) {
		l.tainted[p[:n+1].id()] = true
	}
}

// sound reports whether no problem lies at, above or below any of the paths.
func (l *loader) sound(paths ...path) bool {
	for _, p := range paths {
		for n := range len(p) {
			if l.faulty[p[:n].id()] {
				return false
			}
		}
		if l.tainted[p.id()] {
			return false
		}
	}
	return true
}

// given reports whether the file has a value at p, sound or not.
func (l *loader) given(p path) bool { return l.study.Source.Places.Has(p...) }

// refer spells *name as known does, or reports that there is no such noun. An empty name passes.
func (l *loader) refer(p path, name *string, noun string, known []string) bool {
	found, ok := spec.Find(*name, known)
	*name = found
	if ok || found == "" {
		return true
	}
	if !l.full() {
		l.report(p, unknown(noun, found, known))
	}
	return false
}

func (l *loader) referEach(p path, names []string, noun string, known []string) {
	for i := range names {
		if l.refer(p.to(i), &names[i], noun, known) && slices.Contains(names[:i], names[i]) {
			l.report(p.to(i), problem("", "%s is listed twice", names[i]))
		}
	}
}

// referKeys is referEach for the keys of a mapping.
func referKeys[T any](l *loader, p path, entries spec.Named[T], noun string, known []string) {
	for i := range entries {
		name, ok := spec.Find(entries[i].Name, known)
		if entries[i].Name = name; !ok {
			l.reportKey(p.to(name), unknown(noun, name, known))
		}
	}
}

func unknown(noun, name string, known []string) diag.Problem {
	hint := diag.Suggest(name, known)
	if hint == "" {
		hint = "declare it under " + noun + "s"
	}
	return problem(hint, "there is no %s %q", noun, name)
}
