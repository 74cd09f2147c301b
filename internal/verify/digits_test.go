package verify

import "testing"

func TestAnotherVersionMayShowOtherDigitsButNoOtherNumber(t *testing.T) {
	for now, want := range map[string]bool{
		"0.29 (−0.41 to 0.99)": true, "0.2931 (−0.405 to 0.992)": true,
		"0.30 (−0.41 to 0.99)": false, "0.294 (−0.405 to 0.992)": false, "0.29 (0.41 to 0.99)": false,
		"0.3 (−0.41 to 0.99)": false, "0.29 (−0.41 or 0.99)": false,
	} {
		if got := reprinted("0.293 (−0.405 to 0.992)", now); got != want {
			t.Errorf("%s: %v", now, got)
		}
	}
}

func TestTheReleasesPrintTheSameNumbersDifferently(t *testing.T) {
	for texts, want := range map[[2]string]bool{
		{"−0.0156 (95% CI −0.0368 to 0.00556)", "−0.016 (95% CI −0.037 to 0.006)"}: true,
		{"−0.0156 (95% CI −0.0368 to 0.00556)", "−0.016 (95% CI −0.037 to 0.005)"}: false,
		{"−3000 ms² (95% CI −18500 to 4140)", "−3001 ms² (95% CI −18461 to 4143)"}: true,
		{"1720 ms²", "1714 ms²"}: false, {"3000 ms²", "3006 ms²"}: false, {"30 people", "31 people"}: false,
	} {
		if got := reprinted(texts[0], texts[1]); got != want {
			t.Errorf("%q: %v", texts, got)
		}
	}
}
