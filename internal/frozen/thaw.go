package frozen

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/observation"
	"reproduce/internal/plan"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

const newer = "it is newer than the stored observations, and needs the recordings"

// LacksMeasures reports whether a cohort's methods have measures that are newer than the file, which Thaw has accepted.
func (f *File) LacksMeasures(study *spec.Study, c *plan.Cohort) bool {
	return slices.ContainsFunc(c.Methods, func(name string) bool { return len(f.unknown(study, name)) > 0 })
}

func (f *File) unknown(study *spec.Study, method string) []string {
	return slices.DeleteFunc(study.MeasureNames(method), func(measure string) bool { return slices.Contains(f.method(method).Measures, measure) })
}

// Thaw gives the records that a batch asks for, and the places in the sweep of the variants that the file lacks.
// The error says how the study differs from the one that was frozen.
func (f *File) Thaw(study *spec.Study, b *observation.Batch) (records []observation.Record, lacking []int, err error) {
	t := thawing{File: f, batch: b, newer: map[string][]string{}, unasked: map[string][]string{}}
	if source := sourceOf(b.Cohort); source != f.Source {
		return nil, nil, fmt.Errorf("they are of %s, and the cohort is now of %s", f.Source, source)
	}
	if b.Edits != "" && b.Edited == nil && slices.ContainsFunc(f.Recordings, func(r recording) bool { return r.Unedited != nil }) {
		return nil, nil, fmt.Errorf("they were made with edits, and the edits table %s was not found", plan.Shown(b.Edits))
	}
	for i, task := range b.Tasks {
		t.columns = append(t.columns, t.column(task, slices.Contains(b.Base, i)))
	}
	if slices.ContainsFunc(slices.Concat(b.Repeats...), func(task int) bool { return t.columns[task] < 0 }) && t.differences == nil {
		t.differences = []string{fmt.Sprintf("seeds is now %d, and fewer were stored", study.Seeds)}
	}
	matched := lists.Map(b.Recordings, func(row plan.Row) recording { return t.match(study, row) })
	if differences := slices.Concat(t.differences, t.ofRows.Lines()); len(differences) > 0 {
		return nil, nil, errors.New(few(differences))
	}
	for _, name := range b.Methods {
		asked := study.MeasureNames(name)
		t.newer[name] = f.unknown(study, name)
		t.unasked[name] = slices.DeleteFunc(slices.Clone(f.method(name).Measures), func(measure string) bool { return slices.Contains(asked, measure) })
	}
	for i, r := range matched {
		records = append(records, t.record(b.Recordings[i], r.record))
		if edit, withdrawn := b.Recordings[i].Withdrawn(); withdrawn {
			records[i].Exclude(edit.LeftOut()) // with the reason as it now stands
		}
		if r.Unedited != nil {
			records[i].Unedited = new(t.record(b.Recordings[i], *r.Unedited))
		}
		if r.Effects != nil && len(r.Effects) != len(b.Recordings[i].Edits) {
			t.damaged = true
		}
	}
	if t.damaged {
		return nil, nil, errors.New("the file is damaged")
	}
	for i, tasks := range b.Variants {
		if slices.ContainsFunc(tasks, func(task int) bool { return t.columns[task] < 0 }) {
			lacking = append(lacking, i)
		}
	}
	return records, lacking, nil
}

func few(lines []string) string {
	const most = 3
	if len(lines) > most {
		lines = append(lines[:most:most], "and "+words.Count(len(lines)-most, "more difference"))
	}
	return strings.Join(lines, "; ")
}

type thawing struct {
	*File
	batch       *observation.Batch
	columns     []int               // of each task, or -1
	newer       map[string][]string // each method's measures that are newer than the file
	unasked     map[string][]string // and those in the file that the study no longer has
	differences []string
	ofRows      words.Digest
	damaged     bool
}

// column finds a task among its method's. The study's own settings must be the first, which has the spectra.
func (t *thawing) column(task observation.Task, own bool) int {
	m := t.method(task.Method)
	differences := []string{"method " + task.Method + " was not run"}
	for column := 0; m != nil && column <= len(m.Variants) && (column == 0 || !own); column++ {
		if differences = m.of(column, task).differences(ofTask(task)); differences == nil {
			return column
		}
	}
	for _, difference := range differences {
		if own && !slices.Contains(t.differences, difference) {
			t.differences = append(t.differences, difference)
		}
	}
	return -1
}

