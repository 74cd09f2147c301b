package claims

import (
	"slices"

	"reproduce/internal/conclude/cohort/compare"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

// correct gives each trial its Holm-adjusted p, and holds to it the claims that ask.
func correct(claims []results.Claim, questions []question) {
	for i, claim := range claims {
		for j := range claim.Trials {
			trial, q := &claim.Trials[j], questions[i]
			others := family(claims, i, *trial)
			trial.Test.HolmP = holmP(trial.Test, others, results.SweepPoint{})
			if q.claim.Correction != spec.Holm {
				continue
			}
			if q.overturned(trial.Test, trial.Verdict) {
				trial.Verdict = results.Inconclusive
			}
			for _, points := range [][]results.SweepPoint{trial.Sweep, trial.Seeds} {
				for k := range points {
					point := &points[k]
					if point.Test.HolmP = holmP(point.Test, others, *point); q.overturned(point.Test, point.Verdict) {
						point.Verdict = results.Inconclusive
					}
				}
			}
		}
	}
}

// family lists the other claims' trials on the same people, one a claim.
func family(claims []results.Claim, own int, trial results.Trial) []results.Trial {
	var others []results.Trial
	pooled := func(name string) bool { return slices.Contains(trial.Pool, name) }
	for i, claim := range claims {
		at := slices.IndexFunc(claim.Trials, func(t results.Trial) bool {
			return t.Test.P != nil && (t.Pool == nil && t.Cohort == trial.Cohort || pooled(t.Cohort) || slices.ContainsFunc(t.Pool, pooled))
		})
		if i != own && at >= 0 {
			others = append(others, claim.Trials[at])
		}
	}
	return others
}

// holmP adjusts a test's p for the others, as they are at a point of the sweep.
func holmP(test results.Test, others []results.Trial, at results.SweepPoint) *float64 {
	tests := []*results.Test{&test}
	for _, other := range others {
		for _, point := range slices.Concat(other.Sweep, other.Seeds) {
			if point.Setting == at.Setting && point.Value == at.Value {
				other.Test = point.Test
			}
		}
		tests = append(tests, &other.Test)
	}
	compare.Holm(tests)
	return test.HolmP
}

// overturned reports whether a verdict rests on a p that Holm's correction takes past α.
func (q question) overturned(t results.Test, verdict string) bool {
	decided := verdict == results.Confirmed || verdict == results.Contradicted
	restsOnP := verdict == results.Confirmed || q.claim.Expect.Form != spec.Equal && q.claim.Expect.Operator != "!="
	return decided && restsOnP && t.HolmP != nil && *t.HolmP >= q.claim.Alpha && *t.HolmP > *t.P
}
