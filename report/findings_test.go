package report_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"reproduce/internal/results"
	"reproduce/internal/testkit/browsertest"
	"reproduce/report/internal/fixture"
)

func TestTheIndexLeadsWithEachFinding(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, fixture.Study(2))
	write(t, dir, fixture.Lab())
	index, err := os.ReadFile(filepath.Join(dir, "index.html"))
	if err != nil {
		t.Fatal(err)
	}
	holdsAll(t, "the index", string(index), "</h2>\n<p class=\"lead\">The recordings ", "On stand-in recordings", "1 of 4 claims is confirmed, 1 is contradicted", "The study states no claims.")
}

func TestFindingsFitTheFirstScreenAndOtherClaimsFoldAway(t *testing.T) {
	r := fixture.Study(2)
	r.Claims[0].Central, r.Claims[2].Central = true, true
	p := browsertest.Open(t, write(t, t.TempDir(), r))
	if bottom := browsertest.Eval[float64](p, browsertest.First("#findings")+".getBoundingClientRect().bottom"); bottom > 760 {
		t.Errorf("the findings end %g px down", bottom)
	}
	shown := func() string {
		return browsertest.Eval[string](p, `probe.visible(".claim, .cohorts .missing").map((e) => e.id).join()`)
	}
	if got := shown(); got != "claim-1,claim-3" {
		t.Errorf("at first it shows %q", got)
	}
	p.Press(browsertest.First(`#findings a[href="#claim-2"]`), "\r") // the contradicted one, though it is not central
	browsertest.Eval[bool](p, `probe.until(() => document.querySelector("#claim-2 .detail").checkVisibility(), "the link did not open its claim")`)
}

func TestAnEstimateAndItsLimitsShareOnePrecision(t *testing.T) {
	r := fixture.Lab()
	r.Tables[0].Views[0].Columns = []string{"Effect", "Low", "High"}
	r.Tables[0].Views[0].Rows = []results.Row{{Label: "x", Interval: true, Cells: []results.Cell{{Mean: new(-0.0722)}, {Mean: new(-0.156)}, {Mean: new(0.0116)}}}}
	page, err := os.ReadFile(write(t, t.TempDir(), r))
	if err != nil {
		t.Fatal(err)
	}
	if want := "<span>−0.072</span></td><td><span>−0.156</span></td><td><span>0.012</span>"; !strings.Contains(string(page), want) {
		t.Errorf("the table lacks %s", want)
	}
}
