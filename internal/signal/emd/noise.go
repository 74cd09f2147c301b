package emd

import "math"

// noise is a stream of standard normal numbers: SplitMix64 feeding a ziggurat
// (Marsaglia and Tsang, 2000). The normal numbers of math/rand will not do,
// because they rest on math.Exp and math.Log, whose last bit varies by processor.
type noise uint64

const goldenGamma = 0x9e3779b97f4a7c15

// newNoise starts the stream at a hash of the seed and the stream's number.
func newNoise(seed uint64, stream int) noise {
	return noise(mix(mix(seed+goldenGamma) + uint64(stream)))
}

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// The ziggurat covers exp(−x²/2), x ≥ 0, with layers of equal area. The lowest
// includes the tail. tailStart is the value for which the top one ends at 1.
const (
	layers     = 1024
	tailStart  = 4.038849846109505
	tailHeight = 0.0002869639270833267 // exp(−tailStart²/2)
	layerArea  = 0.0012263246463530852
)

// Layer i is layerWidth[i] wide, and lies from layerFloor[i] to layerFloor[i+1].
var layerWidth, layerFloor = buildZiggurat()

func buildZiggurat() (width, floor [layers + 1]float64) {
	width[0] = layerArea / tailHeight
	width[1], floor[1] = tailStart, tailHeight
	for i := 2; i < layers; i++ {
		floor[i] = floor[i-1] + layerArea/width[i-1]
		width[i] = math.Sqrt(-2 * ln(floor[i]))
	}
	floor[layers] = 1
	return width, floor
}

// add sets dst to scale·x plus noise of the given SD. Each sample takes one
// step of the stream, so its noise does not depend on the samples before it.
func (n noise) add(dst, x []float64, scale, sd float64) {
	dst = dst[:len(x)]
	for i, v := range x {
		n += goldenGamma
		random := mix(uint64(n))
		layer, normal := propose(random)
		if math.Abs(normal) >= layerWidth[layer+1] { // 0.4% of draws
			normal = settle(random)
		}
		dst[i] = mul(v, scale) + mul(normal, sd)
	}
}

// propose picks a layer with the low bits and a signed place in it with the high.
func propose(random uint64) (layer uint64, x float64) {
	layer = random % layers
	return layer, float64(int64(random)>>11) * 0x1p-52 * layerWidth[layer]
}

// settle finishes a draw that may lie above the curve, on a side stream of its own.
func settle(random uint64) float64 {
	side := noise(random)
	for ; ; random = side.next() {
		layer, x := propose(random)
		if math.Abs(x) < layerWidth[layer+1] {
			return x
		}
		if layer == 0 {
			return math.Copysign(side.tail(), x)
		}
		height := layerFloor[layer] + mul(side.uniform(), layerFloor[layer+1]-layerFloor[layer])
		if x*x < -2*ln(height) {
			return x
		}
	}
}

func (n *noise) tail() float64 {
	for {
		beyond := -ln(n.uniform()) / tailStart
		if beyond*beyond < -2*ln(n.uniform()) {
			return tailStart + beyond
		}
	}
}

func (n *noise) next() uint64 {
	*n += goldenGamma
	return mix(uint64(*n))
}

// uniform lies in (0, 1].
func (n *noise) uniform() float64 { return mul(float64(n.next()>>11+1), 0x1p-53) }

// ln is the natural logarithm by the series ln f = 2(s + s³/3 + s⁵/5 + …),
// s = (f−1)/(f+1), after scaling f to within √2 of 1.
func ln(x float64) float64 {
	f, exponent := math.Frexp(x)
	if f < math.Sqrt2/2 {
		f, exponent = f+f, exponent-1
	}
	s := (f - 1) / (f + 1)
	sum := 0.0
	for odd := 21.0; odd > 0; odd -= 2 {
		sum = mul(sum, s*s) + 2/odd
	}
	return mul(sum, s) + mul(float64(exponent), math.Ln2)
}
