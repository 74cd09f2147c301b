package outdir

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"reproduce/internal/whole"
)

func TestFullDiskLeavesTheOldFiles(t *testing.T) {
	dir := t.TempDir()
	if err := Replace(dir, File{"a", []byte("old")}, File{"b", []byte("old")}); err != nil {
		t.Fatal(err)
	}
	fillsUp := func(content []byte) whole.Content {
		return func(w io.Writer) error {
			if _, err := w.Write(content[:3]); err != nil || len(content) == 3 {
				return err
			}
			return &fs.PathError{Op: "write", Path: "draft", Err: syscall.ENOSPC}
		}
	}
	err := replace(dir, []File{{"a", []byte("new")}, {"b", []byte("too long")}}, fillsUp)
	if err == nil || !strings.Contains(err.Error(), filepath.Join(dir, "b")+": the disk is full") {
		t.Errorf("got %v", err)
	}
	entries, _ := os.ReadDir(dir)
	if len(entries) != 2 || !holds(filepath.Join(dir, "a"), []byte("old")) || !holds(filepath.Join(dir, "b"), []byte("old")) {
		t.Errorf("the folder was changed: %v", entries)
	}
}
