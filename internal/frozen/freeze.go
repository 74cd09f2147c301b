package frozen

import (
	"cmp"
	"maps"
	"regexp"
	"slices"

	"reproduce/internal/edits"
	"reproduce/internal/lists"
	"reproduce/internal/observation"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/role"
	"reproduce/internal/signal/beats"
	"reproduce/internal/version"
)

var beatSources = map[beats.Source]string{beats.ECG: "ecg", beats.Labelled: "annotations", beats.IntervalList: "intervals", beats.Unreviewed: "unreviewed annotations"}

// beatTime is how an edit's effect names a beat.
var beatTime = regexp.MustCompile(` (at|from [\d.]+ to) -?[\d.]+ s`)

// Of is the file of a batch that was observed with Breadth.Whole.
func Of(set *observation.Set, b *observation.Batch) *File {
	study := set.Study
	f := &File{Swept: set.Swept, Program: version.String(), Study: study.Title, Source: sourceOf(b.Cohort), Table: tableOf(b.Cohort), Reasons: map[string]string{}}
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
		if _, withdrawn := row.Withdrawn(); withdrawn {
			r.Excluded = edits.Edit{}.LeftOut() // its reason may be personal
		}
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

func (f *File) record(observed observation.Record, columns map[string][]int) record {
	from := observed.Recording
	r := record{Inputs: from.Inputs, RateHz: from.RateHz, DurationS: from.DurationS, Excluded: from.Excluded, Grades: observed.Grades, Warnings: from.Warnings, Signals: map[role.Role]signal{}}
	for on, offer := range observed.Offers {
		if s := (signal{RateHz: results.Round(offer.RateHz, results.Digits), Moving: offer.Moving}); offer.Present {
			if on == role.Heart {
				s.Beats, s.Passed = beatSources[offer.Beats], offer.Passed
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
