package main

import (
	"os"
	"strings"
	"testing"
)

func TestRunEndsWithVerdictsAndTheWayToMoreData(t *testing.T) {
	t.Chdir(t.TempDir())
	const study = `version: 1
cohorts:
  public: {evidence: stand-in, dataset: nr2, differences: [Others]}
  made: {simulate: {subjects: 3, duration: 2m}}
methods: {prv: {}}
claims: [{says: The pulse is slow, measure: prv.pulse_rate, expect: "< 200"}]
`
	if err := os.WriteFile("my study.yaml", []byte(study), 0o644); err != nil {
		t.Fatal(err)
	}
	stdout := succeed(t, "run", "my study.yaml", "--data", ".", "--no-cache")
	wantAll(t, stdout, "my study: No real recordings have tested “The pulse is slow”.", "\n  untested      The pulse is slow.\n")
	if want := "\n  reproduce fetch nr2 --data . && reproduce run 'my study.yaml' --data . --no-cache\n"; !strings.HasSuffix(stdout, want) {
		t.Errorf("it does not end with %q:\n%s", want, stdout)
	}
}

func TestARunPrintsOneDisplayThenFindingsThenOneStep(t *testing.T) {
	inEmptyFolder(t)
	for _, name := range []string{"a", "b"} {
		put(t, name+".yaml", "cohorts: {public: {dataset: nr2}, made: {simulate: {subjects: 12, duration: 1m}}}\nmethods: [prv]")
	}
	_, stdout, stderr := invoke(t, "run", "a.yaml", "b.yaml")
	if !strings.HasPrefix(stderr, "Analysing: ") || !strings.HasSuffix(stderr, " 100%\n") || strings.Count(stderr, "\n") != 1 {
		t.Errorf("progress:\n%s", stderr)
	}
	if strings.Index(stdout, "\na: ") > strings.Index(stdout, "\nb: ") || strings.Count(stdout, "reproduce fetch") != 1 || strings.Count(stdout, "absent: public.") != 2 {
		t.Errorf("findings:\n%s", stdout)
	}
}
