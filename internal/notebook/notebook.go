// Package notebook is reproduce serve: a report that follows its study's files,
// and a screen on which to review recordings and edit their beats.
package notebook

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"runtime/debug"
	"strconv"
	"sync"
	"time"

	"reproduce/internal/edits/keeper"
	"reproduce/internal/notebook/review"
	"reproduce/internal/observe"
	"reproduce/internal/observe/memory"
	"reproduce/internal/runner"
	"reproduce/internal/study/load"
	_ "reproduce/pipeline" // supplies the desk
	"reproduce/studies"
)

// Options say what to serve.
type Options struct {
	runner.Options
	Study  string // a shipped study's name, or a path
	OutDir string
	Port   int       // 0 is any that is free
	Log    io.Writer // hears of each report and mistake
}

// Notebook is a server for one study.
type Notebook struct {
	options   Options
	observer  *observe.Observer // of the reviews
	envelopes review.Envelopes
	listener  net.Listener
	token     string
	board     board
	opened    *opened

	mu      sync.Mutex
	page    []byte // the last good report
	shelf   *shelf // the recordings of the last good study
	keepers map[string]*keeper.Keeper
	reasons map[string]bool // those typed on the review screen
	edited  time.Time       // when that screen last wrote
}

// Listen takes a port on 127.0.0.1. A study with mistakes is served, but one that does not exist is an error.
func Listen(o Options) (*Notebook, error) {
	if _, err := studies.Load(o.Study); err != nil && !errors.As(err, new(*load.Invalid)) {
		return nil, err
	}
	listener, err := net.Listen("tcp4", net.JoinHostPort("127.0.0.1", strconv.Itoa(o.Port)))
	if err != nil {
		return nil, fmt.Errorf("cannot use port %d; pass another --port, or none for any that is free: %w", o.Port, err)
	}
	o.Memory = memory.New()
	n := &Notebook{options: o, listener: listener, token: rand.Text(), keepers: map[string]*keeper.Keeper{}, reasons: map[string]bool{}}
	n.opened = newOpened(o.CacheDir, o.Study)
	if n.observer, err = observe.New(o.CacheDir, o.Cores(), nil); err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	n.observer.Memory = o.Memory
	n.board.update(func(s *status) { s.Working = true })
	return n, nil
}

// Address is that of the report. Whoever has it can read the study and edit its beats.
func (n *Notebook) Address() string {
	return "http://" + n.listener.Addr().String() + "/" + n.token + "/"
}

// memoryGoal is where garbage is collected early, which with a day's signal in
// memory would otherwise grow as large again. More is used if more is needed.
const memoryGoal = 1400 << 20

// Serve works until ctx ends.
func (n *Notebook) Serve(ctx context.Context) error {
	if os.Getenv("GOMEMLIMIT") == "" {
		defer debug.SetMemoryLimit(debug.SetMemoryLimit(memoryGoal))
	}
	ctx, stop := context.WithCancel(ctx)
	server := &http.Server{Handler: n.guard(n.routes()), ReadHeaderTimeout: 10 * time.Second, BaseContext: func(net.Listener) context.Context { return ctx }}
	var work sync.WaitGroup
	work.Go(func() { n.follow(ctx, &work) })
	work.Go(func() {
		<-ctx.Done()
		const patience = 2 * time.Second // for an edit that is being written
		closing, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
		defer cancel()
		if server.Shutdown(closing) != nil {
			_ = server.Close() // the program is ending
		}
	})
	err := server.Serve(n.listener)
	stop()
	work.Wait()
	n.observer.Close()
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

func (n *Notebook) logf(format string, args ...any) {
	n.mu.Lock()
	defer n.mu.Unlock()
	fmt.Fprintf(n.options.Log, format+"\n", args...)
}

// Stale reports whether the report on disk lacks the latest saves.
func (n *Notebook) Stale() bool {
	s, _ := n.board.read()
	return s.Working || s.Mistaken
}
