package load

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"reproduce/internal/catalog"
	"reproduce/internal/diag"
	"reproduce/internal/study/spec"
)

func full(t testing.TB) *spec.Study {
	t.Helper()
	s, err := Read("testdata/full.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestLoadingResolvesEverything(t *testing.T) {
	s := full(t)
	paper, clinic, public, simulated := s.Papers[0].Value, s.Cohorts[0].Value, s.Cohorts[1].Value, s.Cohorts[2].Value
	iprv, narrow, hrv := s.Methods[0].Value, s.Methods[1].Value, s.Methods[2].Value
	rows := s.Tables[0].Rows
	for i, c := range [][2]any{
		{[]any{s.Source.Name, s.Source.Dir, s.Source.DefaultMethods, s.SweepGrid}, []any{"full", "testdata", false, "each"}},
		{s.Seed, uint64(math.MaxUint64)},
		{[]any{paper.Label, paper.DOI, s.Papers[1].Value.Label, s.Papers[1].Value.Alpha}, []any{"van der Berg 2016", "10.0000/x", "other", 0.05}},
		{[]string{clinic.Evidence, public.Evidence, simulated.Evidence}, []string{spec.Original, spec.StandIn, spec.Simulated}},
		{[]string{clinic.Title, clinic.Channels.ECG, public.Beats, public.Differences[0]}, []string{"clinic", "007", "wqrs", "Adults"}},
		{*public.Conditions[1].Value.Above, 0.0},
		{[]any{simulated.Simulate.Subjects, *simulated.Simulate.Model.Noise}, []any{10, spec.Spread{}}},
		{simulated.Simulate.Groups[0].Value.Variables[0].Value, spec.Spread{Mean: 38.41, SD: 0.46}},
		{simulated.Simulate.Phases[1].Value.Duration, spec.Duration(5400)},
		{s.ConditionNames(), []string{"rest", "tilt", "raise"}},
		{s.Groups[1].Value, spec.Group{Title: "control", Where: spec.Where{Text: "group == control"}}},
		{s.Conditions[0].Value, spec.Condition{Title: "rest", From: spec.Time{Set: true}, To: spec.Time{Set: true, Column: "rest end"}}},
		{[]any{iprv.Title, iprv.Use, setting(iprv, "tie_resolution"), setting(iprv, "ensemble")}, []any{"iPRV", "iprv", "0", "50"}},
		{[]string{narrow.Title, setting(narrow, "decomposition"), narrow.Paper}, []string{"narrow", "emd", "berg2016"}},
		{fmt.Sprint(narrow.Bands), "[{lf [0.04, 0.15]} {hf [0.15, 0.4]} {vhf [0.4, 0.5]} {upper [0.7, 0.9]}]"},
		{hrv, catalog.Builtin.NewMethod("hrv")},
		{*s.Controls.RateOnly, spec.RateOnly{Subjects: 15, Duration: 300, Spectrum: "lines", Draws: "random"}},
		{[]string{s.Tables[0].ID, s.Tables[1].ID, s.Figures[0].ID, s.Claims[1].ID, s.Claims[2].ID}, []string{"berg2016-table-i", "table-2", "berg2016-fig-7", "claim-2", "small"}},
		{s.Tables[0].Columns[1], spec.Selection{Group: "control", Method: "iprv"}},
		{[]any{s.Tables[1].Columns, s.Tables[1].Marks, s.Tables[1].Test}, []any{[]spec.Selection(nil), spec.Named[string]{}, ""}},
		{rows[0].Published[1], spec.Published{Text: "0.47 ± 0.2", Mean: 0.47, SD: 0.2, HasSD: true, MeanDecimals: 2, SDDecimals: 1, Marks: "*#"}},
		{[]any{rows[0].Scale, rows[0].Published[0].MeanDecimals, rows[1].Published[0]}, []any{1.0, 3, spec.Published{}}},
		{[]any{s.Claims[0].Paper, s.Claims[0].Alpha, s.Claims[1].Alpha, s.Claims[3].Paper}, []any{"berg2016", 0.01, 0.05, ""}},
		{s.Claims[3].Expect, spec.Expectation{Text: "rises with temperature", Form: spec.Trend, Operator: ">", With: "temperature"}},
		{[][]string{s.Sweep[0].Value, s.Sweep[1].Value}, [][]string{{"0.10", "0.4"}, {"[0.6, 0.9]", "[0.8, 1]"}}},
	} {
		if !reflect.DeepEqual(c[0], c[1]) {
			t.Errorf("check %d: got %#v, want %#v", i, c[0], c[1])
		}
	}
}

func TestSmallestStudy(t *testing.T) {
	s, err := Parse("lab", []byte("cohorts: {lab: {subjects: s.csv}}"), "", "here")
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprintln(s.Title, s.Seed, s.Methods.Names(), s.Source.DefaultMethods, s.Source.Dir); got != "lab 1 [iprv robust prv hrv] true here\n" {
		t.Error(got)
	}
	if s.Tables != nil || s.Figures != nil || s.Controls.RateOnly != nil {
		t.Error("absent keys must stay nil")
	}
}

func TestSavedVariantsReadTheSame(t *testing.T) {
	clean := full(t)
	text := clean.Source.YAML
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	legacy, _ := charmap.Windows1252.NewEncoder().String(text)
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }
	for name, variant := range map[string]string{
		"byte-order mark": "\ufeff" + text,
		"CRLF":            replace("\n", "\r\n"),
		"CR":              replace("\n", "\r"),
		"UTF-16":          utf16,
		"Windows-1252":    legacy,
		"document marks":  "---\n" + text + "---\n",
		"trailing spaces": replace("\n", " \t\n\n"),
		"no-break spaces": replace("\n  ", "\n\u00a0\u00a0", "year: ", "year:\u00a0"),
		"curly quotes":    replace(`"007"`, "“007”", "Another", "‘Another’"),
		"plus-minus":      replace("±", "+/-"),
		"spelt keys":      replace("tie_resolution:", "Tie Resolution :", "agree_with:", "agree-with:", "iprv.noise", "IPRV. Noise"),
		"capital keys":    regexp.MustCompile(`\b(title|cohorts|rows|measure|bands|hrv):`).ReplaceAllStringFunc(text, strings.ToUpper),
		"capital values": replace("eemd", "EEMD", "fever/iprv", "Fever / iPRV", "iprv.nlf", "iPRV.nLF", "measure: nlf", "measure: NLF",
			"[hrv]", "[' HRV ']", "prcp", "PRCP", "paper: other", "paper: Other", `": fever`, `": FEVER`, "in: rest", "in: Rest", "raise: {duration: 1h30m", "raise: {duration: 90 Min"),
	} {
		s, err := Parse("full", []byte(variant), clean.Source.Markdown, "")
		switch {
		case variant == text:
			t.Errorf("%s changes nothing", name)
		case err != nil:
			t.Errorf("%s: %v", name, err)
		case !bytes.Equal(s.Settings(), clean.Settings()):
			t.Errorf("%s:\n%s\nwant\n%s", name, s.Settings(), clean.Settings())
		case (len(s.Source.Warnings) > 0) != (name == "Windows-1252"):
			t.Errorf("%s: warnings %q", name, s.Source.Warnings)
		}
	}
}

