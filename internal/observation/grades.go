package observation

import (
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/role"
)

// Grades are those of a recording's signals.
type Grades map[role.Role]results.Grade

// Worst is the grade of the worse of the signals that are read, or nil if none has one.
func (g Grades) Worst(read []role.Role) (worst *results.Grade) {
	var graded []role.Role
	var channels []string
	for _, on := range read {
		if _, ok := g[on]; ok {
			graded = lists.Add(graded, on)
		}
	}
	for _, on := range graded {
		own := g[on]
		if len(graded) > 1 {
			own.Reason = "in the " + string(on) + " signal, " + own.Reason
		}
		if own.Channels != "" {
			channels = append(channels, own.Channels)
		}
		if worst == nil || own.Doubt > worst.Doubt {
			worst = &own
		}
		worst.Channels = strings.Join(channels, "; ")
	}
	return worst
}

// Grade gives the recording its one grade, by the signals that the tasks read.
func (r *Record) Grade(tasks []Task) {
	r.Recording.Grade = r.Grades.Worst(lists.Map(tasks, func(t Task) role.Role { return r.Offers.Role(t.Study.Method(t.Method)) }))
}
