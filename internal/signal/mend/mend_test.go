package mend

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"reproduce/internal/edits"
	"reproduce/internal/role"
	"reproduce/internal/signal/beats"
	"reproduce/internal/signal/series"
	"reproduce/internal/testkit/property"
)

// regular is 120 beats about 0.8 s apart.
func regular() (timesS []float64) {
	for k := range 120 {
		timesS = append(timesS, 0.5+0.8*float64(k)+0.02*math.Sin(float64(k)))
	}
	return timesS
}

func tracked(t testing.TB, b beats.Beats, bad ...series.Span) Input {
	t.Helper()
	track, err := beats.Track(b, bad, 0, 97)
	if err != nil {
		t.Fatal(err)
	}
	return Input{Track: track, Signal: role.Heart}
}

func at(action edits.Action, timeS float64) edits.Change {
	return edits.Change{Action: action, FromS: timeS, ToS: timeS}
}

func mended(t testing.TB, in Input, changes ...edits.Change) Result {
	t.Helper()
	r, err := Beats(in, changes)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestAddedBeatsOverruleAnArtefactButNotAnExclusion(t *testing.T) {
	truth := regular()
	in := tracked(t, beats.Classify(slices.Concat(truth[:50], truth[55:])), series.Span{FromS: truth[49] + 0.1, ToS: truth[55] - 0.1, Reason: "noise"})
	var changes []edits.Change
	for _, timeS := range truth[50:55] {
		changes = append(changes, at(edits.AddBeat, timeS))
	}
	if got := mended(t, in, changes...).Track.Intervals.EndS; !slices.Equal(got, truth[1:]) {
		t.Errorf("%d of %d intervals are back", len(got), len(truth)-1)
	}
	if got := mended(t, in, changes[0]).Track.Intervals; slices.Max(got.LengthMS) > 900 {
		t.Errorf("with beats still missing, an interval of %g ms is measured", slices.Max(got.LengthMS))
	}
	changes = append(changes, edits.Change{Action: edits.Exclude, FromS: truth[52] - 0.1, ToS: truth[52] + 0.1})
	if got := mended(t, in, changes...).Track; len(got.Intervals.EndS) != len(truth)-3 || series.Overlapping(got.Excluded, truth[52], truth[52]) != ByHand {
		t.Errorf("%d intervals, and excluded %v", len(got.Intervals.EndS), got.Excluded)
	}
}

func TestANeighbourKnownToBeEctopicStaysSo(t *testing.T) {
	truth := regular()
	b := beats.Classify(slices.Insert(slices.Clone(truth), 31, truth[30]+0.3))
	b.Normal[29] = false
	if got := mended(t, tracked(t, b), at(edits.RemoveBeat, truth[30]+0.3)).Track.EctopicS; !slices.Equal(got, truth[29:30]) {
		t.Errorf("ectopic: %v", got)
	}
}

func TestANarrowMarkOverrulesAWideOne(t *testing.T) {
	truth := regular()
	r := mended(t, tracked(t, beats.Classify(truth)), at(edits.MarkNormal, truth[11]), edits.Change{Action: edits.MarkEctopic, FromS: truth[10], ToS: truth[12]})
	if !slices.Equal(r.Track.EctopicS, []float64{truth[10], truth[12]}) || r.Fits[1].Beats != 3 {
		t.Errorf("ectopic: %v, by %+v", r.Track.EctopicS, r.Fits)
	}
}

func TestAFalsePulseOfOneMethodCostsAnotherNoTrueOne(t *testing.T) {
	truth := regular()
	in := tracked(t, beats.Classify(truth))
	in.Signal, in.UpstrokesS = role.Pulse, slices.Insert(slices.Clone(truth), 31, truth[30]+0.22)
	if r := mended(t, in, at(edits.RemoveBeat, truth[30]+0.22)); r.Fits[0].Outcome != NoBeat || len(r.Track.BeatsS) != len(truth) {
		t.Errorf("got %+v", r.Fits)
	}
}

func TestNoiseIsNotCalledArrhythmiaAfterAnEdit(t *testing.T) {
	b := beats.Classify(regular())
	for k := 5; k < len(b.Normal); k += 8 {
		b.Normal[k] = false
	}
	in, noise := tracked(t, b), series.OfNoise.Warn("noise")
	if got := mended(t, in, at(edits.MarkEctopic, b.TimeS[1])).Track.Warnings; len(got) == 0 || got[0].Kind != series.OfRhythm || got[0] == in.Track.Warnings[0] {
		t.Errorf("%v became %v", in.Track.Warnings, got)
	}
	in.Track.Warnings = []series.Warning{noise}
	if got := mended(t, in, at(edits.MarkEctopic, b.TimeS[1])).Track.Warnings; got[0] != noise || slices.ContainsFunc(got, func(w series.Warning) bool { return w.Kind == series.OfRhythm }) {
		t.Errorf("got %v", got)
	}
}

func TestEditsActOnlyNearThemselvesAndInAnyOrder(t *testing.T) {
	timesS := regular()
	timesS[15] -= 0.3
	in := tracked(t, beats.Classify(slices.Delete(timesS, 100, 106)), series.Span{FromS: 80, ToS: 84, Reason: "noise"})
	before := slices.Clone(in.Track.PeriodMS.Values)
	change := rapid.Custom(func(rt *rapid.T) edits.Change {
		c := at(rapid.SampledFrom([]edits.Action{edits.Exclude, edits.AddBeat, edits.RemoveBeat, edits.MarkNormal, edits.MarkEctopic}).Draw(rt, "action"),
			float64(rapid.IntRange(400, 460).Draw(rt, "time"))/10)
		if c.Action == edits.Exclude {
			c.ToS++
		}
		return c
	})
	property.Check(t, func(rt *rapid.T) {
		changes := rapid.SliceOfN(change, 1, 6).Draw(rt, "changes")
		r, shuffled := mended(t, in, changes...), mended(t, in, rapid.Permutation(changes).Draw(rt, "shuffled")...)
		if !slices.ContainsFunc(r.Fits, func(f Fit) bool { return f.Outcome == Clashes }) && !reflect.DeepEqual(r.Track.Intervals, shuffled.Track.Intervals) {
			rt.Fatal("the order of the rows matters")
		}
		for _, track := range []series.Track{r.Track, Continuous(in.Track, changes).Track} {
			for _, far := range []series.Span{{FromS: 0, ToS: 33}, {FromS: 54, ToS: 97}} {
				got, want := track.Between(far.FromS, far.ToS), in.Track.Between(far.FromS, far.ToS)
				if !reflect.DeepEqual([]any{got.Intervals, got.Excluded, got.Corrected}, []any{want.Intervals, want.Excluded, want.Corrected}) {
					rt.Fatalf("from %g s: excluded %v, and was %v", far.FromS, got.Excluded, want.Excluded)
				}
			}
			for _, c := range changes {
				if c.Action == edits.Exclude && track.PeriodMS.Between(c.FromS, c.ToS).PresentS() > 0 {
					rt.Fatalf("%v still has a period", c)
				}
			}
		}
	})
	if !slices.EqualFunc(before, in.Track.PeriodMS.Values, func(a, b float64) bool { return a == b || math.IsNaN(a) }) {
		t.Error("the unedited track was changed")
	}
}
