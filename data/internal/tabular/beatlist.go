package tabular

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/internal/median"
)

// listed is one interval of a file. A length of 0 is a missing one.
type listed struct {
	lengthMS float64
	stamp    float64 // its row's, from the first, in the time column's unit
	row      int
	rejected bool
}

func lengthsOf(list []listed) []float64 {
	lengthMS := make([]float64, len(list))
	for i, l := range list {
		lengthMS[i] = l.lengthMS
	}
	return lengthMS
}

func stampsOf(list []listed) []float64 {
	stamps := make([]float64, len(list))
	for i, l := range list {
		stamps[i] = l.stamp
	}
	return stamps
}

func withoutMissing(list []listed) []listed {
	return slices.DeleteFunc(list, func(l listed) bool { return l.lengthMS == 0 })
}

func (t *table) column(i int) ([]float64, error) {
	values := make([]float64, 0, t.rows)
	err := t.eachValue(i, func(_ int, v float64) bool {
		values = append(values, v)
		return true
	})
	if err == nil && len(values) != t.rows {
		err = errors.New("the file changed while it was being read")
	}
	return values, err
}

var errTooManyBeats = fmt.Errorf("the list is longer than the limit of %d beats; split it", source.MaxBeats)

// list reads the intervals of column i. With sparse, rows without one are no loss.
func (t *table) list(i int, o Options, sparse bool) ([]listed, error) {
	unitMS, err := t.lengthUnitMS(i, o)
	if err != nil {
		return nil, err
	}
	if !sparse && t.rows > source.MaxBeats {
		return nil, errTooManyBeats
	}
	rejected := make([]float64, t.rows) // Polar marks intervals spoilt by motion.
	if at := slices.IndexFunc(t.columns, func(c column) bool { return strings.EqualFold(c.name, "blocker") }); at >= 0 {
		if rejected, err = t.column(at); err != nil {
			return nil, err
		}
	}
	var list []listed
	var codes []int // the rows with a device's code for no reading
	add := func(row int, v float64) {
		l := listed{lengthMS: math.Round(v*unitMS*1e6) / 1e6, row: row, rejected: rejected[row] == 1}
		if v == math.MaxUint16 || l.lengthMS > dayS*1000/24 {
			codes, l.lengthMS = append(codes, row), 0
		}
		if !(v > 0) {
			l.lengthMS = 0
		}
		if t.timeColumn >= 0 {
			l.stamp = t.stamps[row]
		}
		if !sparse || l.lengthMS > 0 {
			list = append(list, l)
		}
	}
	if c := &t.columns[i]; c.packets {
		err = t.eachCell(i, func(row int, cell string) bool {
			values := c.values(cell)
			for _, v := range values {
				add(row, v)
			}
			if values == nil {
				add(row, 0)
			}
			return true
		})
	} else {
		err = t.eachValue(i, func(row int, v float64) bool { add(row, v); return true })
	}
	if len(codes) > 0 {
		t.warnf("%s holds a value too large for an interval, which is taken as a device's code for no reading (%d in all)", t.place(codes[0]), len(codes))
	}
	if err == nil && !slices.ContainsFunc(list, func(l listed) bool { return l.lengthMS > 0 }) {
		err = errors.New("no value is a beat interval")
	}
	return list, err
}

func (t *table) openIntervals(i int, o Options) (*source.File, error) {
	list, err := t.list(i, o, t.timeColumn >= 0 && t.betweenBeats(i))
	if err == nil {
		list, err = t.unpoll(list)
	}
	if err != nil {
		return nil, err
	}
	f := &source.File{Format: t.format, Channels: make([]source.Channel, 1)}
	endS := t.intervalEnds(list)
	f.DurationS = endS[len(endS)-1]
	if len(t.notes) > 0 {
		t.annotate(f, func(row int) float64 {
			at, _ := slices.BinarySearchFunc(list, row, func(l listed, row int) int { return l.row - row })
			at = min(at, len(list)-1)
			return endS[at] - list[at].lengthMS/1000
		})
	}
	return f, t.offerIntervals(f, 0, t.columns[i].name, list, endS)
}

// offerIntervals makes a list the file's one channel of intervals.
func (t *table) offerIntervals(f *source.File, channel int, name string, list []listed, endS []float64) error {
	if !(endS[len(endS)-1] <= source.MaxDurationS) {
		return errors.New("the intervals add up to more than the limit of 366 days; check their unit")
	}
	var keptEndS, keptMS []float64
	for k, l := range list {
		if l.lengthMS > 0 && !l.rejected {
			keptEndS, keptMS = append(keptEndS, endS[k]), append(keptMS, l.lengthMS)
		}
	}
	if len(keptMS) < len(list) {
		t.warnf("%d of %d intervals are missing, not positive or rejected by the device, and are left out", len(list)-len(keptMS), len(list))
	}
	f.Channels[channel] = source.Channel{Name: name, Unit: "ms", Samples: len(keptMS), Kind: source.Intervals}
	f.Intervals = func(int) ([]float64, []float64) { return slices.Clone(keptEndS), slices.Clone(keptMS) }
	return nil
}

