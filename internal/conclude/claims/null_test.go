package claims

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"reproduce/internal/conclude/cohort/compare"
	"reproduce/internal/results"
)

// nullPeople are two groups that differ in age, sex and drop-out, but not in HF
// at equal age and sex. The conditions are far from spherical. With logNormal,
// HF depends on age and sex; without, it rises in post alike in both groups.
func nullPeople(random *rand.Rand, each int, level float64, logNormal bool) []person {
	var people []person
	for i := range 2 * each {
		group, older, male, leaving := "drug", 0.0, 0.3, 0.05
		if i >= each {
			group, older, male, leaving = "sham", 5, 0.7, 0.35
		}
		age, sex := math.Round(50+older+8*random.NormFloat64()), "f"
		own := level + 40*random.NormFloat64()
		if random.Float64() < male {
			sex = "m"
		}
		if logNormal {
			own += -4*(age-50) + map[string]float64{"m": 60}[sex]
		}
		p := person{group: group, variables: map[string]string{"age": strconv.Itoa(int(age)), "sex": sex}}
		for j, sd := range []float64{10, 10, 50} {
			if p.hf[j] = own + sd*random.NormFloat64(); logNormal {
				p.hf[j] = math.Exp(p.hf[j] / 80)
			} else if j == 2 {
				p.hf[j] += 300
			}
		}
		if random.Float64() < leaving {
			p.hf[2] = math.NaN()
		}
		people = append(people, p)
	}
	return people
}

// Each claim is two-sided and false, so it should be confirmed in a share α of the studies.
func TestNullStudiesWithDropOutConfirmAtAlpha(t *testing.T) {
	const studies, alpha = 2000, 0.05
	for i, scene := range []struct {
		logNormal bool
		claims    string
	}{
		{false, `
			over-conditions, expect: drug != sham
			change, expect: drug != sham, change: post - pre
			pooled-welch, expect: drug != sham, change: post - pre, pool: [north, south]
			pooled-student, expect: drug != sham, in: post, test: student, pool: [north, south]
			pooled-paired, expect: mid != pre, pool: [north, south]`},
		{true, `
			log-change, expect: drug != sham, change: post - pre, transform: log
			log-covariates, expect: drug != sham, in: post, covariate: [age, sex], transform: log
			log-baseline, expect: drug != sham, change: post - pre, covariate: [baseline, age, sex], transform: log`},
	} {
		study := parse(t, twoCohorts+claimList(scene.claims))
		random, confirmed := rand.New(rand.NewPCG(1, uint64(i))), map[string]int{}
		var questions []question
		for _, claim := range study.Claims {
			questions = append(questions, newQuestion(study, claim))
		}
		for range studies {
			pool := compare.Pool{evidenceOf(study, "north", nullPeople(random, 12, 500, scene.logNormal)).Cohort}
			if scene.logNormal {
				terms := compare.Mixed(pool[0], gridOf(study, "drug", "sham"), compare.Design{Alpha: alpha, Log: true, Covariates: []string{"age", "sex"}})
				for j, name := range []string{"group", "condition", "interaction"} {
					confirmed["mixed, "+name] += count(terms[j].P != nil && *terms[j].P < alpha)
				}
			} else {
				pool = append(pool, evidenceOf(study, "south", nullPeople(random, 8, 900, false)).Cohort)
			}
			for _, q := range questions {
				_, verdict := q.put(pool[:max(1, len(q.claim.Pool))])
				confirmed[q.claim.ID] += count(verdict == results.Confirmed)
			}
		}
		for _, id := range slices.Sorted(maps.Keys(confirmed)) {
			rate, se := float64(confirmed[id])/studies, math.Sqrt(alpha*(1-alpha)/studies)
			if t.Logf("%s: %.3f", id, rate); math.Abs(rate-alpha) > 3*se {
				t.Errorf("%s is confirmed in %.3f of null studies", id, rate)
			}
		}
	}
}

func count(happened bool) int {
	if happened {
		return 1
	}
	return 0
}
