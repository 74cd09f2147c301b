package measure

import (
	"slices"

	"reproduce/internal/describe"
	"reproduce/internal/role"
	"reproduce/internal/signal/agreement"
	"reproduce/internal/study/spec"
)

// NotAHeartbeat goes, once, with any figures that come from a pulse.
const NotAHeartbeat = "A pulse is not a heartbeat. The time that a beat takes to reach the sensor varies with breathing. " +
	"So RMSSD and HF power from a pulse overstate the ECG's, most where the heart varies least."

var excesses = Family{
	Heading: "Of each index against a reference's",
	Doc:     "METHOD is each one under the method's `agree_with`. Its spectrum is taken with this method's settings and bands.",
	Measures: func(scope spec.Scope) (measures []Measure) {
		if len(scope.References) == 0 {
			return nil
		}
		indices := slices.Concat(powers(scope), slices.DeleteFunc(slices.Concat(ratios.Measures(scope), timeDomain.Measures(scope)), func(m Measure) bool {
			return !slices.Contains([]string{"nlf", "lf_hf", "sdnn", "rmssd"}, m.Name)
		}))
		for _, entry := range scope.References {
			for _, index := range indices {
				measures = append(measures, reference(entry).excess(index))
			}
		}
		return measures
	},
}

// referenceInput is the key under which a reference's track is remembered as an Input.
type referenceInput reference

func (r reference) excess(index Measure) Measure {
	m := r.define(index.Name+"_excess", index.Label+" excess", "%", "How far `"+index.Name+"` lies above the reference's, as a share of that.", func(in *Input) (float64, error) {
		other, err := remember(in, referenceInput(r), func() (*Input, error) {
			track, err := r.track(in)
			return &Input{Scope: in.Scope, Track: track, DurationS: in.DurationS}, err
		})
		if err != nil {
			return 0, err
		}
		own, err := index.Value(in)
		if err != nil {
			return 0, err
		}
		theirs, err := index.Value(other)
		return 100 * (own/theirs - 1), err
	})
	m.RestsOn = index.RestsOn
	return m
}

var arrivals = Family{
	Heading: "Of pulse arrival",
	Doc:     "These are for a pulse method with an `hrv` METHOD under its `agree_with`. For iprv and lmd the pulses are those that prv detects.",
	Measures: func(scope spec.Scope) (measures []Measure) {
		for _, entry := range scope.References {
			if r := reference(entry); scope.Method.Kind().Reads != role.Heart && slices.Contains(scope.Hearts, r.Name) {
				measures = append(measures,
					r.arrival("arrival", "Pulse arrival time", "Mean time from heartbeat to pulse, with any delay in the equipment.", func(a arrival) float64 { return a.MeanMS }),
					r.arrival("arrival_sd", "SD of arrival time", "Its standard deviation.", func(a arrival) float64 { return a.SDMS }),
					r.arrival("arrival_rmssd", "RMSSD of arrival time", "Root mean square of its changes, each of which is the error in one pulse interval.",
						func(a arrival) float64 { return a.RMSSDMS }),
				)
			}
		}
		return measures
	},
	Describe: func(spec.Scope) []describe.Step { return []describe.Step{agreement.DescribeArrival()} },
}

type arrival = agreement.Arrival

// referenceArrival is the key under which the arrival time after a reference's beats is remembered.
type referenceArrival reference

func (r reference) arrival(name, label, doc string, pick func(arrival) float64) Measure {
	return r.define(name, label, "ms", doc, func(in *Input) (float64, error) {
		a, err := remember(in, referenceArrival(r), func() (arrival, error) {
			heart, err := r.track(in)
			if err != nil {
				return arrival{}, err
			}
			if in.Method.Kind().Demodulates {
				return agreement.PulseArrival(in.Detected.Intervals, heart.Intervals)
			}
			return agreement.PulseArrival(in.Track.Intervals, heart.Intervals)
		})
		return pick(a), err
	})
}