// offerBeside reads column i of a table of waveforms as the intervals that a monitor writes beside them.
func (t *table) offerBeside(f *source.File, channel, i int, c *clock, o Options) error {
	list, err := t.list(i, o, true)
	if err != nil {
		return err
	}
	if 2*len(list) > t.rows || len(runStarts(list)) < len(list)/2 {
		list = t.dropRepeats(list, c.stepS)
	}
	endS, leadS := sums(list), make([]float64, len(list))
	for k, l := range list {
		leadS[k] = c.timeS(l.row) - endS[k]
	}
	return t.offerIntervals(f, channel, t.columns[i].name, list, delayed(endS, max(0, median.Upper(leadS[:min(len(leadS), 3)])), skips(leadS, true)))
}

func sums(list []listed) []float64 {
	endS, sumMS := make([]float64, len(list)), 0.0
	for k, l := range list {
		sumMS += l.lengthMS
		endS[k] = sumMS / 1000
	}
	return endS
}

// intervalEnds adds up the lengths, and adds the time that stamps show to have been skipped.
func (t *table) intervalEnds(list []listed) []float64 {
	endS := sums(list)
	if t.timeColumn < 0 {
		t.warnOfEmptyRows()
		return endS
	}
	unitS := t.paceUnitS(stampsOf(list), median.Upper(present(lengthsOf(list))), 0.8, 20)
	if unitS == 0 && len(list) < t.rows { // Empty rows lie between the beats.
		unitS = t.paceUnitS(stampsOf(withoutMissing(slices.Clone(list))), median.Upper(present(lengthsOf(list))), 0.5, 20)
	}
	if unitS == 0 {
		t.warnf("the time in %q does not keep pace with the intervals, and is ignored", t.columns[t.timeColumn].name)
		return endS
	}
	// A stamp may mark its interval's end or start. Either way, lead is how far it runs ahead of the sum.
	leadS, atStartS := make([]float64, len(endS)), make([]float64, len(endS))
	for k, l := range list {
		leadS[k] = l.stamp*unitS - endS[k]
		atStartS[k] = leadS[k] + l.lengthMS/1000
	}
	firstS := 0.0
	if exactness(atStartS) > exactness(leadS) {
		leadS = atStartS
	} else if originS := t.origin * unitS; originS < dayS && t.columns[t.timeColumn].content == numbers {
		firstS = max(0, originS+leadS[0]) // The stamps count from the recording's start.
	}
	if t.columns[t.timeColumn].content == stamps {
		t.start.Seconds += leadS[0]
	}
	return delayed(endS, firstS, skips(leadS, true))
}

// delayed moves the ends by firstS, and by the time skipped before each.
func delayed(endS []float64, firstS float64, skippedS []float64) []float64 {
	for k, s := range skippedS {
		firstS += s
		endS[k] += firstS
	}
	return endS
}

// exactness is the share of rows at which the lead holds still.
func exactness(leadS []float64) float64 {
	return share(differences(leadS), func(d float64) bool { return math.Abs(d) < 0.005 })
}

// skips returns the time lost before each row. Exact stamps show each skipped
// beat. Arrival times wobble by seconds, and show only a lasting rise in the lead.
func skips(leadS []float64, mayBeExact bool) []float64 {
	const (
		shortestSkipS = 0.01
		wobbleS       = 2
		window        = 21
	)
	skippedS, start := make([]float64, len(leadS)), 0
	exact := mayBeExact && exactness(leadS) > 0.5 && share(differences(leadS), func(d float64) bool { return d < -shortestSkipS }) < 0.01
	floorS := slices.Clone(leadS) // The lead never again falls below this.
	for row := len(leadS) - 2; row >= 0; row-- {
		floorS[row] = min(floorS[row], floorS[row+1])
	}
	for row := 1; row < len(leadS); row++ {
		switch jumpS := leadS[row] - leadS[row-1]; {
		case exact && min(jumpS, floorS[row]-leadS[row-1]) > shortestSkipS:
			skippedS[row] = jumpS
		case jumpS > wobbleS:
			after, before := leadS[row:min(len(leadS), row+window)], leadS[max(start, row-window):row]
			if riseS := median.Upper(after) - median.Upper(before); riseS > wobbleS {
				skippedS[row], start = min(riseS, jumpS), row
			}
		}
	}
	return skippedS
}
