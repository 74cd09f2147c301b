package twin

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/mat"
)

const (
	fewestBeats = 4

	// An interval's usual length is the median of this many on each side.
	neighbours = 7

	// An interval counts as two beats from this many usual lengths. The pause
	// after a premature beat stays one.
	twoBeatsFrom = 1.7
	// A beat can be spurious only if its neighbours are closer than this many usual lengths.
	spuriousBelow = 1.4
)

// warp maps the twin's time to the recording's. It is smooth and rising, and
// leaves the start and end in place.
type warp struct {
	curve      interp.PiecewiseCubic
	knots      Clock
	fromS, toS float64
}

func newWarp(beatsS []float64, fromS, toS float64) (warp, error) {
	sourceS, cycles := countCycles(beatsS, fromS, toS)
	twinS := make([]float64, len(cycles))
	for k, c := range cycles {
		twinS[k] = fromS + (toS-fromS)*c/cycles[len(cycles)-1]
	}
	slopes, err := monotoneSlopes(twinS, sourceS)
	if err != nil {
		return warp{}, err
	}
	w := warp{knots: Clock{sourceS, twinS}, fromS: fromS, toS: toS}
	w.curve.FitWithDerivatives(twinS, sourceS, slopes)
	return w, nil
}

func (w warp) sourceS(twinS float64) float64 { return w.curve.Predict(twinS) }

// twinS inverts sourceS by bisection.
func (w warp) twinS(sourceS float64) float64 {
	if sourceS <= w.fromS || sourceS >= w.toS {
		return sourceS
	}
	low, high := w.fromS, w.toS
	for range 52 {
		if middle := (low + high) / 2; w.sourceS(middle) < sourceS {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// countCycles lists the start, the true beats and the end, each with the
// number of pulse cycles since the start. It drops spurious beats and allows
// for missed ones, so that neither stretches or squeezes its neighbours.
func countCycles(beatsS []float64, fromS, toS float64) (timesS, cycles []float64) {
	usualS := usualLengths(beatsS)
	beatsSeen := 0
	timesS, cycles = []float64{fromS}, []float64{0}
	for k, timeS := range beatsS {
		previousS := timesS[len(timesS)-1]
		if timeS <= previousS || timeS >= toS {
			continue
		}
		lengthS := (usualS[max(k-2, 0)] + usualS[min(k, len(usualS)-1)]) / 2 // before and after this interval
		count := (timeS - previousS) / lengthS
		if beatsSeen > 0 {
			if k+1 < len(beatsS) && spurious(count, (beatsS[k+1]-previousS)/lengthS) {
				continue
			}
			if count < twoBeatsFrom {
				count = 1
			}
			count = math.Round(count)
		}
		beatsSeen++
		timesS, cycles = append(timesS, timeS), append(cycles, cycles[len(cycles)-1]+count)
	}
	tail := (toS - timesS[len(timesS)-1]) / usualS[len(usualS)-1]
	return append(timesS, toS), append(cycles, cycles[len(cycles)-1]+tail)
}

// spurious reports whether the next beat closes the cycle better than this one. Both are in usual lengths from the last beat.
func spurious(this, next float64) bool {
	return next < spuriousBelow && math.Abs(next-1) < math.Abs(this-1)
}

// usualLengths is the running median of the intervals.
func usualLengths(beatsS []float64) []float64 {
	usualS := make([]float64, len(beatsS)-1)
	var window []float64
	for k := range usualS {
		window = window[:0]
		for j := max(0, k-neighbours); j <= min(len(usualS)-1, k+neighbours); j++ {
			window = append(window, beatsS[j+1]-beatsS[j])
		}
		slices.Sort(window)
		usualS[k] = window[len(window)/2]
	}
	return usualS
}

// monotoneSlopes gives the slopes of the natural cubic spline, held within
// bounds that keep it rising (Hyman, 1983). Ordinary beats never reach the
// bounds, so the warp's speed changes without kinks.
func monotoneSlopes(x, y []float64) ([]float64, error) {
	n := len(x)
	below, diagonal, above := make([]float64, n-1), make([]float64, n), make([]float64, n-1)
	right, secants := make([]float64, n), make([]float64, n-1)
	for k := range secants {
		weight := 1 / (x[k+1] - x[k])
		secants[k] = (y[k+1] - y[k]) * weight
		below[k], above[k] = weight, weight
		for _, row := range []int{k, k + 1} {
			diagonal[row] += 2 * weight
			right[row] += 3 * weight * secants[k]
		}
	}
	slopes := make([]float64, n)
	if err := mat.NewTridiag(n, below, diagonal, above).SolveVecTo(mat.NewVecDense(n, slopes), false, mat.NewVecDense(n, right)); err != nil {
		return nil, fmt.Errorf("fitting the time warp: %w", err)
	}
	for k := range slopes {
		gentler := min(secants[max(k-1, 0)], secants[min(k, n-2)])
		slopes[k] = max(gentler/3, min(slopes[k], 2.5*gentler))
	}
	return slopes, nil
}
