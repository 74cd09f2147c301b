package data_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"reproduce/data"
)

var little = binary.LittleEndian

// array is a MATLAB variable: numbers by column, lines of text, or a struct.
type array struct {
	name    string
	columns int // 1 if left out
	values  []float64
	text    []string
	fields  []array
}

func scalar(name string, v float64) array { return array{name: name, values: []float64{v}} }

func lines(name string, text ...string) array { return array{name: name, text: text} }

// ramp has the values 0, −1, 2, −3, … in one column after another.
func ramp(name string, rows, columns int) array {
	a := array{name: name, columns: columns}
	for i := range rows * columns {
		a.values = append(a.values, float64(i*(1-2*(i%2))))
	}
	return a
}

// stored pads text into a matrix of character codes.
func (a array) stored() (rows, columns int32, values []float64) {
	if a.text == nil {
		return int32(len(a.values) / max(1, a.columns)), int32(max(1, a.columns)), a.values
	}
	width := len(slices.MaxFunc(a.text, func(a, b string) int { return len(a) - len(b) }))
	for column := range width {
		for _, line := range a.text {
			values = append(values, float64(fmt.Sprintf("%-*s", width, line)[column]))
		}
	}
	return int32(len(a.text)), int32(width), values
}

func mat4(arrays ...array) (file string) {
	for _, a := range arrays {
		rows, columns, values := a.stored()
		file += pack(little, int32(min(1, len(a.text))), rows, columns, int32(0), int32(len(a.name)+1)) + a.name + "\x00" + pack(little, values)
	}
	return file
}

func element(kind int32, body string) string {
	return pack(little, kind, int32(len(body))) + body + strings.Repeat("\x00", -len(body)&7)
}

func compressedElement(inner string) string {
	packed := deflated(inner)
	return pack(little, int32(15), int32(len(packed))) + packed
}

func (a array) level5() string {
	rows, columns, values := a.stored()
	class, body := int32(6), element(9, pack(little, values))
	if a.text != nil {
		class = 4
	}
	if a.fields != nil {
		var names, members string
		for _, field := range a.fields {
			names, members = names+field.name+strings.Repeat("\x00", 32-len(field.name)), members+field.level5()
		}
		class, rows, body = 2, 1, element(5, pack(little, int32(32)))+element(1, names)+members
	}
	return element(14, element(6, pack(little, class, int32(0)))+element(5, pack(little, rows, columns))+element(1, a.name)+body)
}

func mat5(compressed bool, arrays ...array) string {
	file := fmt.Sprintf("%-124s\x00\x01IM", "MATLAB 5.0 MAT-file")
	for _, a := range arrays {
		if compressed {
			file += compressedElement(a.level5())
		} else {
			file += a.level5()
		}
	}
	return file
}

func labChartExport() []array {
	return []array{
		ramp("data", 30, 1), {name: "datastart", values: []float64{1, 11}}, {name: "dataend", values: []float64{10, 30}}, {name: "samplerate", values: []float64{10, 20}},
		lines("titles", "Pulse", "ECG"), scalar("tickrate", 20), scalar("blocktimes", 739000.25),
		{name: "com", columns: 5, values: []float64{-1, 2, 1, 1, 15, 5, 1, 1, 1, 2}}, lines("comtext", "tilt", "lie down"),
	}
}

func TestLabChartExportAtEveryVersion(t *testing.T) {
	for version, file := range map[int]string{4: mat4(labChartExport()...), 5: mat5(false, labChartExport()...), 7: mat5(true, labChartExport()...)} {
		rec := mustOpen(t, save(t, "a.mat", file), data.Options{})
		notes, err := rec.Annotations("")
		startS, _ := rec.StartClockS()
		if got := summary(t, rec); got != "ECG||ECG|20|20 [10 -11 12]; Pulse||pulse|10|10 [0 -1 2]" || startS != 6*3600 ||
			!slices.Equal(notes, []data.Annotation{{TimeS: 0.25, Text: "lie down"}, {TimeS: 0.75, Text: "tilt"}}) {
			t.Errorf("version %d: got %s from %g s, %+v, %v", version, got, startS, notes, err)
		}
	}
}

func TestLabChartCommentsAreTimedWithinTheirBlock(t *testing.T) {
	perBlock := func(name string, values ...float64) array { return array{name: name, columns: 2, values: values} }
	rec := mustOpen(t, save(t, "a.mat", mat4(ramp("data", 30, 1), perBlock("datastart", 1, 11), perBlock("dataend", 10, 30), perBlock("samplerate", 10, 20),
		perBlock("tickrate", 10, 20), array{name: "com", columns: 5, values: []float64{-1, 2, 15, 1, 1}}, lines("comtext", "tilt"))), data.Options{})
	if notes, err := rec.Annotations(""); rec.Channels[0].Name != "channel 1 of block 2" || !slices.Equal(notes, []data.Annotation{{TimeS: 0.75, Text: "tilt of block 2"}}) {
		t.Errorf("got %+v, %+v, %v", rec.Channels, notes, err)
	}
}

