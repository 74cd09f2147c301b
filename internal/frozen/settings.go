package frozen

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"reproduce/internal/observation"
	"reproduce/internal/plan"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// settings are keys of the study file, with their values as text.
type settings map[string]string

func (s settings) set(key string, value any) {
	if v := reflect.ValueOf(value); !v.IsZero() {
		s[key] = spec.Text(v)
	}
}

// changes lists the keys that differ, with their values in other.
func (s settings) changes(other settings) settings {
	changed := settings{}
	for _, key := range slices.AppendSeq(slices.Collect(maps.Keys(s)), maps.Keys(other)) {
		if s[key] != other[key] {
			changed[key] = other[key]
		}
	}
	return changed
}

// differences words how the settings of now differ from these.
func (s settings) differences(now settings) (lines []string) {
	for _, key := range slices.Sorted(maps.Keys(s.changes(now))) {
		lines = append(lines, fmt.Sprintf("%s was %s and is now %s", key, cmp.Or(s[key], "unset"), cmp.Or(now[key], "unset")))
	}
	return lines
}

func ofTask(t observation.Task) settings {
	s := settings(t.Settings())
	s.set(t.Method+".twin", t.Study.Scope(t.Method).Twin)
	maps.DeleteFunc(s, func(_, value string) bool { return value == "" })
	return s
}

// of gives one column's settings. A key that is newer than the file has its default.
func (m method) of(column int, t observation.Task) settings {
	s := settings{}
	if maps.Copy(s, m.Settings); column > 0 {
		maps.Copy(s, m.Variants[column-1])
	}
	for key, value := range t.Settings() {
		name, own, _ := strings.Cut(key, ".")
		if _, stored := s[key]; !stored && t.Study.Methods.Has(name) {
			if byDefault, _ := t.Study.Catalog.NewMethod(t.Study.Method(name).Use).Settings().Get(own); value == byDefault {
				s[key] = value
			}
		}
	}
	return s
}

// ofRow is all that the study and its tables say of one recording that can shape its observations.
func ofRow(study *spec.Study, r plan.Row) settings {
	s, read := settings{}, r.Reading
	for key, value := range map[string]any{
		"subject": r.NoiseName, "beats": read.Beats, "events": read.Events, "classify_beats": read.ClassifyBeats, "rate": read.RateHz,
		"interval_unit": read.IntervalUnit, "start_clock": read.StartClockS, "waveforms": map[bool]string{true: "not read by any method"}[read.BeatsOnly],
	} {
		s.set(key, value)
	}
	section := func(prefix string, v reflect.Value) {
		for _, key := range study.Catalog.Keys(v.Type()) {
			value := key.In(v).Interface()
			if t, ok := value.(spec.Time); ok {
				value = meaning(t)
			}
			s.set(prefix+key.Name, value)
		}
	}
	section("channels.", reflect.ValueOf(read.Channels))
	for _, condition := range r.Conditions {
		section("conditions."+condition.Name+".", reflect.ValueOf(condition.Value))
	}
	s.set("condition", words.List(r.Conditions.Names()))
	if len(r.Edits) > 0 { // by their checksum, as they hold the times of beats
		var changes []byte
		for _, e := range r.Edits {
			changes = fmt.Appendln(changes, e.Action, e.Signal, e.FromS, e.ToS)
		}
		s["edits"] = fmt.Sprintf("%s (checksum %.16s)", words.Count(len(r.Edits), "row"), checksum(changes))
	}
	return s
}

// meaning is how a time was read, since its column's name decides what 2:30 is.
func meaning(t spec.Time) string {
	var readings []string
	if t.Set && !t.OnlyClock {
		readings = append(readings, spec.Duration(t.Seconds).String())
	}
	if t.MayBeClock || t.OnlyClock {
		readings = append(readings, spec.Duration(t.ClockS).String()+" after midnight")
	}
	return strings.Join(readings, " or ")
}
