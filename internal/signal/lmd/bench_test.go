package lmd

import (
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"reproduce/internal/testkit/pulsetest"
)

// pulseLike is a 200 Hz pulse with two harmonics, a varying rate, breathing and noise.
func pulseLike(n int) []float64 {
	random := rand.New(rand.NewPCG(3, 4))
	return sampled(n, func(t float64) float64 {
		phase := 2*math.Pi*1.1*t + 0.5*math.Sin(2*math.Pi*0.1*t)
		breath := math.Sin(2 * math.Pi * 0.27 * t)
		return (1+0.1*breath)*(math.Sin(phase)+0.45*math.Sin(2*phase-0.6)+0.2*math.Sin(3*phase-1.2)) +
			0.2*breath + 0.01*random.NormFloat64()
	})
}

func BenchmarkDecompose(b *testing.B) {
	for _, n := range []int{12_000, 120_000, 1_200_000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			x := pulseLike(n)
			for b.Loop() {
				decompose(b, x, Settings{})
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/sample")
		})
	}
}

// BenchmarkPeer sets Decompose against the command in PEER_LMD; docs/development.md
// gives the protocol. With a tolerance that is never met, both sides do the
// same number of iterations.
func BenchmarkPeer(b *testing.B) {
	command := os.Getenv("PEER_LMD")
	if command == "" {
		b.Skip("set PEER_LMD to a peer's command")
	}
	x := pulseLike(120_000)
	for _, c := range []struct {
		name string
		s    Settings
	}{
		{"defaults", Settings{}.withDefaults()},
		{"equal-iterations", Settings{PFs: 4, Iterations: 5, Tolerance: 1e-12}},
	} {
		b.Run(c.name, func(b *testing.B) {
			theirs, peerS := pulsetest.Peer(b, command, x, c.s.PFs, c.s.Iterations, c.s.Tolerance, smoothingPasses)
			var pfs []PF
			for b.Loop() {
				pfs, _ = decompose(b, x, c.s)
			}
			b.ReportMetric(float64(len(pfs)), "PFs")
			b.ReportMetric(float64(len(theirs)-1), "peer-PFs")
			b.ReportMetric(peerS, "peer-s")
			b.ReportMetric(peerS/(b.Elapsed().Seconds()/float64(b.N)), "x-peer")
		})
	}
}
