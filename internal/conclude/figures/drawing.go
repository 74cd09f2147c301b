package figures

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"reproduce/internal/conclude/cohort"
	"reproduce/internal/lists"
	"reproduce/internal/observation/closeup"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// drawing is one figure for one cohort.
type drawing struct {
	study    *spec.Study
	figure   *figure
	cohort   *cohort.Cohort
	methods  []shown // the figure's methods that ran, and that its kind can show
	examples []example

	undrawn  bool     // it needs recordings that are absent
	failures []string // parts that should be there and could not be had
	lack     error    // the first thing asked for that the cohort does not have
}

// shown is a method that ran in the cohort. It has one colour in every figure.
type shown struct {
	spec.Method
	name   string
	colour int
}

func (d *drawing) chooseMethods() {
	names := d.figure.Methods
	if len(names) == 0 {
		names = d.study.Methods.Names()
	}
	for _, name := range names {
		name = d.cohort.Answering(name)
		m, shows := d.study.Method(name), d.figure.kind.shows
		known := slices.ContainsFunc(d.methods, func(m shown) bool { return m.name == name })
		if !known && d.cohort.Ran(name) && (shows == nil || shows(m)) {
			d.methods = append(d.methods, shown{m, name, slices.Index(d.study.Methods.Names(), name)})
		}
	}
}

// columns are the figure's selections that the cohort holds.
func (d *drawing) columns() []spec.Selection {
	columns := d.figure.Columns
	if len(columns) == 0 {
		columns = d.cohort.Cells()
	}
	return slices.DeleteFunc(slices.Clone(columns), func(s spec.Selection) bool { return !d.has(d.cohort.Holds(s)) })
}

// explain adds a sentence to the caption, once.
func (d *drawing) explain(sentence string) {
	d.figure.captions = lists.Add(d.figure.captions, sentence)
}

// has reports whether the cohort has something, and keeps the reason in case nothing is drawn.
func (d *drawing) has(lack error) bool {
	d.lack = cmp.Or(d.lack, lack)
	return lack == nil
}

// got reports whether a part of an example could be had. The caption tells of any that could not.
func (d *drawing) got(e example, part string, err error) bool {
	if err == nil || errors.Is(err, closeup.ErrNoWaveform) {
		return d.has(err)
	}
	d.failures = lists.Add(d.failures, fmt.Sprintf("%s of %s (%v)", part, e.panel.Subject, err))
	return d.has(err)
}

func (d *drawing) whyEmpty() string {
	if len(d.methods) > 0 {
		return cmp.Or(d.lack, errors.New("no subject has the values that it needs")).Error()
	}
	var able []string
	for _, kind := range d.study.Catalog.MethodKindNames() {
		if shows := d.figure.kind.shows; shows == nil || shows(d.study.Catalog.NewMethod(kind)) {
			able = append(able, kind)
		}
	}
	if len(d.figure.Methods) > 0 {
		return fmt.Sprintf("it shows results of %s, and there are none by %s", words.Join(able, "or"), words.Join(d.figure.Methods, "or"))
	}
	return "it needs results by " + words.Join(able, "or")
}

// colour is the column's method's, or else follows its place.
func (d *drawing) colour(column spec.Selection, place int) int {
	if column.Method != "" && column.Group+column.Condition == "" {
		return slices.Index(d.study.Methods.Names(), column.Method)
	}
	return place
}
