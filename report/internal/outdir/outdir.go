// Package outdir replaces generated files without harming anything else in their folder.
package outdir

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"reproduce/internal/whole"
)

const headBytes = 1024

// Kind is a generated file's name, and a test of its first bytes that tells it from someone else's.
type Kind struct {
	Name string
	Ours func(head []byte) bool
}

// File is what to put under a name.
type File struct {
	Name    string
	Content []byte
}

// Check fails if dir is not a folder or holds a foreign file under one of the names.
// A folder that does not exist yet passes.
func Check(dir string, kinds ...Kind) error {
	info, err := os.Stat(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return explain(dir, err)
	case !info.IsDir():
		return fmt.Errorf("%s is a file, and the report needs a folder there; move it or choose another --out", dir)
	}
	for _, kind := range kinds {
		path := filepath.Join(dir, kind.Name)
		ours, err := kind.matches(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return explain(path, err)
		case !ours:
			return fmt.Errorf("%s was not written by reproduce, so it will not be replaced; move it or choose another --out", path)
		}
	}
	return nil
}

// RefuseLink fails if path is a symbolic link, which could lead out of the output folder.
func RefuseLink(path string) error {
	if info, err := os.Lstat(path); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		return fmt.Errorf("%s is a link, and reports are written only inside the output folder; remove it or choose another --out", path)
	}
	return nil
}

// Holding lists, in order of name, the folders in dir that hold our file of every kind.
func Holding(dir string, kinds ...Kind) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, explain(dir, err)
	}
	var names []string
	for _, entry := range entries {
		lacks := func(kind Kind) bool {
			ours, err := kind.matches(filepath.Join(dir, entry.Name(), kind.Name))
			return err != nil || !ours
		}
		if entry.IsDir() && !slices.ContainsFunc(kinds, lacks) {
			names = append(names, entry.Name())
		}
	}
	return names, nil
}

func (k Kind) matches(path string) (bool, error) {
	info, err := os.Lstat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false, err
	}
	file, err := os.Open(path)
	if err != nil {
		return false, err
	}
	head, err := io.ReadAll(io.LimitReader(file, headBytes))
	return k.Ours(head), errors.Join(err, file.Close())
}

// Replace writes every file as a draft, and gives them their names only once
// all are on the disk. A file that already has the content is left alone.
func Replace(dir string, files ...File) error {
	return replace(dir, files, whole.Bytes)
}

func replace(dir string, files []File, content func([]byte) whole.Content) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return explain(dir, err)
	}
	var drafts []whole.Draft
	for _, file := range files {
		if path := filepath.Join(dir, file.Name); !holds(path, file.Content) {
			draft, err := whole.Stage(path, path, content(file.Content))
			if err != nil {
				return explain(path, err)
			}
			defer draft.Discard()
			drafts = append(drafts, draft)
		}
	}
	for _, draft := range drafts {
		if err := draft.Commit(); err != nil {
			return explain(dir, err)
		}
	}
	return nil
}

func holds(path string, content []byte) bool {
	if info, err := os.Stat(path); err != nil || info.Size() != int64(len(content)) {
		return false
	}
	old, err := os.ReadFile(path)
	return err == nil && bytes.Equal(old, content)
}

// explain says what to do about a failure.
func explain(path string, err error) error {
	var pathError *fs.PathError
	if errors.As(err, &pathError) {
		err = pathError.Err
	}
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		return fmt.Errorf("cannot write %s: the disk is full (%w); free some space or choose another --out", path, err)
	}
	return fmt.Errorf("cannot write %s: %w; choose another --out", path, err)
}
