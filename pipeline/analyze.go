package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"reproduce/data"
	"reproduce/internal/conclude/claims"
	"reproduce/internal/measure"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/signal/beats"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// shortestRecordingS lets Analyze give a pulse rate for a clip too short for a study.
const shortestRecordingS = 10

// AnalyzeOptions choose what Analyze does. The zero value runs iprv on the file's pulse channel.
type AnalyzeOptions struct {
	Method  string  // iprv, robust, lmd, prv or hrv
	Channel string  // needed when several could be meant
	RateHz  float64 // needed when the file does not hold it
	Beats   string  // for hrv: the extension of a WFDB annotation file
	Report  bool    // also fill in ResultsJSON, with the steady twin

	// Settings change the method's keys, as in "spectrum=welch; bands.hf=0.15,0.5".
	Settings string
	// FromS and ToS choose a part of the recording. A ToS of 0 is its end.
	FromS, ToS float64

	// Accelerometer names its axes, as in "ax,ay,az", or is "none". By default they are found.
	Accelerometer string
	// ECG names a channel to score a pulse method against, for measures such as arrival_vs_hrv.
	ECG string
}

// Analysis is what one method makes of one recording.
type Analysis struct {
	Method, Channel   string
	RateHz, DurationS float64 // the duration is that of the part analysed
	Measures          []Measure
	Warnings          []string
	Caveat            string // what holds for any figures from such a signal

	// PeriodMS[i] is the period at PeriodStartS + i/PeriodRateHz, or NaN where it is excluded.
	PeriodMS                   []float64
	PeriodStartS, PeriodRateHz float64

	Beats []Beat // every beat found, in order

	ResultsJSON []byte // for report.Render
}

// Beat is one beat of an Analysis.
type Beat struct {
	TimeS float64
	// Label is "normal" for a beat that was kept. Others are "ectopic", by their
	// timing or shape, or "excluded", as in noise.
	Label string
}

// Measure is one number of an Analysis. If Absent is set it says why there is no Value.
type Measure struct {
	Name, Label, Unit string
	Value             float64
	Absent            string
}

// Analyze runs one method on one recording. Its defaults are those of a version 1 study.
func Analyze(ctx context.Context, path string, o AnalyzeOptions) (*Analysis, error) {
	o.Method = cmp.Or(o.Method, "iprv")
	m, err := o.method()
	if err != nil {
		return nil, err
	}
	planned := plan.Recording{Name: filepath.Base(path), Path: path}
	if err := chooseSignal(&planned, m.Kind(), o); err != nil {
		return nil, err
	}
	return analyzeOne(ctx, planned, m, o)
}

// Samples is a recording held in memory.
type Samples struct {
	// Kind is data.Pulse, data.ECG or data.Intervals. The zero value is a pulse.
	Kind data.Kind
	// RateHz is the sampling rate. For intervals it is their resolution, 1000 Hz by default.
	RateHz float64
	// Values are evenly spaced, with NaN for a missing one; or consecutive intervals in ms.
	Values []float64
}

// AnalyzeSamples is Analyze for samples in memory, which it does not change. The
// method defaults to iprv for a pulse, else hrv. Of the options, Channel, RateHz, Beats, Accelerometer and ECG are for files.
func AnalyzeSamples(ctx context.Context, samples Samples, o AnalyzeOptions) (*Analysis, error) {
	ofHeart := samples.Kind == data.ECG || samples.Kind == data.Intervals
	if ofHeart {
		o.Method = cmp.Or(o.Method, "hrv")
	}
	o.Method = cmp.Or(o.Method, "iprv")
	m, err := o.method()
	switch {
	case err != nil:
		return nil, err
	case m.Kind().ReadsHeart != ofHeart:
		return nil, fmt.Errorf("method %s needs %s; set the samples' Kind, or choose another method", o.Method, m.Kind().Signal())
	case len(samples.Values) == 0:
		return nil, errors.New("there are no samples")
	case !(samples.RateHz > 0 && samples.RateHz < 1e9) && (samples.Kind != data.Intervals || samples.RateHz != 0):
		return nil, fmt.Errorf("the samples' RateHz is %g; give the sampling rate", samples.RateHz)
	}
	if i := slices.IndexFunc(samples.Values, func(v float64) bool { return math.IsInf(v, 0) || samples.Kind == data.Intervals && !(v > 0) }); i >= 0 {
		return nil, fmt.Errorf("value %d is %g; samples must be finite or NaN, and intervals positive", i, samples.Values[i])
	}
	return analyzeOne(ctx, plan.Recording{Name: "samples", Samples: (*plan.Samples)(&samples)}, m, o)
}

