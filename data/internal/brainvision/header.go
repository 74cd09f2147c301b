package brainvision

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/internal/lists"
	"reproduce/internal/textfile"
)

// settings holds each "key=value" line under "section/key", in lower case.
type settings map[string]string

func readSettings(path string, limit int64) (settings, error) {
	text, err := source.ReadText(path, limit)
	if err != nil {
		return nil, err
	}
	s, section := settings{}, ""
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if key, value, ok := strings.Cut(line, "="); ok && line[0] != ';' {
			s[strings.ToLower(section+"/"+strings.TrimSpace(key))] = strings.TrimSpace(value)
		} else if strings.HasPrefix(line, "[") {
			section = strings.Trim(line, "[]")
		}
	}
	return s, nil
}

// numbered lists the values of the keys prefix1, prefix2, … in order. Numbers may be skipped, as after a deletion.
func (s settings) numbered(prefix string) []string {
	byNumber := map[int]string{}
	for key, value := range s {
		if digits, ok := strings.CutPrefix(key, prefix); ok {
			if n, err := strconv.Atoi(digits); err == nil {
				byNumber[n] = max(byNumber[n], value) // Mk1 and Mk01 must not depend on the map's order.
			}
		}
	}
	return lists.Map(slices.Sorted(maps.Keys(byNumber)), func(n int) string { return byNumber[n] })
}

// fields parts an entry at its commas. One within a field is written \1.
func fields(entry string, n int) []string {
	all := append(strings.Split(entry, ","), make([]string, n)...)
	for i := range all {
		all[i] = strings.TrimSpace(strings.ReplaceAll(all[i], `\1`, ","))
	}
	return all
}

// companion finds a file that the header names beside it. Files are often renamed
// without the header being told, so one that shares its stem will do.
func (s settings) companion(header, key string) (path string, renamed bool) {
	name := s["common infos/"+key]
	if name == "" {
		return "", false
	}
	stem := strings.TrimSuffix(header, filepath.Ext(header))
	name = strings.ReplaceAll(name[strings.LastIndexAny(name, `/\`)+1:], "$b", filepath.Base(stem))
	path = filepath.Join(filepath.Dir(header), name)
	if !exists(path) && exists(stem+filepath.Ext(name)) {
		return stem + filepath.Ext(name), true
	}
	return path, false
}

func exists(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

var binaryFormats = map[string]source.Number{
	"INT_16": {Class: 'i', Bytes: 2}, "UINT_16": {Class: 'u', Bytes: 2}, "INT_32": {Class: 'i', Bytes: 4}, "IEEE_FLOAT_32": {Class: 'f', Bytes: 4},
}

func (r *recording) parse(s settings) error {
	word := func(key, fallback string) string { return strings.ToUpper(cmp.Or(s[key], fallback)) }
	switch {
	case word("common infos/dataformat", "ASCII") != "BINARY":
		return errors.New("BrainVision data saved as text is not read; export it in a binary format")
	case word("common infos/datatype", "TIMEDOMAIN") != "TIMEDOMAIN":
		return errors.New("the file holds spectra, not signals in time")
	}
	if r.number = binaryFormats[word("binary infos/binaryformat", "INT_16")]; !r.number.Valid() {
		return fmt.Errorf("BinaryFormat %.20q is not read; export the data as INT_16 or IEEE_FLOAT_32", s["binary infos/binaryformat"])
	}
	if r.number.Order = binary.LittleEndian; word("binary infos/usebigendianorder", "") == "YES" {
		r.number.Order = binary.BigEndian
	}
	r.vectorised = word("common infos/dataorientation", "") == "VECTORIZED"
	stepUS, _ := textfile.Either.Parse(s["common infos/samplinginterval"])
	channels, _ := strconv.Atoi(s["common infos/numberofchannels"])
	if !(stepUS > 0) || channels < 1 || channels > source.MaxChannels {
		return fmt.Errorf("the header needs a SamplingInterval in µs, and a NumberOfChannels from 1 to %d", source.MaxChannels)
	}
	r.rateHz = 1e6 / stepUS
	for i := range channels {
		f := fields(s[fmt.Sprintf("channel infos/ch%d", i+1)], 4) // name, reference, resolution, unit
		gain, ok := textfile.Either.Parse(cmp.Or(f[2], "1"))
		if !ok {
			return fmt.Errorf("the resolution of channel %d is %.20q, not a number", i+1, f[2])
		}
		r.channels = append(r.channels, channel{cmp.Or(f[0], fmt.Sprintf("channel %d", i+1)), cmp.Or(f[3], "µV"), gain})
	}
	return nil
}
