package spec

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

var Builtin *Catalog

func example() *Study {
	return &Study{
		Catalog:    Builtin,
		Groups:     Named[Group]{{Name: "fever"}, {Name: "Control"}},
		Conditions: Named[Condition]{{Name: "tilt"}},
		Methods:    Named[Method]{{"iprv", Builtin.NewMethod("iprv")}, {"prv", Builtin.NewMethod("prv")}},
	}
}

func TestTagsAreSound(t *testing.T) {
	for _, section := range Sections() {
		Builtin.SetDefaults(reflect.New(section.Type).Elem()) // panics on a default that its own key refuses
		names := KeyNames(Builtin.Keys(section.Type))
		if distinct := slices.Compact(slices.Sorted(slices.Values(names))); len(distinct) != len(names) {
			t.Errorf("%s has a key twice: %v", section.Name, names)
		}
	}
}

func TestTextualValues(t *testing.T) {
	for _, c := range []struct {
		into       Textual
		text, want string // want is empty for a refusal
	}{
		{new(Duration), "1h30m", "90m"}, {new(Duration), "1.5 Min", "90s"}, {new(Duration), "250ms", "0.25s"},
		{new(Duration), "0", "0s"}, {new(Duration), "-5s", ""}, {new(Duration), "1m30", ""}, {new(Duration), "9999h", ""},
		{new(Time), "tilt  start", "tilt start"}, {new(Time), "`2nd tilt`", "2nd tilt"}, {new(Time), "120s", "2m"}, {new(Time), "120", ""},
		{new(Band), "[.4,0.90]", "[0.4, 0.9]"}, {new(Band), "[1, 1]", ""}, {new(Band), "[-1, 1]", ""},
		{new(Spread), "70+-8", "70 ± 8"}, {new(Spread), "70 ± -8", ""}, {new(Spread), "-", ""}, {new(Spread), "1e999", ""},
		{new(Published), "−0.50+/-0.10 * #", "−0.50 ± 0.10 *#"}, {new(Published), "–", "-"},
		{new(Published), "0,5", ""}, {new(Published), "5 (2)", "5 (2)"}, {new(Published), "5 ±", ""},
		{new(Mirror), "lee  Fig. 5", "lee Fig. 5"}, {new(Mirror), "lee", ""},
	} {
		if err := c.into.Parse(c.text); (err != nil) != (c.want == "") || err == nil && c.into.String() != c.want {
			t.Errorf("%T %q: got %s, %v", c.into, c.text, c.into, err)
		}
	}
	for number, want := range map[string]int{"12": 0, "0.50": 2, "4.5e-3": 4, "1.25E1": 1} {
		if got := decimals(number); got != want {
			t.Errorf("%s has %d decimals", number, got)
		}
	}
}

var expectations = map[string]string{
	"FEVER>control":            "difference > [fever Control] 0 ",
	"tilt/iprv ≠ prv / tilt":   "difference != [tilt/iprv tilt/prv] 0 ",
	"fever == control = iprv":  "equal = [fever Control iprv] 0 ",
	"> -0.5":                   "mean > [] -0.5 ",
	"Every < 6e-2":             "every < [] 0.06 ",
	"falls with  body temp":    "trend < [] 0 body temp",
	"fever > control > iprv":   "",
	"= 0":                      "",
	"every < small":            "",
	"fever >":                  "",
	"rises with":               "",
	"fever/control > iprv/prv": "",
}

func TestExpect(t *testing.T) {
	for text, want := range expectations {
		e, err := example().Expect(text)
		if got := fmt.Sprintf("%s %s %v %g %s", e.Form, e.Operator, e.Sides, e.Threshold, e.With); (err != nil) != (want == "") || err == nil && got != want {
			t.Errorf("%s: got %q, %v", text, got, err)
		}
	}
}

