// Package draft writes a first study file and subjects table for a folder of recordings.
package draft

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"reproduce/internal/edits"
	"reproduce/internal/study/doc"
)

// The files that a draft consists of, beside its subjects table.
const (
	StudyFile  = "study.yaml"
	schemaFile = "study.schema.json"
)

// ErrNoRecordings comes with a Result that says why each file was skipped.
var ErrNoRecordings = errors.New("found no recording to analyse")

// Result tells what was found and written. Paths count from the folder.
type Result struct {
	Recordings int
	Skipped    []Skip
	Written    []string
	Notes      []string // what was inferred, for the user to check
	Needed     []string // what the user must set before a run
}

// Skip is a file or folder that is not a recording.
type Skip struct{ Path, Reason string }

// Write drafts a study in dir. It never replaces a file, and on an error leaves none of its own.
func Write(ctx context.Context, dir string) (*Result, error) {
	if err := checkFolder(dir); err != nil {
		return nil, err
	}
	found, err := scan(ctx, dir)
	if err != nil {
		return nil, err
	}
	result := &Result{}
	subjects := found.subjects(result)
	result.Recordings, result.Skipped = len(found.recordings), found.skipped()
	if result.Recordings == 0 {
		return result, fmt.Errorf("%s: %w", dir, ErrNoRecordings)
	}
	files, err := render(found, subjects, result)
	if err != nil {
		return nil, err
	}
	return result, create(dir, files, result)
}

func checkFolder(dir string) error {
	switch info, err := os.Stat(dir); {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("there is no folder %s", dir)
	case err != nil:
		return err
	case !info.IsDir():
		return fmt.Errorf("%s is a file; name its folder, or use reproduce analyze for one recording", dir)
	case exists(dir, StudyFile):
		return fmt.Errorf("%s already exists, and init overwrites nothing; add new recordings with init --update, or rename it to draft another", filepath.Join(dir, StudyFile))
	}
	return nil
}

func exists(dir, name string) bool {
	_, err := os.Lstat(filepath.Join(dir, name))
	return err == nil
}

// isEdits reports whether a file is named as a table of edits, and is one.
func isEdits(path string) bool {
	if !strings.HasPrefix(strings.ToLower(filepath.Base(path)), "edits") {
		return false
	}
	raw, err := edits.ReadFile(path)
	if err == nil {
		_, err = edits.Parse(path, raw)
	}
	return err == nil
}

type file struct {
	name    string
	content []byte
}

func render(found *folder, subjects *subjects, result *Result) ([]file, error) {
	editsFile := "edits.csv"
	for n := 2; exists(found.dir, editsFile) && !isEdits(found.full(editsFile)); n++ {
		editsFile = fmt.Sprintf("edits-%d.csv", n)
	}
	study, err := studyText(found, subjects, editsFile, result)
	if err != nil {
		return nil, err
	}
	files := []file{{StudyFile, study}}
	if subjects.drafted {
		table, err := subjects.csv()
		if err != nil {
			return nil, err
		}
		files = append(files, file{subjects.path, table})
	}
	if !exists(found.dir, editsFile) {
		files = append(files, file{editsFile, []byte(edits.Header + "\n")})
	}
	if exists(found.dir, schemaFile) {
		return files, nil
	}
	schema, err := doc.Schema()
	return append(files, file{schemaFile, schema}), err
}

func create(dir string, files []file, result *Result) error {
	for _, f := range files {
		out, err := os.OpenFile(filepath.Join(dir, f.name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil {
			result.Written = append(result.Written, f.name)
			_, err = out.Write(f.content)
			err = errors.Join(err, out.Close())
		}
		if err != nil {
			for _, name := range result.Written {
				err = errors.Join(err, os.Remove(filepath.Join(dir, name)))
			}
			result.Written = nil
			return fmt.Errorf("cannot write the draft beside the recordings: %w", err)
		}
	}
	return nil
}
