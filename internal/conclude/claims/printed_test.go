package claims

import (
	"strings"
	"testing"

	"reproduce/internal/results"
)

const printedStudy = `
papers: {smith: {title: A paper}}
cohorts:
  own: {subjects: private.csv}
  public: {dataset: fantasia, evidence: stand-in, differences: [Others.], groups: {}, conditions: [pre, mid]}
tables:
  - {mirrors: smith Table 1, columns: [drug, sham], published_n: [15], rows: [
      {measure: hrv.nlf, published: [0.63 ± 0.13, 0.47 ± 0.16]}, {measure: hrv.vhf_share, published: [0.49 ± 0.14, 0.43 ± 0.1]}]}
  - {mirrors: smith Table 2, columns: [pre, mid], published_n: [26], rows: [
      {measure: hrv.vhf, published: [573.96 ± 756.36, 348.00 ± 434.92]}, {measure: hrv.nhf, published: [0.667 ± 0.109, 0.672 ± 0.096]},
      {measure: hrv.sdnn, published: [50 ± 5, 30 ± 5]}, {measure: hrv.rmssd, published: [50, 30]}]}
`

// The sizes come from testdata/reference.R.
func TestPapersOwnNumbers(t *testing.T) {
	claims := judgeTrial(t, printedStudy+trialDesign, `
		groups, measure: hrv.nlf, expect: drug > sham, no_public_data: nobody has shared any
		opposed, measure: hrv.nlf, expect: drug < sham
		other-way, measure: hrv.vhf_share, expect: drug < sham
		paired, measure: hrv.vhf, expect: mid < pre
		equal, measure: hrv.nhf, expect: mid = pre, margin: 0.1
		plain, measure: hrv.sdnn, expect: mid < pre
		bare, measure: hrv.rmssd, expect: mid < pre
		unprinted, measure: hrv.lf, expect: "> 0", in: post`)
	for id, want := range map[string]struct{ gap, support, says string }{
		"groups":    {results.NoPublicData, results.Supported, "p = 0.0055"},
		"opposed":   {results.NotAtHand, results.Opposed, "the other way"},
		"other-way": {results.NotAtHand, results.Unsupported, "the other way"},
		"paired":    {results.NotFetched, results.Undecidable, "correlate at 0.69 or more"}, // t = 2.06 needs an SD of 559
		"equal":     {results.NotFetched, results.Supported, "whatever the correlation"},
		"plain":     {results.NotFetched, results.Supported, "whatever the correlation"},
		"bare":      {results.NotFetched, results.Undecidable, "not enough"},
		"unprinted": {results.NotAtHand, results.Unprinted, "no numbers"},
	} {
		c := claims[id]
		if c.Verdict != results.Untested || c.Gap.Kind != want.gap || c.Printed.Support != want.support || !strings.Contains(c.Printed.Text, want.says) {
			t.Errorf("%s is %s, %+v, %+v; want %+v", id, c.Verdict, c.Gap, c.Printed, want)
		}
	}
	for _, row := range readCSV(t, "testdata/reference.csv") {
		if r := claims[row[0]].Replication; row[1] == "n" && float64(r.Subjects) != number(row[2]) {
			t.Errorf("%s: %s R gives %s.", row[0], r.Text, row[2])
		}
	}
	if r := claims["paired"].Replication; r.Assumed || *r.Correlation != 0.5 || !claims["unprinted"].Replication.Assumed {
		t.Errorf("the assumptions are not stated: %+v", r)
	}
}
