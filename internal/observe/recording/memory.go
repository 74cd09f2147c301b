package recording

import (
	"context"
	"os"
	"sync"
	"time"

	"reproduce/internal/cache"
	"reproduce/internal/plan"
	"reproduce/internal/signal/series"
)

// Memory is what the notebook keeps between its runs and reviews. It changes
// no result. A nil Memory keeps nothing.
type Memory struct {
	mu      sync.Mutex
	hashes  map[string]hashed
	busy    map[cache.Key]chan struct{}
	watched *shared
}

// shared is what the sessions of one recording may have in common.
type shared struct {
	identity  string
	source    func() (*source, error)
	estimates sync.Map // before any edit, by cache.Key

	findECG  sync.Once
	shownECG func() (series.Signal, error)
}

type hashed struct {
	info os.FileInfo
	sum  string
}

// NewMemory is an empty Memory.
func NewMemory() *Memory {
	return &Memory{hashes: map[string]hashed{}, busy: map[cache.Key]chan struct{}{}}
}

// Watch is Open, and keeps the recording's signals and beats in memory until another is watched.
func (e *Engine) Watch(r plan.Recording) (*Session, error) {
	s, err := e.Open(r)
	if err == nil {
		e.Memory.mu.Lock()
		defer e.Memory.mu.Unlock()
		if w := e.Memory.watched; w == nil || w.identity != s.identity {
			e.Memory.watched = s.shared
		}
		s.shared = e.Memory.watched
	}
	return s, err
}

// recall gives the watched recording's share in place of an equal one.
func (m *Memory) recall(own *shared) *shared {
	if m == nil {
		return own
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.watched != nil && m.watched.identity == own.identity {
		return m.watched
	}
	return own
}

// hashFile does not read a file again while its size and time stay the same.
func (m *Memory) hashFile(path string) (string, error) {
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

// alone waits until nothing else is computing a step, so that a review and a run do it once between them.
func (m *Memory) alone(ctx context.Context, key cache.Key) (release func(), err error) {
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
