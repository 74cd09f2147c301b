package results

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Encode writes results.json.
func Encode(r *Results) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(r); err != nil {
		return nil, fmt.Errorf("writing results: %w", err)
	}
	return out.Bytes(), nil
}

// Decode reads a results.json of this or any earlier format.
func Decode(text []byte) (*Results, error) {
	var r Results
	err := json.Unmarshal(text, &r)
	switch {
	case r.Format > Format:
		return nil, fmt.Errorf("it has format %d, and this program reads up to %d; install a newer reproduce", r.Format, Format)
	case err != nil:
		return nil, fmt.Errorf("it is not a whole results.json (%w); run the study again", err)
	case r.Format < 1:
		return nil, errors.New("it has no format version, so reproduce did not write it; name a study's results.json")
	}
	r.upgrade()
	return &r, nil
}

// upgrade fills in the fields that earlier releases kept only in other forms.
func (r *Results) upgrade() {
	var settings struct {
		Cohorts map[string]struct{ Dataset string }
	}
	_ = json.Unmarshal(r.Study.Settings, &settings) // without them no data set is named
	for i, c := range r.Cohorts {
		r.Cohorts[i].Dataset = cmp.Or(c.Dataset, settings.Cohorts[c.Name].Dataset)
	}
	for i := 0; i < len(r.Claims) && r.Findings == nil; i++ { // of the first release, whose wording is settled
		for j, trial := range r.Claims[i].Trials {
			r.Claims[i].Trials[j].Swaps = slices.DeleteFunc(slices.Clone(trial.Warnings), func(text string) bool { return !strings.Contains(text, " stands in for ") })
		}
	}
}