// match finds a row's recording. A file may be on several rows, so the likest counts.
func (t *thawing) match(study *spec.Study, row plan.Row) recording {
	now, fewest, seen := ofRow(study, row), []string{"no observations were stored"}, false
	for _, r := range t.Recordings {
		if r.File != row.Name {
			continue
		}
		differences := r.Settings.differences(now)
		if differences == nil {
			return r
		} else if !seen || len(differences) < len(fewest) {
			fewest, seen = differences, true
		}
	}
	for _, difference := range fewest {
		t.ofRows.Add(plan.Shown(row.Name), difference)
	}
	return recording{}
}

func (t *thawing) record(row plan.Row, r record) observation.Record {
	out := observation.Record{Offers: observation.Offers{}, Grades: r.Grades, Recording: results.Recording{
		Name: plan.Shown(row.Name), Subject: row.Subject, Inputs: r.Inputs, RateHz: r.RateHz, DurationS: r.DurationS, Excluded: r.Excluded, Warnings: r.Warnings,
	}}
	for on, s := range r.Signals {
		offer := observation.Offer{Present: true, RateHz: s.RateHz, Passed: s.Passed, Moving: s.Moving}
		for source, name := range beatSources {
			if name == s.Beats {
				offer.Beats = source
			}
		}
		out.Offers[on] = offer
	}
	out.Grade(t.batch.Tasks)
	for _, l := range r.Lacks {
		out.Lacks = append(out.Lacks, stretch.Lack(l))
	}
	for _, e := range r.Effects {
		out.Effects = append(out.Effects, observation.Effect{Standing: map[bool]observation.Standing{true: observation.Used}[e.Used], Text: e.Text})
	}
	if len(r.Windows) == 0 {
		return out
	}
	for _, w := range r.Windows {
		out.Recording.Segments = append(out.Recording.Segments, results.Segment{Condition: w.Condition, FromS: w.FromS, ToS: w.ToS})
	}
	out.Outcomes = make([][]results.Outcome, len(t.columns))
	for i, task := range t.batch.Tasks {
		if _, ran := r.Windows[0].Methods[task.Method]; ran && t.columns[i] >= 0 {
			for _, w := range r.Windows {
				out.Outcomes[i] = append(out.Outcomes[i], t.outcome(w, task, t.columns[i]))
			}
		}
	}
	out.Settle()
	return out
}

func (t *thawing) outcome(w window, task observation.Task, column int) results.Outcome {
	table := w.Methods[task.Method]
	o := results.Outcome{Analysis: results.Analysis{Condition: w.Condition, Method: task.Method}}
	read := func(cell json.RawMessage, into any) { t.damaged = json.Unmarshal(cell, into) != nil || t.damaged }
	if read(table.Excluded.at(column), &o.Excluded); o.Excluded != "" {
		return o
	}
	var places []int
	read(table.Warnings.at(column), &o.Warnings)
	read(table.Spectral.at(column), &places)
	for i, warning := range o.Warnings {
		if slices.Contains(places, i) {
			o.Spectral = append(o.Spectral, warning)
		}
	}
	o.Values, o.Absent = make(map[string]float64, len(w.Values)), map[string]string{}
	place := t.place(task.Method)
	for name, row := range w.Values {
		if place >= len(row) || slices.Contains(t.unasked[task.Method], name) {
			continue
		}
		switch cell := string(cells(row[place]).at(column)); cell[0] {
		case 'n': // null
		case '"':
			o.Absent[name] = t.Reasons[strings.Trim(cell, `"`)]
			t.damaged = t.damaged || o.Absent[name] == ""
		default:
			v, err := strconv.ParseFloat(cell, 64)
			o.Values[name], t.damaged = v, t.damaged || err != nil
		}
	}
	if task.Curves {
		o.Spectrum, o.TwinSpectrum = table.Spectrum, table.TwinSpectrum
		for _, name := range t.newer[task.Method] {
			o.Absent[name] = newer
		}
	}
	return o
}
