package verify

import (
	"fmt"
	"slices"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/verify/difference"
)

// Unanalysed names the cohorts that the sender's run went without, so that no stored observations stand in for them now.
func (s *Sent) Unanalysed() (names []string) {
	for _, c := range s.results.Cohorts {
		if c.Missing != nil {
			names = append(names, c.Name)
		}
	}
	return names
}

// noteStored says where the check began at stored observations.
func (c *comparison) noteStored() {
	for _, now := range c.now.Cohorts {
		if now.Stored.Used() {
			c.Unchecked = append(c.Unchecked, fmt.Sprintf("that the recordings of cohort %s give the observations which reproduce %s stored in %s, or any figure of their waveforms; "+
				"the recordings are absent, so only what follows from those observations was checked", now.Name, now.Stored.Program, now.Stored.File))
		}
		for _, was := range c.was.Cohorts {
			if was.Name == now.Name && was.Missing == nil && now.Missing == nil && was.Stored.Used() != now.Stored.Used() {
				c.mixed = append(c.mixed, now.Name)
				c.partial = c.partial || was.Stored.Used() && was.Stored.Partial || now.Stored.Used() && now.Stored.Partial
			}
		}
	}
	if c.partial {
		c.Unchecked = append(c.Unchecked, "the wording, which differs where stored observations lack a part of the study")
	}
}

// unstored reports whether a difference can come of observations that lack some of the sweep or some measures, and notes it.
func (c *comparison) unstored(d difference.Difference) bool {
	lacking := d.In != "" && (d.Was == nil || d.Now == nil) && d.Path != "tables"
	if !c.partial || d.Origin || !lacking && !d.Wording {
		return false
	}
	if lacking && !d.Wording {
		c.Unchecked = lists.Add(c.Unchecked, fmt.Sprintf("%s: %s, since the stored observations lack some of the sweep or some measures", d.In, d.Name))
	}
	return true
}

// otherLayout reports whether the page may rightly show more or less than a fresh one.
func (c *comparison) otherLayout() bool { return c.otherVersion || c.mixed != nil }

// keepObservable removes what only recordings can give, and the words on its absence, where just one run had them.
func (c *comparison) keepObservable(r *results.Results) {
	if c.mixed == nil {
		return
	}
	r.Procedure = r.Procedure[min(1, len(r.Procedure)):] // the first is on the recordings
	for i := range r.Figures {
		f := &r.Figures[i]
		for _, other := range slices.Concat(c.was.Figures, c.now.Figures) {
			if other.ID == f.ID && other.Undrawn != nil {
				f.Caption, f.Absent, f.Undrawn = "", "", nil
				f.Views = slices.DeleteFunc(f.Views, func(v results.FigureView) bool { return slices.Contains(other.Undrawn, v.Cohort) })
			}
		}
	}
	for i, cohort := range r.Cohorts {
		if slices.Contains(c.mixed, cohort.Name) {
			withoutSignals(&r.Cohorts[i])
		}
	}
}

func withoutSignals(c *results.Cohort) {
	c.Warnings = nil // some are of the subjects table's file
	for i := 0; c.Account != nil && i < len(c.Account.Edits); i++ {
		c.Account.Edits[i].Effect = "" // it may time a beat
	}
	for _, recording := range c.Recordings {
		for i := range recording.Segments {
			segment := &recording.Segments[i]
			segment.Pulse, segment.ECG = nil, nil
			for j, o := range segment.Outcomes {
				segment.Outcomes[j] = results.Outcome{Analysis: o.Analysis, Spectrum: o.Spectrum, TwinSpectrum: o.TwinSpectrum}
			}
		}
	}
}
