package recording

import (
	"fmt"
	"slices"

	"reproduce/data"
	"reproduce/internal/method/robust"
	"reproduce/internal/role"
	"reproduce/internal/signal/artefact"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/grade"
	"reproduce/internal/signal/motion"
	"reproduce/internal/signal/rateguide"
	"reproduce/internal/signal/series"
)

// Channels are compared on a few probes, spread from the recording's start to its end.
const (
	probes, probeS = 3, 60
	mostCompared   = 16
)

// makeOffers settles what fills each role. With Reading.Auto it first names the channels that the study does not.
func (s *source) makeOffers() {
	const usable = 0.4 // of a lead's clarity
	asked, named := s.reading.Channels, &s.reading.Channels
	heartAsked := s.reading.Beats+asked.ECG+asked.Intervals != ""
	var leads, pulses []int
	if s.reading.Auto {
		leads, pulses = s.candidates()
	}
	among, clarity := 0, 1.0
	if !heartAsked && !s.has(data.Intervals) && len(leads) > 0 {
		best := leads[0]
		if len(leads)+len(pulses) > 1 {
			best, clarity = s.clearest(leads, beats.Clarity)
		}
		named.ECG, among = s.file.Channels[best].Name, len(leads)
	}
	heart := s.offerHeart()
	heart.Among, heart.Passed = among, !heartAsked && (asked.Pulse != "" || len(pulses) > 0 && (heart.Trouble != "" || clarity < usable))
	if s.offers[role.Heart] = heart; s.reading.HeartFirst && heart.Present && !heart.Passed {
		return
	}
	if s.reading.HeartFirst && heart.Present && asked.Pulse == "" {
		s.warnings = append(slices.Clip(s.warnings), fmt.Sprintf("the ECG %q is unclear over much of the file, so the pulse is read in its place; to read the ECG, name its channel", heart.Channel))
	}
	among = 0
	if asked.Pulse == "" && !s.reading.BeatsOnly && len(pulses) > 0 {
		best := pulses[0]
		if among = len(pulses); among > 1 {
			best, _ = s.clearest(pulses, pulseClarity)
		}
		named.Pulse = s.file.Channels[best].Name
	}
	pulse := s.offerPulse()
	pulse.Among = among
	s.offers[role.Pulse] = pulse
}

// candidates are the channels that the file marks, or if it marks none, those that plainly have the shape.
func (s *source) candidates() (leads, pulses []int) {
	unmarked, axes := !s.has(data.ECG) && !s.has(data.Pulse) && !s.has(data.Intervals) && len(s.file.Channels) > 1, s.file.Accelerometer()
	for i, c := range s.file.Channels {
		judged := unmarked && c.Kind == data.Other && i < 4*mostCompared && !slices.Contains(axes, i)
		switch {
		case c.Kind == data.ECG, judged && s.file.Mismatch(i, data.Pulse) != "":
			leads = append(leads, i)
		case c.Kind == data.Pulse, judged && s.file.Mismatch(i, data.ECG) != "":
			pulses = append(pulses, i)
		}
	}
	return leads[:min(len(leads), mostCompared)], pulses[:min(len(pulses), mostCompared)]
}

// clearest gives the channel with the highest mean score, and the first of equals.
func (s *source) clearest(channels []int, score func(series.Signal) float64) (best int, highest float64) {
	best = channels[0]
	for _, i := range channels {
		c, mean := s.file.Channels[i], 0.0
		count := max(1, min(probes, int(float64(c.Samples)/c.RateHz/probeS)))
		length := min(c.Samples, int(probeS*c.RateHz))
		for k := range count {
			first, probe := (2*k+1)*c.Samples/(2*count)-length/2, series.Signal{RateHz: c.RateHz}
			for block, err := range s.file.Stream(i, first, first+length, false) {
				if err != nil {
					break // whoever reads the channel is told why
				}
				probe.Values = append(probe.Values, block...)
			}
			mean += score(probe) / float64(count)
		}
		if mean > highest {
			best, highest = i, mean
		}
	}
	return best, highest
}

func pulseClarity(wave series.Signal) float64 {
	track, err := robust.TimedTwice(rateguide.NewPulse(wave, artefact.Find(wave)), motion.Sensor{})
	if err != nil {
		return 0
	}
	var tally grade.Tally
	tally.Add(track, wave.DurationS())
	return 1 - tally.Grade().Doubt
}