func (o AnalyzeOptions) method() (spec.Method, error) {
	if kinds := spec.MethodKindNames(); !slices.Contains(kinds, o.Method) {
		return spec.Method{}, fmt.Errorf("there is no method %q; choose %s", o.Method, words.Join(kinds, "or"))
	}
	return spec.NewMethod(o.Method).Assigned(o.assignments())
}

func (o AnalyzeOptions) assignments() (list []string) {
	for assignment := range strings.SplitSeq(o.Settings, ";") {
		if assignment = strings.TrimSpace(assignment); assignment != "" {
			list = append(list, assignment)
		}
	}
	return list
}

// analyzeOne runs a study of one recording and one method.
func analyzeOne(ctx context.Context, planned plan.Recording, m spec.Method, o AnalyzeOptions) (*Analysis, error) {
	if !(o.FromS >= 0 && o.ToS >= 0) {
		return nil, fmt.Errorf("the part from %g to %g s is not in the recording; times count from 0", o.FromS, o.ToS)
	}
	part := spec.Condition{From: spec.Time{Set: o.FromS > 0, Seconds: o.FromS}, To: spec.Time{Set: o.ToS > 0, Seconds: o.ToS}}
	study := spec.New("recording")
	scored := !m.Kind().ReadsHeart && planned.Reading.Channels.ECG != ""
	if scored {
		m.AgreeWith = []string{"hrv"}
	}
	study.Title, study.Methods = planned.Name, study.Methods.With(m.Use, m)
	if scored {
		study.Methods = study.Methods.With("hrv", spec.NewMethod("hrv"))
	}
	if o.Report && !m.Kind().ReadsHeart {
		study.Controls.Twin = []string{m.Use}
	}
	planned.Subject, planned.Conditions = planned.Name, spec.Named[spec.Condition]{{Value: part}}
	c := &plan.Cohort{Name: "recording", Recordings: []plan.Recording{planned}}
	c.Cohort = spec.Cohort{Title: planned.Name, Evidence: spec.Original, Methods: []string{m.Use}}
	s := &schedule{study: study, cohorts: []*plan.Cohort{c}}
	s.batches = []*batch{s.newBatch(c)}
	r, err := newRun(s, Options{}, shortestRecordingS)
	if err != nil {
		return nil, err
	}
	defer r.engine.Cache.Close()
	return r.analyze(ctx, o)
}

// chooseSignal settles which channel or annotations the method reads.
func chooseSignal(r *plan.Recording, needs spec.MethodKind, o AnalyzeOptions) error {
	r.Reading = plan.Reading{RateHz: o.RateHz, Beats: o.Beats, BeatsOnly: o.Beats != ""}
	if !needs.ReadsHeart && o.Beats != "" {
		return errors.New("beat annotations are for method hrv")
	}
	if needs.ReadsHeart && o.ECG+o.Accelerometer != "" {
		return errors.New("an ECG to compare with and an accelerometer are for the pulse methods; name the channel for hrv with --channel")
	}
	options := data.Options{RateHz: o.RateHz}
	if needs.ReadsHeart {
		options.IntervalColumn = o.Channel
	}
	file, err := data.Open(r.Path, options)
	if err != nil || o.Beats != "" {
		return err
	}
	if o.Accelerometer != "" {
		r.Reading.Channels.Accelerometer = strings.Split(o.Accelerometer, ",")
	}
	if r.Reading.Channels.ECG = o.ECG; o.ECG != "" {
		if _, err := file.Find(o.ECG, data.ECG); err != nil {
			return err
		}
	}
	has := func(kind data.Kind) bool {
		return slices.ContainsFunc(file.Channels, func(c data.Channel) bool { return c.Kind == kind })
	}
	kind := data.Pulse
	switch {
	case needs.ReadsHeart:
		kind = data.ECG
		if has(data.Intervals) {
			kind = data.Intervals
		}
		files, _ := data.Files(r.Path) // Open has read them
		if annotators := file.Annotators(); filepath.Ext(r.Path) == ".hea" && len(files) == 1 && len(annotators) == 1 && o.Channel == "" {
			r.Reading.Beats, r.Reading.BeatsOnly = annotators[0], true
			r.Warnings = []string{"the signal file is absent, so the beats are those of the annotations ." + annotators[0]}
			return nil
		}
	case has(data.Intervals) && !has(data.Pulse) && o.Channel == "":
		return fmt.Errorf("%s: it is a list of beat intervals, not a waveform; pass --method hrv", r.Path)
	case len(file.Channels) == 1 && has(data.ECG) && o.Channel == "":
		return fmt.Errorf("%s: it holds an ECG and no pulse; pass --method hrv", r.Path)
	}
	i, err := file.Find(o.Channel, kind)
	switch {
	case err != nil:
		return err
	case kind == data.Pulse:
		r.Reading.Channels.Pulse = file.Channels[i].Name
	case file.Channels[i].Kind == data.Intervals:
		r.Reading.Channels.Intervals = file.Channels[i].Name
	default:
		r.Reading.Channels.ECG = file.Channels[i].Name
	}
	return nil
}

