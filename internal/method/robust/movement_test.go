package robust

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/motion"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/pulsetest"
)

func sensed(pulse series.Signal, axesG []series.Signal) (series.Track, error) {
	return Estimate(rateguide.NewPulse(pulse, artefact.Find(pulse)), motion.NewSensor(axesG), Options{})
}

func TestWristExerciseIsRightOrLeftOut(t *testing.T) {
	records := pulsetest.Wrist(t)
	for _, accelerometer := range []bool{true, false} {
		var all, kept, wrong, refused int
		for _, r := range records {
			if !accelerometer {
				r.AxesG = nil
			}
			track, err := sensed(r.Pulse, r.AxesG)
			if said := fmt.Sprint(track.Warnings, err); !strings.Contains(said, "movement") && (accelerometer || !strings.Contains(said, "no pulse")) {
				t.Errorf("%s does not name the cause: %s", r.Name, said)
			}
			if err != nil {
				refused++
			}
			a, k, w := r.Windows(track)
			all, kept, wrong = all+a, kept+k, wrong+w
		}
		t.Logf("accelerometer %v: %d of %d windows kept, %d wrong; %d records refused", accelerometer, kept, all, wrong, refused)
		if 100*wrong > 7*kept || accelerometer && kept < 50 {
			t.Error("want at most 7% wrong, and 50 windows kept with the accelerometer")
		}
	}
}

func TestAStrideIsNotTakenForThePulse(t *testing.T) {
	for _, c := range []struct{ bpm, steps, size, keptAlone float64 }{
		{125, 160, 0.2, 0.8}, {125, 160, 2, 0}, {85, 110, 0.15, 0.8}, {85, 110, 2, 0}, {130, 104, 3, 0},
	} {
		r := pulsetest.Running(c.bpm, c.steps, c.size)
		for leastKept, axesG := range map[float64][]series.Signal{0.9: r.AxesG, c.keptAlone: nil} {
			track, err := sensed(r.Pulse, axesG)
			if all, kept, wrong := r.Windows(track); wrong > 0 || float64(kept) < leastKept*float64(all) {
				t.Errorf("%+v, %d axes: %d of %d kept, %d wrong; %v", c, len(axesG), kept, all, wrong, err)
			}
		}
	}
}

// The wave alone cannot tell so flawless a stride from a pulse.
func TestTheAccelerometerFindsAPulseThatIsSwamped(t *testing.T) {
	r := pulsetest.Running(140, 170, 6)
	if all, kept, wrong := r.Windows(pulsetest.Must(sensed(r.Pulse, r.AxesG))(t)); wrong > 0 || 10*kept < 9*all {
		t.Errorf("%d of %d kept, %d wrong", kept, all, wrong)
	}
}

func TestMovementThatSparesThePulseChangesNothing(t *testing.T) {
	r := pulsetest.Running(72, 110, 0)
	got, want := pulsetest.Must(sensed(r.Pulse, r.AxesG))(t), estimate(t, r.Pulse)
	if !reflect.DeepEqual(got.Intervals, want.Intervals) || len(got.Warnings) > 0 {
		t.Errorf("the intervals moved, or there are warnings: %q", got.Warnings)
	}
}

func TestTheHeartsRecoilIsNotMovement(t *testing.T) {
	pulse := pulsetest.Running(72, 110, 0).Pulse
	recoil := pulsetest.Mapped(pulse, func(v float64) float64 { return 1 + 0.01*v })
	if track := pulsetest.Must(sensed(pulse, []series.Signal{recoil}))(t); excludedShare(track) > 0.03 || len(track.Warnings) > 0 {
		t.Errorf("excluded %v; %q", track.Excluded, track.Warnings)
	}
}

func TestFibrillationIsNotMovement(t *testing.T) {
	for _, meanS := range []float64{0.5, 0.8} {
		jitter := pulsetest.Noise(1, 300, 0, 1).Values
		pulse, _ := placed(300, func(k int) float64 { return meanS * math.Exp(0.18*jitter[k]) })
		if track := estimate(t, pulse); pulsetest.Warns(track, "movement") || !pulsetest.Warns(track, "irregular") {
			t.Errorf("%g s: %q", meanS, track.Warnings)
		}
	}
}

// The device itself finds few beats in this recording.
func TestAMovingWristIsRefused(t *testing.T) {
	if _, err := sensed(pulsetest.Read(t, "formats/empatica-e4/BVP.csv", ""), nil); !strings.Contains(fmt.Sprint(err), "movement") {
		t.Errorf("got %v", err)
	}
}
