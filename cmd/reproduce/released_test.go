package main

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"reproduce/internal/catalog"
	"reproduce/internal/study/spec"
	"reproduce/internal/testkit"
)

var release = flag.Bool("release", false, "add today's API, flags and keys to the released ones")

// Programs, scripts and studies written against a release rely on each line of released.txt.
func TestWhatWasReleasedStillStands(t *testing.T) {
	const path = "testdata/released.txt"
	today := slices.Concat(exportedAPI(t), commandLine(), studyKeys())
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	released := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range released {
		if !slices.Contains(today, line) {
			t.Errorf("gone or changed: %s", line)
		}
	}
	if *release {
		all := slices.Compact(slices.Sorted(slices.Values(append(released, today...))))
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func commandLine() (lines []string) {
	for _, command := range newRoot().Commands() {
		lines = append(lines, "command "+command.Name())
		command.Flags().VisitAll(func(f *pflag.Flag) {
			lines = append(lines, fmt.Sprintf("flag %s --%s %q %s = %q", command.Name(), f.Name, f.Shorthand, f.Value.Type(), f.DefValue))
		})
	}
	return lines
}

func studyKeys() (lines []string) {
	for _, section := range spec.Sections() {
		for _, key := range catalog.Builtin.Keys(section.Type) {
			name := fmt.Sprintf("key %s: %s", section.Name, key.Name)
			lines = append(lines, fmt.Sprintf("%s = %q", name, key.Default+key.Fallback))
			for _, choice := range key.Enum {
				lines = append(lines, name+" takes "+choice)
			}
		}
	}
	for _, measure := range (&spec.Study{Catalog: catalog.Builtin, Methods: spec.Named[spec.Method]{{Name: "m", Value: scored()}}, Controls: spec.Controls{Twin: []string{"m"}}}).Measures("m") {
		lines = append(lines, fmt.Sprintf("measure %s in %q", measure.Name, measure.Unit))
	}
	return lines
}

func scored() spec.Method {
	m := catalog.Builtin.NewMethod("iprv")
	m.AgreeWith = []string{"m"}
	return m
}

func exportedAPI(t *testing.T) (lines []string) {
	root := testkit.Root(t)
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && path != "." && (slices.Contains([]string{"internal", "cmd", "node_modules", "raw", "out"}, entry.Name()) || entry.Name()[0] == '.'):
			return fs.SkipDir
		case !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, path), nil, 0)
		if err == nil && ast.FileExports(file) {
			for _, declared := range declarations(file) {
				lines = append(lines, "go "+filepath.ToSlash(filepath.Dir(path))+": "+declared)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return lines
}

func declarations(file *ast.File) (lines []string) {
	ast.Inspect(file, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FuncDecl:
			if receiver := typesOf(n.Recv); receiver == "" || ast.IsExported(strings.TrimPrefix(receiver, "*")) {
				lines = append(lines, fmt.Sprintf("func (%s) %s(%s) (%s)", receiver, n.Name, typesOf(n.Type.Params), typesOf(n.Type.Results)))
			}
			return false
		case *ast.ValueSpec:
			for _, name := range n.Names {
				lines = append(lines, "value "+name.Name)
			}
		case *ast.TypeSpec:
			lines = append(lines, "type "+n.Name.Name)
			if structure, ok := n.Type.(*ast.StructType); ok {
				for _, field := range structure.Fields.List {
					for _, name := range field.Names {
						lines = append(lines, fmt.Sprintf("field %s.%s %s", n.Name, name, types.ExprString(field.Type)))
					}
				}
			}
		}
		return true
	})
	return lines
}

// typesOf lists parameters without their names, which no caller sees.
func typesOf(fields *ast.FieldList) string {
	if fields == nil {
		return ""
	}
	var list []string
	for _, field := range fields.List {
		list = append(list, slices.Repeat([]string{types.ExprString(field.Type)}, max(1, len(field.Names)))...)
	}
	return strings.Join(list, ", ")
}
