package observe

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"reproduce/data"
	"reproduce/internal/plan"
	"reproduce/internal/role"
)

// Choice is what a user said of one file's signals, as in pipeline.AnalyzeOptions.
type Choice struct {
	Channel, Beats, Accelerometer, ECG string
	RateHz                             float64
}

// Choose settles which channel or annotations fill the role that a method needs.
func (o Choice) Choose(r *plan.Row, needs role.Role) error {
	r.Reading = plan.Reading{RateHz: o.RateHz, Beats: o.Beats, BeatsOnly: o.Beats != ""}
	if needs == role.Pulse && o.Beats != "" {
		return errors.New("beat annotations are for method hrv")
	}
	if needs == role.Heart && o.ECG+o.Accelerometer != "" {
		return errors.New("an ECG to compare with and an accelerometer are for the pulse methods; name the channel for hrv with --channel")
	}
	options := data.Options{RateHz: o.RateHz}
	if needs == role.Heart {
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
	case needs == role.Heart:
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
