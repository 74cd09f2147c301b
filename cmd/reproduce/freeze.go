package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"reproduce/internal/lists"
	"reproduce/internal/plan"
	"reproduce/internal/runner"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
	"reproduce/studies"
)

func newFreezeCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "freeze STUDY...",
		Short: "Store a study's observations, so that it runs without its recordings",
		Long: `Freeze analyses each real cohort whose recordings are present, and stores what was
measured in a folder beside the study: study.frozen for study.yaml. With that folder,
anyone can run the study, change its claims and tables, and verify its report.

No waveform and no beat times are stored. The subjects table and the files' names
are, and freeze lists them, so that you can judge whether they may be shared.`,
		Example: "  reproduce freeze my-lab/study.yaml\n  reproduce freeze my-lab --sweep    # also the sweeps that decompose again",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, names []string) (err error) {
			f.chooseCache()
			for i := 0; i < len(names) && err == nil; i++ {
				err = f.freeze(cmd, names[i])
			}
			return err
		},
	}
	f.addFlags(cmd)
	cmd.Flags().BoolVar(&f.noCache, "no-cache", false, "compute everything afresh and keep nothing")
	cmd.Flags().BoolVar(&f.Sweep, "sweep", false, "also store the sweeps that need new decompositions")
	return cmd
}

func (f *runFlags) freeze(cmd *cobra.Command, name string) error {
	loaded, err := studies.Load(name)
	if err != nil {
		return err
	}
	study := (*spec.Handle)(loaded).Study()
	if study.Source.Shipped {
		return usagef("%s is built into the program, with its observations; name a study file, such as studies/%[1]s.yaml", name)
	}
	var warnings []string
	p := newMeter(cmd.ErrOrStderr(), "Analysing", 1)
	f.Progress, f.Warn = p.recordings(loaded.Name(), 0), func(text string) { warnings = append(warnings, text) }
	cohorts, err := runner.Freeze(cmd.Context(), study, f.options())
	p.clear()
	printWarnings(cmd.ErrOrStderr(), loaded.Name(), warnings)
	for _, c := range cohorts {
		printFrozen(cmd.OutOrStdout(), c)
	}
	return err
}

// printFrozen says what a cohort's file tells of people.
func printFrozen(w io.Writer, c runner.Frozen) {
	say := func(format string, args ...any) { fmt.Fprintln(w, plain(fmt.Sprintf(format, args...))) }
	switch {
	case c.Missing != nil && c.Path == "":
		say("%s: nothing is stored, as the recordings are absent.", c.Name)
		return
	case c.Missing != nil:
		say("%s: %s is left as it is, as the recordings are absent.", c.Name, c.Path)
		return
	case c.Written:
		say("%s: stored the observations of %s in %s", c.Name, words.Count(len(c.Recordings), "recording"), c.Path)
	default:
		say("%s: %s is up to date.", c.Name, c.Path)
	}
	if c.Dataset != "" {
		say("  The columns and file names are those of the public data set %s.", c.Dataset)
		return
	}
	var files, withdrawn []string
	for _, r := range slices.Concat(c.Recordings, c.Unmatched) {
		files = lists.Add(files, r.Name)
		if _, is := r.Withdrawn(); is && !r.Absent {
			withdrawn = append(withdrawn, r.Name)
		}
	}
	say("  It holds no waveform and no beat times. Before you share it, see that these may be shared:")
	say("  Columns of %s: %s", plan.Shown(c.Subjects), words.List(slices.DeleteFunc(slices.Clone(c.Table.Columns), func(name string) bool { return name == "" })))
	say("  File names: %s", words.List(files))
	if withdrawn != nil {
		say("  Measures of %s, which the edits leave out, to test claims without the edits. To store nothing of a person, delete their rows.", words.List(withdrawn))
	}
	if c.Edited != nil && len(c.Edited.List) > 0 {
		say("  Share %s with it: the observations are used only with the same edits. It holds the edits' times and reasons.", plan.Shown(c.Edits))
	}
}
