package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"reproduce/internal/results"
	"reproduce/internal/runner"
	"reproduce/internal/study/spec"
	"reproduce/pipeline"
	"reproduce/report"
	"reproduce/studies"
)

type runFlags struct {
	pipeline.Options
	out, shard string
	noCache    bool
}

func newRunCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run [STUDY...]",
		Short: "Run studies and write their reports",
		Long: `Run analyses every cohort whose recordings are present, and writes each study's
report to a folder of its own under --out. STUDY is a YAML file, or one of the
shipped studies: ` + strings.Join(studies.Shipped(), ", ") + `. With none, all of those run.

Where a cohort's recordings are absent, the observations that reproduce freeze
stored are used, and the report says so.

Finished steps are cached, so a second or interrupted run does only what is left.
It never uses the network.`,
		Example: `  reproduce run                          # every shipped study, into out/
  reproduce run my-lab/study.yaml
  reproduce run tilt-legraise --sweep    # also the sweeps that decompose again
  reproduce run big.yaml --cache /shared/cache --shard 2/8`,
		ValidArgsFunction: completeStudies,
		RunE:              f.run,
	}
	f.addFlags(cmd)
	cmd.Flags().StringVar(&f.out, "out", "out", "folder for the reports")
	cmd.Flags().BoolVar(&f.noCache, "no-cache", false, "compute everything afresh and keep nothing")
	cmd.Flags().BoolVar(&f.Sweep, "sweep", false, "also run the sweeps that need new decompositions")
	cmd.Flags().StringVar(&f.shard, "shard", "", "analyse share `K/N` of the recordings into the cache, and write no report")
	cmd.MarkFlagsMutuallyExclusive("no-cache", "shard")
	return cmd
}

// addFlags adds those of the commands that analyse through the user's cache.
func (f *runFlags) addFlags(cmd *cobra.Command) {
	addWorkFlags(cmd, &f.Options)
	cmd.Flags().StringVar(&f.CacheDir, "cache", "", "folder for finished steps (default: reproduce in the user's cache folder)")
}

// addWorkFlags adds the flags that run, check and verify share.
func addWorkFlags(cmd *cobra.Command, o *pipeline.Options) {
	cmd.Flags().StringVar(&o.DataDir, "data", filepath.Join("data", "raw"), "folder of fetched data sets, and of recordings that are not beside the study")
	cmd.Flags().IntVar(&o.Jobs, "jobs", 0, "cores to use (default: all)")
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		if o.Jobs < 0 {
			return usagef("--jobs is %d; give a number of cores, or 0 for all", o.Jobs)
		}
		if _, err := os.Stat(o.DataDir); err != nil && filepath.Clean(o.DataDir) != filepath.Join("data", "raw") {
			fmt.Fprintf(cmd.ErrOrStderr(), "warning: the data folder %s does not exist\n", o.DataDir)
		}
		return nil
	}
}

func completeStudies(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return studies.Shipped(), cobra.ShellCompDirectiveDefault
}

func (f *runFlags) run(cmd *cobra.Command, names []string) error {
	k, n, err := parseShard(f.shard)
	if err != nil {
		return err
	}
	if f.chooseCache(); n > 0 && f.CacheDir == "" {
		return usagef("--shard needs --cache, since this user has no cache folder")
	}
	loaded, err := f.load(names)
	if err != nil {
		return err
	}
	p := newMeter(cmd.ErrOrStderr(), "Analysing", len(loaded))
	ran, failures, warnings := make([]*results.Results, len(loaded)), make([]error, len(loaded)), make([][]string, len(loaded))
	var group errgroup.Group
	o := f.options()
	o.Slots = semaphore.NewWeighted(int64(o.Cores()))
	group.SetLimit(min(2, o.Cores())) // one study's recordings fill the cores while another is concluded
	for i, study := range loaded {
		o := o
		o.Progress, o.Warn = p.recordings(study.Source.Name, i), func(text string) { warnings[i] = append(warnings[i], text) }
		group.Go(func() error {
			if n > 0 {
				failures[i] = runner.Shard(cmd.Context(), study, o, k, n)
			} else {
				ran[i], failures[i] = f.runOne(cmd.Context(), study, o, p)
			}
			return cmd.Context().Err()
		})
	}
	err = group.Wait()
	if p.clear(); err != nil {
		return err
	}
	for i, study := range loaded {
		if !study.Source.Shipped || failures[i] != nil { // nobody can mend a shipped study's, and its report lists them
			printWarnings(cmd.ErrOrStderr(), study.Source.Name, warnings[i])
		}
	}
	printFindings(cmd, slices.DeleteFunc(ran, func(r *results.Results) bool { return r == nil }), f.out, names)
	return errors.Join(failures...)
}

func (f *runFlags) options() runner.Options {
	return runner.Options{DataDir: f.DataDir, CacheDir: f.CacheDir, Jobs: f.Jobs, Sweep: f.Sweep, Progress: f.Progress, Warn: f.Warn}
}

func (f *runFlags) runOne(ctx context.Context, study *spec.Study, o runner.Options, p *meter) (*results.Results, error) {
	if earlier := storedTitle(filepath.Join(f.out, study.Source.Name, "results.json")); earlier != "" && earlier != study.Title {
		p.warn(fmt.Sprintf("this will replace the report of %q; if that is another study, interrupt and pass --out", earlier))
	}
	found, text, err := runner.Study(ctx, study, o)
	if err == nil {
		err = report.Write(f.out, text)
	}
	if err != nil {
		return nil, err
	}
	return found, nil
}

// storedTitle is the title in a results.json, or empty. It reads only as far as the study.
func storedTitle(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	for decoder := json.NewDecoder(file); ; {
		switch token, err := decoder.Token(); {
		case err != nil:
			return ""
		case token == "study":
			var study results.Study
			_ = decoder.Decode(&study) // a damaged file has no title
			return study.Title
		}
	}
}

// chooseCache leaves a user who has no cache folder without a cache.
func (f *runFlags) chooseCache() {
	if dir, err := os.UserCacheDir(); f.noCache {
		f.CacheDir = ""
	} else if f.CacheDir == "" && err == nil {
		f.CacheDir = filepath.Join(dir, "reproduce")
	}
}

// load reads every study, and checks its output folder, before anything is computed.
func (f *runFlags) load(names []string) ([]*spec.Study, error) {
	if len(names) == 0 {
		names = studies.Shipped()
	}
	var loaded []*spec.Study
	var problems []error
	for _, name := range names {
		study, err := studies.Load(name)
		switch {
		case err != nil:
		case slices.ContainsFunc(loaded, func(s *spec.Study) bool { return strings.EqualFold(s.Source.Name, study.Name()) }):
			err = usagef("two studies are named %s, and would share a report folder; rename one, or run them with different --out", study.Name())
		case f.shard == "":
			err = report.CheckFolder(f.out, study.Name())
		}
		if problems = append(problems, err); err == nil {
			loaded = append(loaded, (*spec.Handle)(study).Study())
		}
	}
	return loaded, errors.Join(problems...)
}

func parseShard(text string) (k, n int, err error) {
	if text == "" {
		return 0, 0, nil
	}
	first, second, _ := strings.Cut(text, "/")
	k, kErr := strconv.Atoi(first)
	n, nErr := strconv.Atoi(second)
	if kErr != nil || nErr != nil || k < 1 || k > n {
		return 0, 0, usagef("--shard is %q; write K/N with K from 1 to N, such as 2/8", text)
	}
	return k, n, nil
}
