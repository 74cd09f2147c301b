package recording

import (
	"errors"
	"fmt"
	"math"

	"reproduce/internal/observation"
	"reproduce/internal/role"
	"reproduce/internal/signal/series"
)

// Probe reads what a file has for a role, and says what is wrong with it.
func (s *Session) Probe(on role.Role) error {
	src, err := s.source()
	if err != nil || src.file == nil {
		return err
	}
	switch offer, read := src.offers[on], src.waves[on]; {
	case offer.Trouble != "":
		return errors.New(offer.Trouble)
	case on == role.Heart && src.reading.Beats != "":
		_, _, err = src.labelledBeats()
	case read == nil: // a list of intervals, which opening the file has read
	default:
		var signal series.Signal
		if signal, err = read(); err == nil {
			err = varies(signal, offer)
		}
	}
	return err
}

// varies refuses a signal that never changes.
func varies(signal series.Signal, offer observation.Offer) error {
	first := math.NaN()
	for _, v := range signal.Values {
		switch {
		case math.IsNaN(first):
			first = v
		case v != first && !math.IsNaN(v):
			return nil
		}
	}
	if math.IsNaN(first) {
		return fmt.Errorf("channel %q holds no samples there", offer.Channel)
	}
	return fmt.Errorf("channel %q is flat", offer.Channel)
}
