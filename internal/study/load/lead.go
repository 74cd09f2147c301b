package load

import (
	"slices"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

func (l *loader) lead() {
	s, p := l.study, at("lead")
	lead := &s.Lead
	l.referEach(p.to("cohorts"), lead.Cohorts, "cohort", s.Cohorts.Names())
	if lead.Text+lead.Whom+lead.Power+lead.Doubt != "" && len(s.Claims) > 0 && len(lead.Verdicts) == 0 && l.sound(p.to("verdicts")) {
		l.report(p, problem("add verdicts: {"+s.Claims[0].ID+": confirmed}, with the verdict that you saw", "the lead does not say which verdicts it rests on"))
	}
	ids := lists.Map(s.Claims, func(c spec.Claim) string { return c.ID })
	for i, entry := range lead.Verdicts {
		place := p.to("verdicts", entry.Name)
		id, part, divided := strings.Cut(entry.Name, "/")
		if !l.refer(place, &id, "claim", ids) {
			continue
		}
		parts := append(s.Cohorts.Names(), results.Pooled)
		if s.Claims[slices.Index(ids, id)].Reference != "" {
			parts = append(parts, spec.Reference)
		}
		if divided && l.refer(place, &part, "cohort or reference", parts) {
			id += "/" + part
		}
		lead.Verdicts[i].Name = id
	}
}

// guarded reports whether the lead names any verdict of a claim.
func (l *loader) guarded(claim string) bool {
	return slices.ContainsFunc(l.study.Lead.Verdicts.Names(), func(name string) bool { return strings.HasPrefix(name+"/", claim+"/") })
}
