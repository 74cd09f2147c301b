// Package studies loads study files, and holds those that ship with the program.
package studies

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"reproduce/internal/diag"
	"reproduce/internal/study/load"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

//go:embed *.yaml *.md *.frozen
var shipped embed.FS

// Study is a valid study file with its defaults filled in.
type Study spec.Handle

// Name is a shipped study's name, or the file's name without its extension.
func (s *Study) Name() string { return (*spec.Handle)(s).Study().Source.Name }

// Shipped lists the names of the studies built into the program, in order.
func Shipped() []string {
	files, _ := fs.Glob(shipped, "*.yaml") // fails only on a bad pattern
	for i, file := range files {
		files[i] = strings.TrimSuffix(file, ".yaml")
	}
	slices.Sort(files)
	return files
}

// Load reads a shipped study by name, or else a study file by path. A folder
// stands for the study.yaml in it. The error lists every problem in the file,
// each with its line and column.
func Load(nameOrPath string) (*Study, error) {
	study, err := read(nameOrPath)
	if err != nil {
		return nil, err
	}
	study.Source.Builtin = shipped
	return (*Study)(spec.Wrap(study)), nil
}

func read(nameOrPath string) (*spec.Study, error) {
	if slices.Contains(Shipped(), nameOrPath) {
		return load.ReadShipped(shipped, nameOrPath)
	}
	info, err := os.Stat(nameOrPath)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, notFound(nameOrPath)
	case err != nil || !info.IsDir():
		return load.Read(nameOrPath)
	}
	study, err := load.Read(filepath.Join(nameOrPath, "study.yaml"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, diag.Problem{
			Message: nameOrPath + " is a folder with no study.yaml",
			Hint:    "name the study file, or draft one with: reproduce init " + nameOrPath,
		}
	}
	return study, err
}

func notFound(name string) error {
	dir, _ := filepath.Split(name)
	known := Shipped()
	entries, _ := os.ReadDir(filepath.Clean(dir)) // a folder that cannot be read suggests nothing
	for _, entry := range entries {
		if extension := filepath.Ext(entry.Name()); extension == ".yaml" || extension == ".yml" {
			known = append(known, dir+entry.Name())
		}
	}
	hint := "give the path of a study file, or one of " + words.List(Shipped())
	for _, word := range []string{name, name + ".yaml"} {
		if _, near := diag.Nearest(word, known); near {
			hint = diag.Suggest(word, known)
			break
		}
	}
	if _, err := os.Stat(name + ".txt"); err == nil {
		hint = fmt.Sprintf("did you mean %q? An editor may have added the .txt", name+".txt")
	}
	return diag.Problem{Message: fmt.Sprintf("%q is neither a shipped study nor a file", name), Hint: hint}
}
