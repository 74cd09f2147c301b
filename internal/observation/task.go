package observation

import (
	"strconv"
	"strings"

	"reproduce/internal/study/spec"
)

// Task is one method, with a study's settings, to run on each stretch.
type Task struct {
	Study   *spec.Study
	Method  string
	Twin    bool // also on the steady twin
	Sources bool // also in the ways that show a band's sources
	Curves  bool // keep spectra and other curves for the report
	Quick   bool // leave out the slow measures
}

// Settings are all that shapes the task's numbers, keyed as in a sweep.
func (t Task) Settings() map[string]string {
	m := t.Study.Method(t.Method)
	settings := map[string]string{"seed": strconv.FormatUint(t.Study.Seed, 10), t.Method + ".agree_with": strings.Join(m.AgreeWith, ", ")}
	add := func(name string, keys spec.Named[string]) {
		for _, key := range keys.With("use", t.Study.Method(name).Use) {
			settings[name+"."+key.Name] = key.Value
		}
	}
	add(t.Method, m.Settings())
	for _, name := range m.AgreeWith {
		add(name, t.Study.Method(name).TrackSettings())
	}
	return settings
}
