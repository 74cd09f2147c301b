package measure

import (
	"fmt"

	"reproduce/internal/describe"
	"reproduce/internal/signal/complexity"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

// BoxRange is the box sizes, in beats, behind one exponent of detrended fluctuation analysis.
type BoxRange struct {
	Symbol   string
	From, To int
}

// The short-term and long-term ranges.
var (
	ShortBoxes = BoxRange{"α1", 4, 16}
	LongBoxes  = BoxRange{"α2", 16, 64}
)

const minBoxes = 4

var scaling = Family{
	Traits:   spec.Traits{Folded: true, Slow: true, Yields: true},
	Heading:  "Of fractal scaling",
	Measures: always(ShortBoxes.define("dfa_a1"), LongBoxes.define("dfa_a2")),
	Describe: func(spec.Scope) []describe.Step {
		return []describe.Step{{
			Name: "Detrended fluctuation analysis",
			Text: fmt.Sprintf("DFA α1 and α2 were the slopes of log fluctuation on log box size over %d–%d and %d–%d beats, with linear detrending (Peng et al., 1995). "+
				"Boxes did not overlap, or span a gap or a beat that had been left out.", ShortBoxes.From, ShortBoxes.To, LongBoxes.From, LongBoxes.To),
			References: []string{"Peng CK, Havlin S, Stanley HE, Goldberger AL. Quantification of scaling exponents and crossover phenomena " +
				"in nonstationary heartbeat time series. Chaos 5(1):82–87, 1995."},
		}}
	},
}

func (b BoxRange) define(name string) Measure {
	doc := fmt.Sprintf("Exponent of detrended fluctuation analysis over %d–%d beats. It needs %d unbroken runs of %d.", b.From, b.To, minBoxes, b.To)
	return define(name, "DFA "+b.Symbol, "", doc, func(in *Input) (float64, error) {
		s, err := b.Fit(in.intervals())
		return s.Alpha, err
	})
}

// Fit gives the intervals' fluctuation in these boxes, and its exponent.
func (b BoxRange) Fit(v series.Intervals) (complexity.Scaling, error) {
	switch runs := lengthRuns(v); {
	case complexity.Boxes(runs, b.To) < minBoxes:
		return complexity.Scaling{}, fmt.Errorf("too short: %s needs %d unbroken runs of %d intervals", b.Symbol, minBoxes, b.To)
	case steady(v.LengthMS):
		return complexity.Scaling{}, errSteady
	default:
		return complexity.Scale(runs, b.From, b.To), nil
	}
}
