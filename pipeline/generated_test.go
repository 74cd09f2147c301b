package pipeline

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"reproduce/internal/catalog"
	"reproduce/internal/testkit/property"
	"reproduce/report"
	"reproduce/studies"
)

// Whatever Check passes, Run and the report take without a panic.
func TestGeneratedStudiesNeverPanic(t *testing.T) {
	l, cache := newLab(t), t.TempDir()
	for i := range 3 {
		l.record(fmt.Sprintf("r%d.csv", i), i, restingAt(60+15*float64(i), 400, 66))
	}
	l.samples("flat.csv", make([]float64, 66*labHz))
	l.write("rr.csv", "rr_ms\n"+strings.Repeat("800\n820\n790\n", 30))
	const header = "file,subject,group,weight\n"
	l.write("pulses.csv", header+"r0.csv,a,slow,60\nr1.csv,b,slow,\nr2.csv,c,fast,80\n")
	l.write("one.csv", header+"r0.csv,a,slow,60\n")
	l.write("beats.csv", header+"rr.csv,a,fast,60\n")
	l.write("mixed.csv", header+"gone.csv,g,slow,1\nr0.csv,a,slow,60\nrr.csv,a,slow,61\nrr.csv,b,fast,70\nr2.csv,c,,80\n")
	l.write("broken.csv", header+"flat.csv,f,slow,1\nr1.csv,b,fast,heavy\n")
	tried, ran := 0, 0
	property.Check(t, func(rt *rapid.T) {
		for range 2 {
			tried++
			path := l.write("study.yaml", generatedStudy(rt))
			study, err := studies.Load(path)
			if err == nil {
				_, err = Check(t.Context(), path, Options{})
			}
			if err != nil {
				continue
			}
			text, err := Run(t.Context(), study, Options{CacheDir: cache})
			if err != nil { // a recording can prove unusable only once it is analysed
				continue
			}
			if ran++; report.Render(io.Discard, text) != nil {
				rt.Fatal("the results do not render")
			}
		}
	})
	if ran < tried/5 {
		t.Errorf("only %d of %d studies were sound enough to run", ran, tried)
	}
}

func generatedStudy(t *rapid.T) string {
	one := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }
	maybe := func(text string) string { return one("", "", text) }
	methods := rapid.SliceOfNDistinct(rapid.SampledFrom(catalog.Builtin.MethodKindNames()), 1, 3, rapid.ID).Draw(t, "methods")
	method := func() string { return one(methods...) }
	measure := func() string {
		return one(method()+".lf", method()+".pulse_rate", method()+".sse", method()+".mode_power", method()+".vhf_share", "weight")
	}
	side := func() string { return one("slow", "fast", "early", "late", "slow/early", "fast/late") }
	cohort := func() string {
		source := one("subjects: pulses.csv", "subjects: pulses.csv", "subjects: one.csv", "subjects: beats.csv", "subjects: mixed.csv", "subjects: broken.csv",
			"subjects: absent.csv", "simulate: {subjects: 1, rate: 50, duration: 66s}")
		if len(methods) > 1 {
			source += maybe(fmt.Sprintf(", substitute: {%s: %s}", methods[0], methods[1]))
		}
		return "{" + source + maybe(one(", methods: ["+method()+"]", ", methods: []", ", rank: 2", ", groups: {}", ", conditions: {}")) + "}"
	}
	text := "cohorts: {a: " + cohort() + maybe(", b: "+cohort()) + "}\ngroups: [slow, fast]\n" +
		"conditions: {early: {to: 32s}, late: " + one("{from: 33s}", "{window: 30s}", "{where: weight > 100}") + "}\nmethods:\n"
	for i, name := range methods {
		own := one("", "", "spectrum: lomb", "spectrum: welch", "bands: {vhf: [3, 4]}", "total: [lf]")
		if name == "iprv" {
			own = "ensemble: 2"
		} else if i > 0 && own == "" {
			own = maybe("agree_with: [" + methods[0] + "]")
		}
		text += fmt.Sprintf("  %s: {%s}\n", name, own)
	}
	text += maybe("controls: {" + one("twin: ["+method()+"]", "beside: "+method(), "rate_only: {subjects: 2, duration: 35s}", "text: '{{n}} {{median "+measure()+"}}'") + "}\n")
	text += one("", "tables: []\n", "tables: [{rows: [{measure: "+measure()+maybe(", published: [1 ± 1, 2 (1) *, '3 [2, 5]', 4]")+"}]"+
		maybe(one(", each_subject: true", ", covariate: weight", ", test: mann-whitney", ", columns: ["+side()+"]",
			", change: late - early", ", transform: log", ", covariate: [early, group]"))+"}]\n")
	kind := rapid.SampledFrom(catalog.Builtin.Figures).Draw(t, "figure")
	keys := ""
	for _, key := range [][2]string{{"measures", "[" + measure() + ", " + measure() + "]"}, {"subject", one("mean", "a")}, {"methods", "[" + method() + "]"}, {"waveform", "true"}} {
		if slices.Contains(kind.Keys, key[0]) && (key[0] == "measures" || maybe("yes") != "") {
			keys += ", " + key[0] + ": " + key[1]
		}
	}
	text += one("", "figures: [{kind: "+kind.Name+keys+maybe(", columns: ["+side()+"]")+"}]\n")
	expect := one("fast > slow", "late != early", "early = late, margin: 5", "'> 0'", "every < 100", "rises with weight", "fast > slow, covariate: weight",
		"fast > slow, change: late - early", "fast != slow, change: late - early, covariate: [baseline, group, weight]", "late > early, covariate: [pulse_rate, weight]",
		"'> 0', change: late - early", "rises with weight, change: late - early")
	expect += maybe(", transform: log") + maybe(", correction: holm") + maybe(", no_public_data: none")
	if strings.Contains(text, ", b: {") {
		expect += one("", ", pool: [a, b]")
	}
	text += maybe("version: 2\n") + maybe("papers: {smith: {title: x}}\n")
	return text + one("", "claims: [{says: x, measure: "+measure()+", expect: "+expect+"}]\n"+maybe("sweep: {"+method()+".window: [none]}\n"))
}
