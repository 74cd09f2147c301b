package frozen

import (
	"cmp"
	"maps"
	"regexp"
	"slices"

	"reproduce/internal/lists"
	"reproduce/internal/observation"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/role"
	"reproduce/internal/signal/beats"
	"reproduce/internal/study/spec"
	"reproduce/internal/version"
)

var beatSources = map[beats.Source]string{beats.ECG: "ecg", beats.Labelled: "annotations", beats.IntervalList: "intervals", beats.Unreviewed: "unreviewed annotations"}

// beatTime is how an edit's effect names a beat.
var beatTime = regexp.MustCompile(` at -?[\d.]+ s`)

// Of is the file of a batch that was observed with Breadth.Whole.
func Of(study *spec.Study, b *observation.Batch) *File {
	f := &File{Program: version.String(), Study: study.Title, Source: sourceOf(b.Cohort), Table: tableOf(b.Cohort), Reasons: map[string]string{}}
	columns := map[string][]int{} // each method's tasks, its own settings first
	for i, task := range b.Tasks {
		if columns[task.Method] == nil {
			f.Methods = append(f.Methods, method{Name: task.Method, Measures: study.MeasureNames(task.Method), Settings: ofTask(task)})
		} else {
			m := f.method(task.Method)
			m.Variants = append(m.Variants, m.Settings.changes(ofTask(task)))
		}
		columns[task.Method] = append(columns[task.Method], i)
	}
	for i, row := range b.Recordings {
		r := recording{File: row.Name, Settings: ofRow(study, row), record: f.record(b.Records[i], columns)}
		if unedited := b.Records[i].Unedited; unedited != nil {
			r.Unedited = new(f.record(*unedited, columns))
		}
		f.Recordings = append(f.Recordings, r)
	}
	return f
}

func (f *File) place(name string) int {
	return slices.IndexFunc(f.Methods, func(m method) bool { return m.Name == name })
}

func (f *File) method(name string) *method {
	if i := f.place(name); i >= 0 {
		return &f.Methods[i]
	}
	return nil
}

func sourceOf(c *plan.Cohort) string { return cmp.Or(c.Dataset, plan.Shown(c.Subjects)) }

// tableOf is a lab's subjects table. Of the rows that the cohort leaves out it keeps just what shows why.
func tableOf(c *plan.Cohort) *Table {
	if c.Dataset != "" {
		return nil
	}
	t := &Table{SHA256: c.Inputs[0].SHA256, Columns: c.Table.Columns}
	needed := append(c.Where.Columns(), "file", "subject", "group", "condition")
	for _, row := range c.Table.Rows {
		cells := slices.Clone(row.Cells)
		kept, _ := c.Where.Match(func(column string) (string, bool) { // planning has told of any fault
			i, ok := c.Table.Column(column)
			return cells[i], ok
		})
		for i, column := range t.Columns {
			if _, needs := spec.Find(column, needed); column == "" || !kept && !needs {
				cells[i] = ""
			}
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

func (f *File) record(observed observation.Record, columns map[string][]int) record {
	from := observed.Recording
	r := record{Inputs: from.Inputs, RateHz: from.RateHz, DurationS: from.DurationS, Excluded: from.Excluded, Warnings: from.Warnings, Signals: map[role.Role]signal{}}
	for on, offer := range observed.Offers {
		if s := (signal{RateHz: results.Round(offer.RateHz, results.Digits)}); offer.Present {
			if on == role.Heart {
				s.Beats = beatSources[offer.Beats]
			}
			r.Signals[on] = s
		}
	}
	for _, l := range observed.Lacks {
		r.Lacks = append(r.Lacks, lack(l))
	}
	for _, e := range observed.Effects {
		r.Effects = append(r.Effects, effect{e.Standing == observation.Used, beatTime.ReplaceAllString(e.Text, "")})
	}
	for i, segment := range from.Segments {
		w := window{Condition: segment.Condition, FromS: segment.FromS, ToS: segment.ToS, Values: map[string][]values{}, Methods: map[string]outcomes{}}
		for place, m := range f.Methods {
			if tasks := columns[m.Name]; observed.Outcomes[tasks[0]] != nil {
				all := lists.Map(tasks, func(task int) results.Outcome { return observed.Outcomes[task][i] })
				w.Methods[m.Name] = tabulate(all)
				f.addValues(w, place, all)
			}
		}
		r.Windows = append(r.Windows, w)
	}
	return r
}

func tabulate(all []results.Outcome) outcomes {
	return outcomes{
		Spectrum: all[0].Spectrum, TwinSpectrum: all[0].TwinSpectrum,
		Excluded: newCells(all, func(o results.Outcome) any { return orNil(o.Excluded) }),
		Warnings: newCells(all, func(o results.Outcome) any { return append([]string(nil), o.Warnings...) }),
		Spectral: newCells(all, func(o results.Outcome) any {
			return lists.Map(o.Spectral, func(warning string) int { return slices.Index(o.Warnings, warning) })
		}),
	}
}

// addValues adds those of the method at one place. A variant may have bands of other names.
func (f *File) addValues(w window, place int, all []results.Outcome) {
	var names []string
	for _, o := range all {
		names = slices.AppendSeq(slices.AppendSeq(names, maps.Keys(o.Values)), maps.Keys(o.Absent))
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		row := slices.Concat(w.Values[name], make([]values, place+1-len(w.Values[name])))
		row[place] = values(newCells(all, func(o results.Outcome) any {
			if v, ok := o.Values[name]; ok {
				return v
			}
			return orNil(f.reason(o.Absent[name]))
		}))
		w.Values[name] = row
	}
}

// reason names a text by the start of its checksum, which stays the same from one freezing to the next.
func (f *File) reason(text string) (name string) {
	for length := 4; text != "" && f.Reasons[name] != text; length++ {
		if name = "#" + checksum([]byte(text))[:length]; f.Reasons[name] == "" {
			f.Reasons[name] = text
		}
	}
	return name
}

func orNil(text string) any {
	if text == "" {
		return nil
	}
	return text
}
