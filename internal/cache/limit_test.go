package cache

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openLimited(t *testing.T, dir string, limit int64) *Store {
	t.Helper()
	check(t, SetLimit(dir, limit))
	store, err := Open(dir)
	check(t, err)
	return store
}

// use gets entry n, of a little over 1000 bytes.
func use(t *testing.T, s *Store, n int) {
	want := bytes.Repeat([]byte{byte(n)}, 1000)
	if got, err := Get(s, NewKey("step", n), func() ([]byte, error) { return want, nil }); err != nil || !bytes.Equal(got, want) {
		t.Errorf("entry %d is wrong (%v)", n, err)
	}
}

func held(s *Store, count int) (which string) {
	for n := range count {
		if _, err := os.Stat(s.path(NewKey("step", n))); err == nil {
			which += string(rune('0' + n))
		}
	}
	return which
}

func TestTheLeastRecentlyUsedGoFirst(t *testing.T) {
	store := openLimited(t, t.TempDir(), 3500)
	age := func(n, hours int) {
		check(t, os.Chtimes(store.path(NewKey("step", n)), time.Time{}, time.Now().Add(-time.Duration(hours)*time.Hour)))
	}
	for n := range 3 {
		use(t, store, n)
		age(n, 50-n)
	}
	use(t, store, 0)
	use(t, store, 3)
	if got := held(store, 6); got != "023" {
		t.Errorf("holds %s", got)
	}
	use(t, store, 4)
	use(t, store, 5)
	if got := held(store, 6); got != "0345" {
		t.Errorf("a run in progress must spare what was used today, but holds %s", got)
	}
	age(3, 1)
	store.Close()
	if got := held(store, 6); got != "045" {
		t.Errorf("after the run it holds %s", got)
	}
}

func TestClearingRemovesOnlyEntries(t *testing.T) {
	dir, elsewhere := t.TempDir(), openLimited(t, t.TempDir(), defaultLimit)
	store := openLimited(t, dir, 9000)
	use(t, store, 0)
	use(t, elsewhere, 1)
	check(t, os.Symlink(filepath.Join(elsewhere.dir, "step"), filepath.Join(dir, "link")))
	others := []string{"notes.txt", "step/ab/notes.txt", "staging/notes.txt", "objects/ab/" + strings.Repeat("c", 62)}
	for _, name := range others {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		check(t, os.WriteFile(filepath.Join(dir, name), make([]byte, 100), 0o666))
	}
	check(t, Clear(dir))
	for _, name := range append(others, limitFile) {
		_, err := os.Stat(filepath.Join(dir, name))
		check(t, err)
	}
	if held(store, 2) != "" || held(elsewhere, 2) != "1" {
		t.Errorf("holds %q, and beyond a link %q", held(store, 2), held(elsewhere, 2))
	}
}

func TestRunsThatTrimEachOtherGetRightAnswers(t *testing.T) {
	dir := t.TempDir()
	var runs sync.WaitGroup
	for range 4 {
		store := openLimited(t, dir, 2500)
		runs.Go(func() {
			for n := range 60 {
				use(t, store, n%7)
				store.Close()
			}
		})
	}
	runs.Wait()
	if usage, err := Measure(dir); err != nil || usage.Bytes > 2500 || usage.LimitBytes != 2500 {
		t.Errorf("%+v, %v", usage, err)
	}
}
