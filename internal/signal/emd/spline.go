package emd

// A knot's pull on a cubic spline falls by about 2−√3 = 0.27 with each knot
// between, and after 32 is lost in rounding. So the splines are solved in
// overlapping windows, which stay in the cache and can share a vector.
// A row is two entries of knots, one from each envelope.
const (
	haloRows    = 32  // solved on each side of a window's core, then dropped
	maxCoreRows = 448 // kept from one window
	groupSize   = 4   // windows solved together
	maxRows     = maxCoreRows + 2*haloRows
)

// A group is windows of equal length, in ascending order. Each gives its rows
// from haloRows on, where later windows overwrite earlier ones.
type group struct {
	startRow [groupSize]int
	rows     int
}

// scratch holds the eliminated equations z[i] = rhs[i] − upper[i]·z[i+2].
type scratch struct {
	upper, rhs [2 * maxRows * groupSize]float64
	group      group
}

// fitSplines sets z for the natural cubic spline through each envelope's knots.
func (k *knots) fitSplines(with *kernels, s *scratch) {
	rows := (k.extrema + extraKnots) / 2
	if rows <= 3*haloRows {
		solveWindow(k, s, 0, rows, 0)
		return
	}
	windows := groupSize * ceilDiv(rows-2*haloRows, groupSize*maxCoreRows)
	g := &s.group
	g.rows = ceilDiv(rows-2*haloRows, windows) + 2*haloRows
	for w := range windows {
		g.startRow[w%groupSize] = int(int64(w) * int64(rows-g.rows) / int64(windows-1))
		if w%groupSize == groupSize-1 {
			with.solveGroup(k, s, g)
		}
	}
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func solveGroup(k *knots, s *scratch, g *group) {
	for w, start := range g.startRow {
		keepFrom := haloRows
		if w == 0 && start == 0 {
			keepFrom = 0 // a true end needs no halo
		}
		solveWindow(k, s, start, g.rows, keepFrom)
	}
}

// solveWindow solves, by the Thomas algorithm, with z = 0 in the outer rows,
//
//	h₀·z[i−2] + 2(h₀+h₁)·z[i] + h₁·z[i+2] = slope₁ − slope₀
//
// where h and slope belong to the intervals before (0) and after (1) knot i.
func solveWindow(k *knots, s *scratch, startRow, rows, keepFromRow int) {
	from, to := 2*startRow, 2*(startRow+rows)
	t, y, z := k.t[from:to], k.y[from:to], k.z[from:to]
	upper, rhs := s.upper[:len(t)], s.rhs[:len(t)]
	var inversePivot [2]float64
	clear(upper[:2])
	clear(rhs[:2])
	for i := 2; i < len(t)-2; i++ {
		h0, h1 := t[i]-t[i-2], t[i+2]-t[i]
		bend := (y[i+2]-y[i])/h1 - (y[i]-y[i-2])/h0
		inverse := 1 / (mul(2, h0+h1) - mul(h0*h0, inversePivot[i&1]))
		upper[i], rhs[i] = h1*inverse, (bend-mul(h0, rhs[i-2]))*inverse
		inversePivot[i&1] = inverse
	}
	clear(z[len(z)-2:])
	for i := len(z) - 3; i >= 2*keepFromRow; i-- {
		z[i] = rhs[i] - mul(upper[i], z[i+2])
	}
}

// maxPieces is the number of pieces worked out at a time.
const maxPieces = 512

// pieces is the mean of the envelopes. From each knot to the next of either
// envelope it is one cubic, a + b·u + c·u² + d·u³, u samples after the knot.
type pieces struct {
	a, b, c, d [maxPieces + 16]float64 // vector code overruns
	previous   cubic                   // the other envelope, as the next piece starts
}

type cubic struct{ a, b, c, d float64 }

// cubicFrom is one envelope between knots i and i+2.
func (k *knots) cubicFrom(i int) cubic {
	h := k.t[i+2] - k.t[i]
	inverse := 1 / h
	z0, z1 := k.z[i], k.z[i+2]
	return cubic{k.y[i], mul(k.y[i+2]-k.y[i], inverse) - mul(h, z0+z0+z1), mul(3, z0), mul(z1-z0, inverse)}
}

// shifted is the same curve with its origin moved forward by u.
func (p cubic) shifted(u float64) cubic {
	du := mul(p.d, u)
	c1 := p.c + du
	c2 := c1 + du
	b1 := p.b + mul(c1, u)
	return cubic{p.a + mul(b1, u), b1 + mul(c2, u), c2 + du, p.d}
}

// meanPieces works out count pieces, starting at knot first.
func meanPieces(p *pieces, k *knots, first, count int) {
	p.previous = k.cubicFrom(first - 1)
	for j := range count {
		i := first + j
		own, other := k.cubicFrom(i), p.previous.shifted(k.t[i]-k.t[i-1])
		p.a[j], p.b[j] = (own.a+other.a)/2, (own.b+other.b)/2
		p.c[j], p.d[j] = (own.c+other.c)/2, (own.d+other.d)/2
		p.previous = own
	}
}

// subtract takes the pieces, which start at t, from x, which starts at sample
// offset. The next piece takes over after each marked sample.
func subtract(x []float64, offset int, marks []uint64, t []float64, p *pieces) {
	j := 0
	for i := range uint(len(x)) {
		u := float64(offset+int(i)) - t[j]
		x[i] -= p.a[j] + mul(u, p.b[j]+mul(u, p.c[j]+mul(u, p.d[j])))
		j += int(marks[i/wordSamples] >> (i % wordSamples) & 1)
	}
}
