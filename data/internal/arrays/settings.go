package arrays

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/data/internal/tabular"
)

const rateWords = `(?:sampling|sample|samp) ?(?:rate|frequency|freq)|srate|sfreq|fsample|fs|sr`

// These match a name's words, and capture what stands before and after the rate's.
var (
	rateName   = regexp.MustCompile(`^(.*?) ?(?:` + rateWords + `)(?: ?(?:in )?hz)? ?(.*)$`)
	hertzName  = regexp.MustCompile(`^(.*?) ?\bhz\b ?(.*)$`)
	looseName  = regexp.MustCompile(`^(.*?) ?\b(?:freq|frequency|rate|f s|sf|sps|fps|samples per second)\b(?: hz)? ?(.*)$`)
	stepName   = regexp.MustCompile(`^(.*?) ?\b(?:dt|(?:sampling |sample )?interval|(?:sampling|sample) period|time step)\b(?: s)? ?(.*)$`)
	labelNames = []string{"labels", "label", "channel_names", "ch_names", "channels", "channelnames", "chan_names", "sig_name", "signames", "desc"}
)

// rateSetting is a number whose name may make it a sampling rate.
type rateSetting struct {
	scope, name string
	of          string // the rest of its name, as ppg in fs_ppg
	rateHz      float64
	plainness   int // of its name: 2 for fs and its like, 1 for hz, and 0 for freq or dt
}

func (s rateSetting) String() string { return s.scope + s.name }

// rateSettingOf takes a number, or a list that repeats it for each channel.
func rateSettingOf(v variable) (s rateSetting, ok bool) {
	if v.size() == 0 || v.size() > source.MaxChannels || !(v.element(0) > 0) {
		return s, false
	}
	for i := range v.size() {
		if v.element(i) != v.element(0) {
			return s, false
		}
	}
	for i, pattern := range []*regexp.Regexp{rateName, hertzName, looseName, stepName} {
		m := pattern.FindStringSubmatch(source.Parts(v.name))
		if pattern == rateName { // It needs no spaces, and Parts would split PPGfs wrongly.
			m = pattern.FindStringSubmatch(source.Words(v.name))
		}
		if m == nil {
			continue
		}
		s = rateSetting{v.scope, v.name, strings.TrimSpace(m[1] + " " + m[2]), v.element(0), max(0, 2-i)}
		if pattern == stepName { // in s
			s.rateHz = 1 / s.rateHz
		}
		if v.size() > 1 {
			s.plainness = 0
		}
		return s, true
	}
	return s, false
}

// settings are the small variables that describe a file's signals. Only these
// are searched for each array, which keeps a large struct quick.
type settings struct {
	rates        []rateSetting
	others       variables      // text, and AcqKnowledge's step
	longest      map[string]int // array in each struct
	longestOfAll int
	ofWidth      map[width]int // the longest with that many channels
}

type width struct {
	scope    string
	channels int
}

func (all variables) settings() settings {
	s := settings{longest: map[string]int{}, ofWidth: map[width]int{}}
	for _, v := range all {
		if rate, ok := rateSettingOf(v); ok {
			s.rates = append(s.rates, rate)
		} else if v.text != nil || v.name == "isi" {
			s.others = append(s.others, v)
		}
		length, key := max(v.rows, v.columns), width{v.scope, min(v.rows, v.columns)}
		s.longest[v.scope], s.ofWidth[key] = max(s.longest[v.scope], length), max(s.ofWidth[key], length)
		s.longestOfAll = max(s.longestOfAll, length)
	}
	return s
}

// heads reports whether a struct is a header for v: it stands beside v or
// further out, holds no signal, and is not named after another signal.
func (s settings) heads(scope string, v variable) bool {
	outer := scope[:strings.LastIndexByte(strings.TrimSuffix(scope, "."), '.')+1]
	name := scope[len(outer):]
	isSignal := source.KindOf(name, "") != source.Other || source.IsOtherSignal(name, "")
	return strings.HasPrefix(v.scope, outer) && s.longest[scope] < min(max(v.rows, v.columns), source.MaxChannels) && (!isSignal || v.answersTo(source.Parts(name)))
}

