package beats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"strings"
	"testing"

	"reproduce/internal/signal/series"
)

func rmssdMS(v series.Intervals) float64 {
	sum, pairs := 0.0, 0.0
	for i, follows := range v.Follows {
		if step := v.LengthMS[i] - v.LengthMS[max(0, i-1)]; follows {
			sum, pairs = sum+step*step, pairs+1
		}
	}
	return math.Sqrt(sum / pairs)
}

// score compares tracks with labelled beats. N, L and R are normal; V and E ventricular.
type score struct{ normal, normalKept, ventricular, ventricularKept int }

// add also returns the track's RMSSD over that of the labels.
func (s *score) add(track series.Track, timesS []float64, labels []string) float64 {
	isNormal := func(k int) bool { return strings.ContainsAny(labels[k], "NLR") }
	got := Labels(track)
	for k, timeS := range timesS {
		first, end := sort.SearchFloat64s(track.BeatsS, timeS-0.15), sort.SearchFloat64s(track.BeatsS, timeS+0.15)
		kept := 0
		if slices.Contains(got[first:end], "normal") {
			kept = 1
		}
		if isNormal(k) {
			s.normal, s.normalKept = s.normal+1, s.normalKept+kept
		} else if strings.ContainsAny(labels[k], "VE") {
			s.ventricular, s.ventricularKept = s.ventricular+1, s.ventricularKept+kept
		}
	}
	return rmssdMS(track.Intervals) / rmssdMS(series.IntervalsOf(timesS, func(k int) bool {
		return isNormal(k-1) && isNormal(k) && timesS[k]-timesS[k-1] <= maxIntervalS
	}))
}

func (s score) meets() bool {
	return 20*s.ventricularKept <= s.ventricular && 100*s.normalKept >= 97*s.normal
}

func TestBeatsMatchTheCardiologistsOnMITBIH(t *testing.T) {
	var all score
	var off []string
	for name := range strings.FieldsSeq("101 106 108 109 112 114 115 116 118 119 122 124 205 207 208 209 215 220 223 230") {
		rec := open(t, "mitdb", name+".hea")
		b, labels := annotated(rec, "atr")
		if ratio := all.add(hrv(t, channel(rec, rec.Channels[0].Name)), b.TimeS, labels); !near(ratio, 1, 0.15) {
			off = append(off, fmt.Sprintf("%s %+.0f%%", name, 100*(ratio-1)))
		}
	}
	t.Logf("%+v; RMSSD off by over 15%%: %q", all, off)
	if !all.meets() || len(off) > 3 {
		t.Error("too far from the labels")
	}
}

// wave is a Gaussian bump, placed from the R peak.
type wave struct{ mV, atS, sdS float64 }

// A beat of each letter comes after some share of the sinus interval, and has these waves.
var drawn = map[rune]struct {
	share float64
	waves []wave
}{
	'N': {1, []wave{{0.15, -0.16, 0.02}, {1, 0, 0.009}, {-0.25, 0.025, 0.008}, {0.25, 0.26, 0.045}}},
	'R': {1, []wave{{0.1, -0.16, 0.02}, {0.2, -0.02, 0.008}, {-0.7, 0, 0.009}, {0.15, 0.26, 0.045}}}, // another axis
	'L': {1, []wave{{0.15, -0.18, 0.02}, {0.7, -0.015, 0.016}, {0.8, 0.025, 0.018}, {-0.35, 0.29, 0.05}}},
	'A': {0.65, []wave{{-0.1, -0.13, 0.02}, {1, 0, 0.009}, {-0.25, 0.025, 0.008}, {0.25, 0.26, 0.045}}},
	'V': {0.6, []wave{{0.5, -0.04, 0.012}, {-2.5, 0, 0.025}, {0.8, 0.25, 0.06}}},
	'E': {1.3, []wave{{1.5, 0, 0.03}, {-0.5, 0.28, 0.06}}},
	'.': {1, nil}, // the sinus node skips a beat
}

// drawECG plays the letters at 75 bpm, with some sinus arrhythmia. A pause follows each early beat.
func drawECG(letters string) (ecg series.Signal, timesS []float64, labels []string) {
	random := rand.New(rand.NewPCG(1, 1))
	ecg = series.Signal{RateHz: 250, Values: make([]float64, 250*(len(letters)*11/10+2))}
	timeS, wasEarly := 0.0, false
	for _, letter := range letters {
		beat := drawn[letter]
		if wasEarly && beat.share == 1 {
			beat.share = 1.35
		}
		timeS, wasEarly = timeS+beat.share*(0.8+0.02*math.Sin(1.6*timeS)), beat.share < 1
		for _, w := range beat.waves {
			part := ecg.Between(timeS+w.atS-4*w.sdS, timeS+w.atS+4*w.sdS)
			for i := range part.Values {
				z := (part.TimeS(i) - timeS - w.atS) / w.sdS
				part.Values[i] += w.mV * math.Exp(-z*z/2)
			}
		}
		if beat.waves != nil {
			timesS, labels = append(timesS, timeS), append(labels, string(letter))
		}
	}
	for i := range ecg.Values {
		ecg.Values[i] += 0.015 * random.NormFloat64()
	}
	return ecg.Between(0, timeS+0.5), timesS, labels
}

