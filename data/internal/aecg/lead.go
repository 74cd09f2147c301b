package aecg

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"reproduce/data/internal/source"
)

// The units, as UCUM spells them.
var (
	secondsPer    = map[string]float64{"s": 1, "ms": 1e-3, "us": 1e-6}
	microvoltsPer = map[string]float64{"V": 1e6, "mV": 1e3, "uV": 1, "µV": 1, "nV": 1e-3}
)

// number is NaN if the quantity has none.
func (q quantity) number() float64 {
	v, err := strconv.ParseFloat(strings.TrimSpace(q.Value), 64)
	if err != nil || math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

// in converts the quantity by a table of units, and is NaN if its unit is not there.
func (q quantity) in(per map[string]float64, fallbackUnit string) float64 {
	return q.number() * cmp.Or(per[cmp.Or(q.Unit, fallbackUnit)], math.NaN())
}

var timestamp = regexp.MustCompile(`^\d{8}(\d\d)(\d\d)(\d\d(?:\.\d+)?)(?:[-+]\d{4})?$`)

// dayTime reads a point in time such as 20021122091000.000.
func (q quantity) dayTime() source.DayTime {
	if m := timestamp.FindStringSubmatch(q.Value); m != nil {
		return source.ParseDayTime(strings.Join(m[1:], ":"))
	}
	return source.DayTime{}
}

// lead is a sampled sequence, whose values are origin + scale × digit.
type lead struct {
	name, unit    string
	kind          source.Kind
	origin, scale float64
	digits        []float32 // exact up to 24 bits
}

func (q sequence) lead() (lead, error) {
	name, isLead := strings.CutPrefix(q.Code.Code, "MDC_ECG_LEAD_")
	l := lead{name: cmp.Or(strings.Replace(name, "AV", "aV", 1), "ECG"), unit: q.Scale.Unit, kind: source.ECG, origin: q.Origin.number(), scale: q.Scale.number()}
	if !isLead && name != "" {
		l.name, l.kind = name, source.KindOf(name, l.unit)
	}
	if q.Origin.Unit != l.unit && l.origin != 0 {
		l.origin = q.Origin.in(microvoltsPer, l.unit) / microvoltsPer[l.unit]
	}
	if q.Origin.Value == "" {
		l.origin = 0
	}
	if sum := l.origin + l.scale; math.IsNaN(sum) || math.IsInf(sum, 0) || l.scale == 0 {
		return l, fmt.Errorf("its scale %.20q and origin %.20q do not give values in one unit", q.Scale.Value+" "+l.unit, q.Origin.Value+" "+q.Origin.Unit)
	}
	for word := range strings.FieldsSeq(q.Digits) {
		v, err := strconv.ParseFloat(word, 32)
		if err != nil || math.IsInf(v, 0) {
			return l, fmt.Errorf("digit %d is %.20q, not a number", len(l.digits)+1, word)
		}
		l.digits = append(l.digits, float32(v))
	}
	return l, nil
}

func (l lead) stream(digital bool, out *source.Sink) {
	if digital {
		l.origin, l.scale = 0, 1
	}
	for out.Wants(len(l.digits)) {
		out.Put(math.FMA(float64(l.digits[out.Next()]), l.scale, l.origin))
	}
}
