package sweep_test

import (
	"fmt"
	"testing"

	"reproduce/internal/plan/sweep"
	"reproduce/internal/study/load"
)

func TestVariants(t *testing.T) {
	for _, c := range []struct {
		grid string
		all  bool
		want string
	}{
		{"each", false, "[ndq (used)=0.2/ndq nht=0.2/nht] [iprv.noise]"},
		{"each", true, "[0.1=0.1/ndq 0.2 (used)=0.2/ndq ndq (used)=0.2/ndq nht=0.2/nht] []"},
		{"crossed", true, "[0.1, ndq (used)=0.1/ndq 0.1, nht=0.1/nht 0.2 (used), ndq (used)=0.2/ndq 0.2 (used), nht=0.2/nht] []"},
	} {
		study, err := load.Parse("s", []byte("cohorts: {c: {subjects: s.csv}}\nmethods: [iprv]\nclaims: [{says: x, measure: iprv.lf, expect: '> 0'}]\n"+
			"sweep: {iprv.noise: [0.20, 0.1], iprv.frequency: [nht]}\nsweep_grid: "+c.grid), "", "")
		if err != nil {
			t.Fatal(err)
		}
		variants, unswept, err := sweep.Variants(study, c.all)
		var points []string
		for _, v := range variants {
			noise, _ := v.Study.Method("iprv").Settings().Get("noise")
			frequency, _ := v.Study.Method("iprv").Settings().Get("frequency")
			points = append(points, fmt.Sprintf("%s=%s/%s", v.Value, noise, frequency))
		}
		if got := fmt.Sprint(points, unswept); err != nil || got != c.want {
			t.Errorf("%s, all %v:\n got %s, %v\nwant %s", c.grid, c.all, got, err, c.want)
		}
	}
}
