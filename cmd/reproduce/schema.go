package main

import (
	"github.com/spf13/cobra"

	"reproduce/internal/study/doc"
)

func newSchemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of study files",
		Long: `Print the JSON Schema of study files, from which an editor completes and explains keys.
Save it beside the study, and make this the study's first line:

  # yaml-language-server: $schema=study.schema.json`,
		Example:           "  reproduce schema > study.schema.json",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			schema, err := doc.Schema()
			if err == nil {
				_, err = cmd.OutOrStdout().Write(schema)
			}
			return err
		},
	}
}
