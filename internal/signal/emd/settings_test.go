package emd

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestRefusesWhatItCannotDecompose(t *testing.T) {
	good := []float64{1, 2, 1, 2, 1}
	for _, c := range []struct {
		x    []float64
		s    Settings
		want string
	}{
		{nil, plain, "0 samples"},
		{good[:3], plain, "at least 4"},
		{[]float64{1, 2, math.NaN(), 1}, plain, "sample 2 is NaN"},
		{[]float64{1, math.Inf(-1), 2, 1}, plain, "sample 1 is -Inf"},
		{[]float64{1, 2, 1, math.MaxFloat64}, plain, "sample 3 is 1.79"},
		{good, Settings{Sifts: 10}, "members, not 0"},
		{good, Settings{Members: 2, Noise: math.NaN(), Sifts: 10}, "not NaN"},
		{good, Settings{Members: 2, Noise: -1, Sifts: 10}, "not -1"},
		{good, Settings{Members: 5, Paired: true, Noise: 0.2, Sifts: 10}, "use 6, not 5"},
		{good, Settings{Members: 5, Sifts: 10}, "all 5 members are the same"},
		{good, Settings{Members: 1, Noise: 0.2, Sifts: 10}, "one member"},
		{good, Settings{Members: 1}, "stop rule"},
		{good, Settings{Members: 1, Sifts: -1}, "sifts must"},
		{good, Settings{Members: 1, Sifts: 3, SNumber: 4}, "limit of 3 sifts"},
		{good, Settings{Members: 1, Sifts: 10, Modes: 65}, "modes must"},
		{good, Settings{Members: 1, Sifts: 10, Jobs: -1}, "jobs must"},
	} {
		if _, _, err := Decompose(t.Context(), c.x, c.s); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v with %+v: got %v, want an error with %q", c.x, c.s, err, c.want)
		}
	}
}

func TestDescribeStatesTheSettingsAndListsWhatItCites(t *testing.T) {
	citation := regexp.MustCompile(`(\w+) (?:et al\.|and \w+), (\d{4})`)
	for want, s := range map[string]Settings{
		`\(EMD\).* after 10 sifts`:                      plain,
		`\(EEMD;.* 6 members .* 0\.2 times`:             eemd,
		`\(CEEMD;.* 6 members in pairs`:                 ceemd,
		`S-number of 4 .* 100 sifts .* after 1 mode\.$`: {Members: 1, SNumber: 4, Modes: 1},
	} {
		step := Describe(s)
		if !regexp.MustCompile(want).MatchString(step.Text) {
			t.Errorf("%q does not match %s", step.Text, want)
		}
		for _, cited := range citation.FindAllStringSubmatch(step.Text, -1) {
			if !slices.ContainsFunc(step.References, regexp.MustCompile("^"+cited[1]+" .*"+cited[2]).MatchString) {
				t.Errorf("%s is not among the references", cited[0])
			}
		}
	}
}
