package review

import (
	"cmp"
	"context"
	"math"
	"slices"

	"reproduce/internal/median"
	"reproduce/internal/observation/closeup"
	"reproduce/internal/observe/recording"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/role"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/mend"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/spec"
)

// oddShare of the usual interval is how far a measured one departs before it is worth a look.
const oddShare = 0.2

// lane joins a method's beats in every stretch. Where stretches overlap, the earlier one's are shown.
func (r Reviewer) lane(ctx context.Context, s *recording.Session, layout recording.Layout, m spec.Method, editCount int) (Lane, error) {
	lane := Lane{Signal: m.Kind().Reads, Title: "Pulse", BeatsS: []float64{}, Flags: []int{}, EditsS: make([]*float64, editCount)}
	if lane.Signal == role.Heart {
		lane.Title = cmp.Or(map[beats.Source]string{beats.ECG: "ECG", beats.Labelled: "Annotated beats"}[layout.Offers[role.Heart].Beats], "Recorded intervals")
	}
	var spans []series.Span
	coveredS := math.Inf(-1)
	for _, st := range slices.SortedFunc(slices.Values(layout.Stretches), func(a, b stretch.Stretch) int { return cmp.Compare(a.FromS, b.FromS) }) {
		mended, failure, err := s.Mended(ctx, m, r.Study.Seed, st)
		if err != nil {
			return lane, err
		}
		for i, fit := range mended.Fits {
			if fit.Outcome >= mend.Already && fit.Beats > 0 {
				lane.EditsS[i] = new(rounded(fit.AtS))
			}
		}
		if failure != "" {
			lane.Failure, spans = failure, append(spans, series.Span{FromS: st.FromS, ToS: st.ToS, Reason: "no beats could be followed"})
			continue
		}
		if st.ToS > coveredS {
			track := mended.Track.Between(max(st.FromS, coveredS), st.ToS)
			lane.OffsetS, spans = mended.OffsetS, append(spans, track.Excluded...)
			addBeats(&lane, track, st.FromS > coveredS)
			coveredS = st.ToS
		}
	}
	for _, span := range closeup.Spans(series.Union(spans)) {
		lane.Spans = append(lane.Spans, Span{span, span.Label == series.Edge, span.Label == mend.ByHand})
	}
	return lane, nil
}

func rounded(timeS float64) float64 { return math.Round(1e4*timeS) / 1e4 }

func addBeats(lane *Lane, t series.Track, afterBreak bool) {
	const reach = 5 // intervals
	var usualMS []float64
	if len(t.Intervals.LengthMS) > 0 {
		usualMS = median.RunningWhole(t.Intervals.LengthMS, reach)
	}
	for k, timeS := range t.BeatsS {
		flags := 0
		if _, ectopic := slices.BinarySearch(t.EctopicS, timeS); ectopic {
			flags |= Ectopic
		}
		if i, used := slices.BinarySearch(t.Intervals.EndS, timeS); used {
			if flags |= Used; math.Abs(t.Intervals.LengthMS[i]-usualMS[i]) > oddShare*usualMS[i] {
				flags |= Odd
			}
		}
		if k == 0 && afterBreak {
			flags |= First
		}
		lane.BeatsS, lane.Flags = append(lane.BeatsS, rounded(timeS)), append(lane.Flags, flags)
	}
}
