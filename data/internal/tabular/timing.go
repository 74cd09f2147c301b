package tabular

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"reproduce/data/internal/source"
	"reproduce/data/internal/waveform"
)

var unitNames = map[float64]string{1: "s", 1e-3: "ms", 1e-6: "µs", 1e-9: "ns", 60: "min", 3600: "h", dayS: "days"}

// timing returns the rate and where each row falls. Usable stamps come first,
// then the rate in the header, then the declared one.
func (t *table) timing(declaredHz float64) (float64, *clock, error) {
	fault := errors.New("the file has no time column and states no rate")
	if t.rateIsDefault && share(differences(t.stamps), func(d float64) bool { return d != math.Round(d) }) == 0 {
		fault = fmt.Errorf("%s is 1, as in a file saved without its timing", t.blockFormat.stepKey)
		t.rateHz, t.timeColumn, t.blocks = 0, -1, nil
	}
	if t.timedByBlocks() {
		c := t.blockClock()
		return 1 / c.stepS, c, nil
	}
	statedHz := cmp.Or(t.rateHz, declaredHz)
	if t.unread != "" {
		fault = fmt.Errorf("%w (%s)", fault, t.unread)
	}
	if t.timeColumn >= 0 {
		if fault = t.stampsToSeconds(statedHz); fault == nil {
			c := fitClock(t.stamps)
			t.start.Seconds -= c.earlyS
			return t.settleRate(c), c, nil
		}
	}
	if clock := t.unnamedClock(statedHz); clock != "" && statedHz == 0 {
		fault = fmt.Errorf("%w (%s)", fault, clock)
	} else if clock != "" {
		t.warnf("rows are taken in order at %.6g Hz, but %s", statedHz, clock)
	}
	if statedHz == 0 {
		return 0, nil, fmt.Errorf("%w: %w; %s", source.ErrRate, fault, source.RateHint)
	}
	if t.timeColumn >= 0 {
		t.warnf("%v; the stamps are ignored, and rows are taken in order at %.6g Hz", fault, statedHz)
	}
	t.warnOfEmptyRows()
	return statedHz, t.countedClock(statedHz), nil
}

// unnamedClock describes a column that nothing marks as time, but which rises
// as evenly as time would, and at odds with any stated rate. It is "" if there is none.
func (t *table) unnamedClock(statedHz float64) string {
	if t.timeColumn >= 0 || t.noTime || len(t.columns) < 2 {
		return ""
	}
	for _, c := range t.columns {
		if c.ignored || c.content != numbers {
			continue
		}
		steps := c.steps()
		if !climbs(steps) {
			continue
		}
		step, early := stat.Mean(steps, nil), stat.Mean(steps[:len(steps)/2], nil)
		unitS := inferUnitS(step, numberOrNaN(c.head[0]), statedHz)
		if rateHz := 1 / (step * unitS); unitS > 0 && math.Abs(early/step-1) < 0.02 && math.Abs(rateHz-statedHz) > 0.01*statedHz {
			return fmt.Sprintf("%q rises like a clock, which in %s would give %.4g Hz; if it is one, name it \"time\"", c.name, unitNames[unitS], rateHz)
		}
	}
	return ""
}

// contradicted reports whether the unit in a time column's name gives a rate at which
// no pulse is recorded, while at the likelier rate a channel shows one.
func (t *table) contradicted(namedHz, likelierHz float64) bool {
	const fastestHz = 20_000
	if namedHz >= waveform.SlowestHz && namedHz <= fastestHz || likelierHz < waveform.SlowestHz || likelierHz > fastestHz {
		return false
	}
	for i, c := range t.columns {
		if c.ignored || !t.filled[i] {
			continue
		}
		kind, shape := source.KindOf(c.name, c.unit), waveform.ShapeOf(t.first[i], likelierHz)
		if kind == source.Other && shape != waveform.Unclear ||
			(kind == source.Pulse || kind == source.ECG) && (shape != waveform.Unclear || waveform.Pulsatile(present(t.first[i]), likelierHz)) {
			return true
		}
	}
	return false
}

func (t *table) warnOfEmptyRows() {
	if t.emptyRows > 0 && t.blockFormat == nil {
		t.warnf("empty rows are skipped (%d, the first on line %d); write NaN in those that stand for missing samples", t.emptyRows, t.emptyLine)
	}
}

