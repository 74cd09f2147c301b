package emd

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/interp"
)

func loadedSifter(x []float64, k *kernels) *sifter {
	s := borrowSifter(len(x), k)
	copy(s.mode, x)
	return s
}

func TestExtremaLieAtPlateauCentres(t *testing.T) {
	for _, c := range []struct{ x, at []float64 }{
		{[]float64{0, 1, 0, -1, 0}, []float64{1, 3}},
		{[]float64{0, 2, 2, 0, 0, 0, 1}, []float64{1.5, 4}},
		{[]float64{0, 1, 1, 2, 3, 3, 4}, nil},       // steps on a slope
		{[]float64{5, 5, 1, 3, 3, 3}, []float64{2}}, // a plateau at an end is no extremum
		{[]float64{1, 1, 2, 0, 0}, []float64{2}},
		{[]float64{7, 7, 7, 7}, nil},
	} {
		for _, k := range available {
			s := loadedSifter(c.x, k)
			k.findExtrema(&s.knots, s.mode)
			if got := s.knots.t[firstExtremum:][:s.knots.extrema]; !slices.Equal(got, c.at) {
				t.Errorf("%s: %v turns at %v, want %v", k.name, c.x, got, c.at)
			}
		}
	}
}

// The values are three sifts with SciPy 1.10: find_peaks(plateau_size=1) for
// the extrema and CubicSpline(bc_type="natural") for the envelopes.
func TestSiftingMatchesSciPy(t *testing.T) {
	x := []float64{9, 1, 3, 3, 0, -2, -2, -2, 4, 5, 1, 2, -3, -1, 6, 6, 6, 6, 2, -4, 0, 1, 1, 2, -1, -7}
	want := []float64{
		2.656755385330, -3.030004055871, 1.280013204363, 3.111006069575, 1.121526441270, -0.713467269749,
		-1.388363857448, -2.815404995328, 1.534730795866, 1.725410799497, -1.362747690071, 1.597464187606,
		-2.444539374181, -1.067414904795, 4.520399806120, 3.227109317449, 2.450459830228, 2.306379314396,
		-1.245102447249, -6.250733853960, -0.784807638878, 1.968206129309, 3.796293048028, 6.487438714702,
		4.894044098406, 0.126171654800,
	}
	got := parts(t, x, Settings{Members: 1, Sifts: 3, Modes: 1})[0]
	if gap := largestGap(got, want, 0); !(gap < 1e-11) {
		t.Errorf("the mode is up to %g from SciPy's: %v", gap, got)
	}
}

// gonum solves each envelope whole, so this also shows that windows lose nothing.
func TestMeanEnvelopeMatchesGonum(t *testing.T) {
	for n := 20; n < 9000; n = n*3/2 + 1 {
		x := whiteNoise(n, uint64(n))
		for i := n / 2; i < n/2+n/10; i++ {
			x[i] = 0 // a dropout makes the knots very uneven
		}
		for _, k := range available {
			s := loadedSifter(x, k)
			s.sift(t.Context(), 1, 0)
			want := slices.Clone(x)
			for envelope := range 2 {
				spline := gonumEnvelope(t, &s.knots, envelope)
				for i := range want {
					want[i] -= spline.Predict(float64(i)) / 2
				}
			}
			if gap := largestGap(s.mode, want, 0); !(gap < 1e-11) {
				t.Errorf("%s, %d samples: one sift is up to %g from gonum's", k.name, n, gap)
			}
		}
	}
}

func gonumEnvelope(t *testing.T, k *knots, first int) *interp.NaturalCubic {
	t.Helper()
	var at, values []float64
	for i := first; i < k.extrema+extraKnots-1; i += 2 {
		at, values = append(at, k.t[i]), append(values, k.y[i])
	}
	var spline interp.NaturalCubic
	if err := spline.Fit(at, values); err != nil {
		t.Fatal(err)
	}
	return &spline
}

func TestEndRuleKeepsALinearTrendOutOfTheMode(t *testing.T) {
	wave, x := make([]float64, 403), make([]float64, 403)
	for i := range x {
		wave[i] = math.Cos(2 * math.Pi * float64(i+7) / 40)
		x[i] = wave[i] + 0.001*float64(i)
	}
	if gap := largestGap(parts(t, x, plain)[0], wave, 0); !(gap < 1e-9) {
		t.Errorf("the mode is up to %g from the wave, ends included", gap)
	}
}

// The sifts are done one at a time here, and the counts taken from the samples.
func TestSNumberStopsWhenTheCountsHaveSettled(t *testing.T) {
	const sNumber = 4
	for seed := range uint64(20) {
		x := whiteNoise(150, seed)
		want := x
		var history [][2]int
		for settled := false; !settled && len(history) < sNumberSifts; {
			want = parts(t, want, Settings{Members: 1, Sifts: 1, Modes: 1})[0]
			now := countTurnsAndCrossings(want)
			history = append(history, now)
			settled = len(history) >= sNumber && now[0]-now[1] <= 1 &&
				!slices.ContainsFunc(history[len(history)-sNumber:], func(h [2]int) bool { return h != now })
		}
		got := parts(t, x, Settings{Members: 1, SNumber: sNumber, Modes: 1})[0]
		if !slices.Equal(got, want) {
			t.Errorf("seed %d: did not stop after sift %d", seed, len(history))
		}
	}
}

func countTurnsAndCrossings(x []float64) (counts [2]int) {
	for i := 1; i < len(x); i++ {
		if i > 1 && (x[i]-x[i-1])*(x[i-1]-x[i-2]) < 0 {
			counts[0]++
		}
		if x[i]*x[i-1] < -1e-14 {
			counts[1]++
		}
	}
	return counts
}

func TestSiftingAllocatesNothing(t *testing.T) {
	x, ctx := pulseWave(5000), t.Context()
	for _, k := range available {
		s := loadedSifter(x, k)
		if allocations := testing.AllocsPerRun(5, func() { s.sift(ctx, 3, 2) }); allocations > 0 {
			t.Errorf("%s: %g allocations", k.name, allocations)
		}
	}
}
