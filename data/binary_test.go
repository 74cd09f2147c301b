package data_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/muktihari/fit/encoder"
	"github.com/muktihari/fit/profile/mesgdef"
	"github.com/muktihari/fit/proto"

	"reproduce/data"
)

func pack(order binary.ByteOrder, values ...any) string {
	var raw []byte
	for _, v := range values {
		raw, _ = binary.Append(raw, order, v)
	}
	return string(raw)
}

func deflated(raw string) string {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write([]byte(raw))
	_ = w.Close()
	return packed.String()
}

func fixture(t testing.TB, name string) string {
	t.Helper()
	raw, err := os.ReadFile(filepath.Join("testdata", "arrays", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(raw)
}

// summary gives each channel with its first three values.
func summary(t *testing.T, rec *data.Recording) string {
	t.Helper()
	var parts []string
	for i, c := range rec.Channels {
		_, x, err := rec.Intervals(i)
		if err != nil {
			x = mustRead(t, rec, i)
		}
		parts = append(parts, fmt.Sprintf("%s|%s|%s|%g|%d %v", c.Name, c.Unit, c.Kind, c.RateHz, c.Samples, x[:min(3, len(x))]))
	}
	return strings.Join(parts, "; ")
}

// SciPy and NumPy wrote these files; testdata/arrays/write.py shows from what.
var arrayFiles = map[string]string{
	"v4.mat":       "ppg||pulse|50|12 [0 -1 4]",
	"timed.mat":    "ppg||pulse|25|12 [0 -1 4]",
	"struct.mat":   "rec.ecg||ECG|100|24 [0 -1 4]; rec.ppg.v||pulse|50|12 [0 -1 4]; rec.rr|ms|intervals|0|12 [800 790 840]",
	"biopac.mat":   "PPG100C|V|pulse|200|12 [0 -1 4]; ECG100C|mV|ECG|200|12 [0 -2 8]",
	"labchart.mat": "Pulse|V|pulse|40|12 [0 -1 4]; ECG|V|ECG|20|10 [0 -2 8]",
	"rows.npy":     "column 1||other|10|12 [0 -1 4]; column 2||other|10|12 [0 -2 8]",
	"fortran.npy":  "column 1||other|10|12 [0 -1 4]; column 2||other|10|12 [0 -2 8]",
	"columns.npy":  "column 1||other|10|12 [0 -1 4]; column 2||other|10|12 [0 -2 8]",
	"named.npz":    "ppg||pulse|64|12 [0 -1 4]",
}

func TestArraysReadAsWritten(t *testing.T) {
	for name, want := range arrayFiles {
		if got := summary(t, mustOpen(t, filepath.Join("testdata", "arrays", name), data.Options{RateHz: 10})); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

// acq builds a file with an int16 channel at every tick of 10 ms, a double at every other, and a marker.
func acq(revision int32, compressed bool) string {
	var order binary.ByteOrder = binary.LittleEndian
	flagAt, dividerAt, foreign := 1936, 250, pack(order, int16(4), int16(0))
	marker := pack(order, int32(0), int32(1), int32(3), [3]int16{}, int16(4)) + "tilt\x00"
	if revision > 60 {
		order, flagAt, dividerAt = binary.BigEndian, 972, 152
		foreign, marker = pack(order, int32(4)), pack(order, int32(0), int32(2), [17]byte{}, int32(3), [10]byte{}, int16(5))+"tilt\x00"
	}
	graph := make([]byte, 2400)
	copy(graph[2:], pack(order, revision, int32(len(graph)), int16(2), int32(0), 10.0))
	channel := func(name string, points int32, divider int16) string {
		h := make([]byte, 260)
		copy(h, pack(order, int32(len(h)), int16(0))+name)
		copy(h[68:], "mV")
		copy(h[88:], pack(order, points, 0.5, 1.0))
		copy(h[dividerAt:], pack(order, divider))
		return string(h)
	}
	body := pack(order, int16(2), 7.0, int16(4), int16(-6), 8.0, int16(8), int16(10)) + marker
	if compressed {
		copy(graph[flagAt:], pack(order, int32(1)))
		body = marker + "a journal"
		for _, raw := range []string{pack(binary.LittleEndian, []int16{2, 4, -6, 8, 10}), pack(binary.LittleEndian, 7.0, 8.0)} {
			body += pack(order, [44]byte{}, int32(1), int32(1), int32(len(raw)), int32(len(deflated(raw)))) + "ab" + deflated(raw)
		}
	}
	return string(graph) + channel("PPG", 5, 1) + channel("RSP", 2, 2) + foreign + pack(order, []int16{2, 2, 8, 1}) + body
}

func TestAcqKnowledge(t *testing.T) {
	for _, revision := range []int32{45, 84} {
		for _, compressed := range []bool{false, true} {
			rec := mustOpen(t, save(t, "a.acq", acq(revision, compressed)), data.Options{})
			notes, err := rec.Annotations("")
			got := fmt.Sprint(summary(t, rec), mustStream(t, rec, 0, 3, 5, true))
			if got != "PPG|mV|pulse|100|5 [2 3 -2]; RSP|mV|other|50|2 [7 8][8 10]" || !slices.Equal(notes, []data.Annotation{{TimeS: 0.03, Text: "tilt"}}) {
				t.Errorf("revision %d, compressed %v: got %s, %+v, %v", revision, compressed, got, notes, err)
			}
		}
	}
}

const (
	brainVisionHeader = "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=$b.eeg\nMarkerFile=old.vmrk\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\n" +
		"NumberOfChannels=2\nSamplingInterval=100000\n[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\nCh1=Fz\nCh2=PPG\\1 left,,0.5,mV\n[Coordinates]\nCh2=1,90,72\n"
	brainVisionMarkers = "[Marker Infos]\nMk1=New Segment,,1,1,0,20200102100000000000\nMk2=New Segment,,3,1,0,20200102100000400000\nMk3=Comment,tilt,3,5,0\n"
)

func TestBrainVision(t *testing.T) {
	for orientation, stored := range map[string][]int16{"MULTIPLEXED": {1, 2, 1, 4, 1, -6}, "VECTORIZED": {1, 1, 1, 2, 4, -6}} {
		path := save(t, "a.vhdr", strings.Replace(brainVisionHeader, "MULTIPLEXED", orientation, 1), "a.vmrk", brainVisionMarkers, "a.eeg", pack(binary.LittleEndian, stored))
		rec := mustOpen(t, path, data.Options{})
		notes, _ := rec.Annotations("")
		files, _ := data.Files(path)
		startS, _ := rec.StartClockS()
		got := fmt.Sprint(rec.Channels[1], mustRead(t, rec, 1), mustStream(t, rec, 1, 1, 5, true), notes[2].TimeS, notes[2].DurationS, len(files), startS)
		if got != "{PPG, left mV 10 5 pulse} [1 2 NaN NaN -3] [4 NaN NaN -6] 0.4 0.5 3 36000" {
			t.Errorf("%s: got %s", orientation, got)
		}
	}
}

// fitActivity has beats of 500 ms, and after 20 s a pause of 60.
func fitActivity(t testing.TB, seconds int) string {
	start := time.Date(2020, 1, 2, 10, 0, 0, 0, time.UTC)
	messages := []proto.Message{mesgdef.NewFileId(nil).SetTimeCreated(start).ToMesg(nil)}
	for s := range seconds {
		at := start.Add(time.Duration(s+60*min(1, s/20)) * time.Second)
		messages = append(messages, mesgdef.NewRecord(nil).SetTimestamp(at).ToMesg(nil), mesgdef.NewHrv(nil).SetTime([]uint16{490, 510, math.MaxUint16}).ToMesg(nil))
	}
	messages = append(messages, mesgdef.NewActivity(nil).SetTimestamp(start).SetLocalTimestamp(start.Add(time.Hour)).ToMesg(nil))
	var raw bytes.Buffer
	if err := encoder.New(&raw).Encode(&proto.FIT{Messages: messages}); err != nil {
		t.Fatal(err)
	}
	return raw.String()
}

func TestFIT(t *testing.T) {
	rec := mustOpen(t, save(t, "a.fit", fitActivity(t, 40)), data.Options{})
	if startS, _ := rec.StartClockS(); summary(t, rec) != "RR|ms|intervals|0|80 [490 510 490]" || math.Abs(rec.DurationS()-100) > 0.01 || startS != 11*3600 || len(rec.Warnings) > 0 {
		t.Errorf("got %s, %g s from %g, %q", summary(t, rec), rec.DurationS(), startS, rec.Warnings)
	}
	if rec := mustOpen(t, save(t, "a.fit", strings.Replace(fitActivity(t, 40), "\xea\x01", "\xeb\x01", 1)), data.Options{}); !warned(rec, "checksum") {
		t.Errorf("a changed byte: %q", rec.Warnings)
	}
	if _, err := data.Open(save(t, "a.fit", fitActivity(t, 0)), data.Options{}); err == nil || !strings.Contains(err.Error(), "Log HRV") {
		t.Errorf("no intervals: %v", err)
	}
}

func TestCutBinaryFilesAreRefused(t *testing.T) {
	for name, raw := range map[string]string{
		"a.mat": fixture(t, "struct.mat"), "b.mat": fixture(t, "v4.mat"), "c.mat": fixture(t, "timed.mat"), "a.npy": fixture(t, "rows.npy"),
		"a.acq": acq(45, false)[:2950], "b.acq": acq(84, true), "a.fit": fitActivity(t, 3),
	} {
		if _, err := data.Open(save(t, name, raw[:len(raw)-9]), data.Options{RateHz: 10}); err == nil || !strings.Contains(err.Error(), "cut short") && !strings.Contains(err.Error(), "unfinished") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func fuzzFile(f *testing.F, name string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, raw string) { exercise(t, saveIn(t, dir, name, raw), data.Options{RateHz: 10}) })
}

func FuzzMATLAB(f *testing.F) {
	fuzzFile(f, "a.mat", fixture(f, "v4.mat"), fixture(f, "timed.mat"), fixture(f, "struct.mat"), fixture(f, "biopac.mat"), fixture(f, "labchart.mat"),
		mat4(labChartExport()...), mat5(true, labChartExport()...), mat5(false, headed(array{name: "freq", values: []float64{200}})...))
}

func FuzzNumPy(f *testing.F) { fuzzFile(f, "a.npy", fixture(f, "rows.npy"), fixture(f, "fortran.npy")) }

func FuzzAcqKnowledge(f *testing.F) { fuzzFile(f, "a.acq", acq(45, false), acq(84, true)) }

func FuzzFIT(f *testing.F) { fuzzFile(f, "a.fit", fitActivity(f, 3)) }

func FuzzBrainVision(f *testing.F) {
	f.Add(brainVisionHeader, brainVisionMarkers)
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, header, markers string) {
		exercise(t, saveIn(t, dir, "a.vhdr", header, "a.vmrk", markers, "a.eeg", "0123456789abcdefghijklmn"), data.Options{})
	})
}

func FuzzBIDSEvents(f *testing.F) {
	f.Add("onset\tduration\ttrial_type\n0\t4\trest\n")
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, events string) {
		exercise(t, saveIn(t, dir, "a_physio.tsv", "1\n2\n", "a_events.tsv", events, "dataset_description.json", "{}"), data.Options{RateHz: 10})
	})
}
