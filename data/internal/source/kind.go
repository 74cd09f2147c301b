package source

import (
	"regexp"
	"strings"
	"unicode"
)

// Kind mirrors data.Kind.
type Kind string

// The kinds of channel.
const (
	Pulse     Kind = "pulse"
	ECG       Kind = "ECG"
	Intervals Kind = "intervals"
	HeartRate Kind = "heart rate"
	Other     Kind = "other"
)

// anyWord allows a number after the word, or a model's such as "100C".
func anyWord(words string) *regexp.Regexp {
	return regexp.MustCompile(`\b(` + words + `)(\d+[a-z]?)?\b`)
}

var (
	rateName    = anyWord(`hr|bpm|heart ?rate|pulse ?rate|pr|herzfrequenz`)
	notWaveform = anyWord(`sys|systolic|dia|dias|diastolic|mean|map|quality|peaks?|rate|status|ambient|transit|intervals?|ibi|rri?|resp|respiration`)
	pulseName   = anyWord(`ppg|pleth|plethysmogram|photoplethysmogram|bvp|pulse|puls|pulse ?wave|cardiac|abp|art|bp|fiap|rebap|finapres|(blood|arterial|finger) ?pressure`)
	ecgName     = anyWord(`ecg|ekg|electrocardiogram`)
	otherSignal = anyWord(`eda|gsr|scl|scr|skin conductance|temp|temperature|skt|resp|rsp|respiration|respiratory|breathing|airflow|pcg|bcg|scg|eeg|emg|eog|spo2|sao2|co2|etco2|gyro|gyroscope|trigger|marker|battery`)
	camelHump   = regexp.MustCompile(`([a-z]{2})([A-Z])`)
	leadName    = regexp.MustCompile(`^(lead )?(i|ii|iii|av[rlf]|v[1-6]?|v[xyz]|ml ?i{1,3}|mcl[1-6]?)$`)
)

// Words lowers a name and leaves one space between its runs of letters and digits.
func Words(name string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}), " ")
}

var (
	lowerThenUpper  = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	acronymThenWord = regexp.MustCompile(`(\p{Lu})(\p{Lu}\p{Ll})`)
	letterThenDigit = regexp.MustCompile(`(\pL)(\d)`)
)

// Parts is Words for a name that may run its words together, as fsPPG, RRData and ecg2 do.
func Parts(name string) string {
	for _, joint := range []*regexp.Regexp{lowerThenUpper, acronymThenWord, letterThenDigit} {
		name = joint.ReplaceAllString(name, "$1 $2")
	}
	return Words(name)
}

// Answers reports whether a user means this channel by asked, whatever its case, spaces or trailing comma.
func Answers(name, unit, asked string) bool {
	fold := func(s string) string {
		return strings.TrimRight(strings.ToLower(strings.Join(strings.Fields(s), "")), ",")
	}
	key := fold(asked)
	return key == fold(name) || key == fold(name+"("+unit+")") || key == fold(name+"["+unit+"]")
}

// IsOtherSignal reports whether a name plainly marks a signal that is neither pulse nor ECG.
func IsOtherSignal(name, unit string) bool {
	return otherSignal.MatchString(Words(camelHump.ReplaceAllString(name, "$1 $2"))) || IsAcceleration(name, unit)
}

// KindOf tells a sampled channel's kind from its name and unit.
func KindOf(name, unit string) Kind {
	words := Words(camelHump.ReplaceAllString(name, "$1 $2"))
	switch {
	case strings.EqualFold(unit, "bpm") && !strings.Contains(words, "resp"), rateName.MatchString(words):
		return HeartRate
	case notWaveform.MatchString(words):
		return Other
	case pulseName.MatchString(words):
		return Pulse
	case ecgName.MatchString(words), leadName.MatchString(words):
		return ECG
	}
	return Other
}

var (
	accelerationName = regexp.MustCompile(`\b((acc|accel|acce|accl|acceleration|accelerometer)[xyz]?\d*|[xyz]acc(el)?)\b|^a ?[xyz]$`)
	rotationName     = anyWord(`gyro?|gyroscope|angular`)
	axisName         = regexp.MustCompile(`\b[xyz]\b`)
	accelerationUnit = regexp.MustCompile(`^(m/\(?s(\^?2|²|/s)\)?|m[ .]?s\^?-2)$`)
)

// IsAcceleration reports whether a name and unit mark an accelerometer's axis.
func IsAcceleration(name, unit string) bool {
	words := Words(camelHump.ReplaceAllString(name, "$1 $2"))
	unit = strings.ToLower(unit)
	inG := (unit == "g" || unit == "mg") && axisName.MatchString(words) // or in grams
	return !rotationName.MatchString(words) && (accelerationName.MatchString(words) || accelerationUnit.MatchString(unit) || inG)
}
