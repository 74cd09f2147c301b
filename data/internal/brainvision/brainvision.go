// Package brainvision reads the BrainVision Core Data Format: a header (.vhdr),
// binary samples (.eeg) and markers (.vmrk).
package brainvision

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"reproduce/data/internal/source"
)

type channel struct {
	name, unit string
	gain       float64
}

// segment is a stretch of points recorded without a pause.
type segment struct{ firstPoint, firstSample int }

type marker struct {
	point, points int
	text          string
	isSegment     bool
	date          time.Time
}

type recording struct {
	dataPath   string
	number     source.Number
	vectorised bool // a channel at a time
	rateHz     float64
	points     int
	channels   []channel
	segments   []segment
}

// Files lists the header, and its data and marker files if they are present.
func Files(path string) ([]string, error) {
	s, err := readSettings(path, source.MaxHeaderBytes)
	files := []string{path}
	for _, key := range []string{"datafile", "markerfile"} {
		if file, _ := s.companion(path, key); exists(file) {
			files = append(files, file)
		}
	}
	return files, err
}

// Open reads the header and markers, and checks the data file's length.
func Open(path string) (*source.File, error) {
	s, err := readSettings(path, source.MaxHeaderBytes)
	if err != nil {
		return nil, err
	}
	r := new(recording)
	if err := r.parse(s); err != nil {
		return nil, err
	}
	f := &source.File{Format: "BrainVision", Stream: r.stream}
	var renamed bool
	if r.dataPath, renamed = s.companion(path, "datafile"); renamed {
		f.Warnf("the data file that the header names is absent, so the one with the header's own name is read")
	}
	size, err := source.Size(r.dataPath, source.MaxFileBytes)
	if err != nil {
		return nil, fmt.Errorf("its DataFile %s: %w", filepath.Base(r.dataPath), err)
	}
	markerPath, _ := s.companion(path, "markerfile")
	markers, err := readMarkers(markerPath)
	if err != nil {
		f.Warnf("the markers cannot be read, so events and pauses are unknown: %v", err)
	}
	promised, _ := strconv.Atoi(s["common infos/datapoints"])
	if err := r.countPoints(f, size, promised, markers); err != nil {
		return nil, err
	}
	r.placeSegments(f, markers)
	samples := r.sample(r.points)
	if err := source.CheckSize(float64(samples), r.rateHz); err != nil {
		return nil, err
	}
	f.DurationS = float64(samples) / r.rateHz
	for _, c := range r.channels {
		f.Channels = append(f.Channels, source.Channel{Name: c.name, Unit: c.unit, RateHz: r.rateHz, Samples: samples, Kind: source.KindOf(c.name, c.unit)})
	}
	if len(markers) > 0 {
		f.Annotate(func() ([]source.Annotation, error) { return r.annotations(markers), nil })
	}
	return f, nil
}

// readMarkers reads entries of type, description, point (from 1), size, channel and date.
func readMarkers(path string) ([]marker, error) {
	if path == "" {
		return nil, nil
	}
	s, err := readSettings(path, source.MaxAnnotationBytes)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	var markers []marker
	for _, entry := range s.numbered("marker infos/mk") {
		f := fields(entry, 6)
		point, err := strconv.ParseInt(f[2], 10, 32)
		if err != nil {
			continue
		}
		m := marker{point: max(0, int(point)-1), text: cmp.Or(f[1], f[0]), isSegment: f[0] == "New Segment"}
		m.points, _ = strconv.Atoi(f[3])
		if len(f[5]) == 20 { // A date of zeros stands for none.
			m.date, _ = time.Parse("20060102150405.000000", f[5][:14]+"."+f[5][14:])
		}
		markers = append(markers, m)
	}
	slices.SortStableFunc(markers, func(a, b marker) int { return a.point - b.point })
	return markers, nil
}

// placeSegments leaves gaps where the dates of "New Segment" markers show a pause.
func (r *recording) placeSegments(f *source.File, markers []marker) {
	r.segments = []segment{{}}
	var before marker
	var undated, longest, longestAt int
	for _, m := range markers {
		switch {
		case !m.isSegment || m.point >= r.points:
			continue
		case m.point == 0:
			midnight := m.date.Truncate(24 * time.Hour)
			f.Start = source.DayTime{Seconds: m.date.Sub(midnight).Seconds(), Known: !m.date.IsZero()}
		case m.date.IsZero() || before.date.IsZero():
			undated++
		default:
			lost := int(max(0, min(math.Round(m.date.Sub(before.date).Seconds()*r.rateHz)-float64(m.point-before.point), math.MaxInt32)))
			if lost > 0 {
				r.segments = append(r.segments, segment{m.point, r.sample(m.point) + lost})
			}
			if lost > longest {
				longest, longestAt = lost, m.point
			}
		}
		before = m
	}
	missing := r.sample(r.points) - r.points
	if missing > 0 {
		f.Warnf("gaps between the recording's segments read as missing samples (%d, %.4g s in all)", len(r.segments)-1, float64(missing)/r.rateHz)
	}
	if undated > 0 {
		f.Warnf("segments with no date are joined to those before (%d), though time may have passed between them", undated)
	}
	if source.MostlyGaps(missing, r.points) {
		f.Unreadable = source.GapError(fmt.Sprintf("point %d", longestAt+1), float64(longest)/r.rateHz)
	}
}

// sample is a point's index once gaps are counted.
func (r *recording) sample(point int) int {
	i, _ := slices.BinarySearchFunc(r.segments, point+1, func(s segment, point int) int { return s.firstPoint - point })
	return r.segments[i-1].firstSample + point - r.segments[i-1].firstPoint
}

func (r *recording) annotations(markers []marker) []source.Annotation {
	found := make([]source.Annotation, len(markers))
	for i, m := range markers {
		if found[i] = (source.Annotation{TimeS: float64(r.sample(m.point)) / r.rateHz, Text: m.text}); m.points > 1 {
			found[i].DurationS = float64(m.points) / r.rateHz
		}
	}
	return found
}

func (r *recording) stream(channel int, digital bool, out *source.Sink) error {
	file, err := os.Open(r.dataPath)
	if err != nil {
		return err
	}
	defer source.Close(file)
	gain := r.channels[channel].gain
	if digital {
		gain = 1
	}
	frame, within, start := make([]byte, len(r.channels)*r.number.Bytes), channel*r.number.Bytes, 0
	if r.vectorised {
		frame, within, start = frame[:r.number.Bytes], 0, channel*r.points
	}
	in := bufio.NewReaderSize(nil, 64<<10)
	for i, s := range r.segments {
		end := r.points
		if i+1 < len(r.segments) {
			end = r.segments[i+1].firstPoint
		}
		out.MissUntil(s.firstSample)
		point := s.firstPoint + out.Next() - s.firstSample
		in.Reset(io.NewSectionReader(file, int64(start+point)*int64(len(frame)), int64(end-point)*int64(len(frame))))
		for out.Wants(s.firstSample + end - s.firstPoint) {
			if _, err := io.ReadFull(in, frame); err != nil {
				return fmt.Errorf("cannot read %s: %w", filepath.Base(r.dataPath), err)
			}
			out.Put(gain * r.number.Decode(frame[within:]))
		}
	}
	return nil
}
