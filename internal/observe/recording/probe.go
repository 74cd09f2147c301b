package recording

import (
	"errors"
	"fmt"
	"math"

	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

// Probe reads what a method needs of a file, and says what is wrong with it.
func (s *Session) Probe(m spec.Method) error {
	src, err := s.source()
	if err != nil || src.file == nil {
		return err
	}
	offer, read := src.pulse, src.readPulse
	if m.Kind().ReadsHeart {
		offer, read = src.heart, src.readECG
	}
	switch {
	case offer.Trouble != "":
		return errors.New(offer.Trouble)
	case m.Kind().ReadsHeart && src.reading.Beats != "":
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
func varies(signal series.Signal, offer Offer) error {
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
