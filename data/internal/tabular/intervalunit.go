package tabular

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/internal/median"
)

// lengthUnitMS settles the unit of a column of intervals.
func (t *table) lengthUnitMS(i int, o Options) (float64, error) {
	c := t.columns[i]
	unitS, named := secondsPer(c.unit), ""
	if m := intervalName.FindStringSubmatch(source.Words(c.name)); m != nil {
		unitS, named = cmp.Or(unitS, secondsPer(m[1])), m[1]
	}
	if strings.Contains(c.name+c.unit, "1024") || t.inTicks && unitS == 0 && o.IntervalUnit == "" && intervalUnitMS(t.readings(i)) == 1 {
		unitS = 1.0 / 1024
	}
	rateHz := cmp.Or(t.rateHz, o.RateHz)
	if sampleUnit.MatchString(strings.ToLower(c.unit)+" "+named) || unitS == 0 && o.IntervalUnit == "" && rateHz > 0 && t.countsSamples(i, rateHz) {
		if unitS = 1 / rateHz; math.IsInf(unitS, 0) {
			return 0, fmt.Errorf("%w: %q counts samples; %s", source.ErrRate, c.name, source.RateHint)
		}
	}
	values := present(t.first[i])
	switch {
	case len(values) == 0:
		return 0, fmt.Errorf("%q holds no intervals", c.name)
	case unitS > 0 && unitNames[unitS] == "": // ticks, which neither s nor ms can overrule
		return unitS * 1000, nil
	}
	unitS = cmp.Or(secondsPer(o.IntervalUnit), unitS)
	typical := median.Upper(values)
	switch bySize := intervalUnitMS([]float64{typical}); {
	case unitS == 0 && bySize == 0:
		return 0, fmt.Errorf("the values in %q, typically %.4g, are not beat intervals in s or ms; state the unit in its name, as in \"RR (ms)\"", c.name, typical)
	case unitS == 0:
		return bySize, nil
	case bySize != 0 && bySize != unitS*1000:
		return 0, fmt.Errorf("%q is said to be in %s, but its values, typically %.4g, are intervals in %s; correct the unit", c.name, unitNames[unitS], typical, unitNames[bySize/1000])
	}
	return unitS * 1000, nil
}

// countsSamples judges intervals of no stated unit beside a sampling rate. Whole
// numbers may be ms, or the differences of the beats' sample numbers.
func (t *table) countsSamples(i int, rateHz float64) bool {
	const usualShortestMS, usualLongestMS = 500, 1300
	values, sampleMS := t.readings(i), 1000/rateHz
	if len(values) == 0 || math.Abs(sampleMS-1) < 0.01 || t.paced(i, 1.2) || share(values, func(v float64) bool { return v == math.Round(v) }) < 1 {
		return false
	}
	asMS := median.Upper(values)
	asSamplesMS := asMS * sampleMS
	// Intervals in ms that were measured at this rate are whole numbers of samples, but for rounding.
	onGrid := sampleMS >= 2 && share(values, func(v float64) bool { return math.Abs(math.Remainder(v, sampleMS)) <= 0.5 }) > 0.95
	usual := func(ms float64) bool { return ms >= usualShortestMS && ms <= usualLongestMS }
	couldBeMS := intervalUnitMS([]float64{asMS}) == 1
	switch name := t.columns[i].name; {
	case intervalUnitMS([]float64{asSamplesMS}) != 1, couldBeMS && (onGrid || t.rateHz == 0):
	case !couldBeMS, usual(asSamplesMS) && !usual(asMS):
		t.warnf("%q states no unit, and is taken as counts of samples at %.6g Hz, typically %.0f ms; if it holds ms, name it RR_ms", name, rateHz, asSamplesMS)
		return true
	case usual(asSamplesMS) || !usual(asMS):
		t.warnf("%q states no unit, and is taken as ms; if it counts samples at %.6g Hz, name it RR_samples", name, rateHz)
	}
	return false
}
