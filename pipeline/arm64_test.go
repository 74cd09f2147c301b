package pipeline

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"reproduce/internal/catalog"
	"reproduce/internal/testkit"
	"reproduce/internal/version"
	"reproduce/report"
)

func TestAnARM64BuildVerifiesWhatThisOneMade(t *testing.T) {
	emulator, l := testkit.ARM64Emulator(t), newLab(t)
	program := filepath.Join(l.dir, "reproduce-arm64")
	// With this build's version, so that nothing is excused as another version's.
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-ldflags=-X reproduce/internal/version.stamp="+version.String(), "-o", program, "reproduce/cmd/reproduce")
	build.Env = append(os.Environ(), "GOARCH=arm64", "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	study := `
version: 1
title: Two processors
cohorts:
  sim:
    simulate:
      subjects: 2
      rate: 100
      groups: {slow: {model: {pulse_rate: 62 ± 3}}, fast: {model: {pulse_rate: 90 ± 3}}}
      phases: {rest: {duration: 60s}}
groups: [slow, fast]
claims: [{id: share, says: nLF is higher, measure: lmd.nlf, expect: fast > slow}]
methods:
  iprv: {ensemble: 2}
`
	for _, name := range catalog.Builtin.MethodKindNames() {
		if name != "iprv" {
			study += "  " + name + ": {}\n"
		}
	}
	if err := report.Write(filepath.Join(l.dir, "out"), l.bytes(study, Options{})); err != nil {
		t.Fatal(err)
	}
	for _, file := range []string{"results.json", "index.html"} {
		// The cache starts empty, and spares the second file the emulated decompositions.
		out, err := exec.CommandContext(t.Context(), emulator, program, "verify", filepath.Join(l.dir, "out", "study", file), "--cache", filepath.Join(l.dir, "cache")).CombinedOutput()
		if said := string(out); err != nil || !strings.Contains(said, "processor: was amd64, now arm64") || strings.Contains(said, "version:") {
			t.Errorf("%s: %v\n%s", file, err, said)
		}
		t.Logf("%s: %s", file, out)
	}
}
