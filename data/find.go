package data

import (
	"fmt"
	"slices"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/internal/lists"
)

const (
	channelHint    = "pass --channel, or set channels: in the study's cohort"
	channelsListed = 40
)

// Find returns the index of the channel called name, ignoring case, spaces and
// a trailing comma. With name "" it returns the only channel of that kind, or
// the file's only channel unless that is plainly another signal. Heart rates are
// refused as Pulse or ECG, and so is a Mismatch that was not asked for by name.
// Errors wrap ErrChannel and list the channels.
func (r *Recording) Find(name string, kind Kind) (int, error) {
	found, what := r.named(name), fmt.Sprintf("named %q", name)
	if strings.TrimSpace(name) == "" {
		found, what = r.ofKind(kind), "marked as "+string(kind)
	}
	switch {
	case len(found) == 0:
		return 0, r.channelError("none is " + what)
	case len(found) > 1:
		return 0, r.channelError(fmt.Sprintf("%d are %s", len(found), what))
	}
	if c := r.Channels[found[0]]; c.Kind == HeartRate && (kind == Pulse || kind == ECG) {
		return 0, fmt.Errorf("%s: %w: %q holds heart rates in beats a minute, not a waveform; export the device's raw PPG, ECG or beat intervals instead",
			r.path, ErrChannel, c.Name)
	}
	if strings.TrimSpace(name) == "" {
		if why := r.Mismatch(found[0], kind); why != "" {
			return 0, fmt.Errorf("%s: %w: %s, or to insist, %s", r.path, ErrChannel, why, channelHint)
		}
	}
	return found[0], nil
}

// Accelerometer lists the channels that their names and units mark as
// acceleration. Their Kind is Other.
func (r *Recording) Accelerometer() []int {
	return r.where(func(c Channel) bool { return c.Kind == Other && source.IsAcceleration(c.Name, c.Unit) })
}

// named prefers an exact match, so that names differing only in case can be told apart.
func (r *Recording) named(name string) []int {
	if exact := r.where(func(c Channel) bool { return c.Name == name }); len(exact) > 0 {
		return exact
	}
	found := r.where(func(c Channel) bool { return source.Answers(c.Name, c.Unit, name) })
	if i := slices.IndexFunc(r.file.Channels, func(c source.Channel) bool { return c.Alias != "" && source.Answers(c.Alias, "", name) }); found == nil && i >= 0 {
		return []int{i}
	}
	return found
}

func (r *Recording) ofKind(kind Kind) []int {
	if len(r.Channels) == 1 {
		only := r.Channels[0]
		another := only.Kind == Pulse || only.Kind == ECG || only.Kind == Other && source.IsOtherSignal(only.Name, only.Unit)
		if !another || kind != Pulse && kind != ECG {
			return []int{0}
		}
	}
	return r.where(func(c Channel) bool { return c.Kind == kind })
}

func (r *Recording) where(match func(Channel) bool) []int {
	var found []int
	for i, c := range r.Channels {
		if match(c) {
			found = append(found, i)
		}
	}
	return found
}

func (r *Recording) channelError(cause string) error {
	if len(r.Channels) == 0 {
		return fmt.Errorf("%s: %w: the file has none", r.path, ErrChannel)
	}
	names := lists.Map(r.Channels[:min(len(r.Channels), channelsListed)], func(c Channel) string { return fmt.Sprintf("%q", c.Name) })
	if more := len(r.Channels) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return fmt.Errorf("%s: %w: %s; the file has %s; %s", r.path, ErrChannel, cause, strings.Join(names, ", "), channelHint)
}
