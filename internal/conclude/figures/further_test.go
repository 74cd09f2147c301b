package figures_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"reproduce/internal/results"
	"reproduce/internal/testkit/studytest"
)

func TestFurtherFiguresShowWhatTheMeasuresSay(t *testing.T) {
	// The rhythm moves from 0.255 Hz to 0.105 Hz between the conditions.
	random := rand.New(rand.NewPCG(1, 1))
	intervals := studytest.Intervals(700, func(atS float64) float64 {
		return 800 + 30*math.Sin(2*math.Pi*(0.255-0.15*math.Floor(atS/350))*atS) + 5*random.NormFloat64()
	})
	r := studytest.Run(t, "cohorts: {lab: {subjects: subjects.csv}}\nconditions: {rest: {to: 300s}, task: {from: 400s, window: 100s}}\nmethods: [hrv]",
		map[string]string{"subjects.csv": "file\na.csv\n", "a.csv": intervals})
	panels := map[string][]results.Panel{}
	for _, f := range r.Figures {
		if f.Folded {
			panels[f.ID] = f.Views[0].Panels
		}
	}

	chart := panels["time-frequency"][0].Charts[0]
	if want := []results.Span{{From: 0, To: 300, Label: "rest"}, {From: 400, To: 700, Label: "task"}}; len(panels["time-frequency"]) != 1 || !slices.Equal(chart.Bands, want) {
		t.Errorf("%d maps, with the conditions %v", len(panels["time-frequency"]), chart.Bands)
	}
	for atS, wantHz := range map[float64]float64{100: 0.255, 310: 0.255, 390: 0.105, 600: 0.105} {
		peakHz, peak, total := 0.0, 0.0, 0.0
		for i, row := range chart.Map.Rows {
			density := row.Values[int((atS-row.Start)/row.Step)]
			if total += density * chart.Map.Step; density > peak {
				peakHz, peak = chart.Map.Start+float64(i)*chart.Map.Step, density
			}
		}
		if math.Abs(peakHz-wantHz) > 0.001 || math.Abs(total/470-1) > 0.2 {
			t.Errorf("at %g s the peak is at %g Hz, and the power %g ms²", atS, peakHz, total)
		}
	}

	values := r.Cohorts[0].Recordings[0].Segments[0].Outcomes[0].Values
	dots, squares := panels["poincare"][0].Charts[0].Series[0].Points, 0.0
	for _, p := range dots {
		squares += (p.Y - p.X) * (p.Y - p.X)
	}
	if rmssd := math.Sqrt(squares / float64(len(dots))); math.Abs(rmssd-values["rmssd"]) > 1e-3 {
		t.Errorf("the dots have an RMSSD of %g, want %g", rmssd, values["rmssd"])
	}

	series := panels["dfa"][0].Charts[0].Series
	from, to := series[1].Points[0], series[1].Points[1]
	if slope := math.Log(to.Y/from.Y) / math.Log(to.X/from.X); math.Abs(slope-values["dfa_a1"]) > 1e-5 || !strings.Contains(series[0].Name, fmt.Sprintf("α2 %.2f", values["dfa_a2"])) {
		t.Errorf("%s has the slope %g, want %g", series[0].Name, slope, values["dfa_a1"])
	}
}
