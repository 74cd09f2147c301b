package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"reproduce/data"
	"reproduce/internal/datasets"
)

// useHosts lets fetch work without a mirror. Tests turn it off, to keep off the network.
var useHosts = true

func newFetchCommand() *cobra.Command {
	var options data.FetchOptions
	cmd := &cobra.Command{
		Use:   "fetch [DATASET...]",
		Short: "Download the public recordings that the studies use",
		Long: `Download the files of public data sets that the shipped studies use. With no
DATASET it fetches all but those marked "by name". No other command uses the network.

` + datasetList() + `
Every file is checked against its SHA-256 before it gets its name. Run the command
again to resume, or to check and repair what is there. It honours HTTPS_PROXY,
HTTP_PROXY and NO_PROXY.`,
		Example: `  reproduce fetch
  reproduce fetch bidmc --data /scratch/recordings
  reproduce fetch fantasia --mirror https://mirror.example.org/physionet`,
		ValidArgs: datasets.Names(),
		Args:      cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			options.Datasets = args
			return runFetch(cmd, options)
		},
	}
	cmd.Flags().StringVar(&options.Dir, "data", filepath.Join("data", "raw"), "put each data set in a folder under `DIR`")
	cmd.Flags().StringVar(&options.Mirror, "mirror", "", "read files from `URL`/<data set>/<version>/ (default: each set's own host)")
	_ = cmd.MarkFlagDirname("data") // fails only for an unknown flag
	return cmd
}

func datasetList() string {
	var list strings.Builder
	for _, d := range datasets.All() {
		byName := ""
		if d.Large {
			byName = ", by name"
		}
		fmt.Fprintf(&list, "  %-23s %s (%s, %.0f MB%s)\n", d.Name, d.Title, d.Host.Name, float64(d.Bytes)/1e6, byName)
	}
	return list.String()
}

func runFetch(cmd *cobra.Command, options data.FetchOptions) error {
	if err := options.Validate(); err != nil {
		return usagef("%w", err)
	}
	if options.Mirror == "" && !useHosts {
		return usagef("--mirror must be an address")
	}
	out := cmd.OutOrStdout()
	sets := datasets.Chosen(options.Datasets)
	for _, d := range sets {
		fmt.Fprintf(out, "%s: %s, %s\n  Size:    %.0f MB in %d files\n  Licence: %s\n  Cite:    %s\n\n",
			d.Name, d.Title, d.URL, float64(d.Bytes)/1e6, len(d.Files), d.Licence, d.Citation)
	}
	cited := map[string]bool{}
	for _, d := range sets {
		for _, citation := range d.Host.Citations {
			if !cited[citation] {
				fmt.Fprintf(out, "Cite %s too: %s\n\n", d.Host.Name, citation)
			}
			cited[citation] = true
		}
	}

	meter := newMeter(cmd.ErrOrStderr(), "Fetching", len(sets))
	options.Warn, options.Progress = meter.warn, func(dataset string, done, total int64) {
		place := slices.IndexFunc(sets, func(d datasets.Dataset) bool { return d.Name == dataset })
		meter.show(place, float64(done)/float64(total), fmt.Sprintf("%s: %.1f of %.1f MB", dataset, float64(done)/1e6, float64(total)/1e6))
	}
	err := data.Fetch(cmd.Context(), options)
	meter.clear()
	if err != nil {
		return err
	}
	for _, d := range sets {
		fmt.Fprintf(out, "%s: %d files verified in %s\n", d.Name, len(d.Files), filepath.Join(options.Dir, d.Name))
	}
	for _, d := range datasets.All() {
		if d.Large && len(options.Datasets) == 0 {
			fmt.Fprintf(out, "%s is large (%.0f MB), and is fetched only by name: reproduce fetch %[1]s\n", d.Name, float64(d.Bytes)/1e6)
		}
	}
	return nil
}
