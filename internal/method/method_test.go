package method

import (
	"embed"
	"go/build"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"reproduce/internal/median"
	"reproduce/internal/signal"
	"reproduce/internal/testkit"
)

// A package that shapes a pulse mode and is in no key would let a stale mode pass for a fresh one.
func TestCachedModesAreKeyedByAllTheCodeBehindThem(t *testing.T) {
	seen := map[string]bool{"words": true, "describe": true} // these only word the methods text
	for queue := []string{"method/iprv"}; len(queue) > 0; queue = queue[1:] {
		found, err := build.ImportDir(filepath.Join(testkit.Root(t), "internal", queue[0]), 0)
		if err != nil {
			t.Fatal(err)
		}
		top, rest, _ := strings.Cut(queue[0], "/")
		source := map[string]embed.FS{"method": iprvSource, "signal": signal.DecompositionSource, "median": median.Source}[top]
		for _, name := range slices.Concat(found.GoFiles, found.IgnoredGoFiles, found.SFiles, found.TestGoFiles, found.XTestGoFiles) {
			if _, err := source.ReadFile(path.Join(rest, name)); (err == nil) == strings.HasSuffix(name, "_test.go") {
				t.Errorf("%s/%s is embedded if it is a test, and must be if it is not", queue[0], name)
			}
		}
		for _, imported := range found.Imports {
			if inner, ours := strings.CutPrefix(imported, "reproduce/internal/"); ours && !seen[inner] {
				seen[inner], queue = true, append(queue, inner)
			}
		}
	}
}
