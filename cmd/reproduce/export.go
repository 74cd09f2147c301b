package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"reproduce/data"
	"reproduce/internal/sheet"
)

// exporter holds the flags of export.
type exporter struct {
	options    data.Options
	channels   []string
	digital    bool
	fromS, toS float64
	annotator  string
}

const ownAnnotations = "own"

func newExportCommand() *cobra.Command {
	var e exporter
	cmd := &cobra.Command{
		Use:   "export FILE",
		Short: "Write a recording's samples as CSV",
		Long: `Export writes CSV to standard output: time_s, then the channels in physical units.
A missing sample is an empty cell. Name a WFDB record by its .hea file.

Rows follow the fastest channel chosen, and a slower channel repeats its latest
sample; export it alone to keep its own rate. A list of beat intervals gives the
time at which each ends and its length in ms.`,
		Example: `  reproduce export bidmc01.hea --channel PLETH --channel II > bidmc01.csv
  reproduce export night.edf --from 3600 --to 3900 --digital
  reproduce export 100.hea --annotations atr`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return e.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&e.channels, "channel", nil, "`NAME` of a channel to write; repeat for more (default all)")
	flags.BoolVar(&e.digital, "digital", false, "write the integers that a WFDB or EDF file stores")
	flags.Float64Var(&e.fromS, "from", 0, "start, in `SECONDS`")
	flags.Float64Var(&e.toS, "to", 0, "stop before this time, in `SECONDS` (default the end)")
	flags.StringVar(&e.annotator, "annotations", "", "write annotations instead: a WFDB `ANNOTATOR` such as atr, or \"own\" for those inside the file")
	addReadingFlags(cmd, &e.options)
	cmd.MarkFlagsMutuallyExclusive("annotations", "channel")
	cmd.MarkFlagsMutuallyExclusive("annotations", "digital")
	return cmd
}

// addReadingFlags adds the flags that supply what a file leaves unsaid.
func addReadingFlags(cmd *cobra.Command, o *data.Options) {
	cmd.Flags().Float64Var(&o.RateHz, "rate", 0, "sampling rate in `HZ`, for a file that holds none")
	cmd.Flags().StringVar(&o.IntervalUnit, "interval-unit", "", "read a bare column as beat intervals in this `UNIT`: s or ms")
}

func checkReadingFlags(cmd *cobra.Command, o data.Options) error {
	if !slices.Contains([]string{"", "s", "ms"}, o.IntervalUnit) {
		return usagef("--interval-unit must be s or ms")
	}
	return checkRate(cmd, o.RateHz)
}

func (e *exporter) run(cmd *cobra.Command, path string) error {
	if !cmd.Flags().Changed("to") {
		e.toS = math.Inf(1)
	}
	if !(e.fromS >= 0 && e.fromS < e.toS) {
		return usagef("--from must be 0 or more, and before --to")
	}
	if err := checkReadingFlags(cmd, e.options); err != nil {
		return err
	}
	rec, err := data.Open(path, e.options)
	if err != nil {
		return err
	}
	warn := func(texts ...string) { printWarnings(cmd.ErrOrStderr(), path, texts) }
	warn(rec.Warnings...)
	if e.annotator != "" {
		return e.writeAnnotations(cmd.OutOrStdout(), rec)
	}
	chosen, err := e.choose(rec)
	switch {
	case err != nil:
		return err
	case len(chosen) == 0:
		return fmt.Errorf("%s holds no signals; for its annotations, pass --annotations", path)
	case e.fromS > 0 && e.fromS >= rec.DurationS():
		return fmt.Errorf("%s ends at %s s, before --from", path, exportSeconds(rec.DurationS()))
	case rec.Channels[chosen[0]].Kind == data.Intervals:
		return e.writeIntervals(cmd.OutOrStdout(), rec, chosen[0])
	}
	return e.writeSamples(cmd.Context(), cmd.OutOrStdout(), rec, chosen, warn)
}

func (e *exporter) choose(rec *data.Recording) ([]int, error) {
	var chosen []int
	for _, name := range e.channels {
		i, err := rec.Find(name, data.Other)
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, i)
	}
	for i := 0; len(e.channels) == 0 && i < len(rec.Channels); i++ {
		chosen = append(chosen, i)
	}
	return chosen, nil
}

