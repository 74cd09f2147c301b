package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	defaultLimit = 5_000_000_000 // bytes

	// limitFile holds a folder's own limit in bytes, so that all who share the folder obey the same one.
	limitFile = "reproduce-cache-limit"

	// inUseFor is how long a run or shard in progress spares an entry, which a later step or the final run may want.
	inUseFor = 24 * time.Hour
)

// Usage is how full a cache is.
type Usage struct {
	Entries           int
	Bytes, LimitBytes int64
}

// Measure reads a cache's usage. A folder that does not exist is an empty cache.
func Measure(dir string) (Usage, error) {
	limit, err := limitOf(dir)
	if err != nil {
		return Usage{}, err
	}
	found, total, err := entries(dir)
	return Usage{len(found), total, limit}, err
}

// SetLimit gives a cache its limit in bytes, and trims it to that.
func SetLimit(dir string, limit int64) error {
	if limit < 0 {
		return fmt.Errorf("a cache cannot be limited to %d bytes", limit)
	}
	if err := (&Store{dir: dir}).put(filepath.Join(dir, limitFile), fmt.Appendln(nil, limit)); err != nil {
		return &Error{dir, err}
	}
	return trim(dir, limit, 0)
}

// Clear removes every entry, and nothing else.
func Clear(dir string) error {
	(&Store{dir: dir}).sweepStaging()
	return trim(dir, 0, 0)
}

func limitOf(dir string) (int64, error) {
	path := filepath.Join(dir, limitFile)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return defaultLimit, nil
	} else if err != nil {
		return 0, fmt.Errorf("cannot read the cache's limit: %w", err)
	}
	limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
	if err != nil || limit < 0 {
		return 0, fmt.Errorf("%s does not hold a number of bytes; delete it, or set it with 'reproduce cache limit'", path)
	}
	return limit, nil
}

// entry is a file that is named as an entry is.
type entry struct {
	path string
	sum  []byte // of its key
	size int64
	used time.Time
}

// entries lists the files named <step>/<2 hex digits>/<62 more>. It follows no link inside dir.
func entries(dir string) (found []entry, total int64, err error) {
	steps, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, 0, nil
	}
	for _, step := range steps {
		for _, prefix := range inside(dir, step) {
			if len(prefix.Name()) != 2 {
				continue
			}
			for _, file := range inside(filepath.Join(dir, step.Name()), prefix) {
				sum, err := hex.DecodeString(prefix.Name() + file.Name())
				if err != nil || len(sum) != sha256.Size || !file.Type().IsRegular() {
					continue
				}
				if info, err := file.Info(); err == nil { // another run may have removed it
					found = append(found, entry{filepath.Join(dir, step.Name(), prefix.Name(), file.Name()), sum, info.Size(), info.ModTime()})
					total += info.Size()
				}
			}
		}
	}
	return found, total, err
}

func inside(parent string, folder fs.DirEntry) []fs.DirEntry {
	if !folder.IsDir() {
		return nil
	}
	found, _ := os.ReadDir(filepath.Join(parent, folder.Name())) // what cannot be read is not ours
	return found
}

// trim removes the least recently used entries until the rest fit, sparing those used lately.
// Folders stay, since another run may be about to write in them.
func trim(dir string, limit int64, spare time.Duration) error {
	found, total, failure := entries(dir)
	slices.SortFunc(found, func(a, b entry) int { return a.used.Compare(b.used) })
	for _, e := range found {
		if total <= limit || spare > 0 && time.Since(e.used) < spare {
			break
		}
		if e.isSealed() {
			if err := os.Remove(e.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				failure = fmt.Errorf("some entries of the cache remain: %w", err)
				continue
			}
		}
		total -= e.size
	}
	return failure
}

// isSealed tells an entry from a file that is only named like one, as Git's objects can be.
func (e entry) isSealed() bool {
	file, err := os.Open(e.path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	stored, hash := make([]byte, sha256.Size), sha256.New()
	hash.Write(e.sum)
	if _, err = io.ReadFull(file, stored); err == nil {
		_, err = io.Copy(hash, file)
	}
	return err == nil && bytes.Equal(stored, hash.Sum(nil))
}