func TestProblemFindsItsPlace(t *testing.T) {
	s := full(t)
	for want, path := range map[string][]string{
		"16:15 clinic/subjects.csv": {"cohorts", "clinic", "subjects"},
		"15:3 clinic:":              {"cohorts", "clinic", "rate"},
		"71:56 fever > control":     {"claims", "0", "expect"},
		"44:12 [frequency":          {"methods", "narrow", "given"},
	} {
		p := s.Problem("m", "h", path...)
		if got := fmt.Sprintf("%d:%d %s", p.Line, p.Column, p.Source[p.Column-1:]); !strings.HasPrefix(got, want) {
			t.Errorf("%v is at %s, want %s", path, got, want)
		}
	}
	if got := s.Problem("m", "", "alpha").Error(); got != "testdata/full.yaml: m" {
		t.Error(got)
	}
}

func TestInvalidStudyKeepsItsSoundParts(t *testing.T) {
	_, err := Parse("s", []byte("alpha: 5\ncohorts:\n  lab: {subjcts: s.csv, rate: fast}\ntext: s.md"), "a\n  {{table one}}", "")
	var invalid *Invalid
	var problems diag.List
	if !errors.As(err, &invalid) || !errors.As(err, &problems) || len(problems) != 4 {
		t.Fatal(err)
	}
	if s := invalid.Study; s.Alpha != 0.05 || s.Cohorts[0].Value.Subjects != "s.csv" {
		t.Errorf("%s", s.Settings())
	}
	if got := problems[3].Error(); got != "s.md:2:3: there is no table \"one\"\n  2 |   {{table one}}\n    |   ^\n  hint: declare it under tables" {
		t.Error(got)
	}
}

