package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"reproduce/data"
	"reproduce/internal/lists"
)

const (
	inspectListed = 8
	// standInRateHz lets a file with no rate open, so that its channels can be shown.
	standInRateHz = 100
)

func newInspectCommand() *cobra.Command {
	var options data.Options
	cmd := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show what a recording holds",
		Long: `Inspect shows a recording's format and length, each channel with its kind, rate and
range, the gaps in it, and its annotations. Name a WFDB record by its .hea file.

A channel's kind decides whether it is found without --channel.`,
		Example: `  reproduce inspect bidmc01.hea
  reproduce inspect subject07.csv --rate 100`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkReadingFlags(cmd, options); err != nil {
				return err
			}
			return runInspect(cmd, args[0], options)
		},
	}
	addReadingFlags(cmd, &options)
	return cmd
}

// inspection is a recording being described. Unless timed, its rate is a stand-in and no time is shown.
type inspection struct {
	*data.Recording
	timed bool
	out   io.Writer
}

func runInspect(cmd *cobra.Command, path string, options data.Options) error {
	rec, err := data.Open(path, options)
	timed := !errors.Is(err, data.ErrRate)
	if !timed {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", hinted(cmd, err))
		options.RateHz = standInRateHz
		rec, err = data.Open(path, options)
	}
	if err != nil {
		return err
	}
	in, length := inspection{rec, timed, cmd.OutOrStdout()}, "unknown without a rate"
	if timed {
		printWarnings(cmd.ErrOrStderr(), path, rec.Warnings)
		length = fmt.Sprintf("%s s (%v)", inspectSeconds(rec.DurationS()), time.Duration(math.Round(rec.DurationS()))*time.Second)
	}
	fmt.Fprintf(in.out, "Format: %s\nLength: %s\n", rec.Format, length)
	if err := in.showChannels(cmd.Context()); err != nil {
		return err
	}
	for _, annotator := range rec.Annotators() {
		if err := in.showAnnotations(annotator); err != nil {
			return err
		}
	}
	in.showList("Comments", rec.Comments)
	return nil
}

func (in inspection) showChannels(ctx context.Context) error {
	if len(in.Channels) == 0 {
		fmt.Fprintln(in.out, "\nNo channels.")
		return nil
	}
	w := tabwriter.NewWriter(in.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "\nChannel\tKind\tRate\tSamples\tUnit\tRange\tMissing")
	var gaps []string
	for i, c := range in.Channels {
		s, err := in.survey(ctx, i)
		rate, extent, missing := fmt.Sprintf("%.6g Hz", c.RateHz), "-", strconv.Itoa(s.missing)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			missing = "signal file absent"
		case err != nil:
			return err
		case s.low <= s.high:
			extent = fmt.Sprintf("%.6g to %.6g", s.low, s.high)
		}
		if c.Kind == data.Intervals {
			rate, missing = "per beat", "-"
		} else if !in.timed {
			rate = "unknown"
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%d\t%s\t%s\t%s\n", plain(c.Name), c.Kind, rate, c.Samples, cmp.Or(plain(c.Unit), "-"), extent, missing)
		if s.gaps > 0 && in.timed {
			gaps = append(gaps, fmt.Sprintf("%s: %d, the longest %s s from %s s", c.Name, s.gaps, inspectSeconds(s.longestS), inspectSeconds(s.longestFromS)))
		}
	}
	if err := w.Flush(); err != nil {
		return err
	}
	in.showList("Gaps", gaps)
	return nil
}

// channelSurvey is a channel's range and gaps.
type channelSurvey struct {
	low, high              float64
	missing, gaps          int
	longestS, longestFromS float64
}

func (s *channelSurvey) noteGap(fromS, lengthS float64) {
	if lengthS > s.longestS {
		s.longestFromS, s.longestS = fromS, lengthS
	}
}

func (in inspection) survey(ctx context.Context, channel int) (channelSurvey, error) {
	s, c := channelSurvey{low: math.Inf(1), high: math.Inf(-1)}, in.Channels[channel]
	if c.Kind == data.Intervals {
		endS, lengthMS, err := in.Intervals(channel)
		for i, ms := range lengthMS {
			if s.low, s.high = min(s.low, ms), max(s.high, ms); i > 0 && endS[i]-endS[i-1]-ms/1000 > 0.001 {
				s.gaps++
				s.noteGap(endS[i-1], endS[i]-endS[i-1]-ms/1000)
			}
		}
		return s, err
	}
	index, run := 0, 0
	for block, err := range in.Stream(channel, 0, c.Samples, false) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return s, err
		}
		for _, v := range block {
			if index++; !math.IsNaN(v) {
				s.low, s.high, run = min(s.low, v), max(s.high, v), 0
				continue
			}
			if s.missing, run = s.missing+1, run+1; run == 1 {
				s.gaps++
			}
			s.noteGap(float64(index-run)/c.RateHz, float64(run)/c.RateHz)
		}
	}
	return s, nil
}

// showAnnotations counts beats by label, and lists the first of the others.
func (in inspection) showAnnotations(annotator string) error {
	annotations, err := in.Annotations(annotator)
	if err != nil {
		return err
	}
	beats, total := map[string]int{}, 0
	var lines []string
	for _, a := range annotations {
		switch text := cmp.Or(a.Text, a.Label); {
		case a.Beat:
			beats[a.Label]++
			total++
		case in.timed:
			lines = append(lines, inspectSeconds(a.TimeS)+" s: "+text)
		default:
			lines = append(lines, text)
		}
	}
	if total > 0 {
		counts := lists.Map(slices.Sorted(maps.Keys(beats)), func(label string) string { return fmt.Sprintf("%d %s", beats[label], label) })
		lines = slices.Insert(lines, 0, fmt.Sprintf("beats: %d (%s)", total, strings.Join(counts, ", ")))
	}
	in.showList(fmt.Sprintf("Annotations (%s): %d", cmp.Or(annotator, ownAnnotations), len(annotations)), lines)
	return nil
}

func (in inspection) showList(title string, lines []string) {
	if len(lines) == 0 {
		return
	}
	fmt.Fprintf(in.out, "\n%s\n", plain(title))
	for _, line := range lines[:min(len(lines), inspectListed)] {
		fmt.Fprintf(in.out, "  %s\n", plain(line))
	}
	if len(lines) > inspectListed {
		fmt.Fprintf(in.out, "  and %d more\n", len(lines)-inspectListed)
	}
}

func inspectSeconds(timeS float64) string { return exportValue(math.Round(timeS*1000) / 1000) }
