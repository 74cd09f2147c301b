package recording

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"reproduce/data"
	"reproduce/internal/lists"
	"reproduce/internal/role"
	"reproduce/internal/signal/motion"
	"reproduce/internal/signal/series"
)

// NoAccelerometer stands in place of the axes' names, and refuses any that the file has.
const NoAccelerometer = "none"

// accelerometer is a recording's sensor of movement, or the reason that the one it has is not used.
type accelerometer struct {
	motion.Sensor
	warnings []series.Warning
}

// axes are the channels that the study names, or else those of the file's first accelerometer.
func (s *source) axes() (channels []int, err error) {
	names := s.reading.Channels.Accelerometer
	switch {
	case s.file == nil || len(names) == 1 && strings.EqualFold(names[0], NoAccelerometer):
		return nil, nil
	case len(names) == 0:
		channels = s.file.Accelerometer()
		return channels[:min(3, len(channels))], nil
	}
	for _, name := range names {
		i, err := s.file.Find(name, data.Other)
		if err != nil {
			held := lists.Map(s.file.Channels, func(c data.Channel) string { return c.Name })
			return nil, fmt.Errorf("the accelerometer's axis %q is not one of the channels %q; to name the axes, or %s, pass --accelerometer, or set channels: accelerometer: in the study's cohort",
				name, held, NoAccelerometer)
		}
		if c := s.file.Channels[i]; c.Name == s.offers[role.Pulse].Channel || c.RateHz == 0 {
			return nil, fmt.Errorf("channel %q cannot be an accelerometer's axis, for it holds the pulse or its intervals", c.Name)
		}
		channels = append(channels, i)
	}
	return channels, nil
}

func (s *Session) readAccelerometer() (accelerometer, error) {
	src, err := s.source()
	if err != nil {
		return accelerometer{}, err
	}
	channels, err := src.axes()
	if len(channels) == 0 {
		return accelerometer{}, err
	}
	unused := func(why string) (accelerometer, error) {
		return accelerometer{warnings: []series.Warning{series.OfInput.Warn("the accelerometer was not used: %s", why)}}, nil
	}
	const slowestHz = 8 // two samples of the fastest step
	if slices.ContainsFunc(channels, func(i int) bool { return src.file.Channels[i].RateHz < slowestHz }) {
		return unused(fmt.Sprintf("it is sampled at under %d Hz, too slowly to show steps", slowestHz))
	}
	axes := make([]series.Signal, len(channels))
	for k, i := range channels {
		if axes[k], err = src.reader(i)(); err != nil {
			return accelerometer{}, err
		}
	}
	perG := unitsPerG(src.file.Channels[channels[0]].Unit, axes)
	if perG == 0 {
		return unused("its unit is not g, mg or m/s², and it has not three axes that show gravity; give the unit in the file, as in acc_x (g)")
	}
	for _, axis := range axes {
		floats.Scale(1/perG, axis.Values)
	}
	return accelerometer{Sensor: motion.NewSensor(axes)}, nil
}

// unitsPerG trusts gravity over the stated unit, which is often missing or wrong. It is 0 if neither tells.
func unitsPerG(unit string, axes []series.Signal) float64 {
	stated := 0.0
	switch unit = strings.ToLower(unit); {
	case unit == "g":
		stated = 1
	case unit == "mg":
		stated = 1000
	case strings.HasPrefix(unit, "m/") || strings.HasPrefix(unit, "ms") && strings.HasSuffix(unit, "2"):
		stated = 9.81
	}
	if gravity := motion.Gravity(axes); len(axes) >= 3 && gravity > cmp.Or(stated, 1)/2 {
		return gravity
	}
	return stated
}
