package stretch_test

import (
	"testing"

	"reproduce/internal/plan/stretch"
	"reproduce/internal/study/spec"
)

type strip struct {
	table
	durationS float64
}

func (s strip) DurationS() float64 { return s.durationS }

func TestAWatchStripIsLongEnough(t *testing.T) {
	for durationS, want := range map[float64]int{29.87: 1, 29: 0} {
		if found, lacks := stretch.Find(spec.Named[spec.Condition]{{}}, strip{durationS: durationS}, 30); len(found) != want {
			t.Errorf("%g s: got %v, %v", durationS, found, lacks)
		}
	}
}
