package notebook

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"slices"
	"sync"

	"reproduce/internal/edits"
	"reproduce/internal/edits/keeper"
	"reproduce/internal/notebook/review"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

// shelf is the recordings of one reading of the study.
type shelf struct {
	items []*item
	rank  func() // starts grading them, once
	stop  func()
}

// item is a recording, and its grade once that is known. Notebook.mu guards the grade.
type item struct {
	review.Reviewer
	editsPath, code string
	grade           *results.Grade
}

// items lists the files to be analysed, whatever is wrong with their edits.
func (n *Notebook) items(study *spec.Study) (items []*item, err error) {
	unedited := *study
	unedited.Cohorts = slices.Clone(study.Cohorts)
	for i := range unedited.Cohorts {
		unedited.Cohorts[i].Value.Edits = ""
	}
	cohorts, problems := plan.Cohorts(&unedited, n.options.Data(), nil)
	taken := map[string]bool{}
	for _, c := range cohorts {
		written, _ := study.Cohorts.Get(c.Name)
		for _, r := range c.Recordings {
			if r.Path != "" && len(r.Conditions) > 0 {
				reviewer := review.Reviewer{Engine: &n.observer.Engine, Envelopes: &n.envelopes, Study: study, Cohort: c, Row: r}
				items = append(items, &item{Reviewer: reviewer, editsPath: plan.EditsPath(study, written, n.options.Data()), code: codeOf(c.Name, r.Name, taken)})
			}
		}
	}
	return items, problems.Sorted().Err()
}

// codeOf names a recording without telling whose it is, alike at every sitting.
func codeOf(cohort, name string, taken map[string]bool) string {
	const alphabet = "BCDFGHJKLMNPQRSTVWXZ23456789" // no vowels, so that a code spells nothing
	for salt := 0; ; salt++ {
		sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %d", cohort, name, salt))
		code := sum[:4]
		for i, b := range code {
			code[i] = alphabet[int(b)%len(alphabet)]
		}
		if !taken[string(code)] {
			taken[string(code)] = true
			return string(code)
		}
	}
}

// shelve lists a study's recordings for review, and gives their paths. While the
// subjects table has a mistake, those listed before stay.
func (n *Notebook) shelve(ctx context.Context, study *spec.Study, work *sync.WaitGroup) (paths []string) {
	items, err := n.items(study)
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, cohort := range study.Cohorts {
		if path := plan.EditsPath(study, cohort.Value, n.options.Data()); path != "" && n.keepers[path] == nil {
			n.keepers[path] = keeper.New(path, n.options.CacheDir)
		}
	}
	if err != nil && n.shelf != nil {
		return nil
	}
	known := map[string]*results.Grade{}
	if n.shelf != nil {
		n.shelf.stop()
		for _, it := range n.shelf.items {
			known[it.code] = it.grade
		}
	}
	ctx, stop := context.WithCancel(ctx)
	s, wanted := &shelf{items: items, stop: stop}, make(chan struct{})
	for _, it := range items {
		it.grade, paths = known[it.code], append(paths, it.Row.Path)
	}
	// Not the table's order, in which the ranking's progress would show the groups.
	slices.SortFunc(s.items, func(a, b *item) int { return cmp.Compare(a.code, b.code) })
	s.rank = sync.OnceFunc(func() { close(wanted) })
	work.Go(func() {
		select {
		case <-wanted:
			n.rank(ctx, s.items)
		case <-ctx.Done():
		}
	})
	n.shelf = s
	n.board.update(func(s *status) { s.Study++ })
	return paths
}

func (n *Notebook) rank(ctx context.Context, items []*item) {
	for _, it := range items {
		g, err := it.Grade(ctx)
		if ctx.Err() != nil {
			return
		} else if err != nil || g == nil || g.Doubt == 1 { // a failure's words may tell whose it is
			g = &results.Grade{Word: "poor", Reason: "no beats could be followed", Doubt: 1}
		}
		n.mu.Lock()
		moved := it.grade == nil || *it.grade != *g
		it.grade = g
		n.mu.Unlock()
		if moved {
			n.board.update(func(s *status) { s.Ranked++ })
		}
	}
}

// currentShelf waits for the first reading of the study, if that is still to come.
func (n *Notebook) currentShelf(ctx context.Context) *shelf {
	for {
		s, changed := n.board.read()
		n.mu.Lock()
		current := n.shelf
		n.mu.Unlock()
		if current != nil {
			return current
		}
		if s.Mistaken || ctx.Err() != nil {
			return &shelf{rank: func() {}}
		}
		select {
		case <-changed:
		case <-ctx.Done():
		}
	}
}

// listed is a recording in the review screen's list.
type listed struct {
	Code      string   `json:"code"`
	Doubt     *float64 `json:"doubt"` // null until it is graded
	Grade     string   `json:"grade"`
	Reason    string   `json:"reason"`
	Edits     int      `json:"edits"`
	Opened    bool     `json:"opened"`
	Withdrawn bool     `json:"withdrawn"`
	Name      string   `json:"name,omitempty"`
}

func (n *Notebook) listRecordings(r *http.Request) (any, error) {
	s := n.currentShelf(r.Context())
	s.rank()
	byFile := map[string]map[string][]edits.Edit{}
	list := []listed{}
	for _, it := range s.items {
		if k := n.keeperAt(it.editsPath); k != nil && byFile[it.editsPath] == nil {
			state, _ := k.Read() // the recording's view reports it
			byFile[it.editsPath] = map[string][]edits.Edit{}
			for _, e := range state.Edits {
				byFile[it.editsPath][edits.FileKey(e.File)] = append(byFile[it.editsPath][edits.FileKey(e.File)], e)
			}
		}
		own := byFile[it.editsPath][edits.FileKey(it.Row.Name)]
		n.mu.Lock()
		entry := listed{Code: it.code, Edits: len(own), Opened: n.opened.has(it.code), Withdrawn: slices.ContainsFunc(own, func(e edits.Edit) bool { return e.Whole() && e.Signal == "" })}
		if it.grade != nil {
			entry.Doubt, entry.Grade, entry.Reason = &it.grade.Doubt, it.grade.Word, it.grade.Reason
		}
		n.mu.Unlock()
		if !blind(r) {
			entry.Name = it.Row.Name
		}
		list = append(list, entry)
	}
	doubt := func(l listed) float64 { return *cmp.Or(l.Doubt, new(-1.0)) }
	slices.SortStableFunc(list, func(a, b listed) int { return cmp.Compare(doubt(b), doubt(a)) })
	return list, nil
}