func FuzzExpectation(f *testing.F) {
	for text := range expectations {
		f.Add(text)
	}
	s := example()
	f.Fuzz(func(t *testing.T, text string) {
		e, err := s.Expect(text)
		if err != nil {
			return
		}
		sides := len(e.Sides)
		whole := map[string]bool{Difference: sides == 2, Equal: sides >= 2, Mean: sides == 0, Every: sides == 0, Trend: e.With != ""}
		again, err := s.Expect(e.Text)
		if !whole[e.Form] || slices.Contains(e.Sides, Selection{}) || err != nil || !reflect.DeepEqual(e, again) {
			t.Fatalf("%#v, then %#v, %v", e, again, err)
		}
	})
}

func TestResolve(t *testing.T) {
	for text, want := range map[string][2]string{
		"iPRV.nLF": {"iprv", "nlf"}, "LF_HF": {"", "lf_hf"}, "Age": {"", "Age"}, "body.temp": {"", "body.temp"},
	} {
		if method, name := example().Resolve(text); [2]string{method, name} != want {
			t.Errorf("%s: got %q, %q", text, method, name)
		}
	}
}

func TestWithChangesOnlyTheCopy(t *testing.T) {
	s := example()
	for _, c := range [][4]string{
		{"seed", "7", `"seed":0`, `"seed":7`},
		{"iprv.noise", "0.40", `"noise":0.2`, `"noise":0.4`},
		{"iprv.bands.vhf", "[0.4, 0.5]", `"vhf":[0.4,0.9]`, `"vhf":[0.4,0.5]`},
		{"iprv.total", "[LF, hf]", `"total":["lf","hf","vhf"]`, `"total":["lf","hf"]`},
		{"iprv.welch_segment", "90s", `"welch_segment":"2m"`, `"welch_segment":"90s"`},
	} {
		changed, err := s.With(c[0], c[1])
		if err != nil {
			t.Fatal(err)
		}
		if got, want := string(changed.Settings()), strings.Replace(string(example().Settings()), c[2], c[3], 1); got != want || !json.Valid([]byte(got)) {
			t.Errorf("%s:\n%s\nwant\n%s", c[0], got, want)
		}
	}
	if !reflect.DeepEqual(s, example()) {
		t.Error("With changed the original")
	}
}

func TestMethodSettingsLeaveOutIdleKeys(t *testing.T) {
	m := Builtin.NewMethod("iprv")
	for _, c := range []struct {
		decomposition, spectrum string
		want                    []bool
	}{{"ceemd", "periodogram", []bool{true, true, false, false, false}}, {"emd", "welch", []bool{false, false, true, false, false}}} {
		if err := errors.Join(m.set("decomposition", c.decomposition), m.set("spectrum", c.spectrum)); err != nil {
			t.Fatal(err)
		}
		has := m.Settings().Has
		if got := []bool{has("noise"), has("ensemble"), has("welch_segment"), has("fiducial"), has("title")}; !slices.Equal(got, c.want) {
			t.Error(m.Settings())
		}
	}
	if bands, _ := m.Settings().Get("bands"); bands != "lf: [0.04, 0.15], hf: [0.15, 0.4], vhf: [0.4, 0.9]" {
		t.Error(bands)
	}
}

func TestModelOver(t *testing.T) {
	m := Model{Noise: &Spread{}}.Over(FallbackModel())
	if *m.Noise != (Spread{}) || *m.PulseBPM != (Spread{70, 8}) {
		t.Errorf("noise %v, pulse rate %v", m.Noise, m.PulseBPM)
	}
}

func TestDirectivesSkipCodeAndPlainBraces(t *testing.T) {
	markdown := "é {{ table  one }} `{{p a}}` {{name}} {{}}\n\n```\n{{p b}}\n```\n\n    {{p c}}\n\n> {{{Mean iprv.lf\nfever}} {{n}}"
	want := []Directive{
		{"table one", "table", []string{"one"}, 1, 3},
		{"Mean iprv.lf fever", "mean", []string{"iprv.lf", "fever"}, 9, 4},
		{"n", "n", []string{}, 10, 9},
	}
	if got := Directives(markdown); !reflect.DeepEqual(got, want) {
		t.Errorf("%+v", got)
	}
}
