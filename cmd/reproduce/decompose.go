package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/stat"

	"reproduce/pipeline"
)

func newDecomposeCommand() *cobra.Command {
	var o pipeline.DecomposeOptions
	var out string
	cmd := &cobra.Command{
		Use:   "decompose FILE --method emd|eemd|ceemd|lmd",
		Short: "Split one channel into modes",
		Long: `Decompose splits a channel into empirical modes, or with lmd into product
functions, fastest first. With --out it writes them as CSV, with the residue last.
Without, it prints each one's mean frequency and standard deviation.`,
		Example: `  reproduce decompose bidmc01.hea --channel PLETH --method ceemd
  reproduce decompose finger.csv --rate 200 --method eemd --ensemble 100 --modes 8 --out modes.csv`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := cmp.Or(checkDecomposeFlags(cmd, o), refuseOverwriting(args[0], out)); err != nil {
				return err
			}
			d, err := pipeline.Decompose(cmd.Context(), args[0], o)
			if err != nil {
				return err
			}
			printWarnings(cmd.ErrOrStderr(), args[0], d.Warnings)
			var names []string
			for i := range d.Modes {
				names = append(names, fmt.Sprintf("mode_%d", i+1))
			}
			names = append(names, "residue")
			columns := slices.Concat(d.Modes, [][]float64{d.Residue})
			if out == "" {
				return printModes(cmd.OutOrStdout(), names, columns, d.RateHz)
			}
			return writeFile(out, func(w io.Writer) error { return writeColumns(w, strings.Join(names, ","), 0, d.RateHz, columns...) })
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&o.Method, "method", "", "emd, eemd, ceemd or lmd")
	flags.StringVar(&o.Channel, "channel", "", "`NAME` of the channel, when several could be meant")
	flags.Float64Var(&o.RateHz, "rate", 0, "sampling rate in `HZ`, when the file does not hold it")
	flags.IntVar(&o.Ensemble, "ensemble", 50, "members of the ensemble; even for ceemd")
	flags.Float64Var(&o.Noise, "noise", 0.2, "SD of the added noise, as a share of the signal's")
	flags.Uint64Var(&o.Seed, "seed", 1, "seed of the added noise")
	flags.IntVar(&o.Sifts, "sifts", 10, "sifts for each mode; for lmd, the most iterations")
	flags.IntVar(&o.Modes, "modes", 0, "modes before the residue (default: as many as the length allows; for lmd up to 8)")
	flags.IntVar(&o.Jobs, "jobs", 0, "cores to use (default: all)")
	flags.StringVar(&out, "out", "", "write time_s, the modes and the residue to this CSV `FILE`")
	_ = cmd.MarkFlagRequired("method") // the flag exists
	_ = cmd.RegisterFlagCompletionFunc("method", cobra.FixedCompletions([]string{"emd", "eemd", "ceemd", "lmd"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func checkDecomposeFlags(cmd *cobra.Command, o pipeline.DecomposeOptions) error {
	if err := o.Validate(); err != nil {
		return usageError{err}
	}
	flags := cmd.Flags()
	// In Go a zero asks for the default; here it was typed.
	switch noisy := strings.HasSuffix(o.Method, "eemd"); {
	case o.Method == "":
		return usagef("--method is empty; choose emd, eemd, ceemd or lmd")
	case o.Sifts == 0 && o.Method != "lmd":
		return usagef("--sifts must be at least 1 (10 is usual)")
	case noisy && o.Ensemble == 0:
		return usagef("--ensemble must be at least 1 (50 is usual)")
	case noisy && o.Noise == 0 && o.Ensemble > 1:
		return usagef("with no noise all %d members are the same: set --noise (0.2 is usual) or use --method emd", o.Ensemble)
	}
	if !strings.HasSuffix(o.Method, "eemd") && (flags.Changed("ensemble") && o.Ensemble != 1 || flags.Changed("noise") && o.Noise != 0) {
		return usagef("--method %s adds no noise; --ensemble and --noise go with eemd and ceemd", o.Method)
	}
	return checkRate(cmd, o.RateHz)
}

// printModes gives each mode's mean frequency, which is half its rate of zero crossings.
func printModes(w io.Writer, names []string, modes [][]float64, rateHz float64) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for i, mode := range modes {
		crossings := 0
		for j := 1; j < len(mode); j++ {
			if (mode[j] < 0) != (mode[j-1] < 0) {
				crossings++
			}
		}
		fmt.Fprintf(table, "%s\t%.4g Hz\tSD %.4g\n", names[i], float64(crossings)/2*rateHz/float64(len(mode)), stat.PopStdDev(mode, nil))
	}
	return table.Flush()
}
