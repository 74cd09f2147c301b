package measure

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"reproduce/internal/describe"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

var symbolEntropy = Family{
	Heading: "Of symbol sequences", Settings: symbolSettings{},
	Measures: always(restingOn([]string{"word_length", "tie_resolution"},
		define("sse", "SSE", "bits", "Symbol sequence entropy of falling, equal and rising intervals.", symbols.part(func(r symbolResult) float64 { return r.Bits })),
		define("tied", "Tied intervals", "%", "Share of successive intervals that are equal at tie_resolution.", symbols.part(func(r symbolResult) float64 { return 100 * r.TiedShare })),
	)...),
	Describe: func(scope spec.Scope) []describe.Step {
		own := spec.OwnSettings[symbolSettings](scope.Method)
		rounding := fmt.Sprintf("after rounding to %g samples", own.TieResolution)
		switch own.TieResolution {
		case 0:
			rounding = "without rounding"
		case 1:
			rounding = "after rounding to one sample"
		}
		return []describe.Step{{
			Name: "Symbol sequence entropy",
			Text: fmt.Sprintf("Each step between successive intervals was coded as a fall, no change or a rise, %s. Symbol sequence entropy was "+
				"the Shannon entropy, in bits, of the overlapping words of %d symbols. No word spanned a gap or a beat that had been left out.", rounding, own.WordLength),
		}}
	},
}

type symbolSettings struct {
	WordLength    int     `yaml:"word_length" default:"2" range:"1..10" doc:"Symbols in a word of the symbol sequence entropy."`
	TieResolution float64 `yaml:"tie_resolution" default:"1" range:"0..1000" doc:"Resolution, in samples of the recording, at which two intervals count as equal. With 0 they never do."`
}

func (s symbolSettings) Noisy() bool { return s.TieResolution == 0 }

var symbols = share(func(in *Input) (symbolResult, error) {
	own := spec.OwnSettings[symbolSettings](in.Method)
	switch {
	case own.TieResolution == 0:
		return symbolSequence(withoutTies(in.Track.Intervals, in.Seed), own.WordLength, 0)
	case in.RateHz == 0:
		return symbolResult{}, errors.New("the beats' time resolution is unknown, so ties cannot be told")
	}
	return symbolSequence(in.Track.Intervals, own.WordLength, own.TieResolution*1000/in.RateHz)
})

// withoutTies breaks ties at random, by far less than any sample. Intervals
// between annotated beats are whole samples, and tie even unrounded.
func withoutTies(v series.Intervals, seed uint64) series.Intervals {
	const ditherMS = 1e-3
	random := rand.New(rand.NewPCG(seed, 0))
	v.LengthMS = slices.Clone(v.LengthMS)
	for i := range v.LengthMS {
		v.LengthMS[i] += ditherMS * random.Float64()
	}
	return v
}

// maxWordLength is far above use: 3¹⁰ patterns need days of beats.
const maxWordLength = 10

// symbolResult is a symbol sequence entropy and what it rests on.
type symbolResult struct {
	Bits      float64
	TiedShare float64 // share of the symbols that are "equal"
	Words     int
}

const (
	fall = iota
	equal
	rise
	symbolCount
)

// symbolSequence is −Σ p log₂ p over the overlapping words of wordLength
// symbols, each the fall, equality or rise from one interval to the next.
// Intervals are first rounded to multiples of resolutionMS; at 0 they are
// compared as they are, so only identical ones tie. No word spans a gap.
func symbolSequence(v series.Intervals, wordLength int, resolutionMS float64) (symbolResult, error) {
	if wordLength < 1 || wordLength > maxWordLength {
		return symbolResult{}, fmt.Errorf("the word length is %d; it must be from 1 to %d", wordLength, maxWordLength)
	}
	if !(resolutionMS >= 0) || math.IsInf(resolutionMS, 1) {
		return symbolResult{}, fmt.Errorf("the tie resolution is %g ms; it must be 0 or a positive number", resolutionMS)
	}
	counts := make([]int, int(math.Pow(symbolCount, float64(wordLength))))
	var r symbolResult
	var word, inRun, symbols, ties int
	for i := 1; i < len(v.LengthMS); i++ {
		if !v.Follows[i] {
			inRun = 0
			continue
		}
		s := symbol(v.LengthMS[i-1], v.LengthMS[i], resolutionMS)
		symbols++
		if s == equal {
			ties++
		}
		word = (word*symbolCount + s) % len(counts)
		if inRun++; inRun >= wordLength {
			counts[word]++
			r.Words++
		}
	}
	if r.Words < len(counts) {
		return symbolResult{}, fmt.Errorf("the beats give %d words of %d symbols, fewer than the %d possible patterns; use a longer segment or shorter words",
			r.Words, wordLength, len(counts))
	}
	for _, count := range counts {
		if count > 0 {
			p := float64(count) / float64(r.Words)
			r.Bits -= p * math.Log2(p)
		}
	}
	r.TiedShare = float64(ties) / float64(symbols)
	return r, nil
}

func symbol(beforeMS, afterMS, resolutionMS float64) int {
	// Intervals in whole samples carry rounding errors from the subtraction of
	// times. The slack keeps equal ones together, even half-way between two steps.
	const slackMS = 1e-6
	if resolutionMS > 0 {
		beforeMS = math.Round((beforeMS+slackMS)/resolutionMS) * resolutionMS
		afterMS = math.Round((afterMS+slackMS)/resolutionMS) * resolutionMS
	}
	switch {
	case afterMS < beforeMS-slackMS:
		return fall
	case afterMS > beforeMS+slackMS:
		return rise
	default:
		return equal
	}
}
