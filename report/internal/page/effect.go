package page

import (
	"fmt"
	"html/template"
	"math"
	"strconv"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/words"
)

// effect is a test as one line of a table or forest plot.
type effect struct {
	Label    string
	Kind     string // published, simulated or empty
	Evidence string
	Verdict  string
	Plot     template.CSS // its place on the axis; empty without one

	Value, Interval, Level string
	P, HolmP, Size, N      string
	Test                   results.Test
}

const published = "published"

func newEffect(label string, t results.Test) effect {
	e := effect{Label: label, Test: t, P: pText(t.P, t.Alphas()...), HolmP: pText(t.HolmP, t.Alphas()...)}
	if t.Estimate != nil {
		e.Value, e.Interval = t.Digits()
	}
	if e.Interval != "" && t.Level > 0 {
		e.Level = words.Number(100*t.Level) + "%"
	}
	if t.EffectSize != nil {
		e.Size = words.Fixed(*t.EffectSize, 2)
	}
	ns := lists.Map(t.N, strconv.Itoa)
	e.N = strings.Join(ns, " + ")
	return e
}

func pText(p *float64, alphas ...float64) string {
	if p == nil {
		return ""
	}
	return words.P(*p, alphas...)
}

// axis is the scale of a forest plot, which style/part-claims.css draws from percentages.
type axis struct {
	low, high float64
	log       bool         // for ratios, so that a half and a double lie equally far from 1
	Style     template.CSS // the reference line and the claimed zone
	Null      string
}

// fit makes an axis that holds the claim and the effects, and places each effect on it.
func fit(c results.Claim, groups ...[]effect) axis {
	a := axis{log: c.Ratio, Null: words.Number(c.Null)}
	a.low, a.high = a.at(c.Null), a.at(c.Null)
	a.include(c.ClaimedFrom, c.ClaimedTo)
	for _, effects := range groups {
		for _, e := range effects {
			a.include(e.Test.Estimate, e.Test.Low, e.Test.High)
		}
	}
	margin := (a.high - a.low) * 0.1
	if margin == 0 {
		margin = max(1, math.Abs(a.low))
	}
	a.low, a.high = a.low-margin, a.high+margin
	from, to := a.percent(c.ClaimedFrom, 0), a.percent(c.ClaimedTo, 100)
	a.Style = template.CSS(fmt.Sprintf("--null:%.1f%%;--from:%.1f%%;--to:%.1f%%", a.percent(&c.Null, 0), from, to))
	for _, effects := range groups {
		for i := range effects {
			effects[i].Plot = a.place(effects[i].Test)
		}
	}
	return a
}

func (a axis) at(v float64) float64 {
	if a.log {
		return math.Log(max(v, math.SmallestNonzeroFloat64))
	}
	return v
}

func (a *axis) include(values ...*float64) {
	for _, v := range values {
		if v != nil {
			a.low, a.high = min(a.low, a.at(*v)), max(a.high, a.at(*v))
		}
	}
}

func (a axis) percent(v *float64, otherwise float64) float64 {
	if v == nil {
		return otherwise
	}
	return 100 * (a.at(*v) - a.low) / (a.high - a.low)
}

func (a axis) place(t results.Test) template.CSS {
	if t.Estimate == nil {
		return ""
	}
	at := a.percent(t.Estimate, 0)
	low, high := at, at
	if t.Low != nil || t.High != nil {
		low, high = a.percent(t.Low, 0), a.percent(t.High, 100)
	}
	return template.CSS(fmt.Sprintf("--at:%.1f%%;--low:%.1f%%;--high:%.1f%%", at, low, high))
}
