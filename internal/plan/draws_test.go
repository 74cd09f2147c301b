package plan_test

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/plan"
	"reproduce/internal/study/load"
)

const matchedStudy = `
seed: %d
groups: {fever: {where: temperature > 37.9}}
cohorts:
  c:
    simulate:
      subjects: 15
      draws: matched
      variables: {temperature: %s}
      model: {pulse_rate: 115.2 ± 10.8, lf: 567 ± 119}
      phases:
        supine: {duration: 1m}
        tilt: {duration: 1m, model: {lf: 303.92 ± 531.35}}
controls:
  rate_only: {subjects: 5, draws: matched, pulse_rate: {supine: 60, tilt: 80}, model: {pulse_rate: 70 ± 8}}
`

func TestMatchedDrawsHaveTheGivenMeansAndSDs(t *testing.T) {
	for seed := 1; seed <= 20; seed++ {
		study, err := load.Parse("s", fmt.Appendf(nil, matchedStudy, seed, "38.41 ± 0.46"), "", "")
		if err != nil {
			t.Fatal(err)
		}
		cohorts, problems := plan.Cohorts(study, "", nil)
		if len(problems) > 0 {
			t.Fatal(problems)
		}
		drawn := map[string][]float64{}
		for _, r := range cohorts[0].Recordings {
			temperature, _ := strconv.ParseFloat(r.Variables["temperature"], 64)
			if temperature <= 37.9 {
				t.Errorf("seed %d: %s has no fever at %v", seed, r.Name, temperature)
			}
			supine, tilt := r.Simulation.Phases[0], r.Simulation.Phases[1]
			for given, v := range map[string]float64{"38.41 0.46": temperature, "115.2 10.8": tilt.PulseBPM, "567 119": supine.LFms2, "303.92 531.35": tilt.LFms2} {
				drawn[given] = append(drawn[given], v)
			}
		}
		for _, r := range plan.RateOnly(study, plan.GivenRates(study), 100, "").Recordings[5:] {
			drawn["80 8"] = append(drawn["80 8"], r.Simulation.Phases[0].PulseBPM)
		}
		for given, values := range drawn {
			var wantMean, wantSD float64
			if _, err := fmt.Sscan(given, &wantMean, &wantSD); err != nil {
				t.Fatal(err)
			}
			if mean, sd := stat.MeanStdDev(values, nil); !(math.Abs(mean-wantMean) < 0.005 && math.Abs(sd-wantSD) < 0.005) {
				t.Errorf("seed %d: %v ± %v, given %s", seed, mean, sd, given)
			}
		}
	}
}

func TestAMatchThatTheGroupRulesOutIsRefused(t *testing.T) {
	study, err := load.Parse("s", fmt.Appendf(nil, matchedStudy, 1, "38 ± 2"), "", "")
	if err != nil {
		t.Fatal(err)
	}
	if _, problems := plan.Cohorts(study, "", nil); len(problems) != 1 || !strings.Contains(problems[0].Hint, "draws: random") {
		t.Errorf("got %v", problems)
	}
}
