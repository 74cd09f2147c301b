package stretch_test

import (
	"fmt"
	"strings"
	"testing"

	"reproduce/data"
	"reproduce/internal/plan/stretch"
	"reproduce/internal/signal/series"
	"reproduce/internal/study/load"
)

// table is 1000 s long, and tilted at 200–300 s and 600–750 s, with a glitch in each position.
type table struct{}

func (table) DurationS() float64 { return 1000 }

func (table) Events() ([]data.Annotation, error) {
	return []data.Annotation{
		{TimeS: 200, Text: "Tilt UP"}, {TimeS: 203, Text: "tilt up again"}, {TimeS: 300, Text: "tilt down"},
		{TimeS: 400, DurationS: 60, Text: "Task (hard)"}, {TimeS: 600, Text: "tilt up"},
	}, nil
}

func (table) Channel(string) (series.Signal, error) {
	angle := series.Signal{RateHz: 10, Values: make([]float64, 10000)}
	for i := range angle.Values {
		if atS := angle.TimeS(i); (atS >= 200 && atS < 300 || atS >= 600 && atS < 750) != (i == 1500 || i == 2500) {
			angle.Values[i] = 70
		}
	}
	return angle, nil
}

func TestConditions(t *testing.T) {
	check(t, table{}, map[string]string{
		"{}":                                    "0–1000",
		"{from: 1m, to: 1001s}":                 "60–1000",
		"{to: 1010s}":                           "past the recording's end",
		"{from: 990s}":                          "too short",
		"{window: 300s}":                        "0–300 300–600 600–900",
		"{skip: 50s, window: 100s, windows: 2}": "50–150 150–250",
		"{start_event: tilt up, end_event: down}":              "200–300 600–1000",
		"{start_event: task}":                                  "400–460",
		"{start_event: task (hard)}":                           "400–460",
		"{start_event: tilt up, end_event: dwon}":              `no note matches "dwon"`,
		"{start_event: down}":                                  "300–400",
		"{start_event: sleep}":                                 `the notes are "Tilt UP"`,
		"{channel: Angle, above: 60}":                          "200–300 600–750",
		"{channel: Angle, above: 60, at_least: 2m}":            "600–750",
		"{channel: Angle, above: 80}":                          "never",
		"{precedes: tilt}":                                     "110–200 460–600",
		"{channel: Angle, below: 10, precedes: tilt, gap: 5s}": "105–195 455–595",
		"{precedes: tilt, gap: 150s}":                          "310–450",
	})
}

// check finds each condition, and wants its stretches or part of the reason for none.
func check(t *testing.T, r stretch.Source, cases map[string]string) {
	t.Helper()
	for condition, want := range cases {
		study, err := load.Parse("s", []byte("cohorts: {c: {subjects: s.csv}}\nconditions:\n  tilt: {channel: Angle, above: 60, skip: 10s}\n  x: "+condition), "", "")
		if err != nil {
			t.Fatal(err)
		}
		found, lacks := stretch.Find(study.Conditions, r, 30)
		var got []string
		for _, s := range found {
			if s.Condition == "x" {
				got = append(got, fmt.Sprintf("%g–%g", s.FromS, s.ToS))
			}
		}
		if len(lacks) > 0 && !strings.Contains(lacks[0].Why, want) || len(lacks) == 0 && strings.Join(got, " ") != want {
			t.Errorf("%s: got %v %v, want %s", condition, got, lacks, want)
		}
	}
}

// night has a stage note every 30 s, as slpdb does; two notes have durations of their own, as in EDF+.
type night struct{ table }

func (night) Events() (notes []data.Annotation, _ error) {
	for i, stage := range []string{"W", "1", "2 OA", "2", "W", "R", "R", "MT"} {
		notes = append(notes, data.Annotation{TimeS: 30 * float64(i), Text: stage})
	}
	return append(notes, data.Annotation{TimeS: 300, DurationS: 30.01, Text: "2"}, data.Annotation{TimeS: 330, DurationS: 30, Text: "2"},
		data.Annotation{TimeS: 400, DurationS: 30, Text: "2"}), nil
}

func TestConsecutiveNotesMerge(t *testing.T) {
	check(t, night{}, map[string]string{
		"{start_event: '^[12R]', to: 4m}":                   "30–60 60–90 90–120 150–180 180–210",
		"{start_event: '^[12R]', merge: true}":              "30–120 150–210 300–360 400–430",
		"{start_event: '^2', merge: true, at_least: 1m}":    "60–120 300–360",
		"{start_event: '^[12R]', merge: true, window: 80s}": "30–110",
	})
}

func TestATransitionBelongsToNeitherCondition(t *testing.T) {
	study, err := load.Parse("s", []byte(`cohorts: {c: {subjects: s.csv}}
conditions:
  tilt: {start_event: tilt up, end_event: down, start_at: last, skip: 15s, windows: 1}
  supine: {precedes: tilt, gap: 5s}`), "", "")
	if err != nil {
		t.Fatal(err)
	}
	found, _ := stretch.Find(study.Conditions, table{}, 30)
	if len(found) != 2 || found[0].FromS != 218 || found[0].ToS != 300 || found[1].FromS != 113 || found[1].ToS != 195 {
		t.Errorf("got %+v", found)
	}
}

func (table) StartClockS() (float64, bool) { return 0, false }
