package emd

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"testing"

	"reproduce/internal/testkit/pulsetest"
)

// pulseWave is a pulse near 66 bpm at 200 Hz, with a dicrotic wave, breathing and sensor noise.
func pulseWave(n int) []float64 {
	x := whiteNoise(n, 1)
	for i := range x {
		s := float64(i) / 200
		breath := math.Sin(2 * math.Pi * 0.27 * s)
		phase := 2*math.Pi*1.1*s + 0.5*math.Sin(2*math.Pi*0.1*s) + 0.15*breath
		x[i] = 0.01*x[i] + 0.2*breath + (1+0.1*breath)*(math.Sin(phase)+0.4*math.Sin(2*phase+0.8)+0.15*math.Sin(3*phase))
	}
	return x
}

// BenchmarkKernels gives each path's cost for one sample in one sift.
func BenchmarkKernels(b *testing.B) {
	x := pulseWave(120_000)
	s := Settings{Members: 10, Noise: 0.2, Sifts: 10, Modes: 8, Jobs: 1}
	for _, k := range available {
		b.Run(k.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				partsWith(b, x, s, k)
			}
			work := b.N * len(x) * s.Members * s.Modes * s.Sifts
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(work), "ns/sample-sift")
		})
	}
}

// BenchmarkEEMD times the standard job. With PEER_EEMD set, it also times that
// command on the same input, turn about with ours; see docs/development.md.
func BenchmarkEEMD(b *testing.B) {
	x := pulseWave(120_000)
	for _, threads := range []int{1, 2} {
		b.Run(fmt.Sprintf("threads=%d", threads), func(b *testing.B) {
			s := Settings{Members: 100, Noise: 0.2, Sifts: 10, Modes: 8, Jobs: threads}
			peerS := 0.0
			for b.Loop() {
				parts(b, x, s)
				if os.Getenv(peerVariable) != "" {
					b.StopTimer()
					_, seconds := runPeer(b, x, s)
					peerS += seconds
					b.StartTimer()
				}
			}
			if peerS > 0 {
				b.ReportMetric(peerS/float64(b.N), "peer-s/op")
				b.ReportMetric(peerS/b.Elapsed().Seconds(), "times-faster")
			}
		})
	}
}

// BenchmarkEMDAgainstPeer reports the largest difference from the peer's plain
// EMD in any mode or the residue, as a share of the signal's SD. A quarter is
// left out at each end, where end rules differ.
func BenchmarkEMDAgainstPeer(b *testing.B) {
	if os.Getenv(peerVariable) == "" {
		b.Skip("needs a peer's command in " + peerVariable)
	}
	x := pulseWave(120_000)
	for i, v := range whiteNoise(len(x), 2) {
		x[i] += 0.15 * v // as in a member, so that all 8 modes have many cycles
	}
	s := Settings{Members: 1, Sifts: 10, Modes: 8, Jobs: 1}
	var ours [][]float64
	for b.Loop() {
		ours = parts(b, x, s)
	}
	theirs, _ := runPeer(b, x, s)
	mismatch := 0.0
	for m := range ours {
		mismatch = max(mismatch, largestGap(ours[m], theirs[m], len(x)/4))
	}
	b.ReportMetric(math.Log10(max(mismatch/standardDeviation(x, 1), 1e-17)), "log10-mismatch")
}

const peerVariable = "PEER_EEMD"

// runPeer returns the peer's modes and residue, and the seconds it says they took.
func runPeer(b *testing.B, x []float64, s Settings) ([][]float64, float64) {
	b.Helper()
	all, seconds := pulsetest.Peer(b, os.Getenv(peerVariable), x, s.Members, s.Noise, s.Sifts, s.Modes, s.Jobs)
	if len(all) != s.Modes+1 {
		b.Fatalf("the peer wrote %d parts, not %d modes and a residue", len(all), s.Modes)
	}
	return all, seconds
}

func encode(x []float64) []byte {
	raw := make([]byte, 0, 8*len(x))
	for _, v := range x {
		raw = binary.LittleEndian.AppendUint64(raw, math.Float64bits(v))
	}
	return raw
}
