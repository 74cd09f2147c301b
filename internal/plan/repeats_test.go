package plan

import (
	"strings"
	"testing"
)

func TestNamesThatLookLikeRepeats(t *testing.T) {
	for list, want := range map[string]bool{ // a group follows a colon
		"p1_pre.csv p1_post.csv p2_pre.csv p2_post.csv":                     true,
		"pre/01.csv:pre pre/02.csv:pre post/01.csv:post post/02.csv:post":   true,
		"S01-visit1.edf S01-visit2.edf S01-visit3.edf S02-visit1.edf":       true,
		"anna_1.txt anna_2.txt bo_1.txt bo_2.txt cy_1.txt cy_2.txt":         true,
		"P1_1.txt P1_2.txt P2_1.txt P2_2.txt":                               true,
		"s01a.csv s01b.csv s02a.csv s02b.csv s03a.csv":                      true,
		"P7_2024-03-01.txt P7_2024-04-02.txt P8_2024-03-01.txt":             true,
		"data/P1/x.csv data/P1/y.csv data/P2/x.csv data/P2/y.csv":           true,
		"r0.csv r1.csv r10.csv r11.csv":                                     false,
		"rest_01.csv rest_02.csv rest_03.csv":                               false,
		"control_1.csv control_2.csv patient_1.csv patient_2.csv":           false,
		"c1.csv:c c2.csv:c t1.csv:t t2.csv:t":                               false,
		"g1_1.csv:a g1_2.csv:a g2_1.csv:b g2_2.csv:b":                       false,
		"01m.csv:m 01f.csv:f 02m.csv:m 02f.csv:f":                           false,
		"f1y01.hea f1y02.hea f1o01.hea f1o02.hea f2y01.hea":                 false,
		"2024-03-01_P1.txt 2024-03-01_P2.txt 2024-03-02_P3.txt":             false,
		"2024-03-01.txt 2024-03-02.txt 2024-03-03.txt":                      false,
		"young_1.csv young_2.csv young_3.csv old_1.csv old_2.csv old_3.csv": false,
		"only.csv": false,
		"":         false,
	} {
		var names, groups []string
		for item := range strings.FieldsSeq(list) {
			name, group, _ := strings.Cut(item, ":")
			names, groups = append(names, name), append(groups, group)
		}
		if got := repeats(names, groups); (got != nil) != want {
			t.Errorf("%s: repeats are %v", list, got)
		}
	}
}
