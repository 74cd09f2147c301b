package edits

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"reproduce/internal/lists"
	"reproduce/internal/role"
	"reproduce/internal/testkit/property"
)

func parsed(t testing.TB, text string) *Table {
	t.Helper()
	table, err := Parse("edits.csv", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func editsIn(t testing.TB, text string) []Edit {
	t.Helper()
	list, problems := parsed(t, text).Edits()
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	return list
}

func TestTheStoredSampleKeepsItsMeaning(t *testing.T) {
	text, err := os.ReadFile("testdata/format-1.csv")
	if err != nil {
		t.Fatal(err)
	}
	want := []Edit{
		{Change{RemoveBeat, "", 20.3, 20.3}, "a.txt", "a double count", "", 3},
		{Change{AddBeat, role.Heart, 40.81, 40.81}, "a.txt", "missed", "v0.2.0", 4},
		{Change{MarkEctopic, "", 60.1, 60.1}, "a.txt", "early, and wide", "", 5},
		{Change{MarkNormal, "", 81.6, 81.6}, "a.txt", "a sinus pause", "", 6},
		{Change{Exclude, "", 100, 110.5}, "a.txt", "=coughing", "", 7},
		{Change{Exclude, "", 0, 0}, "b.txt", "sensor fell off", "", 8},
	}
	if got := editsIn(t, string(text)); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	if got := string(parsed(t, string(text)).Bytes()); !strings.HasSuffix(got, string(text[strings.Index(string(text), "file,"):])) {
		t.Errorf("written back as\n%s", got)
	}
}

func TestTablesReadAsSpreadsheetsSaveThem(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("file\taction\tfrom_s\tto_s\treason\r\né.csv\texclude\t2,345\t300\t1,5\r\n")
	for name, text := range map[string]string{
		"marked":     "\ufefffile,action,from_s,to_s,reason\r\né.csv,exclude,2.345,300,\"1,5\"\r\n,,,,\r\n",
		"semicolons": "sep=;\nfile;action;from_s;to_s;reason\n\xe9.csv;Exclude;2,345;300;1,5\n",
		"points":     "file;action;from_s;to_s;reason\né.csv;exclude;2.345;300;1,5",
		"reordered":  "Reason, To_s, From_s, Action, File\r\"1,5\", 3e2, 2.345, exclude, é.csv\r",
		"UTF-16":     wide,
	} {
		got := editsIn(t, text)
		if len(got) != 1 || got[0].Change != (Change{Exclude, "", 2.345, 300}) || got[0].File != "é.csv" || got[0].Reason != "1,5" {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestAMistakeNamesItsRowAndCell(t *testing.T) {
	for row, want := range map[string]string{
		"a,remove,1,,":             `edits.csv:2:3: row 2: "remove" is not an action`,
		"a,add-bate,1,,":           `did you mean "add-beat"?`,
		",exclude,,,":              "edits.csv:2:1: row 2: the file cell is empty",
		"a,add-beat,,,":            "add-beat has no from_s",
		"a,add-beat,1,2,":          "add-beat takes one time",
		"a,exclude,5,,":            "exclude has from_s but no to_s",
		"a,exclude,,5,":            "exclude has to_s but no from_s",
		"a,exclude,0,0,":           "to_s is not after from_s",
		"a,mark-normal,9,8,":       "to_s is not after from_s",
		"é,exclude,1:30,200,":      `edits.csv:2:11: row 2: from_s is "1:30", which is not a time`,
		"a,exclude,-1,2,":          "not a time",
		"a,exclude,NaN,2,":         "not a time",
		`a,remove-beat,"1,234",,`:  "could mark decimals or thousands",
		"a,remove-beat,3,50,,typo": "it has 6 cells, and the header 5",
	} {
		if _, problems := parsed(t, Header+"\n"+row+"\n").Edits(); len(problems) != 1 || !strings.Contains(problems.Error(), want) {
			t.Errorf("%s: got %v, want %s", row, problems, want)
		}
	}
	for text, want := range map[string]string{
		"file,action,from,to,reason\n":               "no column from_s, to_s",
		Header + ",Reason\n":                         "two columns are named",
		Header + "\na,exclude,,,\"x\nb,exclude,,,\n": "edits.csv:2:13: a quote is opened and not closed",
		"PK\x03\x04":                                 "save it as CSV",
		"# only a remark\n":                          "no column file",
	} {
		if _, err := Parse("edits.csv", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestWritingKeepsTheTablesWaysAndOtherColumns(t *testing.T) {
	table := parsed(t, "file;action;from_s;to_s;reason;rater\r\na;exclude;1,5;3;x;AB\r\nb;nonsense;;;;CD\r\n")
	table.Append(Row{Edit: Edit{Change: Change{RemoveBeat, role.Pulse, 7.25, 7.25}, File: "-b", Reason: "=1+1; é"}})
	want := "\ufefffile;action;from_s;to_s;reason;rater;signal\r\na;exclude;1,5;3;x;AB;\r\nb;nonsense;;;;CD;\r\n'-b;remove-beat;7,25;;\"'=1+1; é\";;pulse\r\n"
	if got := string(table.Bytes()); got != want {
		t.Errorf("got %q", got)
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		separator := rapid.SampledFrom([]string{",", ";", "\t"}).Draw(rt, "separator")
		table := parsed(t, strings.ReplaceAll(Header, ",", separator))
		fromS := float64(rapid.IntRange(0, 1e8).Draw(rt, "ms")) / 1000
		words := rapid.StringMatching(`(# a|[=+@"a,;é<#-])([ "',;a1é]{0,6}[a"])?`)
		want := Edit{Change: Change{MarkNormal, role.Heart, fromS, fromS + float64(rapid.IntRange(0, 2).Draw(rt, "s"))}, File: words.Draw(rt, "file"), Reason: words.Draw(rt, "reason"), Line: 2}
		table.Append(Row{Edit: want})
		if got := editsIn(t, string(table.Bytes())); len(got) != 1 || got[0] != want {
			rt.Fatalf("got %v from %q", got, table.Bytes())
		}
	})
}

func TestAFileWhoseNameStartsLikeAComment(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"# 3.csv", "4.csv", "# 5.hea"} {
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	const text = Header + "\n# 3.csv,exclude,10,60,cough\n# 4.csv,exclude,1,2,switched off\n# 3.csv\n# 5,exclude,,,\n# 6.csv,exclude,,,\n"
	table, err := Parse(filepath.Join(dir, "edits.csv"), []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	files := func(list []Edit) string {
		return strings.Join(lists.Map(list, func(e Edit) string { return e.File }), "|")
	}
	if list, problems := table.Edits(); files(list) != "# 3.csv|# 5" || list[0].Change != (Change{Exclude, "", 10, 60}) || len(problems) > 0 {
		t.Errorf("got %v, %v", list, problems)
	}
	table.Uncomment(func(file string) bool { return file == "# 6.csv" })
	// Once written, the rows are read wherever the recordings are.
	if written := string(table.Bytes()); files(editsIn(t, written)) != "# 3.csv|# 5|# 6.csv" || !strings.Contains(written, "\n# 4.csv,exclude,1,2,switched off\n") {
		t.Errorf("written as\n%s", written)
	}
}

func TestNoTextPanics(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		text := Header + "\n" + rapid.StringOf(rapid.RuneFrom([]rune("a1,,,\"\n\r é#"))).Draw(rt, "rows")
		if table, err := Parse("edits.csv", []byte(text)); err == nil {
			list, problems := table.Edits()
			if len(list) > 0 {
				rt.Fatalf("%q has no action, yet gave %v and %v", text, list, problems)
			}
		}
	})
}
