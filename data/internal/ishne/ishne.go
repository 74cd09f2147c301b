// Package ishne reads the ISHNE Holter standard output file format (Badilini
// 1998): a header, then 16-bit samples with the leads interleaved.
package ishne

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"reproduce/data/internal/source"
)

const (
	magic       = "ISHNE1.0"
	headerBytes = 522
	mostLeads   = 12
	sampleBytes = 2
	noReading   = math.MinInt16
)

// header is the fixed part, in little-endian order. What identifies the subject is skipped.
type header struct {
	_             [len(magic) + 2]byte // and the checksum, on which writers disagree
	VariableBytes int32
	Samples       uint32 // of each lead; some writers count those of all
	_             int32
	DataOffset    int32
	_             [124]byte // version, subject and dates
	Start         [3]int16  // hour, minute, second
	Leads         int16
	Lead          [mostLeads]int16 // places in leadNames
	_             [mostLeads]int16 // quality
	ResolutionNV  [mostLeads]int16
	_             [42]byte // pacemaker and recorder
	RateHz        int16
}

// The first two codes are for an unknown lead and a generic bipolar one.
var leadNames = []string{"", "", "X", "Y", "Z", "I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6", "ES", "AS", "AI"}

// Recognise reports whether a file starts as an ISHNE recording does.
func Recognise(start []byte) bool { return bytes.HasPrefix(start, []byte(magic)) }

type recording struct {
	header
	path    string
	samples int // of each lead
}

// Open reads the header, and checks it against the file's length.
func Open(path string, fileBytes int64) (*source.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer source.Close(file)
	if fileBytes < headerBytes {
		return nil, errors.New("the file ends inside its ISHNE header; it may be an unfinished copy")
	}
	r := &recording{path: path}
	if err := binary.Read(file, binary.LittleEndian, &r.header); err != nil {
		return nil, err
	}
	if err := r.check(fileBytes); err != nil {
		return nil, err
	}
	f := &source.File{Format: "ISHNE Holter", Stream: r.stream, Start: source.ParseDayTime(fmt.Sprintf("%d:%d:%d", r.Start[0], r.Start[1], r.Start[2]))}
	if err := r.countSamples(f, fileBytes); err != nil {
		return nil, err
	}
	f.DurationS = float64(r.samples) / float64(r.RateHz)
	for i, code := range r.Lead[:r.Leads] {
		c := source.Channel{Name: fmt.Sprint("ECG ", i+1), Unit: "mV", RateHz: float64(r.RateHz), Samples: r.samples, Kind: source.ECG}
		if code >= 0 && int(code) < len(leadNames) && leadNames[code] != "" {
			c.Name = leadNames[code]
		}
		if r.ResolutionNV[i] <= 0 {
			c.Unit = ""
			f.Warnf("%q has no resolution, so its values are left as stored", c.Name)
		}
		f.Channels = append(f.Channels, c)
	}
	return f, nil
}

func (h *header) check(fileBytes int64) error {
	const again = "export the recording again"
	switch {
	case h.Leads < 1 || h.Leads > mostLeads:
		return fmt.Errorf("the ISHNE header counts %d leads, where the format allows 1 to %d; %s", h.Leads, mostLeads, again)
	case h.RateHz <= 0:
		return fmt.Errorf("the ISHNE header gives a sampling rate of %d Hz; %s", h.RateHz, again)
	case int64(h.DataOffset) < headerBytes+int64(max(0, h.VariableBytes)):
		return fmt.Errorf("the ISHNE header puts the samples at byte %d, inside its own %d bytes; %s", h.DataOffset, headerBytes+int64(max(0, h.VariableBytes)), again)
	case int64(h.DataOffset) > fileBytes:
		return fmt.Errorf("the ISHNE header puts the samples at byte %d, but the file has %d; it may be an unfinished copy", h.DataOffset, fileBytes)
	}
	return nil
}

// countSamples goes by the file's length, which the header's count must not exceed by a second or more.
func (r *recording) countSamples(f *source.File, fileBytes int64) error {
	leads, promised := int64(r.Leads), int64(r.Samples)
	held := (fileBytes - int64(r.DataOffset)) / (sampleBytes * leads)
	off := func(count int64) int64 { return max(count-held, held-count) }
	if share := promised / leads; promised%leads == 0 && off(share) < min(off(promised), int64(r.RateHz)) { // It counts all leads together.
		promised = share
	}
	switch {
	case held == 0 || promised >= held+int64(r.RateHz):
		return fmt.Errorf("the ISHNE header promises %d samples, but the file holds %d of each lead; it may be an unfinished copy", promised, held)
	case promised != held:
		f.Warnf("the header counts %d samples, but the file holds %d of each lead; all of those are read", promised, held)
	}
	r.samples = int(held)
	return source.CheckSize(float64(held), float64(r.RateHz))
}

func (r *recording) stream(lead int, digital bool, out *source.Sink) error {
	file, err := os.Open(r.path)
	if err != nil {
		return err
	}
	defer source.Close(file)
	stepNV := float64(r.ResolutionNV[lead])
	frame := make([]byte, sampleBytes*int(r.Leads))
	if _, err := file.Seek(int64(r.DataOffset)+int64(out.Next())*int64(len(frame)), io.SeekStart); err != nil {
		return err
	}
	for in := bufio.NewReaderSize(file, 64<<10); out.Wants(r.samples); {
		if _, err := io.ReadFull(in, frame); err != nil {
			return fmt.Errorf("cannot read sample %d: %w", out.Next(), err)
		}
		switch v := int16(binary.LittleEndian.Uint16(frame[sampleBytes*lead:])); {
		case v == noReading:
			out.Put(math.NaN())
		case digital || stepNV <= 0:
			out.Put(float64(v))
		default:
			out.Put(float64(v) * stepNV / 1e6)
		}
	}
	return nil
}
