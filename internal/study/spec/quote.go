package spec

import (
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/diag"
	"reproduce/internal/lists"
	"reproduce/internal/results"
)

// Quote is a directive that quotes a live value, with its arguments understood.
type Quote struct {
	Directive
	Query   Query
	Claim   string
	Cohort  string
	Setting string // for sweep: SETTING=VALUE
}

// Quote reads a directive that places no table or figure. The problem has no place.
func (s *Study) Quote(d Directive) (Quote, *diag.Problem) {
	q := Quote{Directive: d}
	fault := q.parse(s)
	return q, fault
}

func (q *Quote) parse(study *Study) *diag.Problem {
	args := q.Args
	ofMeasure := q.Verb == "mean" || q.Verb == "median" || q.Verb == "range"
	if q.Verb != "n" {
		if len(args) == 0 {
			return &diag.Problem{Message: q.Verb + " needs a measure or a claim's id", Hint: "write {{mean iprv.lf}} or {{effect CLAIM}}"}
		}
		args = args[1:]
	}
	var within Selection
	for _, arg := range args {
		cohort, isCohort := Find(arg, study.Cohorts.Names())
		selection, err := study.Select(arg)
		switch {
		case q.Verb == "sweep" && strings.Contains(arg, "="):
			q.Setting = arg
		case err == nil && (ofMeasure || q.Verb == "n"):
			within = within.With(selection)
		case !isCohort && !ofMeasure && q.Verb != "n" && strings.EqualFold(arg, results.Pooled):
			q.Cohort = results.Pooled
		case isCohort:
			q.Cohort = cohort
		default:
			known := slices.Concat(study.Cohorts.Names(), study.GroupNames(), study.ConditionNames())
			return &diag.Problem{Message: fmt.Sprintf("%q is not a cohort, group or condition that %s takes", arg, q.Verb), Hint: diag.Suggest(arg, known)}
		}
	}
	switch {
	case q.Verb == "n":
		q.Query.Selection = within
	case ofMeasure:
		q.Query = study.Ask(q.Args[0], within)
		if method, _, dotted := strings.Cut(q.Args[0], "."); dotted && q.Query.Method == "" {
			hint := diag.Suggest(method, study.Methods.Names())
			if study.Methods.Has(method) {
				hint = diag.Suggest(strings.TrimPrefix(q.Args[0], method+"."), study.MeasureNames(method))
			}
			return &diag.Problem{Message: fmt.Sprintf("there is no measure %q", q.Args[0]), Hint: hint}
		}
	default:
		return q.findClaim(study)
	}
	return nil
}

func (q *Quote) findClaim(study *Study) *diag.Problem {
	ids := lists.Map(study.Claims, func(claim Claim) string { return claim.ID })
	var found bool
	if q.Claim, found = Find(q.Args[0], ids); !found {
		return &diag.Problem{Message: fmt.Sprintf("there is no claim %q", q.Args[0]), Hint: diag.Suggest(q.Args[0], ids)}
	}
	return nil
}
