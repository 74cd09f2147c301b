// Package tabular reads recordings that are columns of numbers, and works out
// which are time, waveforms or beats. One tolerant reader finds a text file's
// separator and header; small recognisers add what a device's own header states.
package tabular

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"reproduce/data/internal/source"
	"reproduce/data/internal/waveform"
)

const plainFormat = "delimited text"

// Options mirrors data.Options.
type Options struct {
	RateHz         float64
	IntervalUnit   string
	IntervalColumn string
}

// Open checks every line of a file, and works out its channels and their timing.
func Open(path string, o Options) (*source.File, error) {
	t, err := load(path, o)
	if err != nil {
		return nil, err
	}
	return t.open(o)
}

func load(path string, o Options) (*table, error) {
	lines := fileLines(path, source.MaxLineBytes)
	head, warning, err := readHead(lines)
	var l *layout
	switch {
	case err == nil && len(head) == 0:
		return nil, errors.New("the file is empty")
	case err == nil:
		l, err = recognise(path, head)
	}
	if l == nil && (err == nil && len(head) < headLines || errors.Is(err, errLongLine)) {
		if t, err := readAcross(path); t != nil || err != nil {
			return t, err
		}
	}
	if err != nil {
		return nil, err
	}
	if l = cmp.Or(l, &layout{format: plainFormat}); l.rewrite != nil {
		lines = l.rewrite(lines)
		if head, _, err = readHead(lines); err != nil {
			return nil, err
		}
	}
	if len(l.columns) > source.MaxChannels {
		return nil, fmt.Errorf("the header names more than the limit of %d channels", source.MaxChannels)
	}
	if warning != "" {
		l.warnf("%s", warning)
	}
	if err := l.sniff(head); err != nil {
		return nil, err
	}
	if lines, err = l.keepOneKind(lines, head, o); err != nil {
		return nil, err
	}
	l.findPackets(o.IntervalColumn)
	l.findStart()
	t := &table{layout: l, lines: lines, timeColumn: l.chooseTime()}
	return t, t.scan()
}

// open reads the table as a list of beats or as waveforms.
func (t *table) open(o Options) (f *source.File, err error) {
	var channels []int
	for i, c := range t.columns {
		if t.filled[i] && !c.ignored {
			channels = append(channels, i)
		}
	}
	if i := t.beatTimeColumn(channels, o); i >= 0 {
		f, err = t.openBeatTimes(i, o)
	} else if len(channels) == 0 {
		err = errNoSamples
	} else if i := t.intervalColumn(channels, o); i >= 0 {
		f, err = t.openIntervals(i, o)
	} else {
		f, err = t.openWaveforms(channels, o)
	}
	if err != nil {
		return nil, err
	}
	f.Warnings, f.Guessed, f.Start = t.warnings, t.guessed, t.start
	t.stamps, t.first, t.counter = nil, nil, counter{}
	for i := range t.columns {
		t.columns[i].head = nil
	}
	return f, nil
}

func (t *table) openWaveforms(channels []int, o Options) (*source.File, error) {
	rateHz, c, err := t.timing(o.RateHz)
	if err != nil {
		return nil, t.explainRate(err, channels)
	}
	if err := source.CheckSize(c.runs[len(c.runs)-1].last().position+1, rateHz); err != nil {
		return nil, err
	}
	f := &source.File{Format: t.format, DurationS: float64(c.samples()) / rateHz}
	for _, i := range channels {
		f.Channels = append(f.Channels, source.Channel{
			Name: t.columns[i].name, Unit: t.columns[i].unit, RateHz: rateHz, Samples: c.samples(), Kind: t.kindOf(i, rateHz, len(channels) == 1),
		})
	}
	f.Stream = func(channel int, _ bool, out *source.Sink) error { return t.stream(channels[channel], c, out) }
	if row, jumpS := c.longestGap(); source.MostlyGaps(c.missing, t.rows) {
		f.Unreadable = source.GapError(t.place(row), jumpS)
	}
	if t.noteBlocks(); len(t.notes) > 0 {
		t.annotate(f, c.timeS)
	}
	for channel, i := range channels {
		if t.columns[i].isCalled(o.IntervalColumn) && t.betweenBeats(i) && intervalUnitMS(t.readings(i)) > 0 && f.Channels[channel].Kind != source.ECG {
			return f, t.offerBeside(f, channel, i, c, o)
		}
	}
	return f, nil
}

// explainRate adds what else a table with no rate might be.
func (t *table) explainRate(err error, channels []int) error {
	switch values := present(t.first[channels[0]]); {
	case t.timeColumn >= 0, t.blockFormat != nil:
	case len(channels) > 1:
		if slices.ContainsFunc(channels, func(i int) bool { return intervalUnitMS(t.readings(i)) > 0 && beatToBeat(t.readings(i)) }) {
			return fmt.Errorf("%w (if a column holds beat intervals, pass --channel, or set channels: intervals: in the study's cohort)", err)
		}
	case intervalUnitMS(values) > 0:
		return fmt.Errorf("%w (if it is a list of beat intervals, add the first line RR)", err)
	case waveform.MostlyWithin(values, waveform.SlowestBPM, waveform.FastestBPM) && !waveform.Pulsatile(values, 50):
		return fmt.Errorf("%w (if it holds heart rates, export the waveform or the beat intervals instead)", err)
	}
	return err
}

// stream puts each row at its position. A sample between two rows of one run is interpolated.
func (t *table) stream(column int, c *clock, out *source.Sink) error {
	runs, lastPosition, lastValue := c.runs, 0.0, 0.0
	return t.eachValue(column, func(row int, v float64) bool {
		if float64(row) > runs[0].last().row {
			runs = runs[1:]
		}
		position := runs[0].position(row)
		if float64(row) == runs[0][0].row {
			out.MissUntil(int(math.Ceil(position)))
		}
		for out.Wants(int(position) + 1) {
			if behind := position - float64(out.Next()); behind == 0 {
				out.Put(v)
			} else {
				out.Put(v + (lastValue-v)*behind/(position-lastPosition))
			}
		}
		lastPosition, lastValue = position, v
		return !out.Full()
	})
}

// annotate offers the table's text as its annotations.
func (t *table) annotate(f *source.File, timeS func(row int) float64) {
	f.Annotate(func() ([]source.Annotation, error) {
		if len(t.notes) > source.MaxAnnotations {
			return nil, fmt.Errorf("the file holds more than the limit of %d annotations", source.MaxAnnotations)
		}
		found := make([]source.Annotation, 0, len(t.notes))
		for _, n := range t.notes {
			found = append(found, source.Annotation{TimeS: timeS(min(n.row, t.rows-1)), Text: n.text})
		}
		return found, nil
	})
}
