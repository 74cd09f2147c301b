package review

import (
	"math"
	"sync"

	"reproduce/internal/role"
	"reproduce/internal/signal/series"
)

// blockSamples is how many samples an envelope sums up in one pair of values.
const blockSamples = 256

// Envelopes keeps, for each signal last shown, the least and greatest sample of
// each block, so that a view of a day costs no more than one of an hour.
type Envelopes struct {
	mu       sync.Mutex
	bySignal map[role.Role]envelope
}

type envelope struct {
	identity  string
	low, high []float32
}

func (e *Envelopes) of(identity string, on role.Role, values []float64) envelope {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.bySignal == nil {
		e.bySignal = map[role.Role]envelope{}
	}
	if e.bySignal[on].identity != identity {
		low, high := extremes(values, values, blockSamples)
		e.bySignal[on] = envelope{identity, low, high}
	}
	return e.bySignal[on]
}

// extremes gives the least of lows and the greatest of highs in each step, or NaN where all are missing.
func extremes[T float32 | float64](lows, highs []T, step int) (low, high []float32) {
	for first := 0; first < len(lows); first += step {
		least, greatest := T(math.Inf(1)), T(math.Inf(-1))
		for i := first; i < min(first+step, len(lows)); i++ {
			if lows[i] < least { // false for NaN, which min would spread
				least = lows[i]
			}
			if highs[i] > greatest {
				greatest = highs[i]
			}
		}
		if least > greatest {
			least, greatest = T(math.NaN()), T(math.NaN())
		}
		low, high = append(low, float32(least)), append(high, float32(greatest))
	}
	return low, high
}

// Wave gives [fromS, toS] in one to two times as many steps as points, or every sample if there are fewer.
func (r Reviewer) Wave(on role.Role, fromS, toS float64, points int) (*Wave, error) {
	s, err := r.keep()
	var signal series.Signal
	if err == nil {
		signal, err = s.Visible(on)
	}
	if err != nil {
		return nil, err
	}
	first := max(0, signal.Index(fromS)-1)
	end := max(first, min(len(signal.Values), signal.Index(toS)+1))
	// Steps are powers of two and start on their multiples, so the picture does not shimmer as it pans.
	step := 1
	for 2*step*points <= end-first {
		step *= 2
	}
	first -= first % step
	wave := &Wave{StartS: signal.TimeS(first), StepS: float64(step) / signal.RateHz}
	if step < blockSamples {
		wave.Low, wave.High = extremes(signal.Values[first:end], signal.Values[first:end], step)
	} else {
		e := r.Envelopes.of(s.Identity, on, signal.Values)
		first, end = first/blockSamples, (end+blockSamples-1)/blockSamples
		wave.Low, wave.High = extremes(e.low[first:end], e.high[first:end], step/blockSamples)
	}
	if step == 1 {
		wave.High = nil
	}
	return wave, nil
}
