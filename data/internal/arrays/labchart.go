package arrays

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"reproduce/data/internal/source"
	"reproduce/data/internal/tabular"
)

// labChart reads LabChart's export, in which one vector holds every channel of
// every block. Its settings have a row for each channel and a column for each block.
func (all variables) labChart() ([]group, error) {
	data, from, to, rates := all.get("", "data"), all.get("", "datastart"), all.get("", "dataend"), all.get("", "samplerate")
	titles, units, unitOf := all.get("", "titles").text, all.get("", "unittext").text, all.get("", "unittextmap")
	scale, offset := all.get("", "scaleunits"), all.get("", "scaleoffset") // of 16-bit samples
	if n := from.size(); n == 0 || to.size() != n || rates.size() != n && rates.size() != 1 || min(data.rows, data.columns) != 1 {
		return nil, nil
	}
	var groups []group
	for i := range min(from.size(), source.MaxChannels) {
		first, last := from.element(i), to.element(i)
		if first < 0 { // The channel was off in this block.
			continue
		}
		if !(first >= 1 && first <= last && last <= float64(data.size())) {
			return nil, errors.New("LabChart's datastart and dataend point outside its data")
		}
		gain, shift := 1.0, 0.0
		if scale.size() == from.size() && offset.size() == from.size() {
			gain, shift = scale.element(i), offset.element(i)
		}
		s := tabular.Series{Name: fmt.Sprint("channel ", i%from.rows+1), Len: int(last-first) + 1, At: func(row int) float64 { return (data.element(int(first)-1+row) + shift) * gain }}
		if len(titles) == from.rows {
			s.Name = titles[i%from.rows]
		}
		s.Name += blockSuffix(i/from.rows+1, from.columns)
		if i < unitOf.size() {
			s.Unit = numbered(units, unitOf.element(i))
		}
		groups = append(groups, group{rateHz: rates.element(i % rates.size()), series: []tabular.Series{s}})
	}
	return groups, nil
}

func blockSuffix(block, blocks int) string {
	if blocks == 1 {
		return ""
	}
	return fmt.Sprint(" of block ", block)
}

// numbered is the line with that number, from 1, or "".
func numbered(lines []string, number float64) string {
	if number >= 1 && number <= float64(len(lines)) {
		return lines[int(number)-1]
	}
	return ""
}

// addLabChartEvents gives a LabChart export its time of day and its comments.
// Each block's channels start at 0, so a comment is timed within its block, and named as they are.
func (all variables) addLabChartEvents(f *source.File) {
	const blockColumn, tickColumn, textColumn = 1, 2, 4 // of com
	blocks := all.get("", "datastart").columns
	if days := all.get("", "blocktimes"); blocks == 1 && days.size() == 1 && days.element(0) > 0 {
		const dayMS = 24 * 3600 * 1000
		f.Start = source.DayTime{Seconds: math.Round(math.Mod(days.element(0), 1)*dayMS) / 1000, Known: true}
	}
	com, texts, tickRates := all.get("", "com"), all.get("", "comtext").text, all.get("", "tickrate")
	if com.rows == 0 || com.columns <= textColumn || blocks == 0 {
		return
	}
	f.Annotate(func() ([]source.Annotation, error) {
		if com.rows > source.MaxAnnotations {
			return nil, fmt.Errorf("the file holds more than the limit of %d annotations", source.MaxAnnotations)
		}
		found := make([]source.Annotation, com.rows)
		for row := range found {
			cell := func(column int) float64 { return com.element(row + column*com.rows) }
			block := cell(blockColumn)
			if !(block >= 1 && block <= float64(tickRates.size()) && tickRates.element(int(block)-1) > 0 && cell(tickColumn) >= 0) {
				return nil, fmt.Errorf("row %d of LabChart's com has no time, or its block no tickrate; export the file again", row+1)
			}
			found[row] = source.Annotation{
				TimeS: cell(tickColumn) / tickRates.element(int(block)-1),
				Text:  cmp.Or(numbered(texts, cell(textColumn)), "comment") + blockSuffix(int(block), blocks),
			}
		}
		slices.SortStableFunc(found, func(a, b source.Annotation) int { return cmp.Compare(a.TimeS, b.TimeS) })
		return found, nil
	})
}
