package pipeline

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"reproduce/internal/results"
	"reproduce/internal/verify/difference"
	"reproduce/report"
	"reproduce/studies"
)

// What users stored with a release must open whole in every later one.
func TestStoredFilesOfEveryFormatOpen(t *testing.T) {
	folders := must(filepath.Glob("testdata/format-*"))
	if len(folders) != results.Format {
		t.Fatalf("%d stored formats, and the current one is %d", len(folders), results.Format)
	}
	for _, folder := range folders {
		stored := must(os.ReadFile(filepath.Join(folder, "results.json")))
		for _, d := range must(difference.Between[results.Results](stored, must(results.Encode(decoded(t, stored))))) {
			if d.Was != nil && d.Path != "format" {
				t.Errorf("%s loses %s", folder, d)
			}
		}
		var page strings.Builder
		if err := report.Render(&page, stored); err != nil {
			t.Fatal(err)
		}
		mustHold(t, page.String(), "Warmth raises nLF", "0.6 ± 0.1")

		// Numbers may be corrected, but each setting must keep its meaning.
		fresh := must(Run(t.Context(), must(studies.Load(folder)), Options{}))
		for _, d := range must(difference.Between[results.Results](decoded(t, stored).Study.Settings, decoded(t, fresh).Study.Settings)) {
			if d.Was != nil {
				t.Errorf("%s: setting %s", folder, d)
			}
		}
	}
}
