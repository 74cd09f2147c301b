package recording

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"

	"reproduce/data"
	"reproduce/data/simulate"
	"reproduce/internal/method"
	"reproduce/internal/plan"
	"reproduce/internal/results"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/series"
)

// Offer says what a recording has for one kind of method.
type Offer struct {
	Present bool
	Trouble string  // why what is present cannot be used
	RateHz  float64 // resolution of its times
	Channel string
	Unit    string
	Beats   beats.Source // for hrv
}

// source reads a recording's signals on demand, each once.
type source struct {
	durationS    float64
	pulse, heart Offer
	warnings     []string
	file         *data.Recording // nil for a simulation, or samples in memory
	reading      plan.Reading

	readPulse, readECG func() (series.Signal, error)
	givenBeats         func() (method.Estimate, error) // nil unless the beats are annotated or listed
}

// unreadable is a failure to read a file. It excludes the recording, and is not cached.
type unreadable struct{ error }

func openSource(r plan.Recording) (*source, error) {
	if r.Simulation != nil {
		return simulatedSource(*r.Simulation), nil
	}
	if r.Samples != nil {
		return memorySource(*r.Samples), nil
	}
	file, err := data.Open(r.Path, data.Options{RateHz: r.Reading.RateHz, IntervalUnit: r.Reading.IntervalUnit, IntervalColumn: r.Reading.Channels.Intervals})
	if err != nil {
		return nil, unreadable{err}
	}
	s := &source{durationS: file.DurationS(), warnings: file.Warnings, file: file, reading: r.Reading}
	s.offerHeart()
	s.offerPulse()
	return s, nil
}

func simulatedSource(config simulate.Config) *source {
	generate := sync.OnceValues(func() (simulate.Recording, error) { return simulate.Generate(config) })
	read := func(pick func(simulate.Recording) []float64) func() (series.Signal, error) {
		return func() (series.Signal, error) {
			generated, err := generate()
			if err != nil {
				return series.Signal{}, unreadable{fmt.Errorf("it cannot be simulated: %w", err)}
			}
			return series.Signal{RateHz: config.RateHz, Values: pick(generated)}, nil
		}
	}
	s := &source{
		pulse:     Offer{Present: true, RateHz: config.RateHz, Channel: "PPG"},
		heart:     Offer{Present: true, RateHz: config.RateHz, Channel: "ECG", Unit: "mV", Beats: beats.ECG},
		readPulse: read(func(r simulate.Recording) []float64 { return r.Pulse }),
		readECG:   read(func(r simulate.Recording) []float64 { return r.ECG }),
	}
	for _, phase := range config.Phases {
		s.durationS += phase.DurationS
	}
	return s
}

func memorySource(samples plan.Samples) *source {
	if samples.Kind == data.Intervals {
		endS := floats.CumSum(make([]float64, len(samples.Values)), samples.Values)
		floats.Scale(0.001, endS)
		return &source{
			durationS: endS[len(endS)-1], heart: Offer{Present: true, RateHz: cmp.Or(samples.RateHz, intervalResolutionHz), Beats: beats.IntervalList},
			givenBeats: trackListed(func() ([]float64, []float64, error) { return endS, samples.Values, nil }),
		}
	}
	wave := series.Signal{RateHz: samples.RateHz, Values: samples.Values}
	read := func() (series.Signal, error) { return wave, nil }
	if samples.Kind == data.ECG {
		return &source{durationS: wave.DurationS(), heart: Offer{Present: true, RateHz: wave.RateHz, Channel: "ECG", Beats: beats.ECG}, readECG: read}
	}
	return &source{durationS: wave.DurationS(), pulse: Offer{Present: true, RateHz: wave.RateHz, Channel: "pulse"}, readPulse: read}
}

func (s *source) has(kind data.Kind) bool {
	return slices.ContainsFunc(s.file.Channels, func(c data.Channel) bool { return c.Kind == kind })
}

