package frozen

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"reproduce/internal/results"
	"reproduce/internal/testkit/property"
)

// JSON is a file's observations, for the tests outside the package.
func JSON(f *File) []byte {
	text, _ := compact(f)
	return text
}

func TestAnyTextSurvivesTheLayout(t *testing.T) {
	text := rapid.OneOf(rapid.String(), rapid.StringOf(rapid.RuneFrom([]rune(`"\[]{},:= rows`+"\n"))))
	property.Check(t, func(t *rapid.T) {
		row := rapid.SliceOfN(text, 1, 4)
		f := &File{
			Study: text.Draw(t, "title"), Table: &Table{Columns: row.Draw(t, "columns"), Rows: rapid.SliceOf(rapid.SliceOf(rapid.Ptr(text, true))).Draw(t, "rows")},
			Recordings: []recording{{File: text.Draw(t, "file"), Settings: rapid.MapOf(text, text).Draw(t, "settings")}},
		}
		encoded, err := f.Encode()
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Decode(encoded); err != nil || !reflect.DeepEqual(got, f) {
			t.Fatalf("%v: %+v from\n%s", err, got, encoded)
		}
	})
}

func TestCellsGiveBackEveryColumn(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		columns := rapid.SliceOfN(rapid.SampledFrom([]any{nil, 0.0, 1.5, -2e-30, "#1a2b"}), 1, 6).Draw(t, "columns")
		text, _ := json.Marshal([]values{values(newCells(columns, func(v any) any { return v }))})
		var row []values
		if err := json.Unmarshal(text, &row); err != nil {
			t.Fatal(err)
		}
		for i, want := range columns {
			var got any
			if err := json.Unmarshal(cells(row[0]).at(i), &got); err != nil || got != want {
				t.Fatalf("column %d of %s is %v: %v", i, text, got, err)
			}
		}
	})
}

func TestADamagedFileIsNeverRead(t *testing.T) {
	sound, err := os.ReadFile("testdata/format-1/study.frozen/lab.json")
	if err != nil {
		t.Fatal(err)
	}
	want, err := Decode(append([]byte("\ufeff"), bytes.ReplaceAll(sound, []byte("\n"), []byte("\r\n"))...))
	if err != nil {
		t.Fatalf("as Windows may save it: %v", err)
	}
	if _, err := Decode(bytes.Replace(sound, []byte(`"format":1`), fmt.Appendf(nil, `"format":%d`, Format+1), 1)); err == nil || !strings.Contains(err.Error(), "install a newer") {
		t.Errorf("a later format: %v", err)
	}
	property.Check(t, func(t *rapid.T) {
		text, at := bytes.Clone(sound), rapid.IntRange(0, len(sound)-1).Draw(t, "at")
		if text[at] = rapid.Byte().Draw(t, "byte"); rapid.Bool().Draw(t, "cut") {
			text = text[:at]
		}
		if got, err := Decode(text); err == nil && !reflect.DeepEqual(got, want) {
			t.Fatalf("damage at byte %d was read", at)
		}
	})
}

func TestPackedSpectraLoseNothing(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		power := rapid.OneOf(rapid.Float64Range(0, 1e6), rapid.Float64Range(0, 1e-12), rapid.Float64Range(1000, 1001), rapid.SampledFrom([]float64{0, 100, 999, 1e-300, -1, math.NaN()}))
		curve := &results.Curve{Start: 0.005, Step: 0.005, Values: rapid.SliceOfN(power, 1, 5).Draw(t, "powers")}
		f := &File{Recordings: []recording{{record: record{Windows: []window{{Methods: map[string]outcomes{"m": {Spectrum: curve, TwinSpectrum: curve}}}}}}}}
		encoded, _ := f.Encode()
		var want File
		if got, err := Decode(encoded); err != nil || json.Unmarshal(JSON(f), &want) != nil || !bytes.Equal(JSON(got), JSON(&want)) {
			t.Fatalf("%v: %s from %s", err, encoded, JSON(f))
		}
	})
	if got := packSpectra([]byte(`spectrum":{"start":0,"step":1,"values":[0,1,2730]`)); !bytes.HasSuffix(got, []byte(`"packed":"AAAV-RWrK"`)) {
		t.Errorf("the format has changed: %s", got)
	}
}
