package measure

import (
	"fmt"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/describe"
	"reproduce/internal/signal/complexity"
	"reproduce/internal/study/spec"
)

const (
	templateLength = 2   // m
	toleranceSDs   = 0.2 // r
)

var entropies = Family{
	Traits:  spec.Traits{Folded: true, Slow: true, Yields: true},
	Heading: "Of entropy", Doc: "Each has m = 2 and r = 0.2 SD, and needs 100 sequences of three values. SCALE runs from 1 to the method's `entropy_scales`.",
	Settings: entropySettings{},
	Measures: func(scope spec.Scope) []Measure {
		scales := spec.OwnSettings[entropySettings](scope.Method).Scales
		measures := []Measure{
			define("sampen", "Sample entropy", "", "How unlikely two sequences of intervals that match are to match in the next.", sampleEntropy(1)),
			define("apen", "Approximate entropy", "", "The same, with each sequence matching itself. It is biased low in short recordings.", approximateEntropy),
		}
		measures = append(measures, restingOn([]string{"entropy_scales"},
			define("multiscale_entropy", "Multiscale entropy", "", "Sum of the sample entropies at all scales: the complexity index.", multiscaleEntropy(scales)))...)
		for scale := 1; scale <= max(scales, 1); scale++ {
			name := strconv.Itoa(scale)
			if scales == 0 { // the reference's placeholder of a method
				name = "SCALE"
			}
			term := define("mse_"+name, "Entropy at scale "+name, "", "Sample entropy of the means of so many intervals, with the r of scale 1.", sampleEntropy(scale))
			term.Detail = true
			measures = append(measures, term)
		}
		return measures
	},
	Describe: func(scope spec.Scope) []describe.Step {
		return []describe.Step{{
			Name: "Entropy",
			Text: fmt.Sprintf("Sample entropy (Richman and Moorman, 2000) and approximate entropy (Pincus, 1991) used m = %d and r = %g SD. Multiscale entropy "+
				"was the sum of sample entropy over scales 1 to %d, at that same r (Costa et al., 2002). No sequence spanned a gap or a beat that had been left out.",
				templateLength, toleranceSDs, spec.OwnSettings[entropySettings](scope.Method).Scales),
			References: []string{
				"Richman JS, Moorman JR. Physiological time-series analysis using approximate entropy and sample entropy. Am J Physiol Heart Circ Physiol 278(6):H2039–H2049, 2000.",
				"Pincus SM. Approximate entropy as a measure of system complexity. Proc Natl Acad Sci USA 88(6):2297–2301, 1991.",
				"Costa M, Goldberger AL, Peng CK. Multiscale entropy analysis of complex physiologic time series. Phys Rev Lett 89(6):068102, 2002.",
			},
		}}
	},
}

type entropySettings struct {
	Scales int `yaml:"entropy_scales" default:"5" range:"2..20" doc:"Coarsest scale of the multiscale entropy, in beats. Each scale needs about 100 beats more."`
}

type entropyScale int

// matches compares the intervals at a scale, within the r of the intervals themselves.
func matches(in *Input, scale int) (complexity.Matches, error) {
	return remember(in, entropyScale(scale), func() (complexity.Matches, error) {
		v := in.intervals()
		runs := complexity.CoarseGrained(lengthRuns(v), scale)
		switch {
		case complexity.Templates(runs, templateLength+1) < minIntervals:
			return nil, fmt.Errorf("too short: it needs %d intervals, or more with gaps", (minIntervals+templateLength)*scale)
		case steady(v.LengthMS):
			return nil, errSteady
		}
		return complexity.Match(runs, templateLength, toleranceSDs*stat.StdDev(v.LengthMS, nil)), nil
	})
}

func sampleEntropy(scale int) func(*Input) (float64, error) {
	return func(in *Input) (float64, error) {
		found, err := matches(in, scale)
		if err != nil {
			return 0, err
		}
		return found.SampleEntropy()
	}
}

func approximateEntropy(in *Input) (float64, error) {
	found, err := matches(in, 1)
	return found.ApproximateEntropy(), err
}

func multiscaleEntropy(scales int) func(*Input) (float64, error) {
	return func(in *Input) (sum float64, err error) {
		for scale := scales; scale >= 1; scale-- { // the coarsest says how many intervals all need
			entropy, err := sampleEntropy(scale)(in)
			if err != nil {
				return 0, err
			}
			sum += entropy
		}
		return sum, nil
	}
}
