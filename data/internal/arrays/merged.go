package arrays

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/internal/lists"
)

// merged is a file whose channels come from several tables.
type merged struct {
	source.File
	parts   []*source.File // of each channel
	within  []int
	lengths map[scopedRate]int // of the first long waveform
}

type scopedRate struct {
	scope  string
	rateHz float64
}

func (m *merged) add(g group, part *source.File) {
	const longS = 20
	// Beside a waveform, beats that were only guessed at must not take the ECG's place.
	if len(m.Channels) > 0 && part.Channels[0].Kind == source.Intervals && part.Guessed != "" {
		return
	}
	for i, c := range part.Channels {
		if alias := g.aliases[c.Name]; alias != "" {
			c.Alias = g.scope + alias
		}
		c.Name = g.scope + c.Name
		// In "ppg.v" the struct tells the kind, and v is no ECG lead.
		if whole := source.KindOf(c.Name, c.Unit); g.scope != "" && whole != source.Other && (c.Kind == source.Other || c.Kind == source.ECG) {
			c.Kind = whole
		}
		if key := (scopedRate{g.scope, c.RateHz}); c.RateHz > 0 && part.DurationS > longS && !strings.Contains(c.Name, " of block ") {
			if m.lengths[key] = cmp.Or(m.lengths[key], c.Samples); m.lengths[key] != c.Samples {
				m.Warnings = lists.Add(m.Warnings, fmt.Sprintf(
					"arrays of different lengths are all read at %.6g Hz; if their rates differ, save each beside its own, as fs_ppg for ppg", c.RateHz))
			}
		}
		m.Channels, m.parts, m.within = append(m.Channels, c), append(m.parts, part), append(m.within, i)
	}
	m.DurationS, m.Unreadable = math.Max(m.DurationS, part.DurationS), cmp.Or(m.Unreadable, part.Unreadable)
	m.Guessed = cmp.Or(m.Guessed, part.Guessed)
	for _, warning := range part.Warnings {
		m.Warnings = lists.Add(m.Warnings, warning)
	}
}
