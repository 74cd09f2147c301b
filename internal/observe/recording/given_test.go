package recording_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"reproduce/internal/testkit/studytest"
	"reproduce/pipeline"
)

const listed = "cohorts: {lab: {subjects: subjects.csv}}\nmethods: [hrv]\n"

func listOf(intervals string) map[string]string {
	return map[string]string{"subjects.csv": "file\nrr.csv\n", "rr.csv": intervals}
}

func TestEachConditionOfAListHasItsOwnWarningsAndResolution(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	intervals := studytest.Intervals(1210, func(atS float64) float64 {
		if atS < 600 {
			return 1200 + 30*math.Sin(2*math.Pi*0.1*atS)
		}
		return 400 + 260*random.Float64()
	})
	r := studytest.Run(t, listed+"conditions: {calm: {from: 0s, to: 9m}, fibrillation: {from: 11m, to: 20m}}", listOf(intervals))
	calm, irregular := r.Cohorts[0].Subjects[0].Analyses[0], r.Cohorts[0].Subjects[0].Analyses[1]
	if len(calm.Warnings) > 0 || len(irregular.Warnings) == 0 {
		t.Errorf("warnings: %q when calm, %q in fibrillation", calm.Warnings, irregular.Warnings)
	}
	// Half the beat rate.
	if a, b := calm.Values["resolvable"], irregular.Values["resolvable"]; math.Abs(a-500.0/1200) > 0.005 || math.Abs(b-500.0/530) > 0.03 {
		t.Errorf("resolves %.3f and %.3f Hz", a, b)
	}
}

// Ten times the recording should cost about ten times as much.
func BenchmarkWindowedIntervalList(b *testing.B) {
	for _, hours := range []float64{2.4, 24} {
		b.Run(fmt.Sprintf("%gh", hours), func(b *testing.B) {
			intervals := studytest.Intervals(3600*hours, func(atS float64) float64 { return 850 + 40*math.Sin(0.6*atS) + 25*math.Sin(1.7*atS) })
			study := studytest.Load(b, listed+"conditions: {day: {window: 5m}}", listOf(intervals))
			for b.Loop() {
				if _, err := pipeline.Run(b.Context(), study, pipeline.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
