// Package memory keeps work between the notebook's runs and reviews. It changes no result.
package memory

import (
	"context"
	"os"
	"sync"
	"time"

	"reproduce/internal/cache"
)

// Memory is safe for concurrent use. A nil one keeps nothing.
type Memory struct {
	mu     sync.Mutex
	hashes map[string]hashed
	busy   map[cache.Key]chan struct{}

	identity string
	kept     any
}

type hashed struct {
	info os.FileInfo
	sum  string
}

// New is an empty Memory.
func New() *Memory {
	return &Memory{hashes: map[string]hashed{}, busy: map[cache.Key]chan struct{}{}}
}

// HashFile does not read a file again while its size and time stay the same.
func (m *Memory) HashFile(path string) (string, error) {
	const clockTick = 2 * time.Second // of the coarsest file system; a younger file may change unseen
	info, err := os.Stat(path)
	if m == nil || err != nil || time.Since(info.ModTime()) < clockTick {
		return cache.HashFile(path)
	}
	m.mu.Lock()
	known, ok := m.hashes[path]
	m.mu.Unlock()
	if ok && os.SameFile(info, known.info) && info.Size() == known.info.Size() && info.ModTime().Equal(known.info.ModTime()) {
		return known.sum, nil
	}
	sum, err := cache.HashFile(path)
	if err == nil {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.hashes[path] = hashed{info, sum}
	}
	return sum, err
}

// Alone waits until nothing else is computing a step, so that a review and a run do it once between them.
func (m *Memory) Alone(ctx context.Context, key cache.Key) (release func(), err error) {
	if m == nil {
		return func() {}, nil
	}
	for {
		m.mu.Lock()
		done, busy := m.busy[key]
		if !busy {
			done = make(chan struct{})
			m.busy[key] = done
		}
		m.mu.Unlock()
		if !busy {
			return func() {
				m.mu.Lock()
				defer m.mu.Unlock()
				delete(m.busy, key)
				close(done)
			}, nil
		}
		select {
		case <-done:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// Keep holds one recording's work until another's is kept. It returns what is held under that identity.
func Keep[T any](m *Memory, identity string, work T) T {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.identity != identity {
		m.identity, m.kept = identity, work
	}
	return m.kept.(T)
}

// Recall gives the work that is kept under an identity, or else own.
func Recall[T any](m *Memory, identity string, own T) T {
	if m == nil {
		return own
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.identity == identity {
		return m.kept.(T)
	}
	return own
}
