package data_test

import (
	"math"
	"os"
	"runtime"
	"strings"
	"testing"

	"reproduce/data"
)

func TestBadFilesAreRefusedWithoutAllocating(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a.hea", "a 1 250 200000000\na.dat 16\n", "promises 200000000 samples, but a.dat holds 2"},
		{"a.hea", "a 1 250 999999999999\na.dat 16\n", "from 0 to 250000000"},
		{"a.hea", "a 1 250 200000000\nb.dat 16x9\n", "over the limit"},
		{"a.hea", "a 99999 250\n", "from 0 to 1024"},
		{"a.hea", "a 2 250\na.dat 16\n", "promises 2 signals but lists 1"},
		{"a.hea", "a 1 NaN\na.dat 16\n", "sampling rate"},
		{"a.hea", "a 1 1e-9 2\na.dat 16\n", "366 days"},
		{"a.hea", "a 1 250\na.dat 17\n", "line 2: 17 is not a WFDB signal format"},
		{"a.hea", "a 1 250\na.dat 516\n", "says FLAC"},
		{"a.hea", "a 1 250\n../a.dat 16\n", "outside the record's folder"},
		{"a.hea", "a 1 250\n/a.dat 16\n", "outside the record's folder"},
		{"a.hea", "a/1 1 250\n..\\b 10\n", "outside the record's folder"},
		{"a.hea", "a/1 1 250\na 10\n", "segments of its own"},
		{"a.edf", edfPlus("99999999", "+0\x14\x14"), "promises 99999999 data records, but the file holds 1"},
		{"a.edf", edfPlus("2", "+0\x14\x14", "+999999999\x14\x14"), "over the limit"},
		{"a.edf", edfPlus("2", "+5\x14\x14", "+1\x14\x14"), "data record 2 starts 5 s before"},
		{"a.edf", gappedEDF[:300], "ends inside its EDF header"},
		{"a.edf", "<html>", "does not start with an EDF"},
		{"a.csv", "time (s),a\n0,1\n.01,1\n.02,1\n.03,1\n.04,1\n.05,1\n9e9,1\n", "over the limit"},
		{"a.xlsx", "PK", "save the sheet as CSV"},
	} {
		path := save(t, c.name, c.text, "a.dat", "1234")
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := data.Open(path, data.Options{})
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("%.50q: got %v, want %q", c.text, err, c.want)
		}
		if bytes := after.TotalAlloc - before.TotalAlloc; bytes > 4<<20 {
			t.Errorf("%.50q: allocated %d bytes", c.text, bytes)
		}
	}
}

func TestGzipBombIsRefused(t *testing.T) {
	member := gzipped(strings.Repeat("#"+strings.Repeat(" ", 1<<19)+"\n", 8))
	path := save(t, "a.csv.gz", gzipped("1\n2\n")+strings.Repeat(member, 100))
	if _, err := data.Open(path, data.Options{RateHz: 100}); err == nil || !strings.Contains(err.Error(), "unpacks to more than the limit") {
		t.Errorf("got %v", err)
	}
}

// exercise reads whatever opens, and checks that it keeps its own promises.
func exercise(t *testing.T, path string, o data.Options) {
	rec, err := data.Open(path, o)
	if err != nil {
		return
	}
	if d := rec.DurationS(); !(d >= 0) || math.IsInf(d, 0) && len(rec.Channels) > 0 {
		t.Errorf("duration %v", d)
	}
	for i, c := range rec.Channels[:min(len(rec.Channels), 4)] {
		if c.Kind == data.Intervals {
			endS, lengthMS, _ := rec.Intervals(i)
			for k := range endS {
				if !(lengthMS[k] > 0) || k > 0 && endS[k] < endS[k-1] {
					t.Errorf("interval %d of %v ms ends at %v s", k, lengthMS[k], endS[k])
				}
			}
			continue
		}
		from, read := max(0, c.Samples-5000), 0
		for block, streamErr := range rec.Stream(i, from, c.Samples, false) {
			read, err = read+len(block), streamErr
		}
		if err == nil && from+read != c.Samples || !(c.RateHz > 0) {
			t.Errorf("%+v gave %d samples from %d", c, read, from)
		}
	}
	for _, annotator := range rec.Annotators() {
		_, _ = rec.Annotations(annotator) // It may fail, but not panic.
	}
}