// isHeaderField reports whether v has a number for each label beside it, as a header's gains do.
func (s settings) isHeaderField(v variable) bool {
	isVector := min(v.rows, v.columns) == 1
	return isVector && s.longest[v.scope] == v.size() && v.size() < s.longestOfAll && len(s.others.get(v.scope, labelNames...).text) == v.size()
}

// answersTo reports whether each word is in v's name, or its struct's.
func (v variable) answersTo(words string) bool {
	own := strings.Fields(source.Parts(v.scope+v.name) + " " + source.Words(v.scope+v.name))
	return !slices.ContainsFunc(strings.Fields(words), func(word string) bool { return !slices.Contains(own, word) })
}

// ratesOf lists the numbers that best claim to be v's rate. Those that state it
// are plainly named, and lie beside v or further out; the rest only hint at it.
func (s settings) ratesOf(v variable) (stated, hinted []rateSetting) {
	for _, r := range s.rates {
		switch encloses := strings.HasPrefix(v.scope, r.scope); {
		case !v.answersTo(r.of):
		case encloses && r.plainness > 0:
			stated = append(stated, r)
		case encloses || s.heads(r.scope, v):
			hinted = append(hinted, r)
		}
	}
	// AcqKnowledge saves the step in ms.
	if step := s.others.get(v.scope, "isi"); stated == nil && step.size() == 1 && slices.Equal(s.others.get(v.scope, "isi_units").text, []string{"ms"}) {
		stated = []rateSetting{{scope: v.scope, name: step.name, rateHz: 1000 / step.element(0)}}
	}
	stated = best(stated, func(r rateSetting) int { return 1000*len(strings.Fields(r.of)) + len(r.scope) })
	slices.SortStableFunc(stated, func(a, b rateSetting) int { return b.plainness - a.plainness })
	return stated, best(hinted, func(r rateSetting) int { return 1000*len(strings.Fields(r.of)) + r.plainness })
}

func best(all []rateSetting, score func(rateSetting) int) []rateSetting {
	top := 0
	for _, r := range all {
		top = max(top, score(r))
	}
	return slices.DeleteFunc(all, func(r rateSetting) bool { return score(r) < top })
}

// nameChannels gives a list of labels to the arrays with that many channels,
// but not to a far shorter table of events beside them.
func (s settings) nameChannels(v variable, series []tabular.Series) {
	const shorterTimes = 10 // Even an event at every beat is rarer than this among samples.
	if shorterTimes*series[0].Len < s.ofWidth[width{v.scope, len(series)}] || len(series) == 1 && !slices.Contains([]string{"data", "signal"}, v.name) {
		return
	}
	lists := slices.DeleteFunc(slices.Clone(s.others), func(list variable) bool {
		return len(list.text) != len(series) || !slices.Contains(labelNames, strings.ToLower(list.name)) || list.scope != v.scope && (len(series) == 1 || !s.heads(list.scope, v))
	})
	if len(lists) == 0 {
		return
	}
	rank := func(list variable) int {
		if rank := slices.Index(labelNames, strings.ToLower(list.name)); list.scope == v.scope {
			return rank
		}
		return len(labelNames)
	}
	labels := slices.MinFunc(lists, func(a, b variable) int { return cmp.Compare(rank(a), rank(b)) })
	units := s.others.get(labels.scope, "units").text
	for k := range series {
		if series[k].Name = labels.text[k]; len(units) == len(series) {
			series[k].Unit = units[k]
		}
	}
}

func sameRate(a, b float64) bool { return math.Abs(a-b) <= 0.01*b }

// settleRate takes the plainest of the stated rates, unless the user declared another of them.
func settleRate(stated []rateSetting, declaredHz float64) (rateHz float64, warning string) {
	if len(stated) == 0 {
		return 0, ""
	}
	if at := slices.IndexFunc(stated, func(r rateSetting) bool { return sameRate(r.rateHz, declaredHz) }); at >= 0 {
		return stated[at].rateHz, ""
	}
	used := stated[0]
	if at := slices.IndexFunc(stated, func(r rateSetting) bool { return !sameRate(r.rateHz, used.rateHz) }); at >= 0 {
		warning = fmt.Sprintf("%s gives %.6g Hz and %s gives %.6g Hz; the first is used, so declare the rate if it is the second", used, used.rateHz, stated[at], stated[at].rateHz)
	}
	return used.rateHz, warning
}
