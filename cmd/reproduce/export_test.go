package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"reproduce/internal/testkit"
)

// readingFiles writes name and content pairs to a new folder, and returns the first path.
func readingFiles(t *testing.T, files ...string) string {
	t.Helper()
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, files[0])
}

// twoRateRecord has a 4 Hz channel with one missing sample, a 2 Hz channel, a beat and a note.
func twoRateRecord(t *testing.T) string {
	return readingFiles(t, "a.hea", "a 2 2\na.dat 80x2 2/mV 8 0 0 0 0 ECG\na.dat 80 1(1)/mmHg 8 0 0 0 0 =ABP\n# lying \x1b[31m",
		"a.dat", "\x81\x82\x90\x00\x7f\x91", "a.atr", "\x01\x04\x00\x58\x02\xfc@x\x00\x00")
}

func runReading(t *testing.T, args ...string) (code int, stdout, stderr string) {
	var out, errOut strings.Builder
	code = execute(t.Context(), args, &out, &errOut)
	return code, out.String(), errOut.String()
}

func TestExport(t *testing.T) {
	record, intervals := twoRateRecord(t), readingFiles(t, "rr.txt", "0.8\n0.75\n")
	for _, c := range []struct {
		file, flags    string
		code           int
		stdout, stderr string
	}{
		{record, "", 0, "time_s,ECG,'=ABP\n0,0.5,15\n0.25,1,15\n0.5,,16\n0.75,-0.5,16\n", "slower channels repeat"},
		{record, "--channel =abp", 0, "time_s,'=ABP\n0,15\n0.5,16\n", ""},
		{record, "--digital --from 0.25 --to 0.75 --channel =ABP --channel ecg", 0, "time_s,'=ABP,ECG\n0.25,16,2\n0.5,17,\n", ""},
		{record, "--annotations atr", 0, "time_s,duration_s,label,text\n0.5,0,N,\n0.5,0,\"\"\"\",'@x\n", ""},
		{intervals, "--interval-unit s", 0, "time_s,interval_ms\n0.8,800\n1.55,750\n", ""},
		{intervals, "", 1, "", "pass --rate"},
		{record, "--channel PPG", 1, "", `the file has "ECG", "=ABP"`},
		{record, "--from 9", 1, "", "ends at 1 s"},
		{readingFiles(t, "a.hea", "a 1 250 9\na.dat 16"), "", 1, "", "a.dat: file does not exist"},
		{record, "--from 2 --to 1", 2, "", "before --to"},
		{record, "--rate 0", 2, "", "--rate is 0"},
	} {
		code, stdout, stderr := runReading(t, append([]string{"export", c.file}, strings.Fields(c.flags)...)...)
		if code != c.code || stdout != c.stdout || !strings.Contains(stderr, c.stderr) {
			t.Errorf("%q: exit %d\n%s%s", c.flags, code, stdout, stderr)
		}
	}
}

// The values are the first two rows of rdsamp's record-multi-variable-a.
func TestExportRangeOfRecordWithAbsentSegments(t *testing.T) {
	path := testkit.Data(t, "formats", "wfdb", "sample-data", "multi-segment", "s00001", "s00001-2896-10-10-00-31.hea")
	code, stdout, stderr := runReading(t, "export", path, "--from", "115426.92", "--to", "115426.936")
	want := "time_s,II,V,MCL1,ABP\n115426.92,0,0.05454545454545454,,-72\n115426.928,0.012048192771084338,0.07272727272727272,,-72\n"
	if code != 0 || stdout != want || !strings.Contains(stderr, "files are absent") {
		t.Errorf("exit %d\n%s%s", code, stdout, stderr)
	}
}
