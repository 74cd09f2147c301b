//go:build linux

package main

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"reproduce/data/simulate"
)

// bench runs the built program in a folder of its own, to time it and take its peak memory.
type bench struct {
	*testing.B
	dir string
}

func newBench(b *testing.B) bench {
	p := bench{b, b.TempDir()}
	if out, err := exec.Command("go", "build", "-o", filepath.Join(p.dir, "reproduce"), ".").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	return p
}

func (p bench) write(name string, content []byte) {
	if err := os.WriteFile(filepath.Join(p.dir, name), content, 0o644); err != nil {
		p.Fatal(err)
	}
}

func (p bench) run(args ...string) (seconds, peakMB float64) {
	cmd := exec.Command("./reproduce", args...)
	cmd.Dir = p.dir
	began := time.Now()
	if out, err := cmd.CombinedOutput(); err != nil {
		p.Fatalf("%v\n%s", err, out)
	}
	return time.Since(began).Seconds(), float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}

func BenchmarkShippedStudies(b *testing.B) {
	p := newBench(b)
	for b.Loop() {
		cache := b.TempDir()
		coldS, peakMB := p.run("run", "--cache", cache)
		warmS, _ := p.run("run", "--cache", cache)
		b.ReportMetric(coldS, "cold-s")
		b.ReportMetric(warmS, "warm-s")
		b.ReportMetric(100*warmS/coldS, "warm-%")
		b.ReportMetric(peakMB, "peak-MB")
	}
}

// tenfold reports the cost of a run, and its ratio to that of one a tenth the size.
func (p bench) tenfold(prepare func(tenths int)) {
	for p.Loop() {
		prepare(1)
		smallS, _ := p.run("run", "study.yaml", "--no-cache")
		prepare(10)
		largeS, peakMB := p.run("run", "study.yaml", "--no-cache")
		p.ReportMetric(largeS, "large-s")
		p.ReportMetric(largeS/smallS, "times-for-10x")
		p.ReportMetric(peakMB, "peak-MB")
	}
}

func BenchmarkThousandRecordings(b *testing.B) {
	p := newBench(b)
	p.tenfold(func(tenths int) {
		p.write("study.yaml", fmt.Appendf(nil, "cohorts: {c: {simulate: {subjects: %d, duration: 10m, rate: 200}}}", 100*tenths))
	})
}

func BenchmarkDayLongRecording(b *testing.B) {
	p := newBench(b)
	p.write("study.yaml", []byte("cohorts: {c: {subjects: subjects.csv}}\nmethods: [iprv, robust, lmd, prv, hrv]"))
	p.write("subjects.csv", []byte("file\nday.hea\n"))
	p.tenfold(func(tenths int) {
		// Hour by hour, since a child's peak memory starts from its parent's.
		var frames []byte
		for hour := range 24 {
			r, err := simulate.Generate(simulate.Config{RateHz: 250, Seed: uint64(hour), ECG: true, Phases: []simulate.Phase{
				{DurationS: 360 * float64(tenths), PulseBPM: 72, LFms2: 500, HFms2: 400, BreathingDepth: 0.1, Wander: 0.15, Dicrotic: 0.3, Noise: 0.01},
			}})
			if err != nil {
				b.Fatal(err)
			}
			for i := range r.Pulse {
				frames = binary.LittleEndian.AppendUint16(frames, uint16(int16(5000*r.Pulse[i])))
				frames = binary.LittleEndian.AppendUint16(frames, uint16(int16(5000*r.ECG[i])))
			}
		}
		p.write("day.dat", frames)
		p.write("day.hea", fmt.Appendf(nil, "day 2 250 %d\nday.dat 16 5000 16 0 0 0 0 PLETH\nday.dat 16 5000 16 0 0 0 0 ECG\n", len(frames)/4))
	})
}

// BenchmarkHundredFiles sets one analyze of a folder beside an analyze of each file by robust.
// BASELINE names another build to run the latter.
func BenchmarkHundredFiles(b *testing.B) {
	p := newBench(b)
	if err := os.Mkdir(filepath.Join(p.dir, "lab"), 0o755); err != nil {
		b.Fatal(err)
	}
	for k := range 100 {
		r, err := simulate.Generate(simulate.Config{RateHz: 125, Seed: uint64(k), Phases: []simulate.Phase{
			{DurationS: 300, PulseBPM: 55 + 0.4*float64(k), LFms2: 500, HFms2: 400, BreathingDepth: 0.1, Wander: 0.15, Dicrotic: 0.3, Noise: 0.01},
		}})
		if err != nil {
			b.Fatal(err)
		}
		text := []byte("time_s,PPG\n")
		for i, v := range r.Pulse {
			text = fmt.Appendf(text, "%.3f,%.4f\n", float64(i)/125, v)
		}
		p.write(fmt.Sprintf("lab/%d.csv", k), text)
	}
	for b.Loop() {
		autoS, peakMB := p.run("analyze", "lab", "--csv", "all.csv")
		began := time.Now()
		for k := range 100 {
			if err := exec.Command(cmp.Or(os.Getenv("BASELINE"), filepath.Join(p.dir, "reproduce")), "analyze", filepath.Join(p.dir, "lab", fmt.Sprint(k, ".csv")), "--method", "robust").Run(); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(autoS, "auto-s")
		b.ReportMetric(time.Since(began).Seconds(), "robust-s")
		b.ReportMetric(peakMB, "peak-MB")
	}
}
