package edits

import (
	"strings"

	"reproduce/internal/diag"
	"reproduce/internal/role"
	"reproduce/internal/sheet"
	"reproduce/internal/textfile"
)

// latestS is beyond any recording, and keeps times finite.
const latestS = 1e9

var (
	actions = []string{string(Exclude), string(AddBeat), string(RemoveBeat), string(MarkNormal), string(MarkEctopic)}
	signals = map[string]role.Role{"": "", "pulse": role.Pulse, "ppg": role.Pulse, "heart": role.Heart, "ecg": role.Heart}
	hyphens = strings.NewReplacer(" ", "-", "_", "-", "–", "-", "‑", "-")
)

// Edits reads every row, and reports each one that makes no sense.
func (t *Table) Edits() (list []Edit, problems diag.List) {
	for _, r := range t.rows {
		if r.idle() {
			continue
		}
		if e, problem := t.read(r); problem != nil {
			problems = append(problems, *problem)
		} else {
			list = append(list, e)
		}
	}
	return list, problems
}

// rowReader keeps a row's first fault.
type rowReader struct {
	*Table
	record
	fault *diag.Problem
}

func (r *rowReader) get(column string) string { return r.cell(r.column(column)) }

func (r *rowReader) refuse(column, hint, format string, args ...any) {
	if r.fault == nil {
		p := r.problem(r.record, r.column(column), hint, "row %d: "+format, append([]any{r.line}, args...)...)
		r.fault = &p
	}
}

func (t *Table) read(source record) (Edit, *diag.Problem) {
	r := &rowReader{Table: t, record: source}
	if len(r.cells) > len(t.header.cells) {
		r.refuse("", "put quotes round a cell that holds the separator, such as a decimal comma", "it has %d cells, and the header %d", len(r.cells), len(t.header.cells))
	}
	e := Edit{File: plain(r.get(FileColumn)), Reason: plain(r.get(ReasonColumn)), MadeWith: plain(r.get(MadeWithColumn)), Line: r.line}
	if e.File == "" {
		r.refuse(FileColumn, "name the recording as the subjects table does", "the file cell is empty")
	}
	e.Action = Action(hyphens.Replace(strings.ToLower(r.get(ActionColumn))))
	switch e.Action {
	case Exclude, AddBeat, RemoveBeat, MarkNormal, MarkEctopic:
	default:
		r.refuse(ActionColumn, diag.Suggest(string(e.Action), actions), "%q is not an action", r.get(ActionColumn))
	}
	var known bool
	if e.Signal, known = signals[strings.ToLower(r.get(SignalColumn))]; !known {
		r.refuse(SignalColumn, "write pulse, or heart for an ECG, annotations or intervals", "%q is not a signal", r.get(SignalColumn))
	}
	r.times(&e.Change)
	return e, r.fault
}

func (r *rowReader) times(c *Change) {
	c.FromS, c.ToS = r.seconds(FromColumn), r.seconds(ToColumn)
	hasFrom, hasTo := r.get(FromColumn) != "", r.get(ToColumn) != ""
	if c.OfBeats() && !hasTo {
		c.ToS = c.FromS
	}
	const stretchOrWhole = "give both times for a stretch, or neither for the whole recording"
	switch {
	case c.OfBeats() && !hasFrom:
		r.refuse(FromColumn, "give the beat's time, in seconds from the recording's start", "%s has no from_s", c.Action)
	case !c.OfBeats() && hasFrom && !hasTo:
		r.refuse(ToColumn, stretchOrWhole, "exclude has from_s but no to_s")
	case !c.OfBeats() && hasTo && !hasFrom:
		r.refuse(FromColumn, stretchOrWhole, "exclude has to_s but no from_s")
	case c.ToS < c.FromS, !c.OfBeats() && hasTo && c.ToS == c.FromS:
		r.refuse(ToColumn, "both count seconds from the recording's start", "to_s is not after from_s")
	case c.Action == AddBeat && c.ToS != c.FromS:
		r.refuse(ToColumn, "leave to_s empty, and give each beat a row", "add-beat takes one time")
	}
}

// seconds takes a lone point or comma for the decimal mark. An empty cell is 0.
func (r *rowReader) seconds(column string) float64 {
	cell := r.get(column)
	if cell == "" {
		return 0
	}
	timeS, ok := textfile.Either.Parse(cell)
	switch {
	case !ok || !(timeS >= 0 && timeS < latestS):
		r.refuse(column, "write seconds from the recording's start, such as 62.4", "%s is %q, which is not a time", column, cell)
	case r.separator == ',' && textfile.Doubtful(cell):
		r.refuse(column, "write it with a decimal point and no grouping", "the comma of %q could mark decimals or thousands", cell)
	}
	return timeS
}

// guarded keeps a cell from being taken for a formula, or its row for a comment.
func guarded(cell string) string {
	if strings.HasPrefix(strings.TrimSpace(cell), commentMark) {
		return "'" + cell
	}
	return sheet.Safe(cell)
}

// plain undoes guarded.
func plain(cell string) string {
	if rest, quoted := strings.CutPrefix(cell, "'"); quoted && guarded(rest) == cell {
		return rest
	}
	return cell
}
