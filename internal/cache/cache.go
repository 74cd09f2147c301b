// Package cache keeps the results of costly steps on disk, under a hash of
// everything that determines them. Entries appear whole or not at all, so
// runs may be killed, and may share a folder, without locks.
package cache

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/gob"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"
)

// abandonedAfter is the age at which a half-written entry must be a killed run's.
const abandonedAfter = 24 * time.Hour

const stagedSuffix = ".partial-entry"

const temporaryPrefix = "reproduce-temporary-"

// Store is a cache folder. It is safe for concurrent use.
type Store struct {
	dir       string
	temporary bool
	limit     int64 // bytes

	mu      sync.Mutex
	written int64 // bytes since Open
}

// Error is a failure of the cache itself, as opposed to one of a step.
type Error struct {
	Dir string
	Err error
}

func (e *Error) Error() string {
	if strings.HasPrefix(filepath.Base(e.Dir), temporaryPrefix) || e.Dir == os.TempDir() {
		return fmt.Sprintf("cannot write to the temporary folder %s: %v; free some space there, or set TMPDIR to another folder", e.Dir, e.Err)
	}
	if errors.Is(e.Err, syscall.ENOSPC) || errors.Is(e.Err, syscall.EDQUOT) {
		return fmt.Sprintf("the disk that holds the cache %s is full; free some space or pass --cache with another folder, and the run will resume", e.Dir)
	}
	return fmt.Sprintf("cannot write to the cache %s: %v; pass --cache with another folder", e.Dir, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// Open uses dir as the cache. With an empty dir the cache lasts until Close,
// so that steps are still shared within one run.
func Open(dir string) (*Store, error) {
	s := &Store{dir: dir}
	if dir == "" {
		var err error
		if s.dir, err = os.MkdirTemp("", temporaryPrefix); err != nil {
			return nil, &Error{os.TempDir(), err}
		}
		s.temporary = true
	}
	if err := os.MkdirAll(s.staging(), 0o777); err != nil {
		return nil, &Error{s.dir, err}
	}
	var err error
	if s.limit, err = limitOf(s.dir); err != nil {
		return nil, err
	}
	s.sweepStaging()
	return s, nil
}

// Close removes a temporary cache, and brings one that has grown within its limit.
func (s *Store) Close() {
	if s.temporary {
		_ = os.RemoveAll(s.dir) // nothing depends on it
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.written > 0 {
		_ = trim(s.dir, s.limit, 0) // in a shared folder, some entries are not ours to remove
	}
}

// Get returns the entry under key, computing and storing it when it is absent
// or damaged. Errors of compute are returned and not stored.
func Get[T any](s *Store, key Key, compute func() (T, error)) (T, error) {
	var none T
	if stored, err := os.ReadFile(s.path(key)); err == nil {
		if value, ok := decode[T](key, stored); ok {
			_ = os.Chtimes(s.path(key), time.Time{}, time.Now()) // marks it used, if it is ours to mark
			return value, nil
		}
	}
	value, err := compute()
	if err != nil {
		return none, err
	}
	entry := bytes.NewBuffer(make([]byte, sha256.Size))
	if err := gob.NewEncoder(entry).Encode(&value); err != nil {
		return none, &Error{s.dir, err}
	}
	stored := entry.Bytes()
	copy(stored, seal(key, stored[sha256.Size:]))
	if err := s.put(s.path(key), stored); err != nil {
		return none, &Error{s.dir, err}
	}
	s.count(int64(len(stored)))
	// Handing back the stored form makes a first run equal to a later one,
	// whatever the encoding drops (negative zeros, empty slices).
	value, ok := decode[T](key, stored)
	if !ok {
		return none, &Error{s.dir, fmt.Errorf("an entry of step %s does not read back", key.step)}
	}
	return value, nil
}

// count notes a new entry, and makes room each time that a tenth of the limit has been written.
func (s *Store) count(size int64) {
	tenth := max(1, s.limit/10)
	s.mu.Lock()
	due := (s.written+size)/tenth > s.written/tenth
	s.written += size
	s.mu.Unlock()
	if due && !s.temporary {
		_ = trim(s.dir, s.limit, inUseFor) // as in Close
	}
}

// seal ties a payload to its key, so that neither damage nor a misplaced file passes.
func seal(key Key, payload []byte) []byte {
	hash := sha256.New()
	hash.Write(key.sum[:])
	hash.Write(payload)
	return hash.Sum(nil)
}

func decode[T any](key Key, stored []byte) (value T, ok bool) {
	if len(stored) < sha256.Size || !bytes.Equal(stored[:sha256.Size], seal(key, stored[sha256.Size:])) {
		return value, false
	}
	err := gob.NewDecoder(bytes.NewReader(stored[sha256.Size:])).Decode(&value)
	return value, err == nil
}

func (s *Store) path(key Key) string {
	name := hex.EncodeToString(key.sum[:])
	return filepath.Join(s.dir, key.step, name[:2], name[2:])
}

func (s *Store) staging() string { return filepath.Join(s.dir, "staging") }

// put makes a file appear whole.
func (s *Store) put(path string, stored []byte) error {
	for _, dir := range []string{filepath.Dir(path), s.staging()} {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return err
		}
	}
	// Not os.CreateTemp: its files are private, and a lab may share the cache.
	staged := filepath.Join(s.staging(), rand.Text()+stagedSuffix)
	err := os.WriteFile(staged, stored, 0o666)
	if err == nil {
		err = os.Rename(staged, path)
	}
	if err != nil {
		_ = os.Remove(staged) // it may not exist
	}
	return err
}

func (s *Store) sweepStaging() {
	names, _ := os.ReadDir(s.staging()) // an unreadable folder fails at the first write
	for _, name := range names {
		if info, err := name.Info(); err == nil && filepath.Ext(name.Name()) == stagedSuffix && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.Remove(filepath.Join(s.staging(), name.Name())) // another run may have got there first
		}
	}
}