func TestShapesAreToldApart(t *testing.T) {
	r := strings.Repeat
	for name, letters := range map[string]string{
		"bigeminy":                      r(r("N", 5)+r("VN", 12), 5),
		"ventricular couplets, mostly":  r(r("N", 6)+r("VVN", 12), 4),
		"ventricular tachycardia":       r("N", 40) + r("V", 120) + r("N", 20),
		"an escape rhythm":              r("N", 80) + r("E", 40) + r("N", 30),
		"an escape rhythm, mostly":      r("N", 40) + r("E", 100),
		"bundle-branch block":           r(r("L", 9)+"V", 12),
		"a block that comes and goes":   r(r("N", 20)+r("L", 12), 4),
		"a shift of axis":               r("NNNNNNNV", 10) + r("RRRRRRRV", 7),
		"atrial bigeminy and runs":      r("N", 30) + r("AN", 40) + r("N", 20) + r("A", 5) + r("N", 20),
		"an atrial tachycardia":         r("N", 60) + r("A", 40) + r("N", 60),
		"sinus pauses, and no ectopics": r("NNNNN.NNNN.", 12),
	} {
		ecg, timesS, labels := drawECG(letters)
		var s score
		track := hrv(t, ecg)
		if ratio := s.add(track, timesS, labels); !s.meets() || !near(ratio, 1, 0.15) {
			t.Errorf("%s: %+v, and %.2f times the true RMSSD", name, s, ratio)
		}
		if said := fmt.Sprint(track.Warnings); strings.Contains(said, "fibrillation") || strings.Contains(said, "pause") != strings.Contains(letters, ".") {
			t.Errorf("%s: warned %s", name, said)
		}
	}
}

func TestAMissedBeatIsNoPause(t *testing.T) {
	for name, hide := range map[string]func(mV float64, i int) float64{
		"a dropout":       func(float64, int) float64 { return 0 },
		"a baseline jump": func(mV float64, i int) float64 { return mV/30 + 2*math.Sin(math.Pi*float64(i)/200) },
	} {
		ecg, timesS, _ := drawECG(strings.Repeat("N", 60))
		hidden := ecg.Between(timesS[30]-0.4, timesS[30]+0.4).Values
		for i, mV := range hidden {
			hidden[i] = hide(mV, i)
		}
		if longestMS := slices.Max(hrv(t, ecg).Intervals.LengthMS); longestMS > 850 {
			t.Errorf("%s left an interval of %.0f ms", name, longestMS)
		}
	}
}

func TestAFastECGIsReadOrRefusedButNeverHalved(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, bpm := range []float64{190, 211, 225, 240, 270, 320, 400, 550, 700} {
		for _, qrsS := range []float64{0.004, 0.008} {
			ecg := series.Signal{RateHz: 1000, Values: make([]float64, 20000)}
			periodS := 60 / bpm
			for i := range ecg.Values {
				sinceS := math.Mod(ecg.TimeS(i)+0.003*math.Sin(4*ecg.TimeS(i)), periodS) - 0.35*periodS
				for _, w := range []wave{{0.15, -0.22 * periodS, 0.04 * periodS}, {1, 0, qrsS}, {-0.5, 2 * qrsS, qrsS}, {0.4, 0.32 * periodS, 0.08 * periodS}} {
					ecg.Values[i] += w.mV * math.Exp(-(sinceS-w.atS)*(sinceS-w.atS)/(2*w.sdS*w.sdS))
				}
				ecg.Values[i] += 0.05 * random.NormFloat64()
			}
			if bpm <= 240 {
				if track := hrv(t, ecg); !near(meanBPM(track), bpm, 0.005) || len(track.Warnings) > 0 {
					t.Errorf("%g bpm reads %.1f, and warns %q", bpm, meanBPM(track), track.Warnings)
				}
			} else if _, _, err := FromECG(ecg); !strings.Contains(fmt.Sprint(err), "times a minute, and only 30 to 240") {
				t.Errorf("%g bpm: %v", bpm, err)
			}
		}
	}
}
