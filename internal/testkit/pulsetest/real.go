package pulsetest

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"strconv"
	"testing"

	"reproduce/data"
	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit"
)

// Read returns a channel of a recording in ../shared/data. With no name, it is the pulse.
func Read(t testing.TB, path, channel string) series.Signal {
	t.Helper()
	recording := Must(data.Open(testkit.Data(t, path), data.Options{}))(t)
	kind := data.Other
	if channel == "" {
		kind = data.Pulse
	}
	i := Must(recording.Find(channel, kind))(t)
	return series.Signal{RateHz: recording.Channels[i].RateHz, Values: Must(recording.Read(i))(t)}
}

// Rows returns a CSV file in ../shared/data.
func Rows(t testing.TB, path string) [][]string {
	t.Helper()
	return Must(csv.NewReader(bytes.NewReader(Must(os.ReadFile(testkit.Data(t, path)))(t))).ReadAll())(t)
}

// Number parses a cell.
func Number(t testing.TB, cell string) float64 {
	t.Helper()
	return Must(strconv.ParseFloat(cell, 64))(t)
}

// Cves is the 30 cves excerpts with a regular rhythm, with the R peaks that come with them.
func Cves(t testing.TB) []Record {
	t.Helper()
	const dir = "excerpts/cves/"
	var records []Record
	for _, row := range Rows(t, dir+"records.csv") {
		if row[1] == "regular" {
			records = append(records, labelled(t, dir, row[0], "abp", Rows(t, dir+row[0]+".rpeaks.txt")))
		}
	}
	if len(records) != 30 {
		t.Fatalf("%d regular cves records, want 30", len(records))
	}
	return records
}

// Fantasia is the two Fantasia excerpts, with the database's beat labels.
func Fantasia(t testing.TB) []Record {
	t.Helper()
	const dir = "excerpts/fantasia/"
	var records []Record
	for _, name := range []string{"f2o02x", "f2y02x"} {
		records = append(records, labelled(t, dir, name, "BP", Rows(t, dir+name+".beats.csv")[1:]))
	}
	return records
}

// RegularBIDMC is the BIDMC records in which at least 98% of the ECG's beats are
// normal, and whose rhythm raises no warning.
func RegularBIDMC(t testing.TB) []Record {
	t.Helper()
	var records []Record
	for number := 1; number <= 53; number++ {
		name := fmt.Sprintf("bidmc%02d", number)
		path := "bidmc/" + name + ".hea"
		pulse := Read(t, path, "PLETH")
		found, bad, err := beats.FromECG(Read(t, path, "II"))
		if err != nil {
			t.Fatal(name, err)
		}
		ecg := Must(beats.Track(found, bad, 0, pulse.EndS()))(t)
		if 50*len(ecg.EctopicS) <= len(ecg.BeatsS) && len(ecg.Warnings) == 0 {
			records = append(records, Record{name, pulse, artefact.Find(pulse), ecg})
		}
	}
	return records
}

// labelled reads a pulse whose beats are the sample numbers in the first column of peaks.
func labelled(t testing.TB, dir, name, pulseChannel string, peaks [][]string) Record {
	t.Helper()
	pulse := Read(t, dir+name+".hea", pulseChannel)
	var beatsS []float64
	for _, row := range peaks {
		beatsS = append(beatsS, Number(t, row[0])/pulse.RateHz)
	}
	return Record{name, pulse, artefact.Find(pulse), Must(beats.Track(beats.Classify(beatsS), nil, 0, pulse.EndS()))(t)}
}
