package spectrum

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/series"
)

// Zeros in a gap leak slow power into the fast bands, straight lines lose fast
// power, and cutting at every gap blurs LF into HF. So a stretch with short gaps
// gets the spectrum that is expected given its valid samples, under an
// autoregressive model of them:
//
//	E[S(x) | valid] = S(best guess of x) + E[S(error of that guess)]
const (
	maxOrder   = 96 // 12 s of a track: longer than a cycle at the centre of LF
	errorDraws = 6
	// The model is fitted with white noise of this share of the SD. Otherwise it
	// would trust a smooth series' high derivatives and swing wildly in the gaps.
	ditherShare = 0.02
)

var errTooBroken = errors.New("the series has too many gaps for a spectrum")

func splitAtLongGaps(x series.Signal) []stretch {
	// The model's memory is counted in samples, so fast signals get a shorter limit.
	maxGap := int(maxGapS * min(x.RateHz, series.GridHz))
	var parts []stretch
	for i, value := range x.Values {
		if math.IsNaN(value) {
			continue
		}
		if len(parts) == 0 || i-parts[len(parts)-1].End > maxGap {
			parts = append(parts, stretch{Range: series.Range{First: i}})
		}
		part := &parts[len(parts)-1]
		part.End = i + 1
		part.durationS = float64(part.End-part.First) / x.RateHz
		part.validS += 1 / x.RateHz
	}
	return parts
}

func (t *transformer) gappySpectrum(x []float64, rateHz float64, s Settings) (Density, error) {
	return expected(x, errorDraws, func(filled []float64) Density { return t.spectrum(filled, rateHz, s) })
}

// expected is the mean of a spectrum over the ways in which x may have gone where it is NaN.
func expected(x []float64, draws int, spectrum func([]float64) Density) (Density, error) {
	var missing []int
	var valid []float64
	for i, value := range x {
		if math.IsNaN(value) {
			missing = append(missing, i)
		} else {
			valid = append(valid, value)
		}
	}
	if len(missing) == 0 {
		return spectrum(x), nil
	}
	mean, sd := stat.MeanStdDev(valid, nil)
	if sd == 0 {
		return spectrum(make([]float64, len(x))), nil
	}
	filled := slices.Clone(x)
	floats.AddConst(-mean, filled)
	random := rand.New(rand.NewPCG(1, 2))
	model := burg(filled, maxOrder, ditherShare*sd, random)
	factor, ok := fill(filled, missing, model.filter)
	if !ok {
		return Density{}, errTooBroken
	}
	d := spectrum(filled)

	// The guess's error has covariance σ²(UᵀU)⁻¹, so σU⁻¹z is a draw of it.
	clear(filled)
	draw := make([]float64, len(missing))
	for range draws {
		for i := range draw {
			draw[i] = model.innovationSD * random.NormFloat64()
		}
		blas64.Tbsv(blas.NoTrans, factor, blas64.Vector{N: len(draw), Inc: 1, Data: draw})
		for i, at := range missing {
			filled[at] = draw[i]
		}
		floats.AddScaled(d.MS2PerHz, 1/float64(draws), spectrum(filled).MS2PerHz)
	}
	return d, nil
}

// model is an autoregressive process.
type model struct {
	filter       []float64 // turns it into white noise; filter[0] is 1
	covariance   []float64 // at each lag up to the order
	innovationSD float64
}

// burg fits a model by Burg's recursion, with the sums taken over all valid
// runs. It stops early at the order for which the runs hold too few samples.
func burg(x []float64, highestOrder int, ditherSD float64, random *rand.Rand) model {
	var forward, backward [][]float64
	valid, variance := 0, 0.0
	for _, run := range (series.Signal{RateHz: 1, Values: x}).Runs() {
		f := slices.Clone(run.Values)
		for i := range f {
			f[i] += ditherSD * random.NormFloat64()
		}
		forward, backward = append(forward, f), append(backward, slices.Clone(f))
		valid += len(f)
		variance += floats.Dot(f, f)
	}
	variance /= float64(valid)
	a, covariance := []float64{1}, []float64{variance}
	for order := 1; order <= highestOrder; order++ {
		cross, energy, terms := 0.0, 0.0, 0
		for r, f := range forward {
			if len(f) > order {
				f, b := f[order:], backward[r][:len(f)-order]
				cross += floats.Dot(f, b)
				energy += floats.Dot(f, f) + floats.Dot(b, b)
				terms += len(f)
			}
		}
		if terms < max(valid/4, 4*order) {
			break
		}
		reflection := -2 * cross / energy
		for r, f := range forward {
			for i, b := order, backward[r]; i < len(f); i++ {
				f[i], b[i-order] = f[i]+reflection*b[i-order], b[i-order]+reflection*f[i]
			}
		}
		a = append(a, 0)
		for i, j := 0, order; i <= j; i, j = i+1, j-1 {
			a[i], a[j] = a[i]+reflection*a[j], a[j]+reflection*a[i]
		}
		variance *= 1 - reflection*reflection
		covariance = append(covariance, 0)
		for k := 1; k <= order; k++ {
			covariance[order] -= a[k] * covariance[order-k]
		}
	}
	return model{a, covariance, math.Sqrt(variance)}
}

// fill sets the missing samples so that filtering x by a leaves the least
// energy, and returns the Cholesky factor U of that least-squares problem.
func fill(x []float64, missing []int, a []float64) (factor blas64.TriangularBand, ok bool) {
	order := len(a) - 1
	width := min(order, len(missing)-1)
	normal := blas64.SymmetricBand{Uplo: blas.Upper, N: len(missing), K: width, Stride: width + 1, Data: make([]float64, len(missing)*(width+1))}
	precision := precisionOf(a, len(x))
	guess := make([]float64, len(missing))
	for _, at := range missing {
		x[at] = 0
	}
	for row, at := range missing {
		for j := max(0, at-order); j <= min(len(x)-1, at+order); j++ {
			guess[row] -= precision(at, j) * x[j]
		}
		for k := 0; k <= width && row+k < len(missing) && missing[row+k]-at <= order; k++ {
			normal.Data[row*normal.Stride+k] = precision(at, missing[row+k])
		}
	}
	if factor, ok = lapack64.Pbtrf(normal); !ok {
		return factor, false
	}
	lapack64.Pbtrs(factor, blas64.General{Rows: len(guess), Cols: 1, Stride: 1, Data: guess})
	for row, at := range missing {
		x[at] = guess[row]
	}
	return factor, true
}

// precisionOf gives σ² times the inverse covariance of n samples of the process
// with filter a, for |i − j| up to its order p and n > 2p. Inside, it is the
// filter's autocorrelation; near an end, the sum stops early.
func precisionOf(a []float64, n int) func(i, j int) float64 {
	p := len(a) - 1
	partial := func(lag, terms int) float64 { return floats.Dot(a[:terms], a[lag:lag+terms]) }
	inside := make([]float64, p+1)
	for lag := range inside {
		inside[lag] = partial(lag, p+1-lag)
	}
	return func(i, j int) float64 {
		i, j = min(i, j), max(i, j)
		if terms := min(i+1, n-j); terms < p+1-(j-i) {
			return partial(j-i, terms)
		}
		return inside[j-i]
	}
}
