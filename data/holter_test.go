package data_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"reproduce/data"
)

// ishne has leads II, V5 and an unknown one at 2 Hz, and five bytes of free text before the samples.
func ishne(counted int32, samples ...int16) string {
	h := make([]byte, 522)
	copy(h, "ISHNE1.0")
	copy(h[10:], pack(little, int32(5), counted, int32(522), int32(527)))
	copy(h[28:], "Ada")
	copy(h[150:], pack(little, []int16{9, 5, 30}, int16(3), []int16{6, 15, 0, -9}))
	copy(h[206:], pack(little, []int16{2500, 1000, 1000, -9}))
	copy(h[272:], pack(little, int16(2)))
	return string(h) + "notes" + pack(little, samples)
}

var holterSamples = []int16{400, 1, 2, -800, 3, 4, -32768, 5, 6, 200, 7, 8}

func TestISHNE(t *testing.T) {
	const want = "II|mV|ECG|2|4 [1 -2 NaN]; V5|mV|ECG|2|4 [0.001 0.003 0.005]; ECG 3|mV|ECG|2|4 [0.002 0.004 0.006]"
	// The header may count one lead's samples or all, or be out of date.
	for counted, warnings := range map[int32]int{4: 0, 12: 0, 0: 1, 2: 1, 5: 1} {
		rec := mustOpen(t, save(t, "a.ecg", ishne(counted, holterSamples...)), data.Options{})
		startS, _ := rec.StartClockS()
		if got := summary(t, rec); got != want || startS != 9*3600+5*60+30 || rec.DurationS() != 2 || len(rec.Warnings) != warnings ||
			!slices.Equal(mustStream(t, rec, 1, 2, 4, true), []float64{5, 7}) {
			t.Errorf("counting %d: got %s from %g s, %q", counted, got, startS, rec.Warnings)
		}
	}
}

const annotatedECG = `<?xml version="1.0" encoding="ISO-8859-1"?>
<AnnotatedECG xmlns="urn:hl7-org:v3"><component><series><component><sequenceSet>
<component><sequence><code code="TIME_ABSOLUTE"/><value><head value="20200203091000.500"/><increment value="2" unit="ms"/></value></sequence></component>
<component><sequence><code code="MDC_ECG_LEAD_AVR"/><value><origin value="0.1" unit="mV"/><scale value="2.5" unit="uV"/><digits>2 -4
6 8</digits></value></sequence></component>
</sequenceSet></component><derivation><derivedSeries><component><sequenceSet>
<component><sequence><code code="MDC_ECG_LEAD_I"/><value><scale value="1" unit="uV"/><digits>1 2 3 4 5 6</digits></value></sequence></component>
</sequenceSet></component></derivedSeries></derivation></series></component></AnnotatedECG>`

func TestAnnotatedECG(t *testing.T) {
	_, undeclared, _ := strings.Cut(annotatedECG, "\n")
	for _, text := range []string{annotatedECG, "\ufeff" + undeclared} {
		rec := mustOpen(t, save(t, "a.hl7", text), data.Options{})
		startS, _ := rec.StartClockS()
		if got := fmt.Sprint(summary(t, rec), mustStream(t, rec, 0, 2, 4, true), startS); got != "aVR|uV|ECG|500|4 [105 90 115][6 8] 33000.5" {
			t.Errorf("got %s", got)
		}
	}
}

func TestFaultyECGFilesAreRefusedByName(t *testing.T) {
	whole := ishne(4, holterSamples...)
	with := func(at int, value any) string {
		return whole[:at] + pack(little, value) + whole[at+len(pack(little, value)):]
	}
	for _, c := range []struct{ name, file, want string }{
		{"a.ecg", whole[:300], "ends inside its ISHNE header"},
		{"a.ecg", whole[:len(whole)-9], "promises 4 samples, but the file holds 2"},
		{"a.ecg", with(156, int16(13)), "13 leads"},
		{"a.ecg", with(272, int16(-9)), "rate of -9 Hz"},
		{"a.ecg", with(22, int32(522)), "inside its own 527 bytes"},
		{"a.ecg", with(22, int32(9000)), "at byte 9000"},
		{"a.ann", "ANN  1.0" + whole[8:], "ISHNE annotation files"},
		{"a.xml", annotatedECG[:400], "damaged or cut short"},
		{"a.xml", strings.Replace(annotatedECG, "-4", "x", 1), `MDC_ECG_LEAD_AVR: digit 2 is "x"`},
		{"a.xml", strings.Replace(annotatedECG, `"ms"`, `"a"`, 1), "no increment"},
		{"a.xml", strings.Replace(annotatedECG, `"2.5"`, `""`, 1), "its scale"},
		{"a.xml", "<AnnotatedECG/>", "no lead"},
		{"a.xml", "<RestingECG>\n1\n2\n3\n</RestingECG>", "GE MUSE XML"},
	} {
		if _, err := data.Open(save(t, c.name, c.file), data.Options{RateHz: 100}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func FuzzISHNE(f *testing.F) { fuzzFile(f, "a.ecg", ishne(4, holterSamples...)) }

func FuzzAnnotatedECG(f *testing.F) { fuzzFile(f, "a.xml", annotatedECG) }