// stampsToSeconds converts t.stamps, or says why they cannot time the rows.
func (t *table) stampsToSeconds(statedHz float64) error {
	c := &t.columns[t.timeColumn]
	if t.rows < 2 || t.stamps[t.rows-1] <= t.stamps[0] {
		if err := t.checkOrder(0); err != nil {
			return err
		}
		return fmt.Errorf("the time in %q does not advance", c.name)
	}
	tick, step, _ := typicalSteps(t.stamps)
	if err := t.checkOrder(10 * tick); err != nil {
		return err
	}
	unitS, namedTime := c.timeUnitS()
	if unitS = cmp.Or(unitS, c.statedUnitS()); unitS == 0 {
		if unitS = inferUnitS(step, t.origin, statedHz); unitS == 0 {
			return fmt.Errorf("%q rises by %.4g a row in an unknown unit (name it \"time (s)\" or \"time (ms)\" to state one)", c.name, step)
		}
		if unitS != 1 || !namedTime {
			t.warnf("%q states no unit; it is taken as time in %s", c.name, unitNames[unitS])
		}
	} else if likelierS := inferUnitS(step, t.origin, statedHz); c.content == numbers && t.blockFormat == nil && likelierS > 0 && t.contradicted(1/(step*unitS), 1/(step*likelierS)) {
		t.warnf("the unit that %q names would give %.4g Hz, which does not fit the waveform; it is taken as time in %s", c.name, 1/(step*unitS), unitNames[likelierS])
		unitS = likelierS
	}
	for i := range t.stamps {
		t.stamps[i] *= unitS
	}
	return nil
}

// checkOrder allows stamps to fall back by jitter.
func (t *table) checkOrder(jitter float64) error {
	for row := 1; row < len(t.stamps); row++ {
		restarts := row > minRowsToJitter && t.stamps[row] <= t.stamps[0] && t.stamps[row] < t.stamps[row-1]
		if t.stamps[row] < t.stamps[row-1]-jitter || restarts {
			return fmt.Errorf("%s: the time in %q goes backwards (sort the rows, or split the file there)", t.place(row), t.columns[t.timeColumn].name)
		}
	}
	return nil
}

// inferUnitS returns the unit that makes stamps agree with the stated rate, be
// a date of this era, or give between 5 and 1000 Hz. These ranges do not
// overlap; outside them (a step of 1 may be 1 Hz or 1 kHz) it returns 0.
func inferUnitS(step, origin, statedHz float64) float64 {
	for _, plausible := range []func(rateHz, originS float64) bool{
		func(rateHz, _ float64) bool { return math.Abs(rateHz-statedHz) < 0.1*statedHz },
		func(rateHz, originS float64) bool { return originS > 9e8 && originS < 4e9 && rateHz > 0.01 },
		func(rateHz, _ float64) bool { return rateHz > 5.01 && rateHz < 990 },
	} {
		for _, unitS := range []float64{1, 1e-3, 1e-6, 1e-9} {
			if plausible(1/(step*unitS), origin*unitS) {
				return unitS
			}
		}
	}
	if origin > 3e4 && origin < 7e4 && step < 1e-5 { // a spreadsheet's serial date
		return dayS
	}
	if step < 0.01 && step >= 1/source.MaxRateHz {
		return 1
	}
	return 0
}

// settleRate prefers the header's rate, or a whole number, where the stamps cannot tell it from theirs.
func (t *table) settleRate(c *clock) float64 {
	rateHz := 1 / c.stepS
	for _, roundHz := range []float64{t.rateHz, math.Round(rateHz)} {
		if off := math.Abs(roundHz/rateHz - 1); off < 1e-3 && off*float64(t.rows) < 0.1 {
			rateHz = roundHz
			break
		}
	}
	c.stepS = 1 / rateHz
	if t.rateHz > 0 && math.Abs(t.rateHz/rateHz-1) > 0.01 {
		t.warnf("the header's rate of %.6g Hz disagrees with the time stamps, which give %.6g Hz; the stamps are used", t.rateHz, rateHz)
	}
	if c.missing > 0 {
		t.warnf("gaps in the time stamps read as missing samples (%d, %.4g s in all)", len(c.runs)-1, float64(c.missing)*c.stepS)
	}
	switch {
	case c.bursts:
		t.warnf("the rows were stamped in late bursts; they are taken as evenly spaced at %.6g Hz", rateHz)
	case c.uneven:
		t.warnf("the time stamps show an uneven rate, so the rows are interpolated to %.6g Hz", rateHz)
	case c.wanderS > max(0.1, 2*c.stepS):
		t.warnf("the time stamps stray up to %.2g s from an even %.6g Hz; the rows are taken as evenly spaced", c.wanderS, rateHz)
	}
	return rateHz
}