func (r *run) analyze(ctx context.Context, o AnalyzeOptions) (*Analysis, error) {
	b := r.batches[0]
	if err := r.work(ctx, r.jobs(r.batches)); err != nil {
		return nil, err
	}
	c := b.gather(r.study, b.base)
	done, planned := c.Analysed[0], b.Recordings[0]
	if done.Excluded != "" {
		return nil, fmt.Errorf("%s: %s", cmp.Or(planned.Path, planned.Name), done.Excluded)
	}
	session, err := r.engine.Open(planned)
	if err != nil {
		return nil, err
	}
	layout, err := session.Layout()
	if err != nil {
		return nil, err
	}
	track, err := session.Track(ctx, r.study, o.Method, layout.Stretches[0], false)
	if err != nil {
		return nil, err
	}
	outcome, offer := done.Segments[0].Outcomes[0], layout.Offer(r.study.Method(o.Method))
	a := &Analysis{
		Method: o.Method, Channel: offer.Channel, RateHz: offer.RateHz, DurationS: done.DurationS, Warnings: slices.Concat(planned.Warnings, outcome.Warnings),
		PeriodMS: track.PeriodMS.Values, PeriodStartS: track.PeriodMS.StartS, PeriodRateHz: track.PeriodMS.RateHz,
	}
	if !r.study.Method(o.Method).Kind().ReadsHeart {
		a.Caveat = measure.NotAHeartbeat
	}
	if o.FromS > 0 || o.ToS > 0 {
		a.DurationS = results.Round(layout.Stretches[0].DurationS(), results.Digits)
	}
	for k, label := range beats.Labels(track) {
		a.Beats = append(a.Beats, Beat{track.BeatsS[k], label})
	}
	for _, m := range r.study.Measures(o.Method) {
		if value, ok := outcome.Values[m.Name]; ok || outcome.Absent[m.Name] != "" {
			a.Measures = append(a.Measures, Measure{m.Name, m.Label, m.Unit, value, outcome.Absent[m.Name]})
		}
	}
	if o.Report {
		a.ResultsJSON, err = r.singleResults(ctx, claims.Evidence{Cohort: c}, o)
	}
	return a, err
}

func (r *run) singleResults(ctx context.Context, e claims.Evidence, o AnalyzeOptions) ([]byte, error) {
	out, err := r.assemble(ctx, []claims.Evidence{e}, nil)
	if err != nil {
		return nil, err
	}
	out.Study.File = ""
	out.Study.Command = "reproduce analyze " + words.Quoted(r.study.Title) + " --method " + o.Method
	number := func(v float64) string {
		if v == 0 {
			return ""
		}
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	flags := [][2]string{{"channel", o.Channel}, {"rate", number(o.RateHz)}, {"beats", o.Beats}, {"accelerometer", o.Accelerometer}, {"ecg", o.ECG}, {"from", number(o.FromS)}, {"to", number(o.ToS)}}
	for _, assignment := range o.assignments() {
		flags = append(flags, [2]string{"set", assignment})
	}
	for _, flag := range flags {
		if flag[1] != "" {
			out.Study.Command += " --" + flag[0] + " " + words.Quoted(flag[1])
		}
	}
	out.Study.Command += " --report report.html"
	return results.Encode(out)
}