func headed(fields ...array) []array {
	return []array{ramp("signal", 40, 2), {name: "header", fields: append(fields, lines("desc", "PPG", "II"))}}
}

func TestRatesAndNamesOfArrays(t *testing.T) {
	ppg := ramp("ppg", 40, 1)
	twelve := strings.Fields("I II III aVR aVL aVF V1 V2 V3 V4 V5 V6")
	for name, c := range map[string]struct {
		arrays        []array
		declaredHz    float64
		want, warning string
	}{
		"a header":             {headed(scalar("freq", 200)), 0, "PPG 200, II 200", "taken from header.freq"},
		"a header, overruled":  {headed(scalar("freq", 200)), 50, "PPG 50, II 50", "header.freq gives 200 Hz"},
		"a rate each":          {headed(array{name: "frequency", values: []float64{64, 64}}), 0, "PPG 64, II 64", "header.frequency"},
		"fs before freq":       {headed(scalar("freq", 50), scalar("Fs", 200)), 0, "PPG 200, II 200", "header.Fs"},
		"a header's gains":     {[]array{ramp("x", 40, 12), scalar("fs", 9), {name: "h", fields: []array{lines("labels", twelve...), ramp("gain", 12, 1)}}}, 0, strings.Join(twelve, " 9, ") + " 9", ""},
		"a step":               {[]array{ppg, scalar("dt", 0.01)}, 0, "ppg 100", "taken from dt"},
		"another signal's":     {[]array{ppg, {name: "ecg", fields: []array{scalar("fs", 500)}}}, 0, "the sampling rate is unknown", ""},
		"two headers":          {[]array{ppg, {name: "a", fields: []array{scalar("fs", 500)}}, {name: "b", fields: []array{scalar("fs", 50)}}}, 0, "but b.fs gives 50 Hz", ""},
		"fs before hz":         {[]array{ppg, scalar("hz", 50), scalar("fs", 100)}, 0, "ppg 100", "hz gives 50 Hz"},
		"the declared of two":  {[]array{ppg, scalar("hz", 50), scalar("fs", 100)}, 50, "ppg 50", ""},
		"words run together":   {[]array{ramp("ecg", 80, 1), ppg, ramp("bvp", 20, 1), scalar("fs", 250), scalar("fsPPG", 125), scalar("BVPSampleRate", 64)}, 0, "ecg 250, ppg 125, bvp 64", ""},
		"an offset is no rate": {[]array{ppg, scalar("offset", 3), scalar("fs", 100)}, 0, "ppg 100", ""},
		"events beside labels": {[]array{ramp("data", 400, 2), ramp("events", 12, 2), lines("labels", "PPG", "ECG"), scalar("fs", 100)}, 0, "PPG 100, ECG 100, events 1 100, events 2 100", ""},
		"lengths in a struct":  {[]array{{name: "r", fields: []array{ramp("ecg", 800, 1), ramp("ppg", 400, 1), scalar("fs", 10)}}}, 0, "r.ecg 10, r.ppg 10", "different lengths"},
	} {
		rec, err := data.Open(save(t, "a.mat", mat5(false, c.arrays...)), data.Options{RateHz: c.declaredHz})
		if err != nil {
			if !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: %v", name, err)
			}
			continue
		}
		var got []string
		for _, channel := range rec.Channels {
			got = append(got, fmt.Sprint(channel.Name, " ", channel.RateHz))
		}
		if strings.Join(got, ", ") != c.want || c.warning == "" && len(rec.Warnings) > 0 || !warned(rec, c.warning) {
			t.Errorf("%s: got %q, %q", name, got, rec.Warnings)
		}
	}
}

func TestAcqKnowledgeExportAtVersion4(t *testing.T) {
	rec := mustOpen(t, save(t, "a.mat", mat4(ramp("data", 12, 2), scalar("isi", 5), lines("isi_units", "ms"), lines("labels", "PPG100C", "ECG"), lines("units", "V", "mV"))), data.Options{})
	if i, err := rec.Find("data 2", data.Other); i != 1 || err != nil {
		t.Errorf("a channel's place must still find it: %d, %v", i, err)
	}
	if got := summary(t, rec); got != "PPG100C|V|pulse|200|12 [0 -1 2]; ECG|mV|ECG|200|12 [12 -13 14]" {
		t.Errorf("got %s", got)
	}
}

