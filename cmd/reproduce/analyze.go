package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"reproduce/internal/catalog"
	"reproduce/internal/measure"
	"reproduce/internal/results"
	"reproduce/internal/role"
	"reproduce/internal/study/spec"
	"reproduce/pipeline"
	"reproduce/report"
)

var analyzeMethods = catalog.Builtin.MethodKindNames()

func methodsHelp() (text string) {
	for _, kind := range catalog.Builtin.Methods {
		text += fmt.Sprintf("\n  %-7s %s", kind.Name, kind.Doc)
	}
	return text
}

type analyzeFlags struct {
	pipeline.AnalyzeOptions
	json           bool
	series, report string
	beatsOut       string
	set            []string
}

func newAnalyzeCommand() *cobra.Command {
	var f analyzeFlags
	cmd := &cobra.Command{
		Use:   "analyze FILE",
		Short: "Measure one recording, with no study file",
		Long: `Analyze runs one method on a recording, or on a part of it. --set takes any key
of a method in a study file; the defaults are those of a version 1 study.
` + methodsHelp(),
		Example: `  reproduce analyze bidmc01.hea
  reproduce analyze finger.csv --rate 100 --method robust --json
  reproduce analyze finger.edf --channel Pleth --series period.csv --report finger.html
  reproduce analyze 100.hea --method hrv --beats atr
  reproduce analyze rr.txt --method hrv --from 5m --to 10m --set spectrum=ar --set bands.hf=0.15,0.5`,
		Args: cobra.ExactArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.Method, "method", "iprv", strings.Join(analyzeMethods, ", "))
	flags.StringVar(&f.Channel, "channel", "", "`NAME` of the channel, when several could be meant")
	flags.Float64Var(&f.RateHz, "rate", 0, "sampling rate in `HZ`, when the file does not hold it")
	flags.StringVar(&f.Beats, "beats", "", "for hrv, the `EXTENSION` of a WFDB file of beat annotations")
	flags.StringVar(&f.ECG, "ecg", "", "`NAME` of an ECG channel to score a pulse method against")
	flags.StringVar(&f.Accelerometer, "accelerometer", "", "its `AXES`, such as ax,ay,az, or none; by default they are found")
	flags.StringArrayVar(&f.set, "set", nil, "change a setting of the method, as `KEY=VALUE`; may be repeated")
	flags.Var((*moment)(&f.FromS), "from", "start at this `TIME`, such as 90s or 5m")
	flags.Var((*moment)(&f.ToS), "to", "end at this `TIME`")
	flags.BoolVar(&f.json, "json", false, "print the measures as JSON")
	flags.StringVar(&f.series, "series", "", "write time_s,period_ms to this CSV `FILE`")
	flags.StringVar(&f.beatsOut, "beats-out", "", "write time_s,label for each beat to this CSV `FILE`")
	flags.StringVar(&f.report, "report", "", "write a report to this HTML `FILE`")
	_ = cmd.RegisterFlagCompletionFunc("method", cobra.FixedCompletions(analyzeMethods, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	return cmd
}

func (f *analyzeFlags) run(cmd *cobra.Command, args []string) error {
	path := args[0]
	switch {
	case !slices.Contains(analyzeMethods, f.Method):
		return usagef("--method is %q; choose one of %s", f.Method, strings.Join(analyzeMethods, ", "))
	case f.Beats != "" && catalog.Builtin.NewMethod(f.Method).Kind().Reads == role.Pulse:
		return usagef("--beats goes with --method hrv")
	case cmd.Flags().Changed("to") && f.ToS <= f.FromS:
		return usagef("--to is %g s, which is not after --from, %g s", f.ToS, f.FromS)
	}
	method, err := catalog.Builtin.NewMethod(f.Method).Assigned(f.set)
	if err != nil {
		return usagef("--set: %v", err)
	}
	if err := cmp.Or(checkRate(cmd, f.RateHz), refuseOverwriting(path, f.series, f.beatsOut, f.report)); err != nil {
		return err
	}
	f.Report, f.Settings = f.report != "", strings.Join(f.set, ";")
	a, err := pipeline.Analyze(cmd.Context(), path, f.AnalyzeOptions)
	if err != nil {
		return err
	}
	printWarnings(cmd.ErrOrStderr(), path, a.Warnings)
	if f.series != "" {
		err = writeFile(f.series, func(w io.Writer) error {
			return writeColumns(w, "period_ms", a.PeriodStartS, a.PeriodRateHz, a.PeriodMS)
		})
	}
	if f.beatsOut != "" && err == nil {
		err = writeFile(f.beatsOut, func(w io.Writer) error { return writeBeats(w, a.Beats) })
	}
	if f.Report && err == nil {
		err = writeFile(f.report, func(w io.Writer) error { return report.Render(w, a.ResultsJSON) })
	}
	switch {
	case err != nil:
		return err
	case f.json:
		return printAnalysisJSON(cmd.OutOrStdout(), a)
	}
	return printAnalysis(cmd.OutOrStdout(), a, method)
}

func checkRate(cmd *cobra.Command, rateHz float64) error {
	if cmd.Flags().Changed("rate") && !(rateHz > 0 && rateHz < 1e9) {
		return usagef("--rate is %g; give the sampling rate in Hz, such as 100", rateHz)
	}
	return nil
}

// printAnalysisJSON puts each unit in its key. A measure without a value is null, with its reason under "absent".
func printAnalysisJSON(w io.Writer, a *pipeline.Analysis) error {
	suffixes := map[string]string{"bpm": "_bpm", "ms²": "_ms2", "ms": "_ms", "Hz": "_hz", "dB": "_db", "%": "_percent", "bits": "_bits"}
	absent := map[string]string{}
	fields := map[string]any{
		"method": a.Method, "channel": a.Channel, "rate_hz": a.RateHz, "duration_s": a.DurationS,
		"warnings": append([]string{}, a.Warnings...), "absent": absent,
	}
	if a.Caveat != "" {
		fields["caveat"] = a.Caveat
	}
	for _, m := range a.Measures {
		key := m.Name + suffixes[m.Unit]
		if fields[key] = m.Value; m.Absent != "" {
			fields[key], absent[key] = nil, m.Absent
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(fields)
}

func printAnalysis(w io.Writer, a *pipeline.Analysis, method spec.Method) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "Method\t%s\n", a.Method)
	if a.Channel != "" {
		fmt.Fprintf(table, "Channel\t%s\n", a.Channel)
	}
	fmt.Fprintf(table, "Length\t%.1f s at %g Hz\n", a.DurationS, results.Round(a.RateHz, 6))
	for _, name := range measure.Main(spec.Scope{Method: method}, measure.Printed) {
		i := slices.IndexFunc(a.Measures, func(m pipeline.Measure) bool { return m.Name == name })
		if i < 0 {
			continue
		}
		m := a.Measures[i]
		value := strings.TrimSpace(fmt.Sprintf("%v %s", results.Round(m.Value, 4), m.Unit))
		if m.Absent != "" {
			value = "none: " + m.Absent
		}
		fmt.Fprintf(table, "%s\t%s\n", m.Label, value)
	}
	if a.Caveat != "" {
		fmt.Fprintf(table, "\n%s\n", strings.ReplaceAll(a.Caveat, ". ", ".\n"))
	}
	return table.Flush()
}