func FuzzDelimited(f *testing.F) {
	for _, text := range savedForms {
		f.Add(text, false)
	}
	for _, c := range recordedTimes {
		f.Add(c.text, c.declaredHz > 0)
	}
	for _, c := range deviceLayouts {
		f.Add(c.text, false)
	}
	f.Add("time,rr\n"+newHeart(750, 1).packets("", "%.0f,%s", " ")[:600], false)
	f.Add("0\n0.8\n1.7\n2.5\n3.3\n4.2\n5\n5.8\n6.7\n7.5\n8.3\n9.2\n", false)
	f.Add("1560279825.0, IBI\n83.5,0.6\n99.9,0.8\n100.7,0.8\n", false)
	f.Add("1560279825.0\n64\n1\n2\n", false)
	f.Add("Phone timestamp;PP-interval [ms];blocker\n11:39:41.2;1117;1\n11:39:42.3;1135;0\n11:39:49.3;1135;0\n", false)
	f.Add("t;a\n"+strings.Repeat("1;1\n", 15)+strings.Repeat("9;2\n", 9)+"17;3\n25;1\n33;1\n41;1\n90;1\n99;1\n120;1\n130;1\n150;2\n", false)
	f.Add("0,1,2\n1,2,3\n4,5,6\n", true)
	f.Add(longTable(newHeart(750, 1), "")[:1200], false)
	f.Add("time a b\n0 1 2\n0.1 [x] y\n0.1 2 3\n0.2 3 4\n0.3 the end\n", false)
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, text string, declared bool) {
		var o data.Options
		if declared {
			o.RateHz = 100
		}
		exercise(t, saveIn(t, dir, "a.csv", text), o)
	})
}

func FuzzBIDSSidecar(f *testing.F) {
	f.Add(`{"SamplingFrequency": 10, "Columns": ["cardiac", "b"], "cardiac": {"Units": "mV"}}`, "1\t2\n3\t4\n")
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, sidecar, text string) {
		exercise(t, saveIn(t, dir, "a_physio.tsv", text, "a_physio.json", sidecar, "dataset_description.json", "{}"), data.Options{})
	})
}

func FuzzEDF(f *testing.F) {
	f.Add(gappedEDF)
	f.Add("\xffBIOSEMI" + strings.Replace(gappedEDF[8:], "EDF+D", "BDF+C", 1))
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, text string) { exercise(t, saveIn(t, dir, "a.edf", text), data.Options{}) })
}

func FuzzWFDB(f *testing.F) {
	const segment, signals = "b 2 250 3\na.dat 212x2:1+1 10(3)/mV 12 0 0 0 0 I\na.dat 212\n", "0123456789abcdefghijklmnopqrstuvwxyz"
	for _, header := range []string{segment, "a 2\na.dat 310\na.dat 310", "a 1 9/2\na.dat 8", "a/3 2 250 9\nb 3\n~ 3\nc 3", "a/2 2 250\nb 0\nb 3"} {
		f.Add(header, segment, signals)
	}
	if flac, err := os.ReadFile("../../shared/data/formats/wfdb/sample-data/flacformats.d0"); err == nil {
		f.Add("a 1 200 499\na.dat 508", "", string(flac))
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, header, segment, signals string) {
		exercise(t, saveIn(t, dir, "a.hea", header, "b.hea", segment, "a.dat", signals), data.Options{})
	})
}

func FuzzWFDBAnnotations(f *testing.F) {
	f.Add("\x00\x58\x16\xfc## time resolution: 50\x00\xec\xff\xff\xff\xff\x01\x00\x12\x04\x01\xf0\x02\xf4\x03\xf8\x00\x00")
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, annotations string) {
		exercise(t, saveIn(t, dir, "a.hea", "a 0", "a.atr", annotations), data.Options{})
	})
}
