package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"reproduce/pipeline"
)

func newVerifyCommand() *cobra.Command {
	var o pipeline.Options
	var study string
	cmd := &cobra.Command{
		Use:   "verify FILE",
		Short: "Recompute a report's index.html or results.json, and list what differs",
		Long: `Verify runs a study again and compares every number with those stored. It lists
each that differs, then the inputs, settings or version that changed, and exits
with 1 if an input, setting or result differs, or a page was changed after it was
written. Another processor's rounding is reported as such, and passes. What a later
version adds is listed, and fails nothing. Where recordings are absent, verify checks
what follows from their stored observations, and says that it checked no more.

A lab's study file is looked for by name near the results, in the working folder
and in the data folder. Failing that, and for a shipped study, the copy stored in
the results is run. Nothing comes from a cache unless you name one.`,
		Example: "  reproduce verify out/agreement/index.html --data data/raw\n  reproduce verify results.json --study my-lab/study.yaml",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			p := newMeter(cmd.ErrOrStderr(), "Recomputing", 1)
			o.Progress = p.recordings("verify", 0)
			v, err := pipeline.Verify(cmd.Context(), args[0], study, o)
			p.clear()
			if err != nil {
				return err
			}
			printVerification(cmd.OutOrStdout(), v)
			if !v.Same {
				return fmt.Errorf("%s is not reproduced", args[0])
			}
			return nil
		},
	}
	addWorkFlags(cmd, &o)
	cmd.Flags().StringVar(&study, "study", "", "the study file to run")
	cmd.Flags().StringVar(&o.CacheDir, "cache", "", "take finished steps from this cache instead of recomputing them")
	return cmd
}

// printVerification puts the causes last, where a long list does not scroll them away.
func printVerification(w io.Writer, v *pipeline.Verification) {
	list := func(heading string, lines []string) {
		if len(lines) > 0 {
			fmt.Fprintln(w, heading)
		}
		for _, line := range lines {
			fmt.Fprintln(w, "  "+plain(line))
		}
	}
	list("New since it was written, and so not compared:", v.Added)
	list("Results that differ:", v.Differences)
	if len(v.Differences) == 0 {
		fmt.Fprintf(w, "Recomputed from %s: every result is the same.\n", v.Study)
	} else {
		fmt.Fprintf(w, "Recomputed from %s. Results that differ: %d.\n", v.Study, len(v.Differences))
	}
	list("Not checked:", v.Unchecked)
	list("What changed:", v.Causes)
}
