// Package load reads a study file into a spec.Study: it decodes the YAML,
// fills in defaults, resolves names and reports every problem in one pass.
package load

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"reproduce/internal/diag"
	"reproduce/internal/study/spec"
	"reproduce/internal/textfile"
)

// Invalid is the error of a study file that has problems. It unwraps to its diag.List.
type Invalid struct {
	// Study holds what could be understood, with faulty values left at their
	// defaults or unresolved. It is nil when the YAML itself could not be read.
	Study    *spec.Study
	Problems diag.List
}

func (e *Invalid) Error() string { return e.Problems.Error() }
func (e *Invalid) Unwrap() error { return e.Problems }

// Read loads the study file at path, and its text and images from beside it.
func Read(path string) (*spec.Study, error) {
	raw, err := readLimited(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	dir := filepath.Dir(path)
	source := spec.Source{Name: nameOf(path), File: path, Dir: dir}
	study, err := load(source, raw, func(name string) ([]byte, error) { return readLimited(filepath.Join(dir, name)) })
	if err != nil {
		return nil, err
	}
	// A root follows no link out of the folder. In a folder that cannot be listed, images stay links.
	if folder, err := os.OpenRoot(dir); err == nil {
		defer func() { _ = folder.Close() }()
		embedImages(study, folder.FS())
	}
	return study, nil
}

// ReadShipped loads NAME.yaml, and its text, from the embedded studies.
func ReadShipped(files fs.FS, name string) (*spec.Study, error) {
	source := spec.Source{Name: name, File: name + ".yaml", Shipped: true}
	raw, err := fs.ReadFile(files, source.File)
	if err != nil {
		return nil, err
	}
	return load(source, raw, func(name string) ([]byte, error) { return fs.ReadFile(files, name) })
}

// Parse loads a study from text at hand, such as that kept in results.json.
// It reads no file; dir becomes Source.Dir.
func Parse(name string, yaml []byte, markdown, dir string) (*spec.Study, error) {
	file := name + ".yaml"
	source := spec.Source{Name: nameOf(file), File: file, Dir: dir}
	return load(source, yaml, func(string) ([]byte, error) { return []byte(markdown), nil })
}

// nameOf names a study after its file. The name becomes a folder beside index.html.
func nameOf(path string) string {
	base := filepath.Base(path)
	name := strings.Trim(strings.TrimSuffix(base, filepath.Ext(base)), ". ")
	if name == "" || strings.EqualFold(name, "index.html") {
		return "study"
	}
	return name
}

// readLimited reads at most one byte more than decodeText accepts.
func readLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	var raw []byte
	if err == nil {
		raw, err = io.ReadAll(io.LimitReader(file, maxFileBytes+1))
		err = errors.Join(err, file.Close())
	}
	if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) {
		return nil, pathError.Err // the caller names the file
	}
	return raw, err
}

func decodeText(source *spec.Source, file string, raw []byte) (string, error) {
	if len(raw) > maxFileBytes {
		return "", fmt.Errorf("it is larger than the limit of %d MB", maxFileBytes>>20)
	}
	text, warning, err := textfile.Decode(raw)
	if warning != "" {
		source.Warnings = append(source.Warnings, file+": "+warning)
	}
	return text, err
}

func load(source spec.Source, raw []byte, readText func(name string) ([]byte, error)) (*spec.Study, error) {
	var err error
	if source.YAML, err = decodeText(&source, source.File, raw); err != nil {
		p := diag.Problem{File: source.File, Message: err.Error(), Hint: "a study file is YAML saved as plain text; reproduce init drafts one"}
		return nil, &Invalid{Problems: diag.List{p}}
	}
	l := newLoader(source)
	root := l.parseYAML()
	if root == nil || l.isNewer(root) {
		return nil, &Invalid{Problems: l.sorted()}
	}
	l.decodeStudy(root)
	l.resolve()
	l.loadText(readText)
	if len(l.problems) > 0 {
		return nil, &Invalid{Study: l.study, Problems: l.sorted()}
	}
	return l.study, nil
}

// resolve fills in what defaults to other keys and checks each part, in an
// order that has every name defined before it is looked up.
func (l *loader) resolve() {
	s := l.study
	if s.Title == "" {
		s.Title = s.Source.Name
	}
	if s.Seeds == 0 {
		s.Seeds = map[bool]int{false: 1, true: 5}[s.Version >= 3]
	}
	l.papers()
	l.methods()
	l.design()
	l.cohorts()
	l.leaveOut()
	l.controls()
	l.bandNames()
	for _, resolve := range l.deferred {
		resolve()
	}
	l.tables()
	l.figures()
	l.claims()
	l.lead()
	l.sweep()
}
