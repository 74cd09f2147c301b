package pipeline

import (
	"context"
	"fmt"

	"reproduce/internal/runner"
	"reproduce/internal/verify"
	"reproduce/report"
)

// Verification is how a results.json or a report's page compares with a fresh run. Its lines are for people.
type Verification struct {
	Study       string   // which study file was run
	Causes      []string // each input, setting, version or rounding that is not as it was
	Differences []string // each result that is not
	Added       []string // the results that are new since that version, which fail nothing
	Unchecked   []string // what could not be checked, such as all that lies before stored observations
	Same        bool     // no input, setting or result differs, beyond another processor's rounding
}

// Verify recomputes the results.json or index.html at path. It runs studyPath if that is
// set, else the study file of the same name in the working folder or near the
// results, else the copy that the results hold. Options.Sweep is ignored.
func Verify(ctx context.Context, path, studyPath string, o Options) (*Verification, error) {
	sent, err := verify.Open(path)
	if err != nil {
		return nil, err
	}
	study, origin, err := sent.Study(studyPath, o.inner().Data())
	if err != nil {
		return nil, err
	}
	inner := o.inner()
	inner.Sweep, inner.Unstored = sent.Swept(), sent.Unanalysed()
	_, fresh, err := runner.Study(ctx, study, inner)
	if err != nil {
		return nil, fmt.Errorf("cannot recompute %s from %s; if the study or its recordings are elsewhere, pass --study or --data\n%w", path, origin, err)
	}
	found, err := sent.Compare(fresh, report.Render)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &Verification{Study: origin, Causes: found.Causes, Differences: found.Differences, Added: found.Added, Unchecked: found.Unchecked, Same: found.Same}, nil
}
