package beats

import (
	"fmt"
	"testing"
)

// tally counts the labelled ectopic beats that come a fifth early, which timing
// can show, and the beats labelled normal.
type tally struct{ premature, caught, normal, wronged int }

func (c *tally) add(timesS []float64, labels []string) {
	b := Classify(timesS)
	for i := 2; i < len(labels); i++ {
		switch {
		case labels[i] == "N":
			if c.normal++; !b.Normal[i] || b.Doubtful[i] {
				c.wronged++
			}
		case labels[i] != "?" && labels[i] != "Q" && timesS[i]-timesS[i-1] < 0.8*(timesS[i-1]-timesS[i-2]):
			if c.premature++; !b.Normal[i] {
				c.caught++
			}
		}
	}
}

func (c *tally) check(t *testing.T, name string, minCaught float64) {
	t.Logf("%s: %d of %d premature beats caught; %d of %d normal beats marked", name, c.caught, c.premature, c.wronged, c.normal)
	if float64(c.caught) < minCaught*float64(c.premature) || float64(c.wronged) > 0.002*float64(c.normal) {
		t.Errorf("%s: too far from the labels", name)
	}
}

func TestClassifyAgainstLabels(t *testing.T) {
	var record100 tally
	b, labels := annotated(open(t, "formats", "wfdb", "sample-data", "100.hea"), "atr")
	record100.add(b.TimeS, labels)
	record100.check(t, "record 100", 0.95)
	for _, age := range []string{"y", "o"} {
		var group tally
		for i := range 20 {
			b, labels := annotated(open(t, "fantasia", fmt.Sprintf("f%d%s%02d.hea", 1+i/10, age, 1+i%10)), "ecg")
			group.add(b.TimeS, labels)
		}
		group.check(t, "Fantasia "+age, 0.75)
	}
}
