package tabular

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"reproduce/data/internal/bids"
	"reproduce/data/internal/source"
	"reproduce/internal/lists"
	"reproduce/internal/textfile"
)

// A recogniser returns what a device's header states, or nil if the file is not that device's.
type recogniser func(path string, head []string) (*layout, error)

var recognisers = []recogniser{
	bidsPhysio, labVIEW, labChart, openSignals, bioSPPy, biopac, physioZoo, polarHRM, appleECG, empatica, polar, emotiBit, labelledLog, arrowLog, bytesLog,
}

func recognise(path string, head []string) (*layout, error) {
	for _, try := range recognisers {
		if l, err := try(path, head); l != nil || err != nil {
			return l, err
		}
	}
	return nil, nil
}

func namedColumns(names []string) []column {
	return lists.Map(names, func(name string) column { return column{name: name} })
}

func bidsPhysio(path string, head []string) (*layout, error) {
	p, err := bids.ReadPhysio(path)
	if p == nil {
		return nil, err
	}
	l := &layout{format: "BIDS physio", separator: '\t', mark: textfile.Point, noTime: true, rateHz: p.RateHz, columns: namedColumns(p.Names)}
	for i, unit := range p.Units {
		l.columns[i].unit = unit
	}
	if last := head[len(head)/2]; len(p.Names) > 1 && !strings.Contains(last, "\t") { // The standard asks for tabs, but not every writer obeys.
		if l.separator = spaces; strings.Contains(last, ",") {
			l.separator = ','
		}
	}
	if slices.Equal(split(nil, head[0], l.separator), p.Names) {
		l.skipLines = 1
	}
	return l, nil
}

// openSignals reads the JSON line that describes each device's columns.
func openSignals(_ string, head []string) (*layout, error) {
	if !strings.HasPrefix(head[0], "# OpenSignals") || len(head) < 2 {
		return nil, nil
	}
	type device struct {
		Column, Label, Sensor []string
		Position              int
		Time                  string
		RateHz                float64 `json:"sampling rate"`
	}
	var devices map[string]device
	if err := json.Unmarshal([]byte(strings.TrimPrefix(head[1], "#")), &devices); err != nil {
		return nil, fmt.Errorf("line 2: the OpenSignals header is not valid JSON: %w", err)
	}
	addresses := slices.Sorted(maps.Keys(devices))
	slices.SortStableFunc(addresses, func(a, b string) int { return cmp.Compare(devices[a].Position, devices[b].Position) })
	l := &layout{format: "OpenSignals", skipLines: 2, noTime: true}
	for i, address := range addresses {
		d := devices[address]
		l.rateHz, l.start = d.RateHz, source.ParseDayTime(d.Time)
		for _, name := range d.Column {
			at := slices.Index(d.Label, name)
			c := column{name: name, ignored: at < 0, counts: name == "nSeq"} // The rest are the counter and digital pins.
			if kind := source.KindOf(cellAt(d.Sensor, at), ""); kind != source.Other {
				c.kind = kind
			}
			if len(devices) > 1 {
				c.name = fmt.Sprintf("%s of device %d", name, i+1)
			}
			l.columns = append(l.columns, c)
		}
	}
	return l, nil
}

// bioSPPy reads "# key:= value" lines.
func bioSPPy(_ string, head []string) (*layout, error) {
	if !strings.HasPrefix(head[0], "# Simple Text Format") {
		return nil, nil
	}
	l := &layout{format: "BioSPPy", noTime: true}
	for ; l.skipLines < len(head) && isComment(head[l.skipLines]); l.skipLines++ {
		if labels, ok := strings.CutPrefix(head[l.skipLines], "# Labels:="); ok {
			l.columns = namedColumns(split(nil, strings.TrimSpace(labels), '\t'))
		}
	}
	l.readRate(head[:l.skipLines])
	return l, nil
}

// physioZoo reads the list of channels between two "---" lines.
func physioZoo(_ string, head []string) (*layout, error) {
	isRule := func(line string) bool { return strings.TrimSpace(line) == "---" }
	end := slices.IndexFunc(head[1:], isRule) + 1
	if !isRule(head[0]) || end == 0 {
		return nil, nil
	}
	l := &layout{format: "PhysioZoo", skipLines: end + 1}
	var channels []map[string]string
	for _, line := range head[1:end] {
		entry, isNew := strings.CutPrefix(strings.TrimSpace(line), "-")
		if isNew {
			channels = append(channels, map[string]string{})
		}
		key, value, _ := strings.Cut(entry, ":")
		if key, value = source.Words(key), strings.TrimSpace(value); key == "fs" {
			l.rateHz, _ = textfile.Number(value)
		} else if len(channels) > 0 {
			channels[len(channels)-1][key] = value
		}
	}
	for _, about := range channels {
		c := physioZooTypes[source.Words(about["type"])]
		if c.kind != "" || c.name == "" {
			c.name = cmp.Or(about["name"], c.name, about["type"])
		}
		c.unit, c.ignored = about["unit"], strings.EqualFold(about["enable"], "no")
		l.columns = append(l.columns, c)
	}
	if l.columns == nil {
		return nil, nil
	}
	return l, nil
}

var physioZooTypes = map[string]column{
	"time":                 {name: "time"},
	"peak":                 {name: "beat times"},
	"interval":             {name: "RR", kind: source.Intervals},
	"beating rate":         {name: "HR", kind: source.HeartRate},
	"electrography":        {name: "ECG", kind: source.ECG},
	"photoplethysmography": {name: "PPG", kind: source.Pulse},
}
