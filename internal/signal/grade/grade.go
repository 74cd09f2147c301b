// Package grade says in a word how far the variability of a recording can be trusted, and why.
package grade

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/series"
)

// Words are the grades, from the best.
var Words = []string{"good", "fair", "poor"}

const good, fair, poor = 0, 1, 2

// MostNoise is the share of timing noise beyond which a pulse is poor.
const MostNoise = 0.6

// The most that a good recording has, and a fair one.
var (
	setAsideLimits  = [2]float64{0.05, 0.2}       // of the beats; the limits customary for spectra and for any use
	noiseLimits     = [2]float64{0.25, MostNoise} // of the squared changes between intervals; at the first, noise adds 15% to RMSSD
	irregularLimits = [2]float64{0.05, 0.2}       // of the time
)

// Grade is the verdict on one signal.
type Grade struct {
	Word, Reason    string
	SetAsidePercent float64
	Doubt           float64 // from 0 to 1, in the order of the words and finer
}

// Tally gathers the evidence of a signal's stretches. Each sum is weighted by their lengths.
type Tally struct {
	totalS, setAsideS, irregularS, halvedS, warnedS float64
	timedS, noiseS                                  float64 // of the stretches whose timing noise is known
	warning, failure                                string
	followed, varied                                bool
}

// Fail counts a stretch in which no beats could be followed.
func (t *Tally) Fail(durationS float64, why string) {
	t.totalS, t.setAsideS, t.failure = t.totalS+durationS, t.setAsideS+durationS, cmp.Or(t.failure, why)
}

// Add counts a stretch's track of single beats.
func (t *Tally) Add(track series.Track, durationS float64) {
	t.totalS, t.setAsideS, t.followed = t.totalS+durationS, t.setAsideS+durationS*setAside(track, durationS), true
	const roundingMS = 1e-6
	t.varied = t.varied || stat.StdDev(track.Intervals.LengthMS, nil) > roundingMS
	if noise, known := track.Quality[series.NoiseShare]; known {
		t.timedS, t.noiseS = t.timedS+durationS, t.noiseS+durationS*noise
	}
	if beats.Irregular(track.Intervals) {
		t.irregularS += durationS
	}
	if slices.ContainsFunc(track.Warnings, func(w series.Warning) bool { return w.Kind == series.OfHalvedRate }) {
		t.halvedS += durationS
	}
	doubts := []series.Concern{series.OfRhythm, series.OfRate, series.OfNoise, series.OfMovement}
	if i := slices.IndexFunc(track.Warnings, func(w series.Warning) bool { return slices.Contains(doubts, w.Kind) }); i >= 0 {
		t.warnedS, t.warning = t.warnedS+durationS, cmp.Or(t.warning, track.Warnings[i].Text)
	}
}

// setAside is the share of the beats that are not used, counting those that gaps would hold at the usual rate.
func setAside(track series.Track, durationS float64) float64 {
	const unseen = 3 // beats that the two ends may hide
	kept := 0.0
	for _, label := range beats.Labels(track) {
		if label == "normal" {
			kept++
		}
	}
	all := max(float64(len(track.BeatsS)), 1000*durationS/stat.Mean(track.Intervals.LengthMS, nil)-unseen)
	if !(all > 0) {
		return 1
	}
	return 1 - kept/all
}

// Grade gives the worst that any piece of evidence calls for.
func (t *Tally) Grade() Grade {
	const notable = 0.1 // of the time
	if !t.followed {
		return Grade{Words[poor], t.failure, 100, 1}
	}
	var reasons [poor + 1][]string
	worst := good
	note := func(level int, reason string) {
		reasons[level], worst = append(reasons[level], reason), max(worst, level)
	}
	level := func(share float64, limits [2]float64) int {
		i, _ := slices.BinarySearch(limits[:], share)
		return i
	}
	if !t.varied {
		note(poor, "the intervals never vary")
	}
	if irregular := level(t.irregularS/t.totalS, irregularLimits); irregular > good {
		note(irregular, "the rhythm is irregular, as in atrial fibrillation")
	}
	if halved := level(t.halvedS/t.totalS, irregularLimits); halved > good {
		note(halved, "only every other heartbeat may have been counted, as in bigeminy")
	}
	aside, noise := t.setAsideS/t.totalS, 0.0
	note(level(aside, setAsideLimits), fmt.Sprintf("%.1f%% of the beats were set aside", 100*aside))
	if t.timedS > 0 {
		noise = t.noiseS / t.timedS
		note(level(noise, noiseLimits), fmt.Sprintf("about %.0f%% of the change from beat to beat is timing noise", 100*noise))
	}
	if worst == good && t.warnedS > notable*t.totalS {
		note(fair, t.warning[:strings.IndexAny(t.warning+";", ";(")])
	}
	named := reasons[worst]
	if worst == poor {
		named = append(named, reasons[fair]...)
	}
	return Grade{Words[worst], strings.TrimSpace(strings.Join(named, "; ")), 100 * aside, (float64(worst) + (aside+noise)/2) / (poor + 1)}
}

// Describe gives the methods text.
func Describe() string {
	return fmt.Sprintf("Each recording was graded before any edit, by its worst condition. It was good with at most %g%% of its beats set aside and no warning on its rhythm or on movement, "+
		"and poor with over %g%% set aside or a rhythm like atrial fibrillation or bigeminy. A pulse was also graded by the share of its squared successive differences "+
		"that was timing noise: good up to %g%%, and poor above %g%%. The rest were fair.", 100*setAsideLimits[0], 100*setAsideLimits[1], 100*noiseLimits[0], 100*noiseLimits[1])
}
