package load

import (
	"cmp"
	"slices"

	"reproduce/internal/lists"
	"reproduce/internal/study/spec"
)

func (l *loader) claims() {
	s := l.study
	for i := range s.Claims {
		c, p := &s.Claims[i], at("claims", i)
		l.referEach(p.to("cohorts"), c.Cohorts, "cohort", s.Cohorts.Names())
		selections := l.selections(p, *c)
		measure := l.measure(p.to("measure"), &c.Measure, selections, l.sound(p.to("expect"), p.to("in")))
		if measure.isVariable && slices.ContainsFunc(c.Expect.Sides, func(side spec.Selection) bool { return side.Method != "" }) {
			l.checkYields(p.to("measure"), cmp.Or(methodsOf(c.Expect.Sides)...), measure.name)
		}
		l.covariates(p.to("covariate"), c.Covariate, measure)
		l.checkChange(p.to("change"), c.Change, selections)
		l.companion(p.to("expect"), &c.Expect.With, measure)
		l.claimPaper(p, c, append([]string{measure.method}, methodsOf(selections)...))
		l.claimTest(p, *c)
		l.claimLogs(p, *c)
		l.pool(p, *c)
		l.claimReference(p.to("reference"), c)
		c.Correction = cmp.Or(c.Correction, s.Correction)
	}
	l.assignIDs("claim", len(s.Claims), func(i int) (*string, spec.Mirror) { return &s.Claims[i].ID, spec.Mirror{} })
}

func (l *loader) claimReference(p path, c *spec.Claim) {
	s := l.study
	if c.Reference == "" || !l.refer(p, &c.Reference, "method", s.Methods.Names()) || len(l.problems) > 0 {
		return
	}
	queries := s.Queries(*c)
	own := queries[0]
	switch other := func(q spec.Query) bool { return q.Method != own.Method }; {
	case own.Method == "" || c.Expect.Form != spec.Trend && slices.ContainsFunc(queries, other):
		l.report(p, problem("remove it", "a reference goes with a claim about one method's measure"))
	case c.Reference == own.Method:
		l.report(p, problem("name another method, such as prv or hrv", "%s cannot be its own reference", c.Reference))
	case !slices.Contains(s.MeasureNames(c.Reference), own.Measure):
		l.report(p, problem("give both methods the same bands and agree_with", "%s has no measure %s", c.Reference, own.Measure))
	case s.Method(c.Reference).Use == "robust":
		s.Source.Warnings = lists.Add(s.Source.Warnings, "robust reads low in noise, so it is a poor reference; use prv or hrv.")
	}
}

func methodsOf(selections []spec.Selection) []string {
	return lists.Map(selections, func(selection spec.Selection) string { return selection.Method })
}

// selections returns the sides of a claim, each narrowed by its `in`.
func (l *loader) selections(p path, c spec.Claim) []spec.Selection {
	if len(c.Expect.Sides) == 0 {
		return []spec.Selection{c.In}
	}
	var selections []spec.Selection
	for _, side := range c.Expect.Sides {
		if side.With(c.In) != c.In.With(side) {
			l.report(p.to("in"), problem("compare groups in a condition, or conditions in a group", "a claim limited to %s cannot compare %s", c.In, side))
		}
		selections = append(selections, c.In.With(side))
	}
	first := selections[0]
	for _, side := range selections[1:] {
		if (side.Group == "") != (first.Group == "") || (side.Condition == "") != (first.Condition == "") {
			l.report(p.to("expect"), problem("compare a group with a group, or a condition with a condition", "%s and %s are not alike", first, side))
		}
	}
	return selections
}

func (l *loader) claimPaper(p path, c *spec.Claim, methods []string) {
	s := l.study
	l.refer(p.to("paper"), &c.Paper, "paper", s.Papers.Names())
	if len(s.Papers) == 1 {
		c.Paper = cmp.Or(c.Paper, s.Papers[0].Name)
	}
	for _, name := range methods {
		method, _ := s.Methods.Get(name)
		c.Paper = cmp.Or(c.Paper, method.Paper)
	}
	paper, _ := s.Papers.Get(c.Paper)
	c.Alpha = cmp.Or(c.Alpha, paper.Alpha, s.Alpha)
}

func (l *loader) claimTest(p path, c spec.Claim) {
	if !l.sound(p.to("expect")) {
		return
	}
	if c.Expect.Form == spec.Equal && c.Margin == 0 && l.sound(p.to("margin")) {
		l.report(p.to("expect"), problem("add margin, the largest difference that counts as none", "a claim of no difference needs a margin"))
	}
	if len(c.Covariate) > 0 && len(c.Expect.Sides) < 2 {
		l.report(p.to("covariate"), problem("remove it, or compare two groups, conditions or methods", "a covariate cannot adjust %q", c.Expect.Text))
	}
	if c.Margin > 0 && c.Expect.Form != spec.Equal && c.Expect.Operator != "!=" {
		l.report(p.to("margin"), problem("it goes with A = B or A != B", "a margin has no part in %q", c.Expect.Text))
	}
	if c.Among > 0 && c.Expect.Form != spec.Every {
		l.report(p.to("among"), problem("it goes with every, as in every < 0.06", "among has no part in %q", c.Expect.Text))
	}
	l.checkAdjustable(p, c.Covariate, c.Test)
	correlation := c.Test == "pearson" || c.Test == "spearman"
	switch sides := c.Expect.Sides; {
	case c.Test == "":
	case c.Expect.Form == spec.Trend && !correlation:
		l.report(p.to("test"), problem("use pearson or spearman", "%s cannot test a trend", c.Test))
	case c.Expect.Form != spec.Trend && correlation:
		l.report(p.to("test"), problem("it goes with rises with X or falls with X", "%s tests only a trend", c.Test))
	case slices.ContainsFunc(sides, func(side spec.Selection) bool { return side.Group != sides[0].Group }):
		l.checkUnpaired(p.to("test"), c.Test)
	case c.Test != "paired" && c.Test != "wilcoxon" && len(sides) > 1:
		l.report(p.to("test"), problem("use paired or wilcoxon", "%s compares groups, and these sides are of the same subjects", c.Test))
	}
}

// checkAdjustable refuses a covariate beside a test that the adjusted model would silently replace.
func (l *loader) checkAdjustable(p path, covariates spec.Covariates, test string) {
	if len(covariates) > 0 && (test == "mann-whitney" || test == "wilcoxon" || test == "welch") {
		l.report(p.to("test"), problem("remove test; a covariate is fitted by a linear model with equal variances", "%s takes no covariate", test))
	}
}
