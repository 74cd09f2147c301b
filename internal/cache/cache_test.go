package cache

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestKeysTellPartsApart(t *testing.T) {
	seen := map[string]int{}
	for i, key := range []Key{
		NewKey("a", "b", "c"), NewKey("a", "bc"), NewKey("ab", "c"), NewKey("a", 1), NewKey("a", "1"),
		NewKey("a", []float64{1, 2}, []float64{3}), NewKey("a", []float64{1}, []float64{2, 3}), NewKey("a", []float64{math.NaN()}),
	} {
		if earlier, ok := seen[key.String()]; ok {
			t.Errorf("keys %d and %d collide", earlier, i)
		}
		seen[key.String()] = i
	}
}

func TestAnEntryUnderAnotherKeyIsNotBelieved(t *testing.T) {
	store, err := Open(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	computed := 0
	get := func(n int) int {
		value, err := Get(store, NewKey("square", n), func() (int, error) { computed++; return n * n, nil })
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	get(2)
	get(3)
	if err := os.Rename(store.path(NewKey("square", 2)), store.path(NewKey("square", 3))); err != nil {
		t.Fatal(err)
	}
	if got := get(3) + get(3); got != 18 || computed != 3 {
		t.Errorf("got %d after computing %d times", got, computed)
	}
}

func TestFailuresNameTheCacheAndTheWayOut(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(file); !errors.As(err, new(*Error)) || !strings.Contains(err.Error(), "--cache") {
		t.Errorf("a file as the cache: %v", err)
	}
	full := &Error{"scratch", &os.PathError{Op: "write", Path: "x", Err: syscall.ENOSPC}}
	if !strings.Contains(full.Error(), "cache scratch is full") {
		t.Error(full)
	}
}

func TestATemporaryCacheLeavesNothing(t *testing.T) {
	store, err := Open("")
	if err != nil {
		t.Fatal(err)
	}
	store.Close()
	if _, err := os.Stat(store.dir); err == nil {
		t.Error(store.dir, "remains")
	}
}