func (e *exporter) writeSamples(ctx context.Context, out io.Writer, rec *data.Recording, chosen []int, warn func(...string)) error {
	row, fastest := []string{"time_s"}, rec.Channels[chosen[0]]
	for _, i := range chosen {
		if row = append(row, sheet.Safe(rec.Channels[i].Name)); rec.Channels[i].RateHz > fastest.RateHz {
			fastest = rec.Channels[i]
		}
	}
	if slices.ContainsFunc(chosen, func(i int) bool { return rec.Channels[i].RateHz != fastest.RateHz }) {
		warn(fmt.Sprintf("rows are at %.6g Hz, and slower channels repeat their samples; choose one with --channel to keep its own rate", fastest.RateHz))
	}
	rowAt := func(timeS float64) int {
		return int(min(math.Ceil(timeS*fastest.RateHz-sampleTolerance), float64(fastest.Samples)))
	}
	from, to := rowAt(e.fromS), rowAt(e.toS)
	cursors := make([]sampleCursor, len(chosen))
	for k, i := range chosen {
		c := &cursors[k]
		c.perRow = rec.Channels[i].RateHz / fastest.RateHz
		c.start = c.index(from)
		c.next, c.stop = iter.Pull2(rec.Stream(i, c.start, c.index(to)+1, e.digital))
		defer c.stop()
	}

	w := csv.NewWriter(out)
	err := w.Write(row)
	for n := from; n < to && err == nil; n++ {
		row[0] = exportSeconds(float64(n) / fastest.RateHz)
		for k := range cursors {
			v, err := cursors[k].at(n)
			if err != nil {
				return err
			}
			row[k+1] = exportValue(v)
		}
		if err = ctx.Err(); err == nil {
			err = w.Write(row)
		}
	}
	if err != nil {
		return err
	}
	w.Flush()
	return w.Error()
}

// sampleTolerance, in samples, keeps rounding from moving a time to the next sample.
const sampleTolerance = 1e-6

// sampleCursor walks one channel's stream in step with the rows.
type sampleCursor struct {
	perRow float64
	next   func() ([]float64, error, bool)
	stop   func()
	block  []float64
	start  int // index of the block's first sample
}

func (c *sampleCursor) index(row int) int { return int(float64(row)*c.perRow + sampleTolerance) }

// at gives the latest sample at a row's time. Rows must not go back.
func (c *sampleCursor) at(row int) (float64, error) {
	i := c.index(row)
	for i >= c.start+len(c.block) {
		block, err, ok := c.next()
		if err != nil || !ok {
			return math.NaN(), err
		}
		c.start, c.block = c.start+len(c.block), block
	}
	return c.block[i-c.start], nil
}

func (e *exporter) writeIntervals(out io.Writer, rec *data.Recording, channel int) error {
	endS, lengthMS, err := rec.Intervals(channel)
	if err != nil {
		return err
	}
	rows := [][]string{{"time_s", "interval_ms"}}
	for i, timeS := range endS {
		if timeS >= e.fromS && timeS < e.toS {
			rows = append(rows, []string{exportSeconds(timeS), exportValue(lengthMS[i])})
		}
	}
	return csv.NewWriter(out).WriteAll(rows)
}

func (e *exporter) writeAnnotations(out io.Writer, rec *data.Recording) error {
	if e.annotator == ownAnnotations && rec.Format != "WFDB" {
		e.annotator = ""
	}
	annotations, err := rec.Annotations(e.annotator)
	if err != nil {
		return err
	}
	rows := [][]string{{"time_s", "duration_s", "label", "text"}}
	for _, a := range annotations {
		if (a.TimeS >= e.fromS || e.fromS == 0) && a.TimeS < e.toS {
			rows = append(rows, []string{exportSeconds(a.TimeS), exportSeconds(a.DurationS), sheet.Safe(a.Label), sheet.Safe(a.Text)})
		}
	}
	return csv.NewWriter(out).WriteAll(rows)
}

// exportSeconds rounds to nanoseconds.
func exportSeconds(timeS float64) string { return exportValue(math.Round(timeS*1e9) / 1e9) }

// exportValue gives the fewest digits that read back as v.
func exportValue(v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}
