package emd

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"
)

// countingSlots lends up to limit slots, and refuses every third request as a busy pipeline might.
type countingSlots struct {
	mu                     sync.Mutex
	limit, out, peak, asks int64
	onAsk                  func()
}

func (c *countingSlots) TryAcquire(n int64) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.onAsk != nil {
		c.onAsk()
	}
	if c.asks++; c.out+n > c.limit || c.asks%3 == 0 {
		return false
	}
	c.out += n
	c.peak = max(c.peak, c.out)
	return true
}

func (c *countingSlots) Release(n int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.out -= n
}

func TestBitsAreTheSameAtAnyJobs(t *testing.T) {
	x := pulseWave(3001)
	for _, s := range []Settings{eemd, ceemd} {
		s.Members, s.Jobs = 22, 1
		want := parts(t, x, s)
		for _, s.Jobs = range []int{0, 2, 3, 8, 100} {
			requireSameBits(t, fmt.Sprint(s.Jobs, " jobs"), parts(t, x, s), want)
		}
	}
}

func TestBorrowsSlotsWithinJobsAndReturnsThem(t *testing.T) {
	x, s := pulseWave(3001), eemd
	s.Members, s.Jobs = 30, 1
	want := parts(t, x, s)
	for _, c := range []struct{ jobs, free, wantPeak int64 }{{8, 0, 0}, {8, 1, 1}, {2, 5, 1}, {1, 5, 0}} {
		slots := &countingSlots{limit: c.free}
		s.Jobs, s.Slots = int(c.jobs), slots
		requireSameBits(t, "with slots", parts(t, x, s), want)
		if slots.out != 0 || slots.peak != c.wantPeak {
			t.Errorf("%+v: held %d slots at most and kept %d", c, slots.peak, slots.out)
		}
	}
}

func TestConcurrentCallsDoNotDisturbEachOther(t *testing.T) {
	var inputs [][]float64
	var want [][][]float64
	for n := 300; n < 5000; n += 777 {
		inputs = append(inputs, pulseWave(n))
		want = append(want, parts(t, pulseWave(n), eemd))
	}
	for i, x := range inputs {
		t.Run(fmt.Sprint(len(x)), func(t *testing.T) {
			t.Parallel()
			for range 3 {
				requireSameBits(t, "concurrent", parts(t, x, eemd), want[i])
			}
		})
	}
}

// Left to finish, this ensemble would take far longer than the tests may.
func TestCancellingStopsEveryWorker(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	slots := &countingSlots{limit: 3}
	slots.onAsk = func() {
		if slots.asks == 12 {
			cancel()
		}
	}
	s := Settings{Members: maxMembers, Noise: 0.2, Sifts: 10, Jobs: 6, Slots: slots}
	modes, _, err := Decompose(ctx, pulseWave(100_000), s)
	if !errors.Is(err, context.Canceled) || modes != nil || slots.out != 0 {
		t.Errorf("got %d modes and error %v, with %d slots kept", len(modes), err, slots.out)
	}
}
