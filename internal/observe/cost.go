package observe

import (
	"context"
	"fmt"
	"math"
	"time"

	"reproduce/internal/method"
	"reproduce/internal/observation"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/signal/emd"
	"reproduce/internal/study/spec"
)

// Cost adds up the work of a first run.
type Cost struct {
	sifted, other float64 // samples times sifts of one mode; samples through every other step
}

// Add counts the work on one stretch.
func (c *Cost) Add(tasks []observation.Task, offers observation.Offers, durationS float64) {
	decomposed := map[string]bool{}
	for _, task := range tasks {
		m := task.Study.Method(task.Method)
		runs := 1.0
		if task.Twin {
			runs = 2
		}
		samples := runs * (durationS + 2*stretch.MarginS) * offers.For(m).RateHz
		c.other += samples
		key := fmt.Sprint(task.Study.Seed, m.SettingsWhere(func(key spec.Key) bool { return key.Costly }))
		if sifts := method.Of(m).Sifts; sifts != nil && !decomposed[key] {
			decomposed[key] = true
			if c.sifted += samples * float64(sifts(m)); task.Sources {
				c.sifted += 2 * samples * float64(sifts(m)) // the larger ensemble, without a twin
			}
		}
	}
}

// Time times a small decomposition on this machine, and scales it to the work counted.
func (c *Cost) Time(ctx context.Context, jobs int) string {
	const samples, members, sifts, modes = 20000, 2, 10, 7
	const siftsPerOtherSample = 30 // a task's remaining steps cost about this many sifts of each sample
	x := make([]float64, samples)
	for i := range x {
		x[i] = math.Sin(float64(i) / 25)
	}
	fastestS := math.Inf(1)
	for range 8 { // the fastest try is the one that nothing interrupted
		began := time.Now()
		_, _, _ = emd.Decompose(ctx, x, emd.Settings{Members: members, Noise: 0.2, Sifts: sifts, Modes: modes, Jobs: 1}) // only its time matters
		fastestS = min(fastestS, time.Since(began).Seconds())
	}
	return roughly(fastestS / (samples * members * sifts) * (c.sifted + siftsPerOtherSample*c.other) / float64(jobs))
}

func roughly(seconds float64) string {
	switch {
	case seconds < 8:
		return "a few seconds"
	case seconds < 90:
		return fmt.Sprintf("about %.0f seconds", 10*math.Round(seconds/10))
	case seconds < 90*60:
		return fmt.Sprintf("about %.0f minutes", seconds/60)
	}
	return fmt.Sprintf("about %.0f hours", seconds/3600)
}
