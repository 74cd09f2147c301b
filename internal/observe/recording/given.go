package recording

import (
	"fmt"
	"sync"

	"reproduce/internal/method"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/series"
)

// intervalResolutionHz is that of a list of intervals: devices give whole milliseconds.
const intervalResolutionHz = 1000

// trackListed tracks a list of intervals once, so that each stretch costs only its own length.
func trackListed(read func() (endS, lengthMS []float64, err error)) func() (method.Estimate, error) {
	return sync.OnceValues(func() (e method.Estimate, err error) {
		endS, lengthMS, err := read()
		if err != nil {
			return e, unreadable{err}
		}
		e.Track, err = beats.TrackIntervals(endS, lengthMS)
		return e, err
	})
}

func (s *source) trackLabelled() (e method.Estimate, err error) {
	var found beats.Beats
	if found, e.Bad, err = s.labelledBeats(); err == nil {
		e.Track, err = beats.Track(found, e.Bad, 0, s.durationS)
	}
	return e, err
}

// labelledBeats reads the beat annotations. Bundle-branch beats (L, R) start in
// the sinus node, as N does. Beats that nobody classified (?) are not known to
// be ectopic; they come back as spans.
func (s *source) labelledBeats() (b beats.Beats, unclassified []series.Span, err error) {
	const marginS = 0.001
	annotations, err := s.file.Annotations(s.reading.Beats)
	inSpan := false
	var blockedS []float64
	for _, a := range annotations {
		switch {
		case a.Label == "x": // a P wave that was not conducted
			blockedS = append(blockedS, a.TimeS)
		case !a.Beat || len(b.TimeS) > 0 && a.TimeS <= b.TimeS[len(b.TimeS)-1]:
		case a.Label == "?" && inSpan:
			unclassified[len(unclassified)-1].ToS = a.TimeS + marginS
		case a.Label == "?":
			unclassified, inSpan = append(unclassified, series.Span{FromS: a.TimeS - marginS, ToS: a.TimeS + marginS, Reason: "unclassified beats"}), true
		default:
			b.TimeS, b.Normal, inSpan = append(b.TimeS, a.TimeS), append(b.Normal, a.Label == "N" || a.Label == "L" || a.Label == "R"), false
		}
	}
	if err == nil && len(b.TimeS) == 0 {
		err = fmt.Errorf("the annotations .%s mark no beats", s.reading.Beats)
	}
	b = beats.WithHoles(b, blockedS)
	if s.reading.ClassifyBeats {
		byTiming := beats.Classify(b.TimeS)
		for i, normal := range byTiming.Normal {
			b.Normal[i] = b.Normal[i] && normal
		}
		b.Doubtful = byTiming.Doubtful
	}
	return b, unclassified, err
}
