package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"reproduce/internal/study/draft"
	"reproduce/internal/words"
	"reproduce/pipeline"
)

func newCheckCommand() *cobra.Command {
	var o pipeline.Options
	cmd := &cobra.Command{
		Use:   "check STUDY",
		Short: "Find every problem in a study and its files, without computing",
		Long: `Check validates a study file, its subjects tables and every recording, lists all
the problems that it finds, and estimates how long a first run will take.`,
		Example:           "  reproduce check my-lab/study.yaml\n  reproduce check lmd-age --data data/raw",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeStudies,
		RunE: func(cmd *cobra.Command, args []string) error {
			o.Warn = func(message string) { fmt.Fprintln(cmd.ErrOrStderr(), "warning:", message) }
			summary, err := pipeline.Check(cmd.Context(), args[0], o)
			additions, _ := unlisted(cmd.Context(), args[0]) // Check has told of a faulty study or table
			for _, a := range additions {
				o.Warn(fmt.Sprintf("%s does not list %s: %s. To add them: reproduce init --update %s",
					a.Table, words.Count(len(a.Files), "recording"), draft.Some(a.Files), forShell(args[0])))
			}
			fmt.Fprint(cmd.OutOrStdout(), summary)
			return err
		},
	}
	addWorkFlags(cmd, &o)
	cmd.Flags().BoolVar(&o.Sweep, "sweep", false, "estimate for a run with --sweep")
	return cmd
}
