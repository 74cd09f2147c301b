package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"reproduce/internal/findings"
	"reproduce/internal/results"
	"reproduce/internal/words"
)

// printFindings ends a run: each study's findings and page, and then at most one next step.
func printFindings(cmd *cobra.Command, ran []*results.Results, out string, studies []string) {
	var lines []string
	var cohorts []results.Cohort
	for _, r := range ran {
		lines, cohorts = append(lines, "", r.Study.Name+": "+r.Findings.Lead), append(cohorts, r.Cohorts...)
		if r.Findings.Tally != "" {
			lines = append(lines, "  "+r.Findings.Tally)
		}
		for _, h := range r.Findings.Highlights {
			line := fmt.Sprintf("  %-13s %s", h.Verdict, h.Says)
			if h.Claim == "" {
				line = fmt.Sprintf("  %s %s: %s.", h.Says, h.Effects[0].Label, h.Effects[0].Text)
			}
			lines = append(lines, strings.TrimRight(line+" "+h.Doubts, " "))
		}
		lines = append(append(lines, provenanceLines(r)...), "  Report: "+filepath.Join(out, r.Study.Name, "index.html"))
	}
	if len(ran) > 1 {
		lines = append(lines, "", "All reports: "+filepath.Join(out, "index.html"))
	}
	if sets, size := findings.ToFetch(cohorts, func(c results.Cohort) bool { return c.Missing != nil || c.Stored.Used() }); len(sets) > 0 {
		lines = append(lines, "", fmt.Sprintf("To %s (a download of %.0f MB):", purposeOfFetching(cohorts), float64(size)/1e6), "  "+fetchAndRun(cmd, sets, studies))
	}
	for _, line := range lines {
		fmt.Fprintln(cmd.OutOrStdout(), plain(line))
	}
}

// fetchAndRun is a command that fetches data sets and repeats this run.
func fetchAndRun(cmd *cobra.Command, sets, studies []string) string {
	program := "reproduce"
	if typed := os.Args[0]; strings.TrimSuffix(filepath.Base(typed), ".exe") == program && !strings.Contains(typed, "go-build") {
		program = words.Quoted(typed)
	}
	fetch, run := append([]string{program, "fetch"}, sets...), []string{program, "run"}
	for _, study := range studies {
		run = append(run, words.Quoted(study))
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		value := flag.Value.String()
		if value == flag.DefValue {
			return
		}
		typed := "--" + flag.Name
		if flag.Value.Type() != "bool" {
			typed += " " + words.Quoted(value)
		}
		if run = append(run, typed); flag.Name == "data" {
			fetch = append(fetch, typed)
		}
	})
	return strings.Join(fetch, " ") + " && " + strings.Join(run, " ")
}