func TestReadNamesFilesAtFault(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "...yaml")
	if _, err := Read(path); !errors.Is(err, os.ErrNotExist) || !strings.HasPrefix(err.Error(), path+": ") {
		t.Error(err)
	}
	if err := os.WriteFile(path, []byte("text: s.md\ncohorts: {a: {simulate: {}}}"), 0o644); err != nil {
		t.Fatal(err)
	}
	var invalid *Invalid
	if _, err := Read(path); !errors.As(err, &invalid) || invalid.Problems[0].Message != "there is no file "+filepath.Join(dir, "s.md") {
		t.Fatal(err)
	}
	if name := invalid.Study.Source.Name; name != "study" {
		t.Errorf("%q would lead out of the output folder", name)
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		laughs += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	for text, want := range map[string]string{
		laughs: "with its aliases expanded",
		"a: &a " + strings.Repeat("x", 500_000) + "\nb: [" + strings.Repeat("*a, ", 20) + "]": "with its aliases expanded",
		"a: &a [*a]":                         "nested more than 32 deep",
		"a: &a {<<: *a}":                     "nested more than 32 deep",
		strings.Repeat("#", maxFileBytes+1):  "larger than the limit of 1 MB",
		"PK\x03\x04\x00\x00\x08\x00\x01\x02": "not a text file",
		"alpha: 1 \xa1\xc0 2":                "Windows-1252",
		"cohorts: {a: {subjects: s.csv}}\nclaims: [{says: S, measure: age, expect: old > young}]": "declare it, as in groups: [old,",
		"# nothing":       "the study file is empty",
		"time,ppg\n0,1\n": "this is not a study file",
		"claims: [" + strings.Repeat("1, ", maxItems+1) + "]": "the limit is 2000",
		"claims: [" + strings.Repeat("1, ", 500) + "]":        "there may be more problems",
	} {
		if _, err := Parse("s", []byte(text), "", ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: %.300v", text, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(full(f).Source.YAML, "{{table table-2}}")
	for _, c := range faults {
		f.Add(withContext(c.line), "")
	}
	f.Fuzz(func(t *testing.T, text, markdown string) {
		s, err := Parse("s", []byte(text), markdown, "")
		var invalid *Invalid
		if err != nil {
			if !errors.As(err, &invalid) || len(invalid.Problems) == 0 || err.Error() == "" {
				t.Fatalf("unexplained refusal: %v", err)
			}
			return
		}
		if !json.Valid(s.Settings()) || len(s.Cohorts) == 0 {
			t.Fatalf("accepted %s", s.Settings())
		}
		for _, entry := range s.Sweep {
			for _, value := range entry.Value {
				if _, err := s.With(entry.Name, value); err != nil {
					t.Fatalf("accepted a sweep that cannot run: %v", err)
				}
			}
		}
		for _, group := range s.Groups {
			if _, err := spec.ParseWhere(group.Value.Where.Text); err != nil {
				t.Fatalf("accepted a group that cannot match: %v", err)
			}
		}
		for _, claim := range s.Claims {
			if claim.Expect.Form == "" || claim.ID == "" || claim.Alpha <= 0 || claim.Measure == "" {
				t.Fatalf("accepted an unresolved claim: %+v", claim)
			}
		}
	})
}

func setting(m spec.Method, key string) string {
	value, _ := m.Settings().Get(key)
	return value
}
