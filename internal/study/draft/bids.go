package draft

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"reproduce/internal/study/spec"
)

var bidsEntity = regexp.MustCompile(`(?:^|_)(sub|ses|task|run)-([A-Za-z0-9+]+)`)

// bidsColumns reads the subject, session, task and run from BIDS names. It is nil unless every file has one.
func bidsColumns(paths []string) spec.Named[[]string] {
	names := spec.Named[string]{{Name: "sub", Value: "subject"}, {Name: "ses", Value: "session"}, {Name: "task", Value: "task"}, {Name: "run", Value: "run"}}
	cells := map[string][]string{}
	for i, p := range paths {
		if !strings.HasPrefix(path.Base(p), "sub-") {
			return nil
		}
		for _, entity := range bidsEntity.FindAllStringSubmatch(path.Base(p), -1) {
			if cells[entity[1]] == nil {
				cells[entity[1]] = make([]string, len(paths))
			}
			if cells[entity[1]][i] = entity[2]; entity[1] == "sub" {
				cells["sub"][i] = "sub-" + entity[2] // as participants.tsv has it
			}
		}
	}
	// Names such as sub-01_rest borrow the prefix alone, and are read like any others.
	if slices.Contains(cells["sub"], "") || len(cells) == 1 && len(distinct(cells["sub"])) < len(paths) {
		return nil
	}
	var columns spec.Named[[]string]
	for _, name := range names {
		if cells[name.Name] != nil {
			columns = columns.With(name.Value, cells[name.Name])
		}
	}
	return columns
}