func TestIntervalsBesideARateMayCountSamples(t *testing.T) {
	for _, c := range []struct {
		name                  string
		rateHz, meanMS, perMS float64 // perMS is the size of the numbers stored
		grid                  float64
		warning               string
	}{
		{"RR", 500, 850, 0.5, 1, "taken as counts of samples"},
		{"RR", 128, 850, 0.128, 1, "taken as counts of samples"},
		{"RR", 2000, 850, 2, 1, "taken as counts of samples"},
		{"RR_samples", 500, 1700, 0.5, 1, ""},
		{"RR", 500, 430, 1, 2, ""}, // ms, measured at that rate
		{"RR_ms", 500, 430, 1, 1, ""},
		{"RR", 130, 850, 1, 1, ""},
		{"RR", 500, 850, 1, 1, ""},
		{"RR", 500, 600, 1, 1, "name it RR_samples"},
	} {
		rr := array{name: c.name}
		for _, ms := range newHeart(c.meanMS, 1).lengthMS {
			rr.values = append(rr.values, c.grid*math.Round(ms*c.perMS/c.grid))
		}
		rec := mustOpen(t, save(t, "a.mat", mat4(rr, scalar("fs", c.rateHz))), data.Options{})
		if _, lengthMS := mustIntervals(t, rec); math.Abs(sum(lengthMS)/200-c.meanMS) > 5 || !warned(rec, c.warning) || c.warning == "" && len(rec.Warnings) > 0 {
			t.Errorf("%+v: a mean of %g ms, %q", c, sum(lengthMS)/200, rec.Warnings)
		}
	}
}

func npy(version byte, values []float64) string {
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d,), }\n", len(values))
	return "\x93NUMPY" + pack(little, version, byte(0), int32(len(header))) + header + pack(little, values)
}

func TestNumPyVersions(t *testing.T) {
	for _, version := range []byte{2, 3} {
		if got := summary(t, mustOpen(t, save(t, "a.npy", npy(version, ramp("", 12, 1).values)), data.Options{RateHz: 10})); got != "column 1||other|10|12 [0 -1 2]" {
			t.Errorf("version %d: got %s", version, got)
		}
	}
}

// claiming is a .npz whose members each declare that many bytes, and take up a 500th of them.
func claiming(t *testing.T, members int, declared uint64) string {
	var raw bytes.Buffer
	w := zip.NewWriter(&raw)
	for i := range members {
		member, err := w.CreateRaw(&zip.FileHeader{Name: fmt.Sprint(i, ".npy"), Method: zip.Deflate, UncompressedSize64: declared, CompressedSize64: declared / 500})
		if err == nil {
			_, err = member.Write(make([]byte, declared/500))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return raw.String()
}

func TestVastArraysAreRefusedBeforeTheyAreUnpacked(t *testing.T) {
	declaring := func(bytes int32, packedBytes int) string {
		packed := deflated(pack(little, int32(14), bytes)+strings.Repeat("\x00", 1<<16)) + strings.Repeat("\x00", packedBytes)
		return pack(little, int32(15), int32(len(packed))) + packed
	}
	for _, c := range []struct{ name, file, want string }{
		{"a.mat", mat5(true) + declaring(1200<<20, 2<<20), "1200 MiB or more, which is over the limit of 1024 MiB"},
		{"a.mat", mat5(true) + strings.Repeat(declaring(400<<20, 1<<19), 3), "1200 MiB or more"},
		{"a.mat", mat5(true) + declaring(900<<20, 0), "cannot hold"},
		{"a.mat", mat5(true) + declaring(0, 0), "runs on past"},
		{"a.npz", claiming(t, 1, 1200<<20), "1200 MiB or more"},
		{"a.npz", claiming(t, 3, 400<<20), "1200 MiB or more"},
	} {
		path := save(t, c.name, c.file)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := data.Open(path, data.Options{RateHz: 100})
		runtime.ReadMemStats(&after)
		if bytes := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), c.want) || bytes > 8<<20 {
			t.Errorf("%s: got %v after allocating %d bytes, want %q", c.name, err, bytes, c.want)
		}
	}
}

func TestATightlyPackedArrayOpens(t *testing.T) {
	flat := array{name: "trigger", values: make([]float64, 2<<20)}
	flat.values[len(flat.values)-1] = 7
	rec := mustOpen(t, save(t, "a.mat", mat5(true, flat, scalar("fs", 1000))), data.Options{})
	if got := mustRead(t, rec, 0); !slices.Equal(got, flat.values) {
		t.Errorf("got %d samples", len(got))
	}
}
