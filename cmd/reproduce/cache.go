package main

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"reproduce/internal/results"
	"reproduce/pipeline"
)

func newCacheCommand() *cobra.Command {
	var f runFlags
	// thenShow makes a command of a change to the cache.
	thenShow := func(change func(args []string) error) func(*cobra.Command, []string) error {
		return func(cmd *cobra.Command, args []string) error {
			if f.chooseCache(); f.CacheDir == "" {
				return usagef("pass --cache, since this user has no cache folder")
			}
			if err := change(args); err != nil {
				return err
			}
			usage, err := pipeline.MeasureCache(f.CacheDir)
			if err == nil {
				fmt.Fprintf(cmd.OutOrStdout(), "Folder:  %s\nEntries: %d\nSize:    %s\nLimit:   %s\n", f.CacheDir, usage.Entries, showSize(usage.Bytes), showSize(usage.LimitBytes))
			}
			return err
		}
	}
	cmd := &cobra.Command{
		Use:   "cache",
		Short: "Show, limit or clear the cache of finished steps",
		Long: `Cache shows where finished steps are kept, and how much room they take. A run ends
by removing the least recently used until the rest fit the limit, 5 GB by default.`,
		Example: "  reproduce cache\n  reproduce cache clear --cache .cache\n  reproduce cache limit 50GB --cache /shared/cache",
		Args:    cobra.NoArgs,
		RunE:    thenShow(func([]string) error { return nil }),
	}
	cmd.PersistentFlags().StringVar(&f.CacheDir, "cache", "", "the cache's folder (default: reproduce in the user's cache folder)")
	cmd.AddCommand(&cobra.Command{
		Use:   "clear",
		Short: "Remove every entry, and no other file",
		Args:  cobra.NoArgs,
		RunE:  thenShow(func([]string) error { return pipeline.ClearCache(f.CacheDir) }),
	}, &cobra.Command{
		Use:   "limit SIZE",
		Short: "Set this cache's limit, such as 500MB, 20GB or none, for all who use it",
		Args:  cobra.ExactArgs(1),
		RunE: thenShow(func(args []string) error {
			limit, err := parseCacheLimit(args[0])
			if err != nil {
				return err
			}
			return pipeline.LimitCache(f.CacheDir, limit)
		}),
	})
	return cmd
}

const noCacheLimit = math.MaxInt64

var sizePattern = regexp.MustCompile(`^(\d{1,6}(?:\.\d+)?) ?([KMGT])B?$`)

func parseCacheLimit(text string) (int64, error) {
	if text == "none" {
		return noCacheLimit, nil
	}
	match := sizePattern.FindStringSubmatch(strings.ToUpper(text))
	if match == nil {
		return 0, usagef("the limit is %q; write a size with its unit, such as 500MB or 20GB, or none", text)
	}
	number, err := strconv.ParseFloat(match[1], 64)
	return int64(math.Round(number * math.Pow(1000, float64(1+strings.Index("KMGT", match[2]))))), err
}

func showSize(bytes int64) string {
	if bytes == noCacheLimit {
		return "none"
	}
	size, units := results.Round(float64(bytes), 3), []string{"bytes", "kB", "MB", "GB", "TB"}
	for size >= 1000 && len(units) > 1 {
		size, units = size/1000, units[1:]
	}
	return fmt.Sprintf("%.3g %s", size, units[0])
}
