// Package sweep lists the variants of a study that its sweep asks for.
package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// Variant is the study with some settings changed. Each swept setting's own
// value is among the variants, so that a chart shows where the study stands.
type Variant struct {
	Setting, Value string
	Study          *spec.Study
}

// UsedMark follows the value that the study itself uses.
const UsedMark = " (used)"

// Variants lists the sweep's points. Unless all is set, the settings that need
// a new decomposition are left out, and returned as unswept.
func Variants(study *spec.Study, all bool) (variants []Variant, unswept []string, err error) {
	crossed := []Variant{{Study: study}}
	for _, entry := range study.Sweep {
		if !all && decomposes(study, entry.Name) {
			unswept = append(unswept, entry.Name)
			continue
		}
		from := []Variant{{Study: study}}
		if study.SweepGrid == "crossed" {
			from, variants = crossed, nil
		}
		if crossed, err = vary(from, entry.Name, entry.Value); err != nil {
			return nil, nil, err
		}
		variants = append(variants, crossed...)
	}
	return variants, unswept, nil
}

func vary(from []Variant, setting string, values []string) ([]Variant, error) {
	var varied []Variant
	for _, base := range from {
		used := current(base.Study, setting)
		for _, value := range ordered(used, values) {
			v := Variant{Setting: words.Joined(base.Setting, setting), Value: words.Joined(base.Value, value+UsedMark), Study: base.Study}
			if value != used {
				var err error
				if v.Study, err = base.Study.With(setting, value); err != nil {
					return nil, fmt.Errorf("sweep of %s to %s: %w", v.Setting, words.Joined(base.Value, value), err)
				}
				v.Value = words.Joined(base.Value, value)
			}
			varied = append(varied, v)
		}
	}
	return varied, nil
}

// ordered puts the used value among the others: numbers by size, else first.
func ordered(used string, values []string) []string {
	all := []string{used}
	for _, value := range values {
		all = lists.Add(all, value)
	}
	numbers := map[string]float64{}
	for _, value := range all {
		number, err := strconv.ParseFloat(value, 64)
		if err != nil {
			return all
		}
		numbers[value] = number
	}
	slices.SortStableFunc(all, func(a, b string) int { return cmp.Compare(numbers[a], numbers[b]) })
	return slices.CompactFunc(all, func(a, b string) bool { return numbers[a] == numbers[b] })
}

// current is a setting's value in the study, as text.
func current(study *spec.Study, setting string) string {
	name, key, found := strings.Cut(setting, ".")
	if !found {
		return strconv.FormatUint(study.Seed, 10)
	}
	method := study.Method(name)
	if band, ok := method.Bands.Get(strings.TrimPrefix(key, "bands.")); ok && strings.HasPrefix(key, "bands.") {
		return band.String()
	}
	value, _ := method.Settings().Get(key)
	return cmp.Or(value, "0")
}

// decomposes reports whether a setting is costly. The seed is, if any method has a costly key.
func decomposes(study *spec.Study, setting string) bool {
	for _, method := range study.Methods {
		for _, key := range method.Value.SettingKeys() {
			if key.Costly && (setting == "seed" || setting == method.Name+"."+key.Name) {
				return true
			}
		}
	}
	return false
}
