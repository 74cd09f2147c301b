package audit_test

import (
	"strings"
	"testing"

	"reproduce/internal/testkit/studytest"
)

func TestPublishedCellsWithoutColumnsFollowTheGroups(t *testing.T) {
	r := studytest.Run(t, `
papers: {p: {title: P}}
cohorts: {sim: {simulate: {subjects: 2, rate: 50, duration: 40s}}}
groups: [a, b]
methods: [prv]
tables:
  - {mirrors: p Table I, published_n: [15], rows: [{measure: prv.pulse_rate, published: [60 ± 20, 61 ± 20 *]}]}
  - {mirrors: p Table II, published_n: [15], rows: [{measure: prv.sdnn, published: [60.0000 ± 1.0000, 60.7493 ± 1.0000 *]}]}
claims: [{says: Everyone is slow, measure: prv.pulse_rate, expect: "< 100"}]`, nil)
	if len(r.Audit) != 2 {
		t.Fatalf("findings: %+v", r.Audit)
	}
	if star := r.Audit[0]; star.Status != "disagrees" || !strings.Contains(star.Text, "p = 0.89") {
		t.Errorf("the false star: %+v", star)
	}
	if narrow := r.Audit[1]; narrow.Status != "agrees" || !strings.Contains(narrow.Text, "p = 0.0496") {
		t.Errorf("the narrow star: %+v", narrow)
	}
	if published := r.Claims[0].Published; published != nil {
		t.Errorf("one group's mean, %g, passes for everyone's", *published.Estimate)
	}
}
