package method

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"reproduce/internal/signal"
	"reproduce/internal/testkit"
)

// A package that shapes a pulse mode and is in no key would let a stale mode pass for a fresh one.
func TestCachedModesAreKeyedByAllTheCodeBehindThem(t *testing.T) {
	seen := map[string]bool{"reproduce/internal/words": true, "reproduce/internal/describe": true} // these only word the methods text
	seen["reproduce/internal/median"] = true                                                       // it has a Source of its own
	for queue := []string{"reproduce/internal/method/iprv"}; len(queue) > 0; queue = queue[1:] {
		found, err := build.ImportDir(filepath.Join(testkit.Root(t), strings.TrimPrefix(queue[0], "reproduce/")), 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range found.Imports {
			if seen[path] || !strings.HasPrefix(path, "reproduce/") {
				continue
			}
			seen[path], queue = true, append(queue, path)
			if files, _ := fs.Glob(signal.DecompositionSource, strings.TrimPrefix(path, "reproduce/internal/signal/")+"/*.go"); len(files) == 0 {
				t.Errorf("%s is not in signal.DecompositionSource", path)
			}
		}
	}
}
