package emd

// knots holds both envelopes. Maxima and minima alternate, so one envelope has
// the even entries and the other the odd, and entry i's neighbours are i±2:
//
//	start, start, extremum, extremum, …, extremum, end, end [, filler]
type knots struct {
	t, y    []float64 // position in samples, and value
	z       []float64 // the spline's second derivative ÷ 6
	extrema int
	marks   []uint64 // bit ⌊t⌋ is set for each extremum
}

const (
	firstExtremum = 2
	// extraKnots counts the starts, the ends and the filler.
	extraKnots = 5
	// fillerT is so far off that a knot there leaves a natural spline as it is.
	fillerT = 0x1p200
)

func (k *knots) resize(samples int) {
	n := samples + extraKnots
	k.t, k.y, k.z = resize(k.t, n), resize(k.y, n), resize(k.z, n)
	k.marks = resize(k.marks, (samples+wordSamples-1)/wordSamples)
}

// findExtrema lists the places where x turns. A plateau turns at its centre,
// which may lie halfway between two samples.
func findExtrema(k *knots, x []float64) {
	clear(k.marks)
	next := firstExtremum
	arrived, wasRising := 0, false // where x reached its present level, and how
	for i := 1; i < len(x); i++ {
		if x[i] == x[i-1] {
			continue
		}
		rising := x[i] > x[i-1]
		if rising != wasRising && arrived > 0 {
			twice := uint(arrived + i - 1)
			k.t[next], k.y[next] = float64(twice)/2, x[i-1]
			k.marks[twice/2/wordSamples] |= 1 << (twice / 2 % wordSamples)
			next++
		}
		arrived, wasRising = i, rising
	}
	k.extrema = next - firstExtremum
}

// addEnds gives each envelope a knot on the first and the last sample, by the
// linear-extrapolation rule of Wu and Huang (2009), and evens out their lengths.
func (k *knots) addEnds(x []float64) {
	last, end := firstExtremum+k.extrema-1, len(x)-1
	for i := range 2 {
		k.setEnd(i, +2, 0, x[0])
		k.setEnd(last+1+i, -2, float64(end), x[end])
	}
	k.t[last+3], k.y[last+3] = fillerT, 0
}

// setEnd continues the line through an envelope's two nearest extrema to the
// end sample (t, y), unless that would leave the sample outside the envelope.
func (k *knots) setEnd(i, inward int, t, y float64) {
	near, far := i+inward, i+2*inward
	line := k.y[near]
	if far >= firstExtremum && far < firstExtremum+k.extrema {
		slope := (k.y[far] - k.y[near]) / (k.t[far] - k.t[near])
		line += mul(slope, t-k.t[near])
	}
	k.t[i], k.y[i] = t, min(line, y)
	if evenIsUpper := k.y[firstExtremum] > k.y[firstExtremum+1]; evenIsUpper == (i%2 == 0) {
		k.y[i] = max(line, y)
	}
}

// zeroCrossings counts the sign changes of x, which is monotonic between extrema.
func (k *knots) zeroCrossings(x []float64) int {
	values := k.y[firstExtremum : firstExtremum+k.extrema]
	count, previous := 0, 0.0
	for _, v := range values {
		if v == 0 {
			continue
		}
		if previous != 0 && (v > 0) != (previous > 0) {
			count++
		}
		previous = v
	}
	return count + crossesToEnd(values[0], x[0]) + crossesToEnd(values[len(values)-1], x[len(x)-1])
}

// crossesToEnd is 1 if the end sample lies clearly across zero from the nearest
// extremum. When both envelopes pass through an end sample, sifting leaves only
// rounding error there, and its sign must not decide when to stop.
func crossesToEnd(extremum, end float64) int {
	const roundingShare = 1e-9
	if extremum != 0 && end/extremum < -roundingShare {
		return 1
	}
	return 0
}
