package emd

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// workspaceBudgetBytes limits the workers on a very long signal: as many run
// as have their workspaces fit in it, and always one.
const workspaceBudgetBytes = 512 << 20

// An ensemble sums the decompositions of its members. Floating-point sums
// depend on their order, so each sum takes the members strictly in turn.
// A worker adds a mode as soon as it has sifted it, and so stores none.
type ensemble struct {
	Settings
	kernels *kernels
	x       []float64
	scale   float64 // members decompose scale·x plus noise
	noiseSD float64 // after scaling

	sums [][]float64 // the modes, then the residue

	claimed atomic.Int64  // members handed to a worker
	room    chan struct{} // holds a token for each running helper
	helpers sync.WaitGroup

	mu     sync.Mutex
	turned sync.Cond
	turn   []int // for each sum, the member to be added next
}

func newEnsemble(x []float64, scale float64, s Settings, k *kernels) *ensemble {
	e := &ensemble{Settings: s, kernels: k, x: x, scale: scale, turn: make([]int, s.Modes+1)}
	e.turned.L = &e.mu
	e.noiseSD = s.Noise * standardDeviation(x, scale)
	for range e.turn {
		e.sums = append(e.sums, make([]float64, len(x)))
	}
	jobs := s.Jobs
	if jobs == 0 {
		jobs = runtime.GOMAXPROCS(0)
	}
	jobs = max(1, min(jobs, s.Members, workspaceBudgetBytes/sifterBytesPerSample/len(x)))
	e.room = make(chan struct{}, jobs-1)
	return e
}

// run returns the sums over all members, once every helper has stopped.
func (e *ensemble) run(ctx context.Context) ([][]float64, error) {
	stop := context.AfterFunc(ctx, func() {
		e.mu.Lock()
		defer e.mu.Unlock()
		e.turned.Broadcast()
	})
	defer stop()

	s := borrowSifter(len(e.x), e.kernels)
	defer s.release()
	for e.addNextMember(ctx, s) {
	}
	e.helpers.Wait()
	return e.sums, ctx.Err()
}

// recruit starts a helper for each core that is free now.
func (e *ensemble) recruit(ctx context.Context) {
	for int(e.claimed.Load())+len(e.room) < e.Members {
		select {
		case e.room <- struct{}{}:
		default:
			return
		}
		if e.Slots != nil && !e.Slots.TryAcquire(1) {
			<-e.room
			return
		}
		e.helpers.Go(func() {
			e.help(ctx)
			<-e.room
		})
	}
}

// help adds members for as long as it can keep a slot. It starts with one.
func (e *ensemble) help(ctx context.Context) {
	s := borrowSifter(len(e.x), e.kernels)
	defer s.release()
	for {
		more := e.addNextMember(ctx, s)
		if e.Slots != nil {
			e.Slots.Release(1)
			more = more && e.Slots.TryAcquire(1)
		}
		if !more {
			return
		}
	}
}

// addNextMember decomposes the first unclaimed member into the sums. It
// reports false if there is none, or if ctx is done.
func (e *ensemble) addNextMember(ctx context.Context, s *sifter) bool {
	member := int(e.claimed.Add(1)) - 1
	if member >= e.Members || ctx.Err() != nil {
		return false
	}
	e.recruit(ctx)
	e.fill(s.rest, member)
	copy(s.mode, s.rest)
	for index, sum := range e.sums {
		if index < e.Modes { // what is left after the last mode is the residue
			s.sift(ctx, e.siftLimit(), e.SNumber)
		}
		if !e.awaitTurn(ctx, index, member) {
			return false
		}
		e.kernels.peel(sum, s.rest, s.mode)
		e.passTurn(index)
	}
	return true
}

// fill writes the member's own copy of the signal.
func (e *ensemble) fill(dst []float64, member int) {
	stream, sd := member, e.noiseSD
	if e.Paired {
		stream = member / 2
		if member%2 == 1 {
			sd = -sd
		}
	}
	newNoise(e.Seed, stream).add(dst, e.x, e.scale, sd)
}

func (e *ensemble) awaitTurn(ctx context.Context, index, member int) bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	for e.turn[index] != member && ctx.Err() == nil {
		e.turned.Wait()
	}
	return ctx.Err() == nil
}

func (e *ensemble) passTurn(index int) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.turn[index]++
	e.turned.Broadcast()
}
