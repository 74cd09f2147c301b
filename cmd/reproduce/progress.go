package main

import (
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
	"gonum.org/v1/gonum/stat"
)

// meter is a command's one progress display: a bar on a terminal, and elsewhere one line that grows.
type meter struct {
	w        io.Writer
	terminal bool
	title    string // of the line

	mu      sync.Mutex
	shares  []float64 // how much of each part of the work is done
	bar     *progressbar.ProgressBar
	percent int // never falls, though more work may turn up
	detail  string
	open    bool // the line has been begun
}

func newMeter(w io.Writer, title string, parts int) *meter {
	file, isFile := w.(*os.File)
	return &meter{w: w, title: title, shares: make([]float64, parts), terminal: isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"}
}

// show sets the share of one part that is done. A terminal also shows the detail.
func (m *meter) show(part int, share float64, detail string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	before := m.percent
	m.shares[part] = share
	m.percent = max(before, int(100*stat.Mean(m.shares, nil)))
	switch {
	case m.terminal && m.open && detail == m.detail:
	case m.terminal:
		if m.bar == nil {
			m.bar = progressbar.NewOptions(100, progressbar.OptionSetWriter(m.w), progressbar.OptionSetWidth(20),
				progressbar.OptionSetPredictTime(false), progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionClearOnFinish())
		}
		m.open, m.detail = true, detail
		m.bar.Describe(plain(detail))
		_ = m.bar.Set(min(m.percent, 99)) // a full bar is never drawn again, and one that cannot be drawn stops nothing
	case !m.open:
		fmt.Fprintf(m.w, "%s: %d%%", m.title, m.percent)
		m.open = true
	case m.percent/10 > before/10:
		fmt.Fprintf(m.w, " %d%%", m.percent)
	}
}

// recordings follows the part that is one study.
func (m *meter) recordings(study string, part int) func(done, total int) {
	return func(done, total int) {
		m.show(part, float64(done+1)/float64(total+1), fmt.Sprintf("%s: %d of %d recordings", study, done, total)) // a study with none is done
	}
}

func (m *meter) warn(message string) {
	m.clear()
	printWarnings(m.w, "", []string{message})
}

// clear makes way for other output.
func (m *meter) clear() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.bar != nil {
		_ = m.bar.Clear() // as above
	} else if m.open {
		fmt.Fprintln(m.w)
	}
	m.open = false
}
