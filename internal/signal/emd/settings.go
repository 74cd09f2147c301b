package emd

import (
	"errors"
	"fmt"
	"math/bits"
)

// Limits on the settings, far above any real use.
const (
	maxMembers = 100_000
	maxNoise   = 100
	maxSifts   = 100_000
	maxModes   = 64
)

// sNumberSifts caps the sifts when only SNumber is set. In a long recording
// some riding wave nearly always remains, so the rule alone may never be met.
const sNumberSifts = 100

// Settings choose the method: plain EMD (Members 1, Noise 0), EEMD, or CEEMD (Paired).
type Settings struct {
	Members int     // decompositions averaged; a pair counts as two
	Paired  bool    // add each noise series once with each sign
	Noise   float64 // SD of the added noise, as a share of the signal's SD
	Sifts   int     // sifts a mode; with SNumber, the most allowed (0 is then 100)
	SNumber int     // stop once a mode has passed for an IMF this many sifts running; 0 is off
	Modes   int     // modes before the residue; 0 is as many as the length allows
	Seed    uint64

	// Jobs and Slots change the speed, never the result.
	Jobs  int   // most members sifted at once; 0 is one a core
	Slots Slots // if set, every worker but the calling goroutine needs a slot
}

// Slots lends out the cores that several computations share. A
// *semaphore.Weighted is one. Decompose never waits for a slot, and hands each
// back after one member, so that other work does not wait long either.
type Slots interface {
	TryAcquire(n int64) bool
	Release(n int64)
}

// Validate reports the first setting that is out of range or contradicts another.
func (s Settings) Validate() error {
	switch {
	case s.Members < 1 || s.Members > maxMembers:
		return fmt.Errorf("the ensemble must have 1 to %d members, not %d", maxMembers, s.Members)
	case !(s.Noise >= 0 && s.Noise <= maxNoise):
		return fmt.Errorf("noise must be 0 to %d times the signal's SD (0.2 is usual), not %g", maxNoise, s.Noise)
	case s.Paired && s.Members%2 != 0:
		return fmt.Errorf("CEEMD adds noise in pairs, so the ensemble must be even: use %d, not %d", s.Members+1, s.Members)
	case s.Members > 1 && s.Noise == 0:
		return fmt.Errorf("with no noise all %d members are the same: set noise (0.2 is usual) or use plain EMD", s.Members)
	case s.Members == 1 && s.Noise > 0:
		return errors.New("one member cannot average the noise out: raise the ensemble (50 is usual) or use plain EMD")
	case s.Sifts < 0 || s.Sifts > maxSifts:
		return fmt.Errorf("sifts must be 1 to %d (10 is usual), not %d", maxSifts, s.Sifts)
	case s.SNumber < 0 || s.SNumber > s.siftLimit():
		return fmt.Errorf("the S-number must be 0 (off) to the limit of %d sifts, not %d", s.siftLimit(), s.SNumber)
	case s.Sifts == 0 && s.SNumber == 0:
		return errors.New("sifting needs a stop rule: set sifts (10 is usual) or an S-number")
	case s.Modes < 0 || s.Modes > maxModes:
		return fmt.Errorf("modes must be 1 to %d, or 0 for as many as the length allows, not %d", maxModes, s.Modes)
	case s.Jobs < 0:
		return fmt.Errorf("jobs must be 1 or more, or 0 for one a core, not %d", s.Jobs)
	}
	return nil
}

func (s Settings) siftLimit() int {
	if s.Sifts == 0 {
		return sNumberSifts
	}
	return s.Sifts
}

// ModesFor is the number of modes that Modes 0 gives for n samples:
// ⌊log₂ n⌋ − 1, since each mode has about twice the period of the last.
func ModesFor(n int) int {
	return max(1, bits.Len(uint(n))-2)
}