// offerHeart prefers labelled beats, then what the study names, then what the file marks.
func (s *source) offerHeart() {
	named := s.reading.Channels
	switch {
	case s.reading.Beats != "":
		s.heart, s.givenBeats = Offer{Present: true, Beats: beats.Labelled}, sync.OnceValues(s.trackLabelled)
		if s.reading.ClassifyBeats {
			s.heart.Beats = beats.Unreviewed
		}
		// The annotations have a clock of their own, even under a header with no signals.
		annotations, _ := s.file.Annotations(s.reading.Beats) // labelledBeats reports a failure
		if n := len(annotations); n > 0 && annotations[n-1].TimeS > 0 {
			s.heart.RateHz = results.Round(float64(annotations[n-1].Sample)/annotations[n-1].TimeS, results.Digits)
			s.durationS = cmp.Or(s.durationS, annotations[n-1].TimeS)
		}
	case named.Intervals != "" || named.ECG == "" && s.has(data.Intervals):
		var channel int
		s.heart, channel = s.offer(named.Intervals, data.Intervals)
		s.givenBeats = trackListed(func() ([]float64, []float64, error) { return s.file.Intervals(channel) })
		s.heart.Beats, s.heart.RateHz = beats.IntervalList, intervalResolutionHz
	case named.ECG != "" || s.has(data.ECG):
		var channel int
		s.heart, channel = s.offer(named.ECG, data.ECG)
		s.heart.Beats, s.readECG = beats.ECG, s.reader(channel)
	}
}

// offerPulse takes a file that marks nothing for a pulse, and lets Find say if it cannot be.
func (s *source) offerPulse() {
	if name := s.reading.Channels.Pulse; !s.reading.BeatsOnly && (name != "" || s.has(data.Pulse) || !s.heart.Present) {
		var channel int
		s.pulse, channel = s.offer(name, data.Pulse)
		s.readPulse = s.reader(channel)
	}
}

func (s *source) offer(name string, kind data.Kind) (Offer, int) {
	i, err := s.file.Find(name, kind)
	if err != nil {
		return Offer{Present: true, Trouble: err.Error()}, 0
	}
	c := s.file.Channels[i]
	if doubt := s.file.Mismatch(i, kind); doubt != "" {
		s.warnings = append(slices.Clip(s.warnings), doubt)
	}
	offer := Offer{Present: true, RateHz: c.RateHz, Channel: c.Name, Unit: c.Unit}
	if (c.Kind == data.Intervals) != (kind == data.Intervals) && (c.RateHz == 0 || kind != data.Intervals) {
		offer.Trouble = fmt.Sprintf("channel %q is a list of beat intervals, not a waveform; analyse it with method hrv", c.Name)
	}
	return offer, i
}

func (s *source) reader(channel int) func() (series.Signal, error) {
	return sync.OnceValues(func() (series.Signal, error) {
		values, err := s.file.Read(channel)
		if err != nil {
			return series.Signal{}, unreadable{err}
		}
		return series.Signal{RateHz: s.file.Channels[channel].RateHz, Values: values}, nil
	})
}

// DurationS, StartClockS, Events and Channel answer the conditions.
func (s *source) DurationS() float64 { return s.durationS }

func (s *source) StartClockS() (float64, bool) {
	switch {
	case s.reading.StartClockS != nil:
		return *s.reading.StartClockS, true
	case s.file == nil:
		return 0, false
	}
	return s.file.StartClockS()
}

func (s *source) Events() ([]data.Annotation, error) {
	if s.file == nil || s.reading.Events == "" && !slices.Contains(s.file.Annotators(), "") {
		return nil, nil
	}
	annotations, err := s.file.Annotations(s.reading.Events)
	notes := slices.DeleteFunc(slices.Clone(annotations), func(a data.Annotation) bool { return strings.TrimSpace(a.Text) == "" })
	slices.SortStableFunc(notes, func(a, b data.Annotation) int { return cmp.Compare(a.TimeS, b.TimeS) })
	return notes, err
}

func (s *source) Channel(name string) (series.Signal, error) {
	if s.file == nil {
		return series.Signal{}, errors.New("a simulation has no channel " + name)
	}
	i, err := s.file.Find(name, data.Other)
	if err != nil {
		return series.Signal{}, err
	}
	return s.reader(i)()
}
