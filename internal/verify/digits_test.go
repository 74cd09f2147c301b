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
