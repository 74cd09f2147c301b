// Package edits is the format of a cohort's edits table. Tables are stored with
// studies, so what a row means must not change; docs/reference/edits.md states it.
package edits

import (
	"path"
	"slices"
	"strings"

	"reproduce/internal/role"
)

// Action is what an edit does.
type Action string

// The actions, as the table spells them.
const (
	Exclude     Action = "exclude"
	AddBeat     Action = "add-beat"
	RemoveBeat  Action = "remove-beat"
	MarkNormal  Action = "mark-normal"
	MarkEctopic Action = "mark-ectopic"
)

// Change is all of an edit that can shape a result.
type Change struct {
	Action     Action
	Signal     role.Role // empty for all that is analysed
	FromS, ToS float64   // equal for one beat, and both 0 for the whole recording
}

// Whole reports whether the change excludes all of the recording or signal.
func (c Change) Whole() bool { return c.Action == Exclude && c.ToS == 0 }

// OfBeats reports whether the change is to beats, not to a stretch of time.
func (c Change) OfBeats() bool { return c.Action != Exclude }

// Bears reports whether the change is about a signal.
func (c Change) Bears(on role.Role) bool { return c.Signal == "" || c.Signal == on }

// Valid reports whether a table can hold the change.
func (c Change) Valid() bool {
	known := slices.Contains(actions, string(c.Action)) && signals[string(c.Signal)] == c.Signal
	ordered := c.FromS >= 0 && c.ToS >= c.FromS && c.ToS < latestS
	return known && ordered && (c.Action != AddBeat || c.ToS == c.FromS) && (c.OfBeats() || c.ToS > c.FromS || c.ToS == 0)
}

// Edit is one row.
type Edit struct {
	Change
	File     string
	Reason   string
	MadeWith string // the version whose notebook wrote the row; empty for a typed one
	Line     int    // in the file, from 1
}

// FileKey is equal for the spellings of one recording's name.
func FileKey(name string) string {
	return strings.TrimSuffix(path.Clean(strings.ReplaceAll(name, `\`, "/")), ".hea")
}

// The columns. The first five must be there.
const (
	FileColumn     = "file"
	ActionColumn   = "action"
	FromColumn     = "from_s"
	ToColumn       = "to_s"
	ReasonColumn   = "reason"
	SignalColumn   = "signal"
	MadeWithColumn = "made_with"
)

// Header is the whole of a table without edits.
const Header = "file,action,from_s,to_s,reason"

// LeftOut words why an edit excludes a whole recording.
func (e Edit) LeftOut() string { return strings.TrimSuffix("left out by hand ("+e.Reason+")", " ()") }
